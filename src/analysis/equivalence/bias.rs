//! The proof that a component does not preserve normality.

use num_rational::BigRational;

use crate::analysis::target::Target;
use crate::exact::Bounds;
use crate::machine::Symbol;

/// A block whose frequency is proved to be wrong. Unlike a [`Witness`](crate::Witness), it
/// needs no exact fraction.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bias {
    /// The block.
    pub block: Vec<Symbol>,
    /// Bounds on its frequency in the output, which leave out `expected`.
    pub frequency: Bounds,
    /// Its frequency in a normal sequence, or under the target.
    pub expected: BigRational,
    /// Whether it is proved to be the shortest such block, and the least of its length.
    pub is_first: bool,
}

/// What a method finds out about a component.
#[derive(Clone, Debug)]
pub(in crate::analysis) enum Decision {
    /// Every block has the target's frequency.
    Equal,
    Differs(Box<Bias>),
}

impl From<Bias> for Decision {
    fn from(bias: Bias) -> Self {
        Self::Differs(Box::new(bias))
    }
}

impl Decision {
    pub fn bias(&self) -> Option<&Bias> {
        match self {
            Self::Equal => None,
            Self::Differs(bias) => Some(bias),
        }
    }
}

impl Bias {
    pub(super) fn new(
        block: Vec<Symbol>,
        frequency: Bounds,
        target: &Target,
        is_first: bool,
    ) -> Self {
        Self {
            expected: target.frequency(&block),
            block,
            frequency,
            is_first,
        }
    }
}
