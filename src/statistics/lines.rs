//! The lines of the power spectrum, from the mean level of each of the output's `T` phases.
//!
//! The line at `j/T` is the squared `j`th Fourier coefficient of those means. The lines whose
//! frequencies have one denominator are algebraic conjugates. So their sum is rational, and they
//! vanish together, exactly when that sum does. A line that does not vanish is enclosed at a rising
//! precision, since it may be far weaker than its neighbours.

use dashu_int::ops::Abs;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use crate::exact::{Bounds, Circle, Int, dot, ratio};
use crate::support::control::Control;
use crate::support::error::Result;

/// The relative precision of a power, a little past that of a float.
const POWER_BITS: usize = 60;

/// Power at one frequency, and as much again at its negative.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpectralLine {
    /// In cycles for each output symbol, from 0 to 1/2.
    pub frequency: BigRational,
    /// The power, rounded to a float.
    pub power: f64,
    /// Proved bounds on the power, which is positive. They agree to 18 digits, and meet where the
    /// frequency is 0, 1/6, 1/4, 1/3 or 1/2.
    pub power_bounds: Bounds,
}

/// In increasing order. The mean level of a phase is its entry in `means`, over `scale`.
pub(super) fn lines(means: &[Int], scale: &Int, control: &Control) -> Result<Vec<SpectralLine>> {
    let (period, unit) = (means.len(), (scale * means.len()).pow(2));
    let frequency = |step: usize| BigRational::new(step.into(), period.into());
    let sums = conjugate_sums(means, control)?;
    let (mut found, mut open) = (Vec::new(), Vec::new());
    for step in 0..=period / 2 {
        let denominator = frequency(step).denom().to_usize().unwrap_or(period);
        let exactly =
            |conjugates| Bounds::exactly(ratio(&sums[denominator], &(&unit * conjugates)));
        match denominator {
            _ if sums[denominator].is_zero() => {}
            1 | 2 => found.push((step, exactly(1))),
            // The only other conjugate is the line at the negative frequency.
            3 | 4 | 6 => found.push((step, exactly(2))),
            _ => open.push(step),
        }
    }
    let mut places = 2 * POWER_BITS;
    while !open.is_empty() {
        let circle = Circle::new(places);
        let roots = control.collect((0..period).map(|step| circle.point(&frequency(step))))?;
        let unit = &unit << (2 * places);
        for step in std::mem::take(&mut open) {
            let [lower, upper] = squared_coefficient(means, step, &roots, control)?;
            if (&upper - &lower) << POWER_BITS <= lower {
                let [lower, upper] = [lower, upper].map(|it| ratio(&it, &unit));
                found.push((step, Bounds { lower, upper }));
            } else {
                open.push(step);
            }
        }
        places *= 2;
    }
    found.sort_by_key(|line| line.0);
    let line = |(step, power_bounds): (usize, Bounds)| SpectralLine {
        frequency: frequency(step),
        power: power_bounds.middle(),
        power_bounds,
    };
    Ok(found.into_iter().map(line).collect())
}

/// For each divisor `d` of the period, the sum of the squared Fourier coefficients whose frequencies
/// have the denominator `d`. Parseval's identity, on the means folded to length `d`, gives that sum
/// over all the divisors of `d`.
fn conjugate_sums(means: &[Int], control: &Control) -> Result<Vec<Int>> {
    let divisors = |whole: usize| (1..=whole).filter(move |&it| whole.is_multiple_of(it));
    let mut sums = vec![Int::ZERO; means.len() + 1];
    for divisor in divisors(means.len()) {
        control.check()?;
        let folded = (0..divisor).map(|start| means[start..].iter().step_by(divisor).sum::<Int>());
        let all: Int = folded.map(|it| &it * &it * divisor).sum();
        sums[divisor] = all - divisors(divisor).map(|it| &sums[it]).sum::<Int>();
    }
    Ok(sums)
}

/// Bounds on one squared Fourier coefficient, from the roots of unity as a [`Circle`] gives them.
fn squared_coefficient(
    means: &[Int],
    step: usize,
    roots: &[[Int; 2]],
    control: &Control,
) -> Result<[Int; 2]> {
    let error = 2 * means.iter().map(|it| it.clone().abs()).sum::<Int>();
    let [mut lower, mut upper] = [Int::ZERO; 2];
    for axis in [0, 1] {
        let root = |phase: usize| roots[step * phase % roots.len()][axis].clone();
        let part = dot(means, &Vec::from_iter((0..means.len()).map(root)), control)?.abs();
        lower += Int::max(&part - &error, Int::ZERO).pow(2);
        upper += Int::pow(&(part + &error), 2);
    }
    Ok([lower, upper])
}
