//! What a session keeps in memory of the circuit behind a machine.

use std::sync::Arc;

use crate::circuit::trace::Tracer;

/// The circuit that a machine was just listed from. It is never saved, and sessions that differ only
/// in it are equal.
#[derive(Clone, Debug, Default)]
pub(crate) struct Gates(pub Option<Arc<Tracer>>);

impl PartialEq for Gates {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Gates {}
