//! Proving that a block which differs modulo one prime is the first that differs at all.
//!
//! Suppose that an earlier block `u`, of length `k`, is the true first. Without its last symbol it
//! is uniform, so `#Bᵏ · frequency(u)` lies between 0 and `#B`, and is not 1. With `T` the measure's
//! total and `D` the common denominator of one step, `T · Dᵏ⁻¹ · (#Bᵏ · frequency(u) − 1)` is an
//! integer, since the first symbol takes no solve. It is not 0, and is below `#B · T · Dᵏ⁻¹` in
//! magnitude. So it cannot vanish modulo primes whose product is larger than that.
//!
//! With a target subtracted, the integer is `T · Dᵏ⁻¹ · #Bᵏ` times a difference of two frequencies,
//! so its bound is `#Bᵏ⁻¹` times larger.

use rayon::prelude::*;

use crate::analysis::direction::Direction;
use crate::analysis::measure::Measure;
use crate::exact::{Prime, log2_above, out_of_primes};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::portfolio::Attempt;

/// Primes that are tried side by side.
const BATCH: usize = 2;

/// A block that is proved to differ.
pub(super) struct Difference {
    pub block: Vec<Symbol>,
    pub is_first: bool,
}

/// What a search modulo one prime finds, among the blocks up to some length.
pub(super) enum Finding {
    /// The first that differs.
    Differs(Vec<Symbol>),
    Agrees,
    /// Nothing, because of the prime.
    Unlucky,
    /// Nothing, because a search that needs sparse vectors met dense ones.
    TooDense,
}

pub(super) const TOO_DENSE: Attempt<Difference> = Attempt::GaveUp("the words' vectors overlap");

/// What the first prime found, and the work that it took.
pub(super) struct Lead {
    pub block: Vec<Symbol>,
    pub prime: Prime,
    pub work: u64,
}

/// For a measure whose single symbols are known to be uniform. `search` is given each of the
/// `other_primes` and a length. The proof is left out if it would take more than `most_work`.
pub(super) fn prove_first(
    measure: Measure,
    direction: Direction,
    Lead {
        mut block,
        prime,
        work,
    }: Lead,
    mut other_primes: impl Iterator<Item = Prime>,
    most_work: u64,
    control: &Control,
    search: impl Fn(Prime, usize) -> Result<Finding> + Sync,
) -> Result<Attempt<Difference>> {
    // Every block before `block` is uniform modulo a number of this many bits.
    let mut agreement = prime.bits();
    loop {
        let missing = difference_bits(measure, direction, &block, control)? - agreement;
        let primes_left = (missing / prime.bits()) as u64 + 1;
        if missing < 0.0 || work.saturating_mul(primes_left) > most_work {
            return Ok(Attempt::Found(Difference {
                block,
                is_first: missing < 0.0,
            }));
        }
        control.begin(
            "proving that the witness is the first",
            (missing + agreement) as u64,
        );
        control.reach(agreement as u64)?;
        let batch: Vec<Prime> = other_primes
            .by_ref()
            .take(primes_left.min(BATCH as u64) as usize)
            .collect();
        if batch.is_empty() {
            return Err(out_of_primes());
        }
        let findings = batch.par_iter().map(|&prime| search(prime, block.len()));
        for (prime, finding) in batch.iter().zip(findings.collect::<Result<Vec<_>>>()?) {
            match finding {
                Finding::Unlucky => continue,
                Finding::TooDense => return Ok(TOO_DENSE),
                Finding::Differs(other) if (other.len(), &other) < (block.len(), &block) => {
                    block = other
                }
                Finding::Differs(_) | Finding::Agrees => {}
            }
            agreement += prime.bits();
        }
    }
}

/// The logarithm of `#B · T · Dᵏ⁻¹`, for the longest block before this one.
fn difference_bits(
    measure: Measure,
    direction: Direction,
    block: &[Symbol],
    control: &Control,
) -> Result<f64> {
    let length = block.len() - usize::from(block.iter().all(|symbol| symbol.index() == 0));
    if length <= 1 {
        return Ok(0.0);
    }
    let mut symbol_bits = measure.automaton.symbol_bits(direction, control)?;
    if measure.is_difference {
        symbol_bits += log2_above(&measure.automaton.symbols().into());
    }
    let steps = (length - 1) as f64 * symbol_bits;
    // One more bit covers the rounding of these floats.
    Ok(log2_above(&(measure.total * measure.automaton.symbols())) + steps + 1.0)
}
