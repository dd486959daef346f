//! What every other module needs, and what knows nothing of them.

pub(crate) mod control;
pub(crate) mod error;
pub(crate) mod graph;
pub(crate) mod lazy;
pub(crate) mod lock;
pub(crate) mod portfolio;
pub(crate) mod prefetch;
pub(crate) mod sort;
pub(crate) mod text;
pub(crate) mod tuning;
