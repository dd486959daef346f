//! The paper's own argument for selectors (section 7), as a test that any machine may pass.
//!
//! If each symbol just divides one end's vector by the number of symbols, every block is uniform.
//! Backwards that is Lemma 16, for oblivious selection, and forwards Lemma 19, for groups.

use crate::analysis::automaton::Automaton;
use crate::analysis::direction::Direction;
use crate::exact::{Int, Vector};
use crate::support::control::Control;
use crate::support::error::Result;

/// It takes no solve. The last symbol needs no test, since all of them together keep the vector.
pub(super) fn has_dimension_one(
    automaton: &Automaton,
    direction: Direction,
    eigenvector: &[Int],
    control: &Control,
) -> Result<bool> {
    control.begin("testing each symbol's matrix", 0);
    let start = Vector::whole(automaton.start(direction, eigenvector, control)?.to_vec());
    let fresh = automaton.unsettle(direction, &start.numerators, control)?;
    for symbol in 0..automaton.symbols() - 1 {
        let image = automaton
            .write(direction, &start, symbol, control)?
            .numerators;
        if image
            .iter()
            .zip(&fresh)
            .any(|(image, fresh)| image * automaton.symbols() != *fresh)
        {
            return Ok(false);
        }
    }
    Ok(true)
}
