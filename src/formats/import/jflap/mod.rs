//! JFLAP's Mealy machines, Moore machines and finite automata. Each character is a symbol.

mod xml;

use xml::{Element, elements};

use super::draft::Draft;
use super::spaces::without_space;
use super::tape::Spelling;
use crate::formats::diagnostic::{Read, ReadError};
use crate::machine::State;
use crate::machine::names::Names;
use crate::support::text::quoted;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Mealy,
    Moore,
    Automaton,
}

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    (draft.input.spelling, draft.output.spelling) = (Spelling::Characters, Spelling::Characters);
    draft.literal_tool = Some("JFLAP");
    let (mut kind, mut ids, mut outputs) = (None, Names::default(), Vec::new());
    // Transitions may come before their states, so the file is read twice.
    elements(draft.text, |element| match &*element.tag {
        "type" if kind.is_some() => Err(several_machines(draft.text, element.place)),
        "type" => machine_kind(draft, element).map(|found| kind = Some(found)),
        "state" => {
            add_state(draft, element, &mut ids)?;
            outputs.push(Box::<str>::from(element.get("output").unwrap_or_default()));
            Ok(())
        }
        "block" => Err(draft.fault(
            element.place,
            "building blocks are not read; draw their states in one machine",
        )),
        _ => Ok(()),
    })?;
    let Some(kind) = kind else {
        return Err(draft.fault(
            draft.text,
            "this XML has no `<type>`, so it is not a JFLAP machine",
        ));
    };

    elements(draft.text, |element| {
        if element.tag != "transition" {
            return Ok(());
        }
        let state = |field| {
            let id = element.require(draft, field)?;
            let unknown =
                || draft.fault(element.place, format!("no state has the id {}", quoted(id)));
            ids.find(id).map(State).ok_or_else(unknown)
        };
        let ends = (state("from")?, state("to")?);
        let read = element.get("read").unwrap_or_default();
        let write = match kind {
            Kind::Mealy => element.get("transout").unwrap_or_default(),
            Kind::Moore => &outputs[ends.1.index()],
            Kind::Automaton => return add_copying_arcs(draft, element.place, ends, read),
        };
        add_arc(draft, element.place, ends, [read, write])
    })?;
    draft.settle_acceptance(kind != Kind::Automaton);
    match kind {
        Kind::Mealy => {}
        Kind::Moore => {
            draft.add_moore_starts(|state| without_space(&outputs[state.index()]).into_owned())?
        }
        Kind::Automaton => draft.note("a finite automaton: each transition copies what it reads"),
    }
    Ok(())
}

fn add_arc(
    draft: &mut Draft<'_>,
    place: &str,
    ends: (State, State),
    [read, write]: [&str; 2],
) -> Read {
    if read.contains(char::is_whitespace) || write.contains(char::is_whitespace) {
        draft.note("JFLAP takes a space for a symbol; it is written `␣`");
    }
    if read.len() > 1 && read.contains(',') {
        draft.note("as in JFLAP, a label such as `0,1` is three symbols in a row, not a list; draw a transition for each input");
    }
    draft.arc(place, ends, &without_space(read), &without_space(write))
}

/// In a finite automaton, and only there, JFLAP takes `[0-9]` for a range of characters.
fn add_copying_arcs(draft: &mut Draft<'_>, place: &str, ends: (State, State), read: &str) -> Read {
    match read.chars().take(6).collect::<Vec<_>>()[..] {
        ['[', first, '-', last, ']'] => (first..=last).try_for_each(|letter| {
            add_arc(draft, place, ends, [&*letter.encode_utf8(&mut [0; 4]); 2])
        }),
        _ if read
            .split_once('[')
            .is_some_and(|(_, rest)| rest.chars().nth(1) == Some('-')) =>
        {
            let cause = "JFLAP reads only the range in this label; give a range such as `[0-9]` a transition of its own";
            Err(draft.fault(place, cause))
        }
        _ => add_arc(draft, place, ends, [read; 2]),
    }
}

fn several_machines(text: &str, place: &str) -> ReadError {
    ReadError::on(
        text,
        place,
        "this file has several machines; keep one in each file",
    )
}

fn machine_kind(draft: &Draft<'_>, element: &Element<'_>) -> Read<Kind> {
    match element.get("").unwrap_or_default().trim() {
        "mealy" => Ok(Kind::Mealy),
        "moore" => Ok(Kind::Moore),
        "fa" => Ok(Kind::Automaton),
        other => {
            let cause = format!(
                "a JFLAP file of type {} is not a transducer; draw it as a Mealy or Moore machine, or a finite automaton",
                quoted(other)
            );
            Err(draft.fault(element.place, cause))
        }
    }
}

fn add_state(draft: &mut Draft<'_>, element: &Element<'_>, ids: &mut Names) -> Read {
    let (id, known) = (element.require(draft, "id")?, ids.len());
    if (ids.intern(id) as usize) < known {
        return Err(draft.fault(
            element.place,
            format!("two states have the id {}", quoted(id)),
        ));
    }
    let name = element
        .get("name")
        .map_or_else(|| format!("q{id}"), String::from);
    let mut state = draft.state(&name)?;
    if state.index() < known {
        draft.note("states that share a name were given a number after it");
        state = draft.new_state(state);
    }
    if element.get("initial").is_some() {
        draft.set_initial(state);
    }
    draft.set_accepting(state, element.get("final").is_some());
    Ok(())
}
