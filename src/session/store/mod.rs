//! What the workbench keeps on disk besides the session, and how it notices other writers.

pub(crate) mod places;
pub(crate) mod recovery;
pub(crate) mod watch;
