//! What a session keeps in memory of the circuit behind a machine.

use std::sync::Arc;

use crate::circuit::linear::LinearCircuit;
use crate::circuit::trace::Tracer;
use crate::machine::Transducer;

/// The circuit that a machine was just listed from. Sessions that differ only in it are equal,
/// and it is saved only where it is too wide to list.
#[derive(Clone, Debug, Default)]
pub(crate) struct Gates(pub Option<Arc<Tracer>>);

impl Gates {
    pub fn linear(&self) -> Option<&LinearCircuit> {
        self.0.as_ref()?.linear.as_ref()
    }

    /// The circuit, if `machine` only stands in for it, with alphabets and no state.
    pub fn unlisted(&self, machine: &Transducer) -> Option<&LinearCircuit> {
        self.linear().filter(|_| machine.states().len() == 0)
    }
}

impl PartialEq for Gates {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Gates {}
