//! Wide words in hexadecimal, since two of 64 bits do not fit a line.

use crate::machine::Alphabet;
use crate::machine::compare::Comparison;
use crate::support::text::is_bit_string;

/// A wider string of bits is shown in hexadecimal.
const WIDEST: usize = 16;

pub(super) fn compact(name: &str) -> String {
    if name.len() <= WIDEST || !is_bit_string(name) {
        return name.into();
    }
    let digit = |bits: &[u8]| {
        let value = bits
            .iter()
            .fold(0, |value, &bit| value << 1 | u32::from(bit == b'1'));
        char::from_digit(value, 16)
    };
    let digits = name.as_bytes().rchunks(4).rev().filter_map(digit);
    format!("0x{}", String::from_iter(digits))
}

/// The same comparison with its symbols renamed.
pub(super) fn compacted(comparison: &Comparison) -> Comparison {
    let mut shown = comparison.clone();
    let code = shown.difference.iter_mut().flat_map(|it| &mut it.code);
    for alphabet in code
        .map(|it| &mut it.0)
        .chain([&mut shown.input, &mut shown.output])
    {
        if alphabet.bit_width() > Some(WIDEST)
            && let Ok(renamed) = Alphabet::new(alphabet.names().map(compact))
        {
            *alphabet = renamed;
        }
    }
    shown
}

#[test]
fn only_wide_strings_of_bits_are_compacted() {
    assert_eq!(compact("10000000000011111"), "0x1001f");
    assert_eq!(compact("1000000000001111"), "1000000000001111");
    assert_eq!(compact("1000000000001111x"), "1000000000001111x");
}
