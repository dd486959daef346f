//! How a diagram's names and numbers are written.

use crate::explain::Quantity;
use crate::explain::number::{decimal, is_decimal};
use crate::formats::Target;
use crate::formats::export::latex::{self, MAX_NAME_CHARACTERS};
use crate::machine::{Alphabet, Symbol};
use crate::support::text::shortened;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    /// LaTeX, for math mode.
    Tikz,
    /// Plain text, which is escaped when it is drawn.
    Svg,
}

impl From<Target> for Medium {
    fn from(target: Target) -> Self {
        if target == Target::Svg {
            Self::Svg
        } else {
            Self::Tikz
        }
    }
}

impl Medium {
    pub(super) fn name(self, name: &str) -> String {
        match self {
            Self::Tikz => latex::name(name),
            Self::Svg => shortened(name, MAX_NAME_CHARACTERS),
        }
    }

    pub(super) fn word(self, alphabet: &Alphabet, word: &[Symbol]) -> String {
        match self {
            Self::Tikz => latex::word(alphabet, word),
            Self::Svg => self.name(&alphabet.show(word)),
        }
    }

    pub(super) fn weight(self, weight: &Quantity, digits: Option<u32>) -> String {
        match (self, weight, digits) {
            (Self::Tikz, ..) => latex::quantity(weight, digits),
            (Self::Svg, Quantity::Number(number), Some(digits)) => {
                let mark = if is_decimal(number, digits) {
                    ""
                } else {
                    "≈"
                };
                format!("{mark}{}", decimal(number, digits))
            }
            (Self::Svg, ..) => weight.readable(),
        }
    }

    /// What stands between a symbol and its weight.
    pub(super) fn colon(self) -> &'static str {
        match self {
            Self::Tikz => "\\colon ",
            Self::Svg => ": ",
        }
    }
}
