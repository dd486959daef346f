//! Whether two machines write the same sequence, whenever each symbol comes out.
//!
//! Both run on one input, through pairs of states, and one of them is ahead by some word: the
//! *lead*. They differ in one of three ways, each of which a finite input shows: see
//! [`DifferenceKind`].
//!
//! | File | Job |
//! |---|---|
//! | `alphabets` | Common alphabets and widths, and the two machines of a round trip |
//! | `sides`, `joint`, `product` | The pairs of states. Where a machine guesses, only those from which both can accept |
//! | `lead`, `search` | The breadth-first search, with the proof that its input is the shortest |
//! | `periodic` | The one case in which equal machines have two leads at one pair |
//! | `domain` | The prefixes that machines which guess can read |
//! | `decision` | Those steps in order, and the difference written out |
//! | `agreement` | The skip, or the order of the bits, under which unequal machines agree |

mod adjustment;
mod agreement;
mod alphabets;
mod budget;
mod decision;
mod domain;
mod joint;
mod lead;
mod outcome;
mod periodic;
mod product;
mod search;
mod sides;

use std::sync::Arc;

use super::ambiguity::{Ambiguity, find_ambiguity};
use super::transducer::Transducer;
use super::trim::Trim;
use crate::support::control::Control;
use crate::support::error::Error;
pub use adjustment::Adjustment;
pub(crate) use adjustment::WordWidths;
pub use outcome::{Agreement, CompareOptions, Comparison, Difference, DifferenceKind};
pub(crate) use outcome::{Timing, parse_skip};
pub(crate) use sides::output_on;

/// Why two machines were not compared.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CompareError {
    /// The machine at this place, 0 or 1, has two accepting runs on one input.
    #[error("the {} machine is ambiguous", if *.0 == 0 { "first" } else { "second" })]
    Ambiguous(usize, Ambiguity),
    /// The search was cancelled, or passed a limit.
    #[error(transparent)]
    Refused(#[from] Error),
}

/// Decides whether two unambiguous machines write the same sequence on every input.
///
/// ```
/// use borel::{Alphabet, CompareOptions, Control, Transducer, compare};
///
/// let (bits, control) = (Alphabet::new(["0", "1"])?, Control::new());
/// let machine = |step: fn(&usize, usize) -> Option<([usize; 1], usize)>| {
///     Transducer::explore(bits.clone(), bits.clone(), 0, step, 2, &control)
/// };
/// // NRZI, and the same behind an output register.
/// let direct = machine(|level, bit| Some(([level ^ bit], level ^ bit)))?;
/// let registered = machine(|&level, bit| Some(([level], level ^ bit)))?;
///
/// let found = compare(direct, registered, &CompareOptions::default(), &control)?;
/// assert_eq!(found.input.spell(&found.difference.unwrap().input), "1");
/// assert_eq!(found.agreement.unwrap().skip, [0, 1]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// A machine is ambiguous, or the pairs of states pass [`Limits::pair_moves`](crate::Limits).
pub fn compare(
    first: impl Into<Arc<Transducer>>,
    second: impl Into<Arc<Transducer>>,
    options: &CompareOptions,
    control: &Control,
) -> Result<Comparison, CompareError> {
    let machines = [first.into(), second.into()];
    control.begin("comparing the machines", 0);
    for (place, machine) in machines.iter().enumerate() {
        if let Some(ambiguity) = find_ambiguity(machine, &Trim::new(machine, control)?, control)? {
            return Err(CompareError::Ambiguous(place, ambiguity));
        }
    }
    let (mut comparison, product) = decision::decide(&machines, options, control)?;
    if let Some(difference) = &comparison.difference {
        control.begin("looking for a way in which they agree", 0);
        comparison.agreement = agreement::find(&machines, options, product, difference, control)?;
    }
    Ok(comparison)
}
