//! A component's statistics in words, with what matters most for its kind of machine first.
//!
//! Names are as they are: whoever shows these rows escapes them for its medium.

use num_rational::BigRational;
use num_traits::{Signed, Zero};
use serde::Serialize;

use super::information::{amount, information, with_proof};
use super::number::{brief_bounds, decimal, interval, outwards};
use super::quantity;
use super::wording::short_word;
use crate::circuit::linear::Corrector;
use crate::exact::Bounds;
use crate::exact::symbolic::Notation;
use crate::machine::{Alphabet, Transducer};
use crate::statistics::{
    Collision, Cycle, Distance, Drift, Levels, ParametricStatistics, Spectrum, Statistic,
    Statistics, StatisticsOptions,
};
use crate::support::text::{count, thousands};

/// In characters: a longer fraction is rounded, a longer list cut, and a longer formula described.
const LONGEST_NUMBER: usize = 25;
const LONGEST_LIST: usize = 64;
const LONGEST_FORMULA: usize = 120;
const LISTED_LEVELS: usize = 8;
const LISTED_CYCLES: usize = 3;

/// One line of the report.
pub(crate) struct Row {
    pub figure: Statistic,
    /// Whether it adds to the figure's own row, which comes before it.
    is_remark: bool,
    pub name: &'static str,
    pub value: String,
    /// With nothing left out or rounded that need not be.
    pub whole: String,
    pub meaning: &'static str,
}

impl Row {
    /// A figure's own row, with its value for the eye and whole.
    pub(super) fn new(figure: Statistic, [value, whole]: [String; 2]) -> Self {
        let (name, meaning) = words(figure);
        Self {
            figure,
            is_remark: false,
            name,
            value,
            whole,
            meaning,
        }
    }

    /// A row that adds to a figure's own.
    fn remark(
        figure: Statistic,
        name: &'static str,
        value: [String; 2],
        meaning: &'static str,
    ) -> Self {
        Self {
            is_remark: true,
            name,
            meaning,
            ..Self::new(figure, value)
        }
    }

    pub fn is_density(&self) -> bool {
        self.figure == Statistic::Spectrum && !self.is_remark
    }

    /// Whether a long value is a sentence, and so can do without the meaning.
    pub fn explains_itself(&self) -> bool {
        let is_cycle = self.figure == Statistic::LongestRun && self.is_remark;
        is_cycle || matches!(self.figure, Statistic::Lossless | Statistic::Drift)
    }
}

/// The rows of the figures that are known or skipped.
pub(crate) fn rows(
    found: &Statistics,
    machine: &Transducer,
    options: &StatisticsOptions,
) -> Vec<Row> {
    let mut rows = Vec::new();
    for &figure in order(found, machine) {
        let (name, meaning) = words(figure);
        let own_place = rows.len();
        let mut add = |name, [value, whole]: [String; 2], meaning| {
            rows.push(Row {
                figure,
                is_remark: rows.len() > own_place,
                name,
                value,
                whole,
                meaning,
            })
        };
        let skipped = found.skipped.iter().find(|it| it.0 == figure);
        match (value(figure, found, machine, options), skipped) {
            (Some(value), _) => add(name, value, meaning),
            (None, Some((_, cause))) => add(name, same(format!("skipped: {cause}")), ""),
            (None, None) => continue,
        }
        if let (Statistic::Lossless, Some(bits)) = (figure, &found.redundancy) {
            let source = found.entropy.as_ref().zip(found.output_rate.as_ref());
            rows.push(redundancy(bits, source, options.digits));
        } else if let (Statistic::MinEntropy, Some(corrector)) = (figure, &found.corrector) {
            rows.extend(corrector_rows(corrector));
        } else if let (Statistic::LongestRun, Some(cycles)) = (figure, &found.run_cycles) {
            if let Some(causes) = run_cycles(cycles, machine) {
                add(
                    "endless run",
                    causes,
                    "a cycle that writes only that symbol",
                );
            }
        } else if let (Statistic::Distance, Some(all)) = (figure, &found.distance) {
            let worst = worst_block(all, machine);
            worst
                .into_iter()
                .for_each(|it| add("worst block", it, "of the shortest that are not uniform"));
        } else if let (Statistic::Spectrum, Some(spectrum)) = (figure, &found.spectrum) {
            add("lines", lines(spectrum), "power at single frequencies");
        }
    }
    rows
}

/// The rows of the figures that are formulas.
pub(crate) fn formula_rows(found: &ParametricStatistics) -> Vec<Row> {
    let row = |figure| {
        let ((_, meaning), formulas) = (words(figure), found.formulas_of(figure));
        let skipped = found.skipped.iter().find(|it| it.0 == figure);
        let (value, meaning) = match (formulas, skipped) {
            ([], skipped) => (same(format!("skipped: {}", skipped?.1)), ""),
            _ => (
                list(
                    formulas
                        .iter()
                        .map(|it| [quantity::brief(it), it.readable()]),
                ),
                meaning,
            ),
        };
        Some(Row {
            meaning,
            ..Row::new(figure, value)
        })
    };
    ParametricStatistics::FIGURES
        .into_iter()
        .filter_map(row)
        .collect()
}

/// The levels in use: `-1,0,1`, or `0,1,2,…,1023 (the symbols, read in binary)`.
pub(crate) fn levels_in_use(levels: &Levels, output: &Alphabet) -> String {
    let list = match levels.values() {
        [first, second, third, .., last] if levels.values().len() > LISTED_LEVELS => {
            format!("{first},{second},{third},…,{last}")
        }
        _ => levels.to_string(),
    };
    match levels.are_of_bit_vectors(output) {
        true => format!("{list} (the symbols, read in binary)"),
        false => list,
    }
}

/// Bits have the levels 0 and 1, or the value of their vector, which are seldom a line's voltages.
pub(crate) fn line_advice(levels: &Levels, output: &Alphabet) -> Option<String> {
    let for_vectors =
        || "for a binary line, write the bits one by one, with the levels -1,1".into();
    let for_bits = |bipolar| format!("for a binary line, set the levels to {bipolar}");
    (levels.bipolar().map(for_bits)).or_else(|| levels.are_of_bit_vectors(output).then(for_vectors))
}

/// Both of those as a row, for a report that has no heading to hold them.
pub(crate) fn levels_row(levels: &Levels, output: &Alphabet) -> Row {
    let advice = line_advice(levels, output)
        .map(|it| format!("; {it}"))
        .unwrap_or_default();
    Row {
        figure: Statistic::Mean,
        is_remark: true,
        name: "levels",
        value: levels_in_use(levels, output) + &advice,
        whole: format!("{levels}{advice}"),
        meaning: "the number for each symbol",
    }
}

/// What to say where the figures of levels are missing.
pub(crate) fn lacks_levels(found: &Statistics) -> Option<&'static str> {
    (found.levels.is_none())
        .then_some("the symbols are no numbers, so sums and spectra need levels")
}

/// A code has room for all its input, and is judged by what it keeps and how it looks on a line.
/// Anything else is judged by the randomness of what it writes.
fn order(found: &Statistics, machine: &Transducer) -> &'static [Statistic] {
    use Statistic::*;
    let bits = |symbols: usize| (symbols as f64).log2();
    let rate = found.output_rate.as_ref().map_or(0.0, Bounds::middle);
    let has_room = rate * bits(machine.output().len()) > bits(machine.input().len());
    match has_room || found.collision == Some(None) {
        true => &[
            Lossless,
            OutputRate,
            LongestRun,
            MissingBlock,
            DigitalSumVariation,
            Drift,
            Entropy,
            MinEntropy,
            Distance,
            Mean,
            Variance,
            Autocorrelation,
            Spectrum,
        ],
        false => &[
            Entropy,
            MinEntropy,
            Distance,
            OutputRate,
            Lossless,
            LongestRun,
            MissingBlock,
            Mean,
            Variance,
            DigitalSumVariation,
            Drift,
            Autocorrelation,
            Spectrum,
        ],
    }
}

/// Its name, and its meaning.
fn words(figure: Statistic) -> (&'static str, &'static str) {
    match figure {
        Statistic::OutputRate => ("output rate", "symbols written for each one read"),
        Statistic::Lossless => ("lossless", "whether the output tells the input"),
        Statistic::LongestRun => ("longest run", "of each symbol in a row"),
        Statistic::MissingBlock => ("never occurs", "the shortest such block"),
        Statistic::DigitalSumVariation => ("sum variation", "range of the running sum of levels"),
        Statistic::Drift => ("drift", "the cycle that moves the sum fastest"),
        Statistic::Entropy => ("entropy", "information in each symbol written"),
        Statistic::MinEntropy => ("min-entropy", "the same, for the likeliest output"),
        Statistic::Distance => ("distance", "from uniform, at lengths 1, 2, …"),
        Statistic::Mean => ("mean", "of the sum, for each symbol read"),
        Statistic::Variance => ("variance", "of the sum, for each symbol read"),
        Statistic::Autocorrelation => ("correlation", "of levels 0, 1, … symbols apart"),
        Statistic::Spectrum => ("spectrum", "power density, with c = cos 2πf"),
    }
}

fn same(text: String) -> [String; 2] {
    [text.clone(), text]
}

/// A fraction for the eye, and whole.
fn number(value: &BigRational) -> [String; 2] {
    let is_short = value.numer().bits() + value.denom().bits() <= 28;
    [
        if is_short {
            value.to_string()
        } else {
            format!("≈{}", decimal(value, 4))
        },
        value.to_string(),
    ]
}

fn list(items: impl Iterator<Item = [String; 2]>) -> [String; 2] {
    let (short, whole): (Vec<String>, Vec<String>) =
        items.map(|[short, whole]| (short, whole)).unzip();
    [short.join(", "), whole.join(", ")]
}

/// A list that the user has asked for is not cut.
fn cut([mut short, whole]: [String; 2], is_asked: bool) -> [String; 2] {
    if !is_asked && short.chars().count() > LONGEST_LIST {
        let ends = short.match_indices(", ").map(|it| it.0 + 2);
        let end = ends
            .take_while(|&end| short[..end].chars().count() < LONGEST_LIST)
            .last();
        end.into_iter()
            .for_each(|end| short.replace_range(end.., "…"));
    }
    [short, whole]
}

pub(super) fn with_decimal(value: &BigRational) -> [String; 2] {
    let (fraction, rounded) = (value.to_string(), decimal(value, 6));
    let both = if value.is_integer() {
        fraction.clone()
    } else {
        format!("{fraction} ({rounded})")
    };
    [
        if both.len() <= LONGEST_NUMBER {
            both
        } else {
            format!("≈{rounded}")
        },
        fraction,
    ]
}

/// In bits, and as a share of the source's entropy, which is the output's times the rate.
pub(super) fn redundancy(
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

/// Whether a linear circuit is lossless, from the bits that a period loses and those that it reads.
pub(super) fn lost_bits([lost, read]: [usize; 2]) -> [String; 2] {
    same(match lost {
        0 => "yes".into(),
        _ => format!(
            "no: of every {}, {} cannot be told from the output",
            count(read, "input bit"),
            thousands(lost)
        ),
    })
}

/// A corrector's code, and what it needs of its input.
pub(super) fn corrector_rows(corrector: &Corrector) -> Vec<Row> {
    let Corrector {
        inputs,
        outputs,
        distance,
        loss,
        ..
    } = corrector;
    let distance = match (distance.start(), distance.end()) {
        (least, most) if least == most => thousands(least),
        (least, most) => format!("{} to {}", thousands(least), thousands(most)),
    };
    let (code, loss) = (
        format!("{} to {}", thousands(inputs), count(*outputs, "bit")),
        decimal(loss, 6),
    );
    let needed = match &corrector.input_min_entropy {
        Some(bits) => information(bits, 2, None).map(|it| format!("for a loss of {loss}, {it}")),
        None => same(format!("for a loss of {loss}, more than there can be")),
    };
    let rows = [
        ("corrector", same(code), "each block is mapped by itself"),
        (
            "its distance",
            same(distance),
            "fewest input bits in any parity",
        ),
        ("input needs", needed, "min-entropy of each input bit"),
    ];
    let row = |(name, value, meaning)| Row::remark(Statistic::MinEntropy, name, value, meaning);
    rows.map(row).into()
}

/// The same for JSON.
pub(super) fn corrector_fields(corrector: &Corrector) -> impl Serialize {
    #[derive(Serialize)]
    struct Fields {
        inputs: usize,
        outputs: usize,
        distance: Option<usize>,
        distance_bounds: [usize; 2],
        loss: String,
        input_min_entropy: Option<[f64; 2]>,
    }
    let (least, most) = corrector.distance.clone().into_inner();
    Fields {
        inputs: corrector.inputs,
        outputs: corrector.outputs,
        distance: (least == most).then_some(least),
        distance_bounds: [least, most],
        loss: corrector.loss.to_string(),
        input_min_entropy: corrector.input_min_entropy.as_ref().map(outwards),
    }
}

fn value(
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
fn run_cycles(cycles: &[Option<Cycle>], machine: &Transducer) -> Option<[String; 2]> {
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

fn worst_block(distances: &[Distance], machine: &Transducer) -> Option<[String; 2]> {
    let worst = distances.iter().find(|it| !it.total.is_zero())?;
    let (output, block) = (machine.output(), &worst.worst_block);
    let uniform = BigRational::new(
        1.into(),
        num_bigint::BigInt::from(output.len()).pow(block.len() as u32),
    );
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

fn lines(spectrum: &Spectrum) -> [String; 2] {
    let line = |line: &crate::statistics::SpectralLine| {
        let power = |digits| amount(&line.power_bounds, Some(digits));
        [4, 12].map(|digits| format!("{} at f = {}", power(digits), line.frequency))
    };
    match spectrum.lines.is_empty() {
        true => same("none".into()),
        false => cut(list(spectrum.lines.iter().map(line)), false),
    }
}
