//! Typed and pasted lines, which bring their own states and symbols.

use std::ops::Range;

use foldhash::HashMap;

use super::edit::{Side, machine_of};
use crate::formats::line::{Label, Line, parse_line, print_transition};
use crate::machine::alphabet::EMPTY_WORD;
use crate::machine::{Alphabet, Source, Transducer, Transition};
use crate::session::Session;
use crate::support::error::Result;
use crate::support::text::{count, nfc, quoted, thousands};
use crate::workbench::notice::Mistake;

/// Where new transitions go.
#[derive(Clone, Copy)]
pub(crate) enum Destination {
    End,
    After(usize),
    Instead(usize),
}

pub(crate) struct Entered {
    pub summary: String,
    pub last_place: Option<usize>,
}

pub(crate) fn parse(text: &str) -> Result<Line, Mistake> {
    parse_line(text).map_err(|error| Mistake::at(error.span, error.message))
}

/// A transition as it is typed, cut short for a notice.
pub(crate) fn spell(machine: &Transducer, place: usize) -> String {
    let line = print_transition(machine, &machine.transitions()[place]);
    match line.char_indices().nth(60) {
        Some((end, _)) => format!("{}…", &line[..end]),
        None => line,
    }
}

/// The state names in a list, quoted as in a line where they are odd, each with its bytes.
pub(crate) fn names(text: &str) -> Result<Vec<(Range<usize>, String)>, Mistake> {
    let (mut words, mut start) = (Vec::new(), 0);
    let (mut is_quoted, mut is_escaped) = (false, false);
    for (at, c) in text.char_indices() {
        if !is_quoted && (c.is_whitespace() || c == ',') {
            words.push(start..at);
            start = at + c.len_utf8();
        }
        is_quoted ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
    }
    words.push(start..text.len());
    let name = |span: Range<usize>| match parse_line(&text[span.clone()]) {
        Ok(Line::State(state)) => Ok((span, state.text)),
        Ok(_) => Err(Mistake::at(span, "put this name in double quotes")),
        Err(error) => Err(Mistake::at(span, error.message)),
    };
    let words = words.into_iter().filter(|span| !span.is_empty());
    words.map(name).collect()
}

/// The symbols in a list. Commas separate too, except in a symbol that is already `known`.
pub(crate) fn symbols<'a>(known: &Alphabet, text: &'a str) -> Vec<&'a str> {
    let split = |word: &'a str| match word == "," || known.find(word).is_some() {
        true => vec![word],
        false => word.split(',').filter(|part| !part.is_empty()).collect(),
    };
    text.split_whitespace().flat_map(split).collect()
}

/// Adds what the lines say to the session.
pub(crate) fn enter(
    session: &mut Session,
    lines: &[Line],
    destination: Destination,
) -> Result<Entered, Mistake> {
    let machine = machine_of(session);
    let labels = lines.iter().flat_map(|line| match line {
        Line::Transitions { labels, .. } => labels.as_slice(),
        _ => &[],
    });
    let (inputs, old_states) = (machine.input.clone(), machine.states().len());
    let mut remarks = add_symbols(machine, labels)?;
    let old_transitions = machine.transitions.len();
    add_states_and_transitions(machine, lines)?;
    remarks.splice(0..0, describe_new_states(machine, old_states));

    let mut fresh = machine.transitions.split_off(old_transitions);
    let (typed, verb) = (fresh.len(), ["added", "changed to"]);
    let (start, verb) = match destination {
        Destination::End => (old_transitions, verb[0]),
        Destination::After(place) => (place + 1, verb[0]),
        Destination::Instead(_) if typed == 0 => {
            return Err(Mistake::new("expected a transition, as in `1 -> 2 1|10`"));
        }
        Destination::Instead(place) => (place, verb[1]),
    };
    if let Some(twin) = drop_repeats(machine, &mut fresh, destination) {
        if fresh.is_empty() && lines.len() == 1 {
            let twin = thousands(twin + 1);
            return Err(Mistake::new(format!(
                "transition {twin} is the same as this"
            )));
        }
        remarks.push(format!("left out {}", count(typed - fresh.len(), "repeat")));
    }
    let (added, replaced) = (fresh.len(), matches!(destination, Destination::Instead(_)));
    (machine.transitions).splice(start..start + usize::from(replaced), fresh);
    let what = match added {
        0 => "marked the states".into(),
        1 => format!("{verb} {}", spell(machine, start)),
        _ => format!("{verb} {}", count(added, "transition")),
    };
    if added > 0 || remarks.is_empty() {
        remarks.insert(0, what);
    }
    if inputs != machine.input {
        session.source = Source::default();
    }
    Ok(Entered {
        summary: remarks.join("; "),
        last_place: (added > 0).then(|| start + added - 1),
    })
}

/// Removes the fresh transitions that the machine or an earlier line has, and names a twin's place.
fn drop_repeats(
    machine: &Transducer,
    fresh: &mut Vec<Transition>,
    destination: Destination,
) -> Option<usize> {
    let mut is_taken: HashMap<Transition, bool> =
        fresh.iter().map(|t| (t.clone(), false)).collect();
    let mut twin = (is_taken.len() < fresh.len()).then_some(machine.transitions.len());
    for (place, transition) in machine.transitions.iter().enumerate() {
        let is_replaced = matches!(destination, Destination::Instead(old) if old == place);
        if let Some(is_taken) = is_taken.get_mut(transition).filter(|_| !is_replaced) {
            (*is_taken, twin) = (true, Some(place));
        }
    }
    fresh.retain(|t| is_taken.insert(t.clone(), true) == Some(false));
    twin
}

/// Unless the lines say otherwise, the first state of all is initial, and a new state accepts
/// when every old one does.
fn add_states_and_transitions(machine: &mut Transducer, lines: &[Line]) -> Result<()> {
    let says = |kind: fn(&Line) -> bool| lines.iter().any(kind);
    let is_first = machine.states().len() == 0 && !says(|l| matches!(l, Line::Initial(_)));
    let accepts = !machine.accepting.contains(&false) && !says(|l| matches!(l, Line::Accepting(_)));
    let old = machine.states().len();
    for line in lines {
        match line {
            Line::Blank => {}
            Line::Initial(state) => machine.set_initial(&state.text, true),
            Line::State(state) | Line::Accepting(state) => drop(machine.add_state(&state.text)),
            Line::Transitions { from, to, labels } => {
                for Label { read, write } in labels {
                    machine.add_transition(&from.text, &read.text, &write.text, &to.text)?;
                }
            }
        }
    }
    machine.accepting[old..].fill(accepts);
    for line in lines {
        if let Line::Accepting(state) = line {
            machine.set_accepting(&state.text, true);
        }
    }
    if let Some(first) = machine.initial.first_mut().filter(|_| is_first) {
        *first = true;
    }
    Ok(())
}

fn describe_new_states(machine: &Transducer, old: usize) -> Option<String> {
    let describe = |state| {
        let roles = match (machine.is_initial(state), machine.is_accepting(state)) {
            (true, true) => " (initial, accepting)",
            (true, false) => " (initial)",
            (false, true) => " (accepting)",
            (false, false) => "",
        };
        quoted(machine.name(state)) + roles
    };
    let new = machine.states().skip(old);
    match new.len() {
        0 => None,
        1..=2 => {
            let plural = if new.len() > 1 { "s" } else { "" };
            let names: Vec<String> = new.map(describe).collect();
            Some(format!("new state{plural} {}", names.join(", ")))
        }
        many => Some(count(many, "new state")),
    }
}

/// Adds the symbols that the labels use, and says which they are, since they change the verdict.
fn add_symbols<'a>(
    machine: &mut Transducer,
    labels: impl Iterator<Item = &'a Label> + Clone,
) -> Result<Vec<String>, Mistake> {
    if machine.transitions.is_empty() {
        let reads = labels.clone().map(|label| label.read.text.as_str());
        forget_unwanted_bits(&mut machine.input, reads);
        let writes = labels.clone().flat_map(|l| l.write.text.split_whitespace());
        forget_unwanted_bits(&mut machine.output, writes);
    }
    let old = [machine.input.len(), machine.output.len()];
    let mut was_split = false;
    for Label { read, write } in labels {
        if machine.input.find(&read.text).is_none() && EMPTY_WORD.contains(&read.text.as_str()) {
            let cause = "a transition reads exactly one symbol, never the empty word";
            return Err(Mistake::at(read.span.clone(), cause));
        }
        machine.input.add(&read.text)?;
        for word in write.text.split_whitespace() {
            if machine.output.word(word).is_ok() {
                continue;
            } else if !machine.output.is_one_character_each() {
                machine.output.add(word)?;
                continue;
            }
            let word = nfc(word);
            was_split |= word.chars().nth(1).is_some() && !word.chars().all(char::is_numeric);
            for c in word.chars() {
                machine.output.add(c.encode_utf8(&mut [0; 4]))?;
            }
        }
    }
    let mut remarks = Vec::new();
    for (side, old) in [Side::Input, Side::Output].into_iter().zip(old) {
        let new: Vec<String> = side.of(machine).names().skip(old).map(quoted).collect();
        let alphabet = format!("to the {} alphabet", side.name());
        match new.len() {
            0 => {}
            1..=6 => remarks.push(format!("added {} {alphabet}", new.join(" "))),
            many => remarks.push(format!("added {} {alphabet}", count(many, "symbol"))),
        }
    }
    if was_split {
        remarks.push("for a symbol of several characters, declare it first with O".into());
    }
    Ok(remarks)
}

/// A new session starts over bits. When its first words have no digit, they were not wanted.
fn forget_unwanted_bits<'a>(alphabet: &mut Alphabet, words: impl Iterator<Item = &'a str>) {
    let mut words = words.filter(|word| !EMPTY_WORD.contains(word)).peekable();
    let is_lettered = words.peek().is_some() && words.all(|w| !w.contains(char::is_numeric));
    if is_lettered && alphabet.names().eq(["0", "1"]) {
        *alphabet = Alphabet::default();
    }
}
