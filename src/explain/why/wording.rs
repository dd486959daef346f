//! A fault and its mends in plain words, for the command and the workbench alike.

use num_rational::BigRational;
use num_traits::One;

use super::fault::{Fault, Skew};
use super::mends::{Change, Mend, Mends};
use crate::explain::answer::Answer;
use crate::explain::quantity::Quantity;
use crate::explain::wording::short_word;
use crate::explain::{formulas, number};
use crate::machine::{Alphabet, Transducer, Transition};
use crate::support::text::count;

/// The symbols or transitions that a sentence names.
const NAMED: usize = 4;

pub(crate) struct Explanation {
    /// `After 0 the next symbol is always 1`.
    pub sentence: String,
    /// `Input 0101 writes 01, …`.
    pub example: String,
    /// What the shares are of, and for each transition its label and its share.
    pub shares: Option<(String, Vec<[String; 2]>)>,
}

impl Explanation {
    pub fn new(answer: &Answer, fault: &Fault) -> Self {
        let machine = answer.analysis.transducer();
        let (input, output) = (fault.input(machine), fault.output(machine));
        let (input, output) = (machine.input().show(&input), machine.output().show(&output));
        let Some(skew) = &fault.skew else {
            let last = fault.run.last().map(|&place| &machine.transitions()[place]);
            let state = last.map_or("", |last| machine.name(last.from));
            return Self {
                sentence: format!("From state {state} on, the machine can stay silent for ever"),
                example: format!(
                    "Input {input} writes {output}, and is then among states that write nothing"
                ),
                shares: None,
            };
        };
        let (block, source) = (
            short_word(machine.output(), &skew.block),
            answer.analysis.source(),
        );
        let point = match answer.has_parameters() {
            true => format!("At {}, the", formulas::point(source)),
            false => "The".into(),
        };
        let shares = skew.shares.iter().map(|it| {
            [
                label(machine, &machine.transitions()[it.transition]),
                number::brief(&it.share),
            ]
        });
        let heading = format!("{point} last symbol of each {block} comes from");
        Self {
            sentence: sentence(machine.output(), skew),
            example: format!(
                "Input {input} writes {output}, with the block {block} that comes too often"
            ),
            shares: (!skew.shares.is_empty()).then(|| (heading, shares.collect())),
        }
    }
}

fn sentence(output: &Alphabet, skew: &Skew) -> String {
    let subject = match &skew.after[..] {
        [] => "The next symbol is".into(),
        after => format!("After {} the next symbol is", short_word(output, after)),
    };
    let chances = || {
        output
            .symbols()
            .map(|it| (output.name(it), &skew.next[it.index()]))
    };
    if let Some((name, _)) = chances().find(|it| *it.1 == Quantity::from(BigRational::one())) {
        return format!("{subject} always {name}");
    }
    let likeliest = skew.block[skew.after.len()];
    let (name, chance) = (output.name(likeliest), skew.next[likeliest.index()].brief());
    let never = Vec::from_iter(chances().filter(|it| it.1.is_zero()).map(|it| it.0));
    let never = match never.len() {
        0 => String::new(),
        1..=NAMED => format!(", and never {}", never.join(" or ")),
        many => format!(", and never one of {}", count(many, "other")),
    };
    format!(
        "{subject} {name} with chance {chance}, not {}{never}",
        skew.expected.brief()
    )
}

/// `1 -0|10→ 2`.
fn label(machine: &Transducer, transition: &Transition) -> String {
    let [from, to] = [transition.from, transition.to].map(|state| machine.name(state));
    let (read, word) = (
        machine.input().name(transition.read),
        short_word(machine.output(), transition.write()),
    );
    format!("{from} -{read}|{word}→ {to}")
}

/// The transition, and what it should do instead.
pub(crate) fn mend_line(machine: &Transducer, mend: &Mend) -> [String; 2] {
    let instead = match &mend.change {
        Change::Write(word) if word.is_empty() => "write nothing".into(),
        Change::Write(word) => format!("write {}", short_word(machine.output(), word)),
        Change::To(state) => format!("go to {}", machine.name(*state)),
    };
    [
        label(machine, &machine.transitions()[mend.transition]),
        instead,
    ]
}

pub(crate) fn mends_heading(mends: &Mends) -> String {
    let limit = format!(
        "the search stopped at its limit, after {}",
        count(mends.tried, "change")
    );
    match (mends.found.len(), mends.is_complete) {
        (0, true) => "No change to the word or the target of one transition mends it".into(),
        (0, false) => format!("No mend was found: {limit}"),
        (1, true) => "One change to a transition mends it".into(),
        (found, true) => format!("Each of these {found} changes to one transition mends it"),
        (_, false) => format!("Each of these mends it, and there may be more: {limit}"),
    }
}
