//! Proved cosines and sines of a rational fraction of a turn, in fixed point.
//!
//! π comes from Machin's formula, and `e^(iθ)` from its Taylor series. With `w` bits of working
//! precision each series has fewer than `w` terms, and each term is cut to a whole unit, so π is off
//! by less than `40 w` units. An error in θ or in a term grows by at most `e^θ < 2¹⁰`. The guard bits
//! hold all of that many times over.

use num_rational::BigRational;

use super::int::{Int, int};

const GUARD_BITS: usize = 64;

/// The unit circle, in units of `2^-places`.
pub(crate) struct Circle {
    pub places: usize,
    /// 2π, with the guard bits.
    turn: Int,
}

impl Circle {
    pub fn new(places: usize) -> Self {
        let one = Int::ONE << (places + GUARD_BITS);
        Self {
            places,
            turn: 32 * arctan_of_inverse(5, &one) - 8 * arctan_of_inverse(239, &one),
        }
    }

    /// `[cos 2πf, sin 2πf]`, each off by less than 2 units.
    pub fn point(&self, f: &BigRational) -> [Int; 2] {
        let (bits, within_turn) = (self.places + GUARD_BITS, f - f.floor());
        let angle = &self.turn * int(within_turn.numer()) / int(within_turn.denom());
        let (mut point, mut term, mut power) = ([Int::ZERO; 2], Int::ONE << bits, 0usize);
        while !term.is_zero() {
            // The powers of i are 1, i, −1, −i.
            point[power % 2] += if power % 4 < 2 { term.clone() } else { -&term };
            power += 1;
            term = ((term * &angle) >> bits) / power;
        }
        point.map(|it| it >> GUARD_BITS)
    }
}

/// `arctan(1/n)`, in units of `1/one`.
fn arctan_of_inverse(n: u32, one: &Int) -> Int {
    let (mut sum, mut power, mut odd) = (Int::ZERO, one / n, 1usize);
    while !power.is_zero() {
        sum += if odd % 4 == 1 {
            &power / odd
        } else {
            -&power / odd
        };
        (power, odd) = (power / (n * n), odd + 2);
    }
    sum
}

#[cfg(test)]
mod tests {
    use dashu_int::ops::Abs;

    use super::*;

    #[test]
    fn the_twelfths_of_a_turn_have_their_known_values() {
        // Four times the square of each cosine, with the cosine's sign.
        let squares = [4, 3, 1, 0, -1, -3, -4, -3, -1, 0, 1, 3];
        for places in [8, 64, 3_000] {
            let circle = Circle::new(places);
            for twelfths in -13i32..26 {
                let point = circle.point(&BigRational::new(twelfths.into(), 12.into()));
                for (found, at) in point.into_iter().zip([twelfths, twelfths - 3]) {
                    let square = |it: Int| 4 * it.clone().abs() * it;
                    let exact = Int::from(squares[at.rem_euclid(12) as usize]) << (2 * places);
                    assert!(square(&found - 2) < exact && exact < square(&found + 2));
                }
            }
        }
    }
}
