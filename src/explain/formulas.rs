//! The verdict for every value of the parameters, in the words that every front end uses.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::number::{self, rounded};
use super::quantity::{brief, if_brief};
use super::wording;
use crate::analysis::{ComponentVerdict, Verdict};
use crate::exact::symbolic::{Notation, Printer};
use crate::exact::{Int, ratio};
use crate::machine::Source;
use crate::parametric::{
    Crossing, Formula, LeadingBias, ParametricAnalysis, ParametricComponent, SpecialValue,
};
use crate::support::text::{count, listed};

/// The most special values that a headline names.
const NAMED_VALUES: usize = 3;
/// Square factors are taken out of a root up to this one.
const LARGEST_SQUARE: u32 = 1_000;

/// The summary in two parts: the verdict with the values that it is for, and its reason with the
/// mark that comes before it.
pub(crate) fn summary(analysis: &ParametricAnalysis) -> [String; 2] {
    let (shape, region) = (analysis.shape(), analysis.family().region());
    let scope = match (analysis.verdict(), analysis.known_special_values()) {
        (Verdict::Preserves, _) if !shape.is_vacuous() => format!(" for every {region}"),
        (Verdict::DoesNotPreserve, Some(values @ [_, ..])) => match values.len() {
            ..=NAMED_VALUES => format!(
                ", except at {}",
                listed(&Vec::from_iter(values.iter().map(special_value)))
            ),
            all => format!(", except at {}", count(all, "value")),
        },
        (Verdict::DoesNotPreserve, Some([])) => format!(" for any {region}"),
        (Verdict::DoesNotPreserve, None) => " in general".into(),
        _ => String::new(),
    };
    let headline = wording::verdict_headline(analysis.verdict(), shape);
    [format!("{headline}{scope}"), reason(analysis)]
}

fn reason(analysis: &ParametricAnalysis) -> String {
    let shape = analysis.shape();
    // A finite output is a reason at every value, which a witness need not be.
    if let Some(culprit) = analysis.failing().min_by_key(|it| it.witness().is_some()) {
        let (reason, place) = (
            component_reason(culprit),
            place(analysis, culprit.shape.index()),
        );
        return match analysis.known_crossings().unwrap_or_default() {
            [] => format!(": {reason}{place}"),
            all if all.len() > NAMED_VALUES => format!(
                ": {reason}{place}; at {} that block is right, but another fails",
                count(all.len(), "value")
            ),
            all => {
                let all = Vec::from_iter(all.iter().map(|it| crossing(analysis, it)));
                format!(": {reason}{place}; {}", all.join("; "))
            }
        };
    }
    if analysis.verdict() != Verdict::Preserves || shape.is_vacuous() {
        return format!(": {}", wording::reason(shape));
    }
    let counting = analysis
        .components()
        .filter(|it| it.verdict() == ComponentVerdict::Preserves);
    let mut rates = Vec::from_iter(counting.map(ParametricComponent::known_rate));
    rates.dedup();
    match &rates[..] {
        [Some(rate)] => format!(", at rate {}", brief(rate)),
        _ => format!(
            ": {}",
            wording::passing_reason(analysis.transducer().output(), shape.target().is_uniform())
        ),
    }
}

/// ` in component {a, b}`, where more than one counts.
fn place(analysis: &ParametricAnalysis, index: usize) -> String {
    let shape = analysis.shape();
    let component = shape
        .component(index)
        .filter(|_| shape.relevant_count() > 1);
    component.map_or_else(String::new, |it| {
        format!(" in component {}", wording::component_name(it, 3))
    })
}

/// `at p ≈ 0.347296, block 00 fails instead`.
fn crossing(analysis: &ParametricAnalysis, crossing: &Crossing) -> String {
    let block = match &crossing.block {
        Some(block) => format!(
            "block {}",
            wording::short_word(analysis.transducer().output(), block)
        ),
        None => "another block".into(),
    };
    let (value, place) = (
        special_value(&crossing.value),
        place(analysis, crossing.component),
    );
    format!("at {value}, {block} fails instead{place}")
}

/// As [`wording::component_reason`].
pub(crate) fn component_reason(component: ParametricComponent<'_>) -> String {
    let output = component.shape.output();
    match (component.verdict(), component.witness()) {
        (_, Some(witness)) => wording::wrong_block(
            &witness.block,
            &brief(&witness.frequency),
            &witness.expected_formula.clone().into(),
            component.shape,
        ),
        (ComponentVerdict::Preserves, _) => {
            wording::passing_reason(output, component.shape.target().is_uniform())
        }
        (ComponentVerdict::Undecided, _) => wording::UNDECIDED.into(),
        _ => wording::component_reason(component.shape),
    }
}

/// The formulas that the summary and the reasons may quote, each with the words before it.
pub(crate) fn quoted(
    analysis: &ParametricAnalysis,
) -> impl Iterator<Item = (&'static str, Formula)> {
    analysis
        .components()
        .filter_map(|component| match component.witness() {
            Some(witness) => Some(("frequency ", witness.frequency.clone())),
            None => Some(("at rate ", component.known_rate()?)),
        })
}

/// `p = 2/3 and q = 1/4`: the point at which a source gives its numbers.
pub(crate) fn point(source: &Source) -> String {
    let values = source.parameters().iter().zip(source.point());
    listed(&Vec::from_iter(
        values.map(|(name, value)| format!("{name} = {}", signed(value))),
    ))
}

/// With a real minus sign.
pub(crate) fn signed(value: &BigRational) -> String {
    number::brief(value).replacen('-', "−", usize::from(value.is_negative()))
}

/// `p = 1/2`, `p = 1 − 1/√2 ≈ 0.292893` or `p ≈ 0.206299`.
pub(crate) fn special_value(value: &SpecialValue) -> String {
    let name = &value.polynomial.parameters()[0];
    let decimal = rounded(&value.bounds, 6);
    let decimal = decimal.replacen('-', "−", usize::from(decimal.starts_with('-')));
    match (value.bounds.exact(), radical(value)) {
        (Some(exact), _) if number::is_brief(exact) => format!("{name} = {}", signed(exact)),
        (_, Some(radical)) => format!("{name} = {radical} ≈ {decimal}"),
        _ => format!("{name} ≈ {decimal}"),
    }
}

/// The same, with the polynomial that pins down an irrational value.
pub(crate) fn special_value_in_full(value: &SpecialValue) -> String {
    match value.bounds.exact() {
        Some(_) => special_value(value),
        None => format!(
            "{}, a root of {}",
            special_value(value),
            brief(&value.polynomial)
        ),
    }
}

/// An irrational root of a short quadratic, in closed form.
fn radical(value: &SpecialValue) -> Option<String> {
    if_brief(&value.polynomial)?;
    let [c, b, a]: [Int; 3] = (value.polynomial.function().numerator().coefficients())
        .try_into()
        .ok()?;
    let (centre, discriminant) = (ratio(&-&b, &(2 * &a)), &b * &b - 4 * &a * c);
    // The distance from the centre is `factor · √inside`.
    let (mut factor, mut inside) = (
        ratio(&Int::ONE, &(2 * a)).abs(),
        ratio(&discriminant, &Int::ONE).to_integer(),
    );
    for root in 2..=LARGEST_SQUARE {
        while (&inside % (root * root)).is_zero() {
            (factor, inside) = (factor * BigInt::from(root), inside / (root * root));
        }
    }
    let distance = match (factor.numer(), factor.denom()) {
        (above, below) if *below == inside => format!("{above}/√{inside}"),
        (above, below) => {
            let shown = |number: &BigInt| Some(number.to_string()).filter(|_| !number.is_one());
            let below = shown(below).map(|below| format!("/{below}"));
            format!(
                "{}√{inside}{}",
                shown(above).unwrap_or_default(),
                below.unwrap_or_default()
            )
        }
    };
    Some(match (centre.is_zero(), value.bounds.lower >= centre) {
        (true, true) => distance,
        (true, false) => format!("−{distance}"),
        (false, true) => format!("{} + {distance}", signed(&centre)),
        (false, false) => format!("{} − {distance}", signed(&centre)),
    })
}

/// `4e³`, `−(p − 1/2)²/3`, or the same for other programs.
pub(crate) fn bias_term(bias: &LeadingBias, name: &str, notation: Notation) -> String {
    let printer = Printer::new(notation, &[name]);
    let distance = [
        (BigRational::one(), vec![name.into()]),
        (-&bias.at, Vec::new()),
    ];
    let base = match bias.at.is_zero() {
        true => name.into(),
        false => format!("({})", printer.sum(distance)),
    };
    let power = printer.power(base, bias.order);
    if notation == Notation::Readable && !number::is_brief(&bias.coefficient) {
        let power = power.map(|power| format!("·{power}")).unwrap_or_default();
        return format!("{}{power}", signed(&bias.coefficient));
    }
    printer.sum([(bias.coefficient.clone(), Vec::from_iter(power))])
}

/// What the summary leaves out, as lower-case clauses: the special values, and the leading bias.
pub(crate) fn remarks(analysis: &ParametricAnalysis) -> Vec<String> {
    let mut remarks = Vec::new();
    match analysis.known_special_values() {
        Some(values) => {
            let is_told =
                |it: &SpecialValue| values.len() <= NAMED_VALUES && it.bounds.exact().is_some();
            let untold = values.iter().filter(|it| !is_told(it));
            remarks
                .extend(untold.map(|it| format!("it preserves at {}", special_value_in_full(it))));
        }
        None if analysis.may_have_special_values() => {
            remarks.push("the values at which it preserves all the same are out of reach".into());
        }
        None => {}
    }
    if let Some(all) = analysis
        .known_crossings()
        .filter(|all| all.len() > NAMED_VALUES)
    {
        remarks.extend(all.iter().map(|it| crossing(analysis, it)));
    }
    if let Some(bias) = analysis.leading_bias() {
        let (name, output) = (&analysis.family().names[0], analysis.transducer().output());
        let source = if analysis.shape().source().is_coin() {
            "coin"
        } else {
            "source"
        };
        let (near, rest) = if bias.order == 0 {
            ("at", "")
        } else {
            ("near", " + …")
        };
        remarks.push(format!(
            "{near} the fair {source}, {name} = {}, the bias of block {} is {}{rest}",
            signed(&bias.at),
            wording::short_word(output, &bias.block),
            bias_term(bias, name, Notation::Readable)
        ));
    }
    remarks
}
