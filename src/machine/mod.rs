//! Transducers, and what can be said or built without linear algebra.

pub(crate) mod alphabet;
pub(crate) mod ambiguity;
pub(crate) mod bits;
mod class;
pub(crate) mod compare;
mod compose;
pub(crate) mod constant;
pub(crate) mod diamond;
mod explore;
mod inputs;
mod merge;
pub(crate) mod names;
mod pending;
mod regex;
pub(crate) mod run;
mod select;
mod sequences;
pub(crate) mod source;
pub(crate) mod stream;
pub(crate) mod symbols;
pub(crate) mod tally;
pub(crate) mod transducer;
pub(crate) mod trim;

pub(crate) use alphabet::Word;
pub use alphabet::{Alphabet, Symbol};
pub use ambiguity::Ambiguity;
pub use class::{Class, Theorem};
pub use diamond::Diamond;
pub use run::Runner;
pub use select::Selection;
pub use source::Source;
pub(crate) use source::parse_number;
pub use transducer::{State, Transducer, Transition};
