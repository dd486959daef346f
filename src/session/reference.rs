//! The machine that a session's own is compared with.

use std::sync::Arc;

use crate::circuit::trace::KeptCircuit;
use crate::machine::Transducer;
use crate::machine::compare::CompareOptions;

/// It is a copy, which stays as it was pinned whatever becomes of its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Reference {
    /// The name of its file, or nothing for an earlier version of the session's machine.
    pub name: String,
    pub machine: Arc<Transducer>,
    pub gates: KeptCircuit,
    /// The session's machine is the first, and this one the second.
    pub options: CompareOptions,
}
