//! Walnut's transducers and word automata: a header of tracks, then each state with its transitions.

mod header;
mod rules;
mod syntax;

use rules::{Kind, Rules};
pub(super) use syntax::is_walnut;
use syntax::{declaration, lines};

use super::draft::Draft;
use crate::formats::diagnostic::Read;
use crate::machine::{Alphabet, State};

pub(super) const JOINED_TRACKS: &str = "an input symbol is the digits of the tracks, joined by `_`";

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    let mut lines = lines(draft.text);
    let header = lines.next().unwrap_or(draft.text);
    let tracks = header::tracks(draft, header)?;
    let inputs = Alphabet::new(header::tuples(tracks.iter().map(Vec::as_slice)));
    let inputs = inputs.map_err(|error| draft.fault(header, error))?;
    draft.input.declare(inputs.clone());
    if tracks.len() > 1 {
        draft.note(JOINED_TRACKS);
    }

    // A transition may lead to a state that is declared later.
    let is_rule = |line: &&str| line.contains("->");
    let outputs = add_states(draft, lines.clone().filter(|line| !is_rule(line)))?;
    let Some(first) = draft.machine().states().next() else {
        let cause = "no state follows the header; a state is a line with its number";
        return Err(draft.fault(header, cause));
    };
    draft.set_initial(first);
    let kind = if outputs.is_empty() {
        Kind::Transducer
    } else if is_read_as_acceptor(draft) {
        draft.output.declare(inputs);
        Kind::Acceptor
    } else {
        Kind::WordAutomaton
    };

    let (mut rules, mut lines) = (Rules::new(kind, tracks, &outputs), lines.peekable());
    if let Some(line) = lines.next_if(is_rule) {
        return Err(draft.fault(line, "this transition comes before any state"));
    }
    for state in draft.machine().states() {
        lines.next();
        while let Some(line) = lines.next_if(is_rule) {
            rules.add(draft, line)?;
        }
        rules.flush(draft, state)?;
        draft.set_accepting(state, kind == Kind::Acceptor && outputs[state.index()] != 0);
    }
    rules.finish(draft);
    draft.settle_acceptance(kind != Kind::Acceptor);
    if kind == Kind::WordAutomaton {
        draft.add_moore_starts(|state: State| outputs[state.index()].to_string())?;
    }
    Ok(())
}

/// Walnut keeps a set of words as a word automaton, whose output is 0 for the words outside it.
pub(super) fn is_read_as_acceptor(draft: &mut Draft<'_>) -> bool {
    let is_acceptor = draft.is_said_to_be_acceptor() || draft.options.finite_words;
    draft.note(match is_acceptor {
        true => "the states whose output is not 0 are final, and each transition copies what it reads",
        false => "the states' outputs are written; with --acceptor, those that are not 0 mark final states instead",
    });
    is_acceptor
}

/// Adds the states, and returns their outputs: one for each, or none.
fn add_states<'a>(draft: &mut Draft<'_>, lines: impl Iterator<Item = &'a str>) -> Read<Vec<i64>> {
    let mut outputs = Vec::new();
    for (known, line) in lines.enumerate() {
        let Some((number, output)) = declaration(line) else {
            return Err(draft.fault(
                line,
                match line.starts_with(['{', 'm', 'l']) {
                    true => "a second header starts another machine; keep one in each file",
                    false => "expected a state's number, or a transition such as `0 -> 1 / 0`",
                },
            ));
        };
        if draft.state(&number.to_string())?.index() < known {
            let cause = "this state is declared twice; keep one machine in each file";
            return Err(draft.fault(line, cause));
        }
        outputs.extend(output);
        if ![0, known + 1].contains(&outputs.len()) {
            let cause = "some states have an output and some have none; a word automaton gives each one, and a transducer none";
            return Err(draft.fault(line, cause));
        }
    }
    Ok(outputs)
}
