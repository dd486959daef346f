//! Transducers, and what can be said or built without linear algebra.

pub(crate) mod alphabet;
pub(crate) mod ambiguity;
pub(crate) mod graph;
pub(crate) mod names;
pub(crate) mod source;
pub(crate) mod transducer;
pub(crate) mod trim;

pub(crate) use alphabet::Word;
pub use alphabet::{Alphabet, Symbol};
pub use ambiguity::Ambiguity;
pub use source::Source;
pub use transducer::{State, Transducer, Transition};
