//! Typed and pasted lines, which bring their own states and symbols.

use std::ops::Range;

use foldhash::HashMap;

use super::edit::{machine_of, rename_state};
use super::guests::Guests;
use super::labels::Typed;
use crate::formats::line::{Label, Line, parse_line, print_state, print_transition};
use crate::formats::typed::parse_typed;
use crate::machine::{Alphabet, Source, Transducer, Transition};
use crate::session::Session;
use crate::support::error::Result;
use crate::support::text::shortened;
use crate::support::text::{count, quoted, thousands};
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

pub(crate) fn parse(text: &str) -> Result<Vec<Line>, Mistake> {
    parse_typed(text).map_err(|error| Mistake::at(error.span, error.message))
}

/// What a transition reads and writes, as text.
pub(crate) fn label<'a>(machine: &'a Transducer, transition: &Transition) -> (&'a str, String) {
    // No screen shows more of one word.
    const MOST_SYMBOLS: usize = 4096;
    let word = transition.write();
    let mut write = machine.output().show(&word[..word.len().min(MOST_SYMBOLS)]);
    if word.len() > MOST_SYMBOLS {
        write.push('…');
    }
    (machine.input().name(transition.read), write)
}

/// A transition as it is typed, with a circuit's states as they are shown.
pub(crate) fn typed_form(machine: &Transducer, place: usize) -> String {
    let (transition, names) = (&machine.transitions()[place], &machine.names);
    let ends = [transition.from, transition.to].map(|state| machine.name(state));
    let shorten = |line: String, name: &str| {
        let short = names.head().and_then(|head| name.strip_prefix(head));
        match short.filter(|short| names.completed(short) == Some(name)) {
            Some(short) => line.replacen(&*print_state(name), &print_state(short), 1),
            None => line,
        }
    };
    ends.into_iter()
        .fold(print_transition(machine, transition), shorten)
}

/// A transition as it is typed, cut short for a notice.
pub(crate) fn spell(machine: &Transducer, place: usize) -> String {
    shortened(&typed_form(machine, place), 60)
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
    guests: &mut Guests,
    mut typed: Typed,
    destination: Destination,
) -> Result<Entered, Mistake> {
    complete_names(&session.transducer, &mut typed.lines);
    let (inputs, source) = (session.transducer.input.clone(), session.source.clone());
    let (start, verb) = match destination {
        Destination::End => (session.transducer.transitions.len(), "added"),
        Destination::After(place) => (place + 1, "added"),
        Destination::Instead(place) => {
            make_way(session, guests, place, &typed.lines)?;
            (place, "changed to")
        }
    };
    let machine = machine_of(session);
    let (old_states, old_transitions) = (machine.states().len(), machine.transitions.len());
    let symbols = typed.bring_symbols(machine, guests)?;
    add_states_and_transitions(machine, &typed.lines)?;
    let mut remarks = Vec::from_iter(describe_new_states(machine, old_states));
    remarks.extend(symbols);

    let mut fresh = machine.transitions.split_off(old_transitions);
    let ends = fresh.iter().flat_map(|t| [t.from, t.to]);
    let new_ends = ends.filter(|state| state.index() >= old_states);
    guests.admit_states(new_ends.map(|state| machine.name(state)));
    let count_typed = fresh.len();
    if let Some(twin) = drop_repeats(machine, &mut fresh) {
        if fresh.is_empty() && typed.lines.len() == 1 {
            let is_moved = matches!(destination, Destination::Instead(place) if place <= twin);
            let twin = thousands(twin + 1 + usize::from(is_moved));
            return Err(Mistake::new(format!(
                "transition {twin} is the same as this"
            )));
        }
        remarks.push(format!(
            "left out {}",
            count(count_typed - fresh.len(), "repeat")
        ));
    }
    let added = fresh.len();
    machine.transitions.splice(start..start, fresh);
    let what = match added {
        0 => "marked the states".into(),
        1 => format!("{verb} {}", spell(machine, start)),
        _ => format!("{verb} {}", count(added, "transition")),
    };
    if added > 0 || remarks.is_empty() {
        remarks.insert(0, what);
    }
    session.source = if inputs == machine.input || source.order().is_none() {
        source
    } else {
        Source::default()
    };
    Ok(Entered {
        summary: remarks.join("; "),
        last_place: (added > 0).then(|| start + added - 1),
    })
}

/// A circuit's state may be typed as it is shown, by its values alone.
fn complete_names(machine: &Transducer, lines: &mut [Line]) {
    if machine.names.head().is_none() {
        return;
    }
    let states = lines.iter_mut().flat_map(|line| match line {
        Line::Blank => vec![],
        Line::State(state) | Line::Initial(state) | Line::Accepting(state) => vec![state],
        Line::Transitions { from, to, .. } => vec![from, to],
    });
    for state in states {
        if let Some(whole) = machine.names.completed(&state.text) {
            state.text = whole.into();
        }
    }
}

/// Removes the transition that `lines` replace, so that they come in as if it had never been.
fn make_way(
    session: &mut Session,
    guests: &mut Guests,
    place: usize,
    lines: &[Line],
) -> Result<(), Mistake> {
    let Some(Line::Transitions { from, to, .. }) = lines.first() else {
        return Err(Mistake::new("expected a transition, as in `1 -> 2 1|10`"));
    };
    let machine = machine_of(session);
    let old = machine.transitions.remove(place);
    // A state that only this line brought is renamed, so that its corrected name is still initial.
    for (state, name) in [(old.from, &from.text), (old.to, &to.text)] {
        let is_named = [from, to]
            .iter()
            .any(|it| machine.find_state(&it.text) == Some(state));
        if guests.has_state(machine.name(state))
            && !is_named
            && machine.find_state(name).is_none()
            && (machine.transitions.iter()).all(|t| t.from != state && t.to != state)
        {
            rename_state(machine, state, name)?;
            guests.admit_states([machine.name(state)].into_iter());
        }
    }
    if machine.transitions.is_empty() {
        guests.dismiss_symbols(session)?;
    }
    Ok(())
}

/// Removes the fresh transitions that the machine or an earlier line has, and names a twin's place.
fn drop_repeats(machine: &Transducer, fresh: &mut Vec<Transition>) -> Option<usize> {
    let mut is_taken: HashMap<Transition, bool> =
        fresh.iter().map(|t| (t.clone(), false)).collect();
    let mut twin = (is_taken.len() < fresh.len()).then_some(machine.transitions.len());
    for (place, transition) in machine.transitions.iter().enumerate() {
        if let Some(is_taken) = is_taken.get_mut(transition) {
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
