//! The power spectrum `Σ R(k) e^(−2πikf)`: lines from the periodic part of `R`, and a density.
//!
//! The output passes in turn through `T` phases, where `T` is the period of its process. The mean
//! level of each phase gives the lines. With those means taken off, the products `C(k)` die away,
//! and obey a linear recurrence, so `G(z) = Σ C(k) zᵏ` over `k ≥ 1` is a quotient of polynomials
//! with no pole in the unit disc. The density is `C(0) + G(z) + G(1/z)`, and is in lowest terms,
//! since the poles of the last two are on opposite sides of the unit circle.

use std::f64::consts::TAU;
use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::autocorrelation::Lags;
use super::levels::Levels;
use super::output::too_costly;
use crate::analysis::process::{Move, Process};
use crate::exact::{Int, Vector, bits, gcd, lcm, ratio, recurrence};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::Groups;
use crate::support::text::thousands;

const MAX_PERIOD: usize = 1_024;
const MAX_DEGREE: usize = 256;
/// For the coefficients of the recurrence, and for the products that it is found from.
const MAX_PRIMES: usize = 128;
const MAX_TERM_BITS: usize = 8_192;
/// Less than for the autocorrelation, since nobody has asked for these lags.
const MAX_WORK: usize = 12_000_000;

/// Power at one frequency, and as much again at its negative.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SpectralLine {
    /// In cycles for each output symbol, from 0 to 1/2.
    pub frequency: BigRational,
    /// Rounded. That it is not 0 is exact.
    pub power: f64,
}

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
    /// The density at a frequency, rounded.
    pub fn density(&self, frequency: f64) -> f64 {
        // Large coefficients cancel, so the formula is evaluated exactly, at a rounded cosine.
        const PLACES: usize = 52;
        let cosine = BigInt::from(((TAU * frequency).cos() * (1u64 << PLACES) as f64) as i64);
        let length = self.numerator.len().max(self.denominator.len());
        let value = |coefficients: &[BigInt]| {
            let terms = coefficients.iter().enumerate().rev();
            terms.fold(BigInt::zero(), |sum, (power, it)| {
                sum * &cosine + (it << (PLACES * (length - power)))
            })
        };
        let below = value(&self.denominator);
        let density =
            (!below.is_zero()).then(|| BigRational::new_raw(value(&self.numerator), below));
        density.and_then(|it| it.to_f64()).unwrap_or(0.0)
    }

    /// The density at `count + 1` evenly spaced frequencies from 0 to 1/2.
    pub(crate) fn curve(&self, count: usize) -> Vec<(f64, f64)> {
        let frequencies = (0..=count).map(|step| step as f64 / (2 * count) as f64);
        frequencies.map(|it| (it, self.density(it))).collect()
    }

    /// The numerator and the denominator, lowest power first, in some notation for a power of `c`
    /// and for a product.
    pub(crate) fn spelled(&self, power_of_c: fn(usize) -> String, times: &str) -> [String; 2] {
        [&self.numerator, &self.denominator].map(|all| {
            let mut text = String::from(if all.is_empty() { "0" } else { "" });
            for (power, coefficient) in all.iter().enumerate().filter(|it| !it.1.is_zero()) {
                text += match (text.is_empty(), coefficient.is_negative()) {
                    (true, false) => "",
                    (true, true) => "-",
                    (false, false) => " + ",
                    (false, true) => " - ",
                };
                let factors = [
                    (power == 0 || !coefficient.magnitude().is_one())
                        .then(|| coefficient.magnitude().to_string()),
                    (power > 0).then(|| {
                        if power == 1 {
                            "c".into()
                        } else {
                            power_of_c(power)
                        }
                    }),
                ];
                text += &factors
                    .into_iter()
                    .flatten()
                    .collect::<Vec<_>>()
                    .join(times);
            }
            text
        })
    }
}

impl fmt::Display for Spectrum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [above, below] = self.spelled(|power| format!("c^{power}"), "*");
        let bracketed = |text: &str| {
            if text.contains('c') {
                format!("({text})")
            } else {
                text.into()
            }
        };
        match &below[..] {
            "1" => f.write_str(&above),
            _ => write!(f, "{}/{}", bracketed(&above), bracketed(&below)),
        }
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
        density(process, Lags::new(process, centred, MAX_WORK), control)?;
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
    let leaving = Groups::new(process.size(), arcs, control)?;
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

/// The line at `j/T` is the squared `j`th Fourier coefficient of the means. Those whose frequencies
/// have one denominator are conjugate, so they vanish together, just when their sum does; and that
/// sum is rational.
fn lines(means: &[Int], scale: &Int, control: &Control) -> Result<Vec<SpectralLine>> {
    let period = means.len();
    // For each denominator, the power of its lines, times the square of the period.
    let mut powers = vec![Int::ZERO; period + 1];
    for divisor in (1..=period).filter(|&it| period.is_multiple_of(it)) {
        control.check()?;
        let folded = (0..divisor).map(|start| means[start..].iter().step_by(divisor).sum::<Int>());
        let all: Int = folded.map(|it| &it * &it * divisor).sum();
        let others: Int = (1..divisor)
            .filter(|&it| divisor.is_multiple_of(it))
            .map(|it| &powers[it])
            .sum();
        powers[divisor] = all - others;
    }
    // Taking the overall mean off first keeps the small lines from drowning in it.
    let (total, whole): (Int, Int) = (means.iter().sum(), scale * period);
    let float = |above: Int| ratio(&above, &whole).to_f64().unwrap_or(0.0);
    let ripples: Vec<f64> = means.iter().map(|it| float(it * period - &total)).collect();
    let line = |step: usize| {
        let frequency = BigRational::new(step.into(), period.into());
        let angles = (0..period).map(|phase| TAU * (step * phase % period) as f64 / period as f64);
        let sums = angles
            .zip(&ripples)
            .fold((0.0, 0.0), |(x, y), (angle, it)| {
                (x + it * angle.cos(), y + it * angle.sin())
            });
        let amplitude = if step == 0 {
            float(total.clone())
        } else {
            f64::hypot(sums.0, sums.1) / period as f64
        };
        let power = amplitude * amplitude;
        (!powers[frequency.denom().to_usize()?].is_zero())
            .then_some(SpectralLine { frequency, power })
    };
    Ok((0..=period / 2).filter_map(line).collect())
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
