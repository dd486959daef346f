//! Proved bounds on binary logarithms.

use super::int::{Int, bits};

/// Bounds on `log₂(above / below)`, for positive numbers, in units of `2^-places`. They are equal
/// for a power of two.
///
/// Squaring a number in [1, 2) doubles its logarithm, and so moves the next binary digit before the
/// point. Rounding always down, or always up, can only move the result the same way.
pub(crate) fn log2_bounds(above: &Int, below: &Int, places: usize) -> [Int; 2] {
    let mut whole = bits(above) as isize - bits(below) as isize;
    let aligned = |whole: isize| {
        (
            above << (-whole).max(0) as usize,
            below << whole.max(0) as usize,
        )
    };
    if matches!(aligned(whole), (above, below) if above < below) {
        whole -= 1;
    }
    let (above, below) = aligned(whole);
    if above == below {
        return [0, 1].map(|_| Int::from(whole) << places);
    }
    let precision = places + 8;
    [0, 1].map(|up: u8| {
        let (mut mantissa, mut digits) = ((&above << precision) / &below + up, Int::from(whole));
        for _ in 0..places {
            (mantissa, digits) = ((mantissa.sqr() >> precision).into(), digits << 1);
            mantissa += up;
            if bits(&mantissa) > precision + 1 {
                (mantissa, digits) = ((mantissa >> 1) + up, digits + 1);
            }
        }
        // What is left is at least 1, and with every rounding up it stays below 4.
        digits + 2 * up
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_bounds_hold_and_are_close() {
        for (above, below) in [
            (3, 1),
            (1, 3),
            (1_000_001, 1_000_000),
            (1_048_575, 1_048_576),
            (7, 7),
            (1, 64),
        ] {
            let (above, below) = (Int::from(above), Int::from(below));
            // Over 2⁸ places, `2^lower ≤ (above / below)^256 ≤ 2^upper`.
            let [lower, upper] =
                log2_bounds(&above, &below, 8).map(|it| isize::try_from(it).unwrap());
            let scaled = |exponent: isize| below.pow(256) << (exponent + 2_000) as usize;
            let power = above.pow(256) << 2_000;
            assert!(scaled(lower) <= power && power <= scaled(upper) && upper - lower <= 3);
        }
    }
}
