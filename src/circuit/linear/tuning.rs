//! The limits and budgets of the linear route.

use crate::exact::binary::Effort;

/// Elimination is cubic in the registers.
pub(super) const MAX_STATE_BITS: usize = 8_192;
/// The clocks of the control's transient and of one period, together.
pub(super) const MAX_CLOCKS: usize = 1 << 17;
/// A gate's truth table is over at most this many affine forms: enough for a ROM of 1,024 words.
pub(super) const MAX_FORMS: usize = 10;
/// A decision diagram recurses once for each of its variables.
pub(super) const MAX_DIAGRAM_DEPTH: usize = 2_048;

/// What recognition may spend before it gives up.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// Gates that are evaluated, over all the states of the control.
    pub gates: usize,
    /// Steps in decision diagrams.
    pub diagram: usize,
}

/// Up to this many register and input bits, listing the states cannot fail, and the linear route
/// only adds figures. So it must cost little.
pub(super) const NARROW_BITS: usize = 21;
pub(super) const NARROW_BUDGET: Budget = Budget {
    gates: 2_000_000,
    diagram: 50_000,
};
pub(super) const WIDE_BUDGET: Budget = Budget {
    gates: 200_000_000,
    diagram: 4_000_000,
};
/// For the same reason, a listed circuit gets them only if a period's matrix has this many bits.
pub(super) const SMALL_SYSTEM_BITS: usize = 1 << 24;

/// How long the weights of a code may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Care {
    /// For a figure that nobody has asked for: a tenth of a second.
    Slight,
    Usual,
    /// Where more digits are asked for: some minutes.
    Great,
}

impl Care {
    pub(super) fn effort(self) -> Effort {
        let (listed_bits, bounding_work) = match self {
            Self::Slight => (29, 10_000_000),
            Self::Usual => (36, 400_000_000),
            Self::Great => (40, 10_000_000_000),
        };
        Effort {
            listed_bits,
            bounding_work,
        }
    }
}

/// In output bits: the longest skip that a comparison takes, and the longest that it looks for.
pub(super) const MAX_SKIP: usize = 1 << 20;
pub(super) const MAX_SOUGHT_SKIP: usize = 1 << 15;
/// The input bits that the search for a skip may simulate.
pub(super) const MAX_SAMPLED_BITS: usize = 1 << 21;
