//! The verdict and its reasons, in the words that every front end uses.
//!
//! Names are quoted as they are: whoever shows these sentences escapes them for its medium.

use num_rational::BigRational;

use super::number::{brief, brief_bounds, decimal, interval, is_brief, rounded};
use super::quantity::Quantity;
use super::vacuity::Vacuity;
use crate::analysis::{Analysis, Verdict};
use crate::analysis::{Component, ComponentVerdict};
use crate::exact::Bounds;
use crate::machine::{Alphabet, Ambiguity, Symbol, Transducer};
use crate::support::text::{count, thousands};

/// A longer word is cut in a sentence, and its length given.
const SENTENCE_SYMBOLS: usize = 24;
/// A radius that is known to this many bits is shown as one decimal.
const RADIUS_BITS: usize = 21;
pub(super) const UNDECIDED: &str = "the frequencies have not been compared with the expected ones";

pub(super) fn short_word(alphabet: &Alphabet, word: &[Symbol]) -> String {
    if word.len() <= SENTENCE_SYMBOLS {
        return alphabet.show(word);
    }
    format!(
        "{}… ({})",
        alphabet.spell(&word[..SENTENCE_SYMBOLS / 2]),
        count(word.len(), "symbol")
    )
}

/// `block 0 has frequency 3/5, not 1/2`.
fn describe(
    block: &[Symbol],
    frequency: &Bounds,
    expected: &BigRational,
    component: Component,
) -> String {
    let mut found = brief_bounds(frequency);
    // Rounding must not hide the very difference that is reported.
    if !frequency.exact().is_some_and(is_brief) && rounded(frequency, 6) == decimal(expected, 6) {
        let (sign, lower, upper) = match frequency.lower > *expected {
            true => (
                '+',
                &frequency.lower - expected,
                &frequency.upper - expected,
            ),
            false => (
                '−',
                expected - &frequency.upper,
                expected - &frequency.lower,
            ),
        };
        found = format!(
            "{} {sign} ≈{}",
            brief(expected),
            rounded(&Bounds { lower, upper }, 3)
        );
    }
    wrong_block(block, &found, &expected.clone().into(), component)
}

pub(super) fn wrong_block(
    block: &[Symbol],
    found: &str,
    expected: &Quantity,
    component: Component,
) -> String {
    let output = component.output();
    let wanted = match expected {
        Quantity::Number(it) if !is_brief(it) && component.target().is_uniform() => {
            format!("1/{}^{}", output.len(), block.len())
        }
        _ => expected.brief(),
    };
    format!(
        "block {} has frequency {found}, not {wanted}",
        short_word(output, block)
    )
}

/// The summary up to its colon.
pub(crate) fn headline(analysis: &Analysis) -> &'static str {
    verdict_headline(analysis.verdict(), analysis)
}

pub(super) fn verdict_headline(verdict: Verdict, analysis: &Analysis) -> &'static str {
    let [usual, with_target] = match verdict {
        Verdict::Ambiguous => ["Ambiguous"; 2],
        Verdict::Undecided => ["Not decided"; 2],
        Verdict::DoesNotPreserve => ["Does not preserve normality", "Does not meet the target"],
        Verdict::Preserves if analysis.is_vacuous() => [
            "Preserves normality vacuously",
            "Meets the target vacuously",
        ],
        Verdict::Preserves => ["Preserves normality", "Meets the target"],
    };
    if analysis.target().is_uniform() {
        usual
    } else {
        with_target
    }
}

/// The summary after its colon.
pub(crate) fn reason(analysis: &Analysis) -> String {
    match two_runs(analysis) {
        Some(reason) if analysis.verdict() == Verdict::Ambiguous => reason,
        _ => verdict_reason(analysis),
    }
}

/// Why the machine is ambiguous, if it is.
pub(crate) fn two_runs(analysis: &Analysis) -> Option<String> {
    Some(twice_accepted(analysis.transducer(), analysis.ambiguity()?))
}

pub(super) fn twice_accepted(machine: &Transducer, ambiguity: &Ambiguity) -> String {
    let prefix = match ambiguity.prefix.is_empty() {
        true => String::new(),
        false => short_word(machine.input(), &ambiguity.prefix),
    };
    let cycle = short_word(machine.input(), &ambiguity.cycle);
    format!("the input {prefix}({cycle})^ω has two accepting runs")
}

/// Why the question about every run has no answer, if it has none.
pub(crate) fn diamond(analysis: &Analysis) -> Option<String> {
    let (machine, diamond) = (analysis.transducer(), analysis.diamond()?);
    Some(format!(
        "two paths from {} to {} read {}, in a component that accepts",
        machine.name(diamond.from),
        machine.name(diamond.to),
        short_word(machine.input(), &diamond.word)
    ))
}

fn verdict_reason(analysis: &Analysis) -> String {
    let machine = analysis.transducer();
    if let Some(vacuity) = Vacuity::of(analysis) {
        return vacuity.reason(analysis);
    }
    let relevant = analysis.relevant_count();
    let (reason, place) = match analysis.culprit() {
        Some(culprit) if relevant > 1 => (
            component_reason(culprit),
            format!(" in component {}", component_name(culprit, 3)),
        ),
        Some(culprit) => (component_reason(culprit), String::new()),
        None if analysis.verdict() == Verdict::Undecided => return UNDECIDED.into(),
        None => (
            passing_reason(machine.output(), analysis.target().is_uniform()),
            String::new(),
        ),
    };
    match (analysis.source().is_uniform(), place.is_empty()) {
        (true, _) => reason + &place,
        (false, true) => format!("{reason}, for almost every input"),
        (false, false) => format!("{reason}, for almost every input whose run ends{place}"),
    }
}

/// The machine's classes, and the theorem that applies: a line to show beside the verdict.
/// `None` when nothing is accepted.
pub(crate) fn class_sentence(analysis: &Analysis) -> Option<String> {
    analysis
        .accepts_something()
        .then(|| match analysis.class().theorem {
            Some(theorem) => format!(
                "{}; {}: {}",
                analysis.class().describe(),
                theorem.name(),
                theorem.statement()
            ),
            None => analysis.class().describe(),
        })
}

pub(super) fn passing_reason(output: &Alphabet, is_uniform: bool) -> String {
    match output.len() {
        _ if !is_uniform => "every block has the target's frequency".into(),
        1 => "the output is infinite, and there is only one symbol".into(),
        symbols => format!("every block of length k has frequency 1/{symbols}^k"),
    }
}

/// `{1, 2, 3}`, or `{1, 2, … 98 more}` past `most` states.
pub(crate) fn component_name(component: Component<'_>, most: usize) -> String {
    let total = component.states().len();
    let mut names: Vec<String> = component
        .states()
        .take(if total > most + 1 { most } else { total })
        .map(String::from)
        .collect();
    if names.len() < total {
        names.push(format!("… {} more", thousands(total - names.len())));
    }
    format!("{{{}}}", names.join(", "))
}

/// Why it does not count, or what it does to normality, as a lower-case clause.
pub(crate) fn component_reason(component: Component<'_>) -> String {
    match (component.verdict(), component.bias()) {
        (_, Some(bias)) => {
            let exact = component
                .witness()
                .map(|witness| Bounds::exactly(witness.frequency.clone()));
            let frequency = exact.as_ref().unwrap_or(&bias.frequency);
            describe(&bias.block, frequency, &bias.expected, component)
        }
        (ComponentVerdict::Undecided, _) => UNDECIDED.into(),
        (ComponentVerdict::FiniteOutput, _) => {
            "the output is finite, since no transition that recurs writes anything".into()
        }
        (ComponentVerdict::Irrelevant, _) if !component.has_cycle() => {
            "it has no cycle, so runs only pass through".into()
        }
        (ComponentVerdict::Irrelevant, _)
            if component.radius().is_one() || component.may_have_diamond() =>
        {
            "it has no accepting state".into()
        }
        (ComponentVerdict::Irrelevant, _) => {
            "its radius is below 1, so almost every input leaves it".into()
        }
        _ => passing_reason(component.output(), component.target().is_uniform()),
    }
}

/// What to say beside a verdict whose block is not proved to be the first that differs.
pub(crate) fn caveat(component: Component<'_>) -> Option<&'static str> {
    let is_open = component.bias().is_some_and(|bias| !bias.is_first);
    is_open.then_some("the verdict is proved, but an earlier block may differ too")
}

/// What follows `ρ`: `= 1/2`, `≈ 0.809017` or `in [0.7, 0.8]`.
pub(crate) fn radius(radius: &Bounds) -> String {
    match radius.exact().filter(|exact| is_brief(exact)) {
        Some(exact) => format!("= {exact}"),
        None if !radius.is_narrow_beside(&BigRational::default(), RADIUS_BITS) => {
            format!("in {}", interval(radius, 6))
        }
        None if radius.upper > num_traits::one() => format!("≈ {:.6}", radius.middle()),
        // A radius below 1 must never read as 1.
        None if radius.middle() >= 0.1 => format!("≈ {:.6}", radius.middle().min(0.999_999)),
        None => format!("≈ {}", rounded(radius, 6)),
    }
}
