//! What a comparison found, in sentences that are safe to print.

use crate::explain::wording::twice_accepted;
use crate::machine::compare::{
    Adjustment, Agreement, Comparison, Difference, DifferenceKind, Timing,
};
use crate::machine::{Alphabet, Ambiguity, Symbol, Transducer};
use crate::support::text::{count, listed, thousands, visible};

/// A longer input is left to the picture.
const LONGEST_INPUT: usize = 40;

type Names = [String; 2];

pub(super) fn headline(comparison: &Comparison) -> &'static str {
    match (comparison.options.round_trip, comparison.is_equal()) {
        (false, true) => "Equal",
        (false, false) => "Not equal",
        (true, true) => "The round trip holds",
        (true, false) => "The round trip fails",
    }
}

pub(super) fn ambiguous(name: &str, machine: &Transducer, ambiguity: &Ambiguity) -> String {
    let cause = twice_accepted(machine, ambiguity);
    format!("{name} is ambiguous: {}", visible(&cause))
}

/// What writes each of the two outputs.
fn sides(comparison: &Comparison, names: &Names) -> Names {
    match comparison.options.round_trip {
        true => ["the round trip", "the input"].map(String::from),
        false => names.clone(),
    }
}

fn unit(alphabet: &Alphabet) -> &'static str {
    match alphabet.bit_width() {
        Some(1) => "bit",
        _ => "symbol",
    }
}

pub(super) fn reason(comparison: &Comparison, names: &Names) -> String {
    let skipped = skipping(comparison, names, comparison.options.skip);
    let reason = match &comparison.difference {
        Some(difference) => unequal(comparison, difference, names),
        None if comparison.is_vacuous => "vacuously, since no input is accepted".into(),
        None if comparison.options.round_trip => {
            format!("{} gives back every input of {}", names[1], names[0])
        }
        None => "they write the same sequence on every input".into(),
    };
    match skipped {
        Some(skipped) => format!("without {skipped}, {reason}"),
        None => reason,
    }
}

fn unequal(comparison: &Comparison, difference: &Difference, names: &Names) -> String {
    let (sides, round_trip) = (sides(comparison, names), comparison.options.round_trip);
    let word = |word: &[Symbol]| visible(&comparison.input.show(word)).into_owned();
    let input = match (&difference.input[..], &difference.cycle[..]) {
        (input, []) => word(input),
        ([], cycle) => format!("({})^ω", word(cycle)),
        (input, cycle) => format!("{}({})^ω", word(input), word(cycle)),
    };
    let input = match input.chars().count() {
        ..=LONGEST_INPUT => format!("the input {input}"),
        _ => format!(
            "an input of {}",
            count(difference.input.len(), unit(&comparison.input))
        ),
    };
    match difference.kind {
        DifferenceKind::Output(places) => {
            let symbol = |side: usize| {
                visible(
                    comparison
                        .output
                        .name(difference.outputs[side][places[side]]),
                )
            };
            let [own, other] = places
                .map(|place| format!("{} {}", unit(&comparison.output), thousands(place + 1)));
            let (first, second) = (symbol(0), symbol(1));
            let finding = match round_trip {
                true => format!("{other} is {second}, and comes back as {first}"),
                false if own == other => {
                    format!(
                        "{own} is {first} from {} and {second} from {}",
                        sides[0], sides[1]
                    )
                }
                false => format!(
                    "{own} of {} is {first}, and {other} of {} is {second}",
                    sides[0], sides[1]
                ),
            };
            format!("on {input}, {finding}")
        }
        DifferenceKind::Domain(_) if round_trip => format!(
            "{} does not accept what {} writes on {input}",
            names[1], names[0]
        ),
        DifferenceKind::Domain(Some(side)) => format!(
            "{} reads {input}, and {} does not",
            sides[1 - side],
            sides[side]
        ),
        DifferenceKind::Domain(None) => {
            format!("both read {input}, but accept no common sequence that starts so")
        }
        DifferenceKind::Stall(side) => {
            let when = match (difference.input.is_empty(), difference.cycle.is_empty()) {
                (true, true) => "from the start".into(),
                (_, true) => format!("after {input}"),
                (_, false) => format!("on {input}"),
            };
            let rest = match round_trip {
                true => String::new(),
                false => format!(", and {} writes more", sides[1 - side]),
            };
            format!("{when}, {} is silent for ever{rest}", sides[side])
        }
    }
}

/// `the first 2 bits of a.v`, or `None` for no skip.
fn skipping(comparison: &Comparison, names: &Names, skip: [usize; 2]) -> Option<String> {
    let parts = skip.into_iter().zip(sides(comparison, names));
    let parts = parts.filter_map(|(symbols, side)| match symbols {
        0 => None,
        1 => Some(format!("the first {} of {side}", unit(&comparison.output))),
        _ => Some(format!(
            "the first {} of {side}",
            count(symbols, unit(&comparison.output))
        )),
    });
    Some(listed(&Vec::from_iter(parts))).filter(|text| !text.is_empty())
}

pub(super) fn remarks(comparison: &Comparison, names: &Names) -> Vec<String> {
    let Some(difference) = &comparison.difference else {
        let acceptance =
            "Their domains are compared by their prefixes, and their outputs wherever both accept.";
        let acceptance = comparison.has_acceptance.then(|| acceptance.into());
        let all = timing(comparison, names).into_iter().chain(acceptance);
        return all.filter(|_| !comparison.is_vacuous).collect();
    };
    let is_output = matches!(difference.kind, DifferenceKind::Output(_));
    let is_open = !difference.is_shortest && difference.cycle.is_empty() && is_output;
    let caveat = is_open.then(|| "A shorter input may show a difference too.".into());
    let near = (comparison.agreement).map(|it| agreement(comparison, names, it));
    near.into_iter().chain(caveat).collect()
}

fn timing(comparison: &Comparison, names: &Names) -> Option<String> {
    let (sides, symbols) = (sides(comparison, names), |it| {
        count(it, unit(&comparison.output))
    });
    Some(match comparison.timing? {
        Timing::Leads([0, 0]) => return None,
        Timing::Leads([0, most]) => format!("At most, {} is {} behind.", sides[0], symbols(most)),
        Timing::Leads([most, 0]) => format!("At most, {} is {} behind.", sides[1], symbols(most)),
        Timing::Leads([own, other]) => {
            format!("At most, either is {} behind.", symbols(own.max(other)))
        }
        Timing::Drifting => {
            "Where the output is periodic, they write it at different paces.".into()
        }
    })
}

fn agreement(comparison: &Comparison, names: &Names, agreement: Agreement) -> String {
    let changes = |adjustment: Adjustment, name: &str| {
        let words = match (adjustment.reverses_input, adjustment.reverses_output) {
            (true, true) => Some("input and output"),
            (true, false) => Some("input"),
            (false, is_reversed) => is_reversed.then_some("output"),
        };
        let reversed = words.map(|it| format!("the bits of each {it} word of {name} reversed"));
        let inverted =
            (adjustment.inverts_output).then(|| format!("the output of {name} inverted"));
        Vec::from_iter(reversed.into_iter().chain(inverted))
    };
    let changes = match agreement.adjustments {
        [own, other] if own == other => changes(own, "both"),
        [own, other] => [changes(own, &names[0]), changes(other, &names[1])].concat(),
    };
    let with = (!changes.is_empty()).then(|| format!("with {}", listed(&changes)));
    let [own, other] = agreement.skip;
    let without = skipping(comparison, names, agreement.skip);
    let without = without.map(|skipped| format!("without {skipped} (skip {own},{other})"));
    let conditions = Vec::from_iter(with.into_iter().chain(without));
    match conditions.is_empty() {
        true => "They agree when nothing is skipped.".into(),
        false => format!("They agree {}.", conditions.join(", and ")),
    }
}
