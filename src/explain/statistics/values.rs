//! The value of each figure, short and whole.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::linear::lost_bits;
use super::row::Row;
use super::spelling::{cut, list, number, same, with_decimal};
use crate::analysis::uniform_frequency;
use crate::exact::Bounds;
use crate::exact::symbolic::Notation;
use crate::explain::information::{amount, information, with_proof};
use crate::explain::number::{brief_bounds, decimal, interval};
use crate::explain::wording::short_word;
use crate::machine::{Alphabet, Transducer};
use crate::statistics::{
    Collision, Cycle, Distance, Drift, SpectralLine, Spectrum, Statistic, Statistics,
    StatisticsOptions,
};
use crate::support::text::{count, thousands};

/// A formula of more characters is described, and not given.
const LONGEST_FORMULA: usize = 120;
const LISTED_CYCLES: usize = 3;

pub(super) fn value(
    figure: Statistic,
    found: &Statistics,
    machine: &Transducer,
    options: &StatisticsOptions,
) -> Option<[String; 2]> {
    let (output, digits) = (machine.output(), options.digits);
    Some(match figure {
        Statistic::OutputRate => {
            let rate = found.output_rate.as_ref()?;
            rate.exact()
                .map_or_else(|| same(brief_bounds(rate)), with_decimal)
        }
        Statistic::Lossless if let Some(lost) = found.lost_bits => lost_bits(lost),
        Statistic::Lossless => found
            .collision
            .as_ref()?
            .as_ref()
            .map_or(same("yes".into()), |it| collision(it, machine)),
        Statistic::LongestRun => {
            let run = |(name, run): (&str, &Option<usize>)| {
                same(format!("{name}: {}", run.map_or("∞".into(), thousands)))
            };
            cut(
                list(output.names().zip(found.longest_run.as_ref()?).map(run)),
                false,
            )
        }
        Statistic::MissingBlock => match found.missing_block.as_ref()? {
            Some(block) => [short_word(output, block), output.show(block)],
            None => same("none".into()),
        },
        Statistic::DigitalSumVariation => found
            .digital_sum_variation
            .as_ref()?
            .as_ref()
            .map_or(same("∞".into()), with_decimal),
        Statistic::Drift => match found.drift.as_ref()? {
            Some(found) => drift(found, machine),
            None => options
                .only
                .contains(&figure)
                .then(|| same("none".into()))?,
        },
        Statistic::Entropy => information(found.entropy.as_ref()?, output.len(), digits),
        Statistic::MinEntropy => information(found.min_entropy.as_ref()?, output.len(), digits),
        Statistic::Distance if let Some(all) = &found.distance_bounds => {
            let one = |it: &Bounds| [amount(it, Some(4)), interval(it, 9)];
            cut(list(all.iter().map(one)), options.length.is_some())
        }
        Statistic::Distance => cut(
            list(found.distance.as_ref()?.iter().map(|it| number(&it.total))),
            options.length.is_some(),
        ),
        Statistic::Mean => with_decimal(found.mean.as_ref()?),
        Statistic::Variance => with_decimal(found.variance.as_ref()?),
        Statistic::Autocorrelation => cut(
            list(found.autocorrelation.as_ref()?.iter().map(number)),
            options.lags.is_some(),
        ),
        Statistic::Spectrum => {
            let spectrum = found.spectrum.as_ref()?;
            let formula = spectrum.formatted(Notation::Readable);
            let degree = spectrum.numerator.len().max(spectrum.denominator.len()) - 1;
            let short = match formula.chars().count() {
                length if length <= LONGEST_FORMULA || options.only.contains(&figure) => {
                    formula.clone()
                }
                length => format!(
                    "a formula of degree {degree} and {}",
                    count(length, "character")
                ),
            };
            [short, formula]
        }
    })
}

fn collision(found: &Collision, machine: &Transducer) -> [String; 2] {
    [short_word, |alphabet: &Alphabet, word: &[_]| {
        alphabet.show(word)
    }]
    .map(|spell| {
        let [first, second] = found.inputs.each_ref().map(|it| spell(machine.input(), it));
        let (word, state) = (
            spell(machine.output(), &found.output),
            machine.name(found.state),
        );
        match found.inputs[0].is_empty() {
            true => format!("no: {second} leads from {state} back to it, and writes nothing"),
            false => format!("no: from {state}, both {first} and {second} write {word}"),
        }
    })
}

/// `from p, repeat 01`.
fn repetition(cycle: &Cycle, machine: &Transducer) -> [String; 2] {
    let (input, state) = (machine.input(), machine.name(cycle.state));
    [short_word(input, &cycle.input), input.show(&cycle.input)]
        .map(|word| format!("from {state}, repeat {word}"))
}

fn drift(found: &Drift, machine: &Transducer) -> [String; 2] {
    let sign = if found.mean.is_positive() { "+" } else { "" };
    let ([short, whole], [rounded, mean]) =
        (repetition(&found.cycle, machine), number(&found.mean));
    [(short, rounded), (whole, mean)].map(|(cycle, mean)| {
        let mean = format!("{sign}{mean}").replace("+≈", "≈+");
        format!("{cycle}: {mean} for each symbol read")
    })
}

/// The short form names the first few.
pub(super) fn run_cycles(cycles: &[Option<Cycle>], machine: &Transducer) -> Option<[String; 2]> {
    let named = machine.output().names().zip(cycles);
    let causes = named.filter_map(|(name, cycle)| {
        Some(repetition(cycle.as_ref()?, machine).map(|it| format!("{name}: {it}")))
    });
    let (mut short, whole): (Vec<_>, Vec<_>) = causes.map(|[short, whole]| (short, whole)).unzip();
    if short.len() > LISTED_CYCLES {
        short.splice(LISTED_CYCLES.., ["…".into()]);
    }
    (!whole.is_empty()).then(|| [short.join("; "), whole.join("; ")])
}

pub(super) fn worst_block(distances: &[Distance], machine: &Transducer) -> Option<[String; 2]> {
    let worst = distances.iter().find(|it| !it.total.is_zero())?;
    let (output, block) = (machine.output(), &worst.worst_block);
    let uniform = uniform_frequency(output.len(), block.len());
    let gap = &worst.worst_frequency - &uniform;
    let found = match worst.worst_frequency.denom().bits() <= 20 {
        true => format!("{}, not {uniform}", worst.worst_frequency),
        false => format!(
            "{uniform} {} ≈{}",
            if gap.is_negative() { '−' } else { '+' },
            decimal(&gap.abs(), 4)
        ),
    };
    let block = short_word(output, block);
    Some([
        format!("{block}: {found}"),
        format!("{block}: {}, not {uniform}", worst.worst_frequency),
    ])
}

pub(super) fn lines(spectrum: &Spectrum) -> [String; 2] {
    let line = |line: &SpectralLine| {
        let power = |digits| amount(&line.power_bounds, Some(digits));
        [4, 12].map(|digits| format!("{} at f = {}", power(digits), line.frequency))
    };
    match spectrum.lines.is_empty() {
        true => same("none".into()),
        false => cut(list(spectrum.lines.iter().map(line)), false),
    }
}

/// In bits, and as a share of the source's entropy, which is the output's times the rate.
pub(crate) fn redundancy(
    bits: &Bounds,
    source: Option<(&Bounds, &Bounds)>,
    digits: Option<u32>,
) -> Row {
    let wasted = amount(bits, digits.or(Some(4)));
    let unit = if wasted == "1" { "bit" } else { "bits" };
    let share = source.and_then(|(entropy, rate)| {
        let percent =
            |bits: &BigRational, of: BigRational| bits / of * num_bigint::BigInt::from(100);
        let least = &entropy.lower * &rate.lower;
        (least.is_positive() && bits.lower.is_positive()).then(|| Bounds {
            lower: percent(&bits.lower, &entropy.upper * &rate.upper),
            upper: percent(&bits.upper, least),
        })
    });
    let share = share.map(|it| format!(" (+{}%)", amount(&it, Some(3))).replace("+≈", "≈+"));
    let short = format!("{wasted} {unit}{}", share.unwrap_or_default());
    let value = with_proof(short, bits, digits);
    Row::remark(
        Statistic::Lossless,
        "redundancy",
        value,
        "wasted for each symbol read",
    )
}
