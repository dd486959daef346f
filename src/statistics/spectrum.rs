//! The power spectrum `Σ R(k) e^(−2πikf)`: lines from the periodic part of `R`, and a density.
//!
//! The output passes in turn through `T` phases, where `T` is the period of its process. The mean
//! level of each phase gives the lines. With those means taken off, the products `C(k)` die away,
//! and obey a linear recurrence, so `G(z) = Σ C(k) zᵏ` over `k ≥ 1` is a quotient of polynomials
//! with no pole in the unit disc. The density is `C(0) + G(z) + G(1/z)`, and is in lowest terms,
//! since the poles of the last two are on opposite sides of the unit circle.

use std::fmt;

use dashu_int::ops::Abs;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};

use super::autocorrelation::Lags;
use super::levels::Levels;
use super::lines::{SpectralLine, lines};
use super::output::too_costly;
use crate::analysis::process::{Move, Process};
use crate::exact::symbolic::{Notation, Printer};
use crate::exact::{Circle, Int, Vector, bits, gcd, int, lcm, ratio, recurrence};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;
use crate::support::tuning::statistics::SPECTRUM_WORK;

const MAX_PERIOD: usize = 1_024;
const MAX_DEGREE: usize = 256;
/// For the coefficients of the recurrence, and for the products that it is found from.
const MAX_PRIMES: usize = 128;
const MAX_TERM_BITS: usize = 8_192;
/// The precisions, in bits, at which a density is evaluated. The last is past what any formula
/// within the limits can lose by cancellation.
const PRECISIONS: [usize; 6] = [1 << 7, 1 << 9, 1 << 11, 1 << 13, 1 << 15, 1 << 17];

/// A power spectrum. It displays as the formula of its density, in `c`, which stands for cos 2πf.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Spectrum {
    /// The coefficients of `1, c, c², …` above the bar. There are none for a density of 0.
    pub numerator: Vec<BigInt>,
    /// Those under it. The two have no common factor.
    pub denominator: Vec<BigInt>,
    /// In increasing order.
    pub lines: Vec<SpectralLine>,
}

impl Spectrum {
    /// The density at a frequency, rounded. It is right to the last digit or so of the float.
    pub fn density(&self, frequency: f64) -> f64 {
        BigRational::from_float(frequency).map_or(f64::NAN, |it| self.density_at(&it))
    }

    /// The density at `count + 1` evenly spaced frequencies from 0 to 1/2.
    pub(crate) fn curve(&self, count: usize) -> Vec<(f64, f64)> {
        let point = |step: usize| {
            let frequency = BigRational::new(step.into(), (2 * count).into());
            (
                step as f64 / (2 * count) as f64,
                self.density_at(&frequency),
            )
        };
        (0..=count).map(point).collect()
    }

    /// Near a zero or a peak the terms cancel, so the precision rises until the numerator and the
    /// denominator are both known to 60 bits, or their quotient is too small for a float.
    fn density_at(&self, frequency: &BigRational) -> f64 {
        for places in PRECISIONS {
            let [cosine, _] = Circle::new(places).point(frequency);
            let [(above, above_error), (below, below_error)] =
                [&self.numerator, &self.denominator].map(|it| evaluate(it, &cosine, places));
            let is_known = |value: &Int, error: &Int| value.clone().abs() > error << 60;
            if !is_known(&below, &below_error) {
                continue;
            } else if is_known(&above, &above_error) {
                return ratio(&above, &below).to_f64().unwrap_or(f64::NAN);
            } else if (above.abs() + above_error) << 1_080 < below.abs() {
                return 0.0;
            }
        }
        f64::NAN
    }

    /// The density's formula, with the lowest powers first.
    pub(crate) fn formatted(&self, notation: Notation) -> String {
        let printer = Printer::new(notation, &["c"]);
        let [above, below] = [&self.numerator, &self.denominator].map(|coefficients| {
            let terms = coefficients
                .iter()
                .zip(0..)
                .filter(|term| !term.0.is_zero());
            printer.sum(terms.map(|(coefficient, exponent)| {
                let power = printer.power("c".into(), exponent);
                (coefficient.clone().into(), Vec::from_iter(power))
            }))
        });
        let bracketed = |text: String| match text.contains('c') {
            true => format!("({text})"),
            false => text,
        };
        match notation {
            _ if below == "1" => above,
            Notation::Latex => format!("\\frac{{{above}}}{{{below}}}"),
            _ => format!("{}/{}", bracketed(above), bracketed(below)),
        }
    }
}

/// A polynomial by Horner's rule, and a bound on the error, in units of `2^-places`. The cosine is
/// off by less than 2 units, so each step adds less than twice the sum of the coefficients'
/// magnitudes, and one unit of rounding.
fn evaluate(coefficients: &[BigInt], cosine: &Int, places: usize) -> (Int, Int) {
    let (mut value, mut magnitude) = (Int::ZERO, Int::ZERO);
    for coefficient in coefficients.iter().rev().map(int) {
        value = ((value * cosine) >> places) + (&coefficient << places);
        magnitude += coefficient.abs();
    }
    (value, 4 * magnitude * coefficients.len())
}

impl fmt::Display for Spectrum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.formatted(Notation::Plain))
    }
}

pub(super) fn spectrum(process: &Process, levels: &Levels, control: &Control) -> Result<Spectrum> {
    let ((phases, period), (levels, scale)) = (phases(process, control)?, levels.scaled());
    // The mean level of each phase is `means[phase] / (scale · unit)`.
    let mut means = vec![Int::ZERO; period];
    for (step, symbol) in process.moves().filter_map(|it| Some((it, it.symbol?))) {
        control.check()?;
        means[phases[step.from]] += &levels[symbol]
            * period
            * step.weight
            * &process.start[step.from]
            * &process.end[step.to];
    }
    let common = means
        .iter()
        .fold(process.total.clone(), |common, it| gcd(&common, it));
    means.iter_mut().for_each(|mean| *mean /= &common);
    let unit = &process.total / common;

    let centred = |step: Move| {
        step.symbol.map_or(Int::ZERO, |it| {
            &levels[it] * &unit - &means[phases[step.from]]
        })
    };
    let [mut numerator, mut denominator] =
        density(process, Lags::new(process, centred, SPECTRUM_WORK), control)?;
    let scale = scale * &unit;
    denominator.iter_mut().for_each(|it| *it *= &scale * &scale);
    let common = numerator
        .iter()
        .chain(&denominator)
        .fold(Int::ZERO, |common, it| gcd(&common, it));
    let [numerator, denominator] = [&mut numerator, &mut denominator].map(|coefficients| {
        while coefficients.pop_if(|it| it.is_zero()).is_some() {}
        coefficients
            .iter()
            .map(|it| ratio(it, &common).to_integer())
            .collect()
    });
    Ok(Spectrum {
        numerator,
        denominator,
        lines: lines(&means, &scale, control)?,
    })
}

/// The phase of each state, and their number: the gcd of the lengths that cycles write.
fn phases(process: &Process, control: &Control) -> Result<(Vec<usize>, usize)> {
    let arcs = process
        .moves()
        .map(|it| (it.from as u32, (it.to, usize::from(it.symbol.is_some()))));
    let leaving = CompressedRows::new(process.size(), arcs, control)?;
    let (mut written, mut waiting, mut period) =
        (vec![None; process.size()], vec![(0, 0)], Int::ZERO);
    written[0] = Some(0usize);
    while let Some((state, so_far)) = waiting.pop() {
        control.check()?;
        for &(to, more) in leaving.of(state as u32) {
            match written[to] {
                Some(known) => period = gcd(&period, &known.abs_diff(so_far + more).into()),
                None => {
                    written[to] = Some(so_far + more);
                    waiting.push((to, so_far + more));
                }
            }
        }
    }
    let period = usize::try_from(period)
        .ok()
        .filter(|it| (1..=MAX_PERIOD).contains(it));
    let period = period.ok_or_else(|| {
        too_costly(format!(
            "its period passes the limit of {}",
            thousands(MAX_PERIOD)
        ))
    })?;
    Ok((
        written.iter().map(|it| it.unwrap_or(0) % period).collect(),
        period,
    ))
}

/// The numerator and the denominator, as polynomials in `c`.
fn density(
    process: &Process,
    mut lags: Lags<impl Fn(Move) -> Int>,
    control: &Control,
) -> Result<[Vec<Int>; 2]> {
    let too_long = || {
        too_costly(format!(
            "its formula would pass the limit of degree {MAX_DEGREE}, or have too many digits"
        ))
    };
    let (mut fractions, mut futures) = (vec![lags.at_zero(control)?], Vec::new());
    let mut wanted = 4;
    let (terms, scale, poles) = loop {
        while fractions.len() <= wanted {
            control.begin("finding the spectrum", 0);
            let ((above, below), future) = lags.next(control)?.ok_or_else(too_long)?;
            let common = gcd(&above, &below);
            fractions.push((above / &common, below / common));
            futures.extend((futures.len() <= MAX_DEGREE).then(|| future.clone()));
            if bits(&fractions[fractions.len() - 1].1) > MAX_TERM_BITS {
                return Err(too_long());
            }
        }
        let scale = fractions
            .iter()
            .fold(Int::ONE, |scale, it| lcm(&scale, &it.1));
        let terms: Vec<Int> = fractions
            .iter()
            .map(|it| &it.0 * (&scale / &it.1))
            .collect();
        wanted = match recurrence(&terms[1..], MAX_PRIMES, control)? {
            None if wanted >= 2 * MAX_DEGREE => return Err(too_long()),
            None => 2 * wanted,
            // What the recurrence leaves over obeys one of the process's own size, so as many
            // zeros in a row prove it for ever. So does its holding of the futures themselves.
            Some(poles)
                if wanted >= process.size() + poles.len()
                    || annihilates(&poles, &futures, control)? =>
            {
                break (terms, scale, poles);
            }
            Some(poles) => (2 * wanted).min(process.size() + poles.len()),
        };
    };

    // `H = C(0)/2 + G` is `zeros / (2 · scale · poles)`, and the density is `H(z) + H(1/z)`.
    let coefficient = |power: usize| {
        let products =
            (0..=power).map(|lag| &poles[power - lag] * &terms[lag] * if lag == 0 { 1 } else { 2 });
        products.sum::<Int>()
    };
    let zeros: Vec<Int> = (0..poles.len()).map(coefficient).collect();
    let denominator = real_part(&poles, &poles).into_iter().map(|it| it * &scale);
    Ok([real_part(&zeros, &poles), denominator.collect()])
}

fn annihilates(coefficients: &[Int], futures: &[Vector], control: &Control) -> Result<bool> {
    let Some(futures) = futures.get(..coefficients.len()) else {
        return Ok(false);
    };
    let scale = futures
        .iter()
        .fold(Int::ONE, |scale, it| lcm(&scale, &it.denominator));
    let factors = coefficients
        .iter()
        .rev()
        .zip(futures)
        .map(|(factor, it)| factor * (&scale / &it.denominator));
    let factors: Vec<Int> = factors.collect();
    for state in 0..futures[0].numerators.len() {
        control.check()?;
        let sum: Int = factors
            .iter()
            .zip(futures)
            .map(|(factor, it)| factor * &it.numerators[state])
            .sum();
        if !sum.is_zero() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The real part of `a(z) b(1/z)` on the unit circle, as a polynomial in `c`: that of `zᵏ` is
/// Chebyshev's polynomial `Tₖ(c)`.
fn real_part(a: &[Int], b: &[Int]) -> Vec<Int> {
    let mut by_lag = vec![Int::ZERO; a.len().max(b.len())];
    for (i, a) in a.iter().enumerate() {
        (b.iter().enumerate()).for_each(|(j, b)| by_lag[i.abs_diff(j)] += a * b);
    }
    let mut sum = vec![Int::ZERO; by_lag.len()];
    // T₋₁ is c, and T₀ is 1.
    let (mut before, mut now) = (vec![Int::ZERO, Int::ONE], vec![Int::ONE]);
    for weight in by_lag {
        sum.iter_mut()
            .zip(&now)
            .for_each(|(sum, it)| *sum += &weight * it);
        let mut next: Vec<Int> = [Int::ZERO]
            .into_iter()
            .chain(now.iter().map(|it| it * 2))
            .collect();
        next.iter_mut()
            .zip(&before)
            .for_each(|(next, it)| *next -= it);
        (before, now) = (now, next);
    }
    sum
}
