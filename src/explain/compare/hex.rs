//! Wide words in hexadecimal, since two of 64 bits do not fit a line.

use crate::explain::ports::{WIDEST, hex_if_wide};
use crate::machine::Alphabet;
use crate::machine::compare::Comparison;

/// The same comparison with its symbols renamed.
pub(super) fn compacted(comparison: &Comparison) -> Comparison {
    let mut shown = comparison.clone();
    let code = shown.difference.iter_mut().flat_map(|it| &mut it.code);
    for alphabet in code
        .map(|it| &mut it.0)
        .chain([&mut shown.input, &mut shown.output])
    {
        if alphabet.bit_width() > Some(WIDEST)
            && let Ok(renamed) = Alphabet::new(alphabet.names().map(hex_if_wide))
        {
            *alphabet = renamed;
        }
    }
    shown
}
