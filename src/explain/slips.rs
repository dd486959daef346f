//! The slips that most often make a machine ambiguous, or give it a symbol too many.
//!
//! These are guesses at what was meant, and are worded so. Each is a lower-case clause.

use std::collections::BTreeSet;

use crate::analysis::Analysis;
use crate::machine::{Alphabet, State, Symbol, Transducer, Transition};
use crate::support::text::listed_up_to;

/// How many states a sentence lists.
const LISTED: usize = 4;
/// Letters that are typed for digits.
const LOOKALIKES: [(&str, &str); 4] = [("O", "0"), ("o", "0"), ("l", "1"), ("I", "1")];

/// Why the witness has two runs, if the machine is ambiguous.
pub(crate) fn ambiguity(analysis: &Analysis) -> Option<String> {
    let (machine, witness) = (analysis.transducer(), analysis.ambiguity()?);
    let moves =
        |step: usize| (witness.runs.each_ref()).map(|run| &machine.transitions()[run[step]]);
    let steps = 0..witness.runs[0].len();
    let parting = steps
        .clone()
        .find(|&step| moves(step)[0] != moves(step)[1])?;
    let [first, second] = moves(parting);
    let (from, letter) = (machine.name(first.from), machine.input().name(first.read));
    if first.from != second.from {
        let other = machine.name(second.from);
        return Some(format!(
            "likely cause: {from} and {other} are both initial, and each starts one of the runs"
        ));
    }
    let choice = format!("state {from} has two transitions that read {letter}");
    let meeting = steps
        .clone()
        .skip(parting)
        .map(moves)
        .find(|[a, b]| a.to == b.to);
    if let Some([end, _]) = meeting {
        let end = machine.name(end.to);
        return Some(format!(
            "likely cause: {choice}, and the runs meet again in {end}; change or delete one"
        ));
    }
    let cause = match machine.accepting.contains(&false) {
        true => format!("{choice}, and neither choice is rejected"),
        false => "every state accepts, as new states do by default".into(),
    };
    let loops = [0, 1].map(|run| {
        let states = steps
            .clone()
            .skip(witness.prefix.len())
            .map(|step| moves(step)[run].to);
        BTreeSet::from_iter(states.filter(|&state| machine.is_accepting(state)))
    });
    // The other run must still accept, and a loop through an initial state is probably meant.
    let run = [1, 0]
        .into_iter()
        .filter(|&run| !loops[1 - run].is_subset(&loops[run]));
    let run = run.min_by_key(|&run| loops[run].iter().any(|&state| machine.is_initial(state)));
    let remedy = run.map(|run| {
        let states = state_list(machine, &loops[run]);
        format!(
            "; run {} would be rejected if {states} did not accept",
            run + 1
        )
    });
    Some(format!(
        "likely cause: {cause}{}",
        remedy.unwrap_or_default()
    ))
}

fn state_list(machine: &Transducer, states: &BTreeSet<State>) -> String {
    listed_up_to(LISTED, states.iter().map(|&it| machine.name(it).to_owned()))
}

/// An input symbol that looks like a digit, or that came last and is read once in place of another.
pub(super) fn stray_input(machine: &Transducer) -> Option<String> {
    let input = machine.input();
    let readers = |symbol| (machine.transitions().iter()).filter(move |t| t.read == symbol);
    let (stray, meant) = lookalike(input).or_else(|| {
        let stray = input.symbols().last().filter(|_| input.len() > 2)?;
        let mut only = readers(stray);
        let state = only.next().filter(|_| only.next().is_none())?.from;
        let leaving = machine.transitions().iter().filter(|t| t.from == state);
        let read = BTreeSet::from_iter(leaving.map(|t| t.read));
        let meant = input.symbols().find(|it| !read.contains(it))?;
        (read.len() + 1 == input.len()).then_some((stray, meant))
    })?;
    Some(advice(
        machine,
        input,
        [stray, meant],
        "reads",
        readers(stray).next()?,
    ))
}

/// An output symbol that looks like a digit.
pub(super) fn stray_output(machine: &Transducer) -> Option<String> {
    let (stray, meant) = lookalike(machine.output())?;
    let writer = (machine.transitions().iter()).find(|t| t.write().contains(&stray))?;
    Some(advice(
        machine,
        machine.output(),
        [stray, meant],
        "writes",
        writer,
    ))
}

/// The one letter among digits, and the digit that it looks like.
fn lookalike(alphabet: &Alphabet) -> Option<(Symbol, Symbol)> {
    let mut letters = alphabet
        .names()
        .filter(|it| !it.bytes().all(|b| b.is_ascii_digit()));
    let letter = letters.next().filter(|_| letters.next().is_none())?;
    let (_, digit) = LOOKALIKES.iter().find(|pair| pair.0 == letter)?;
    alphabet.find(letter).zip(alphabet.find(digit))
}

fn advice(
    machine: &Transducer,
    alphabet: &Alphabet,
    symbols: [Symbol; 2],
    verb: &str,
    user: &Transition,
) -> String {
    let [stray, meant] = symbols.map(|it| alphabet.name(it));
    let [from, to] = [user.from, user.to].map(|it| machine.name(it));
    format!(
        "if {stray} is a slip for {meant}, correct the transition from {from} to {to} that {verb} it"
    )
}
