//! From the text of a session file to a session.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread;

use ron::error::SpannedError;
use ron::extensions::Extensions;
use ron::value::RawValue;
use serde::Deserialize;

use super::bulk::{Remainder, take_rows};
use super::link::Link;
use super::reference::Reference;
use super::schema::{
    Circuit, File, List, Literal, Machine, Pinned, Quick, Row, VERSION, list_refusal,
};
use super::syntax::find_field;
use super::{ReadError, Session};
use crate::circuit::trace::KeptCircuit;
use crate::formats::ImportOptions;
use crate::formats::diagnostic::offset_of;
use crate::formats::export::aiger;
use crate::formats::import::import_aiger;
use crate::machine::compare::CompareOptions;
use crate::machine::source::about_target;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{Alphabet, Source, State, Symbol, Transducer, Transition};
use crate::support::control::Control;
use crate::support::prefetch::BATCH;
use crate::support::text::{count, nearest, quoted, visible};

/// From this many transitions on, a second core saves more than it takes to start.
const SHARED_ROWS: usize = 3_000;

pub(super) fn session(text: &str) -> Result<Session, ReadError> {
    // A newer file may break any rule of this version, and that is not its fault.
    if let Some((_, number)) = find_field(text, "version", 1)
        && let Ok(version) = number.parse()
        && !(1..=VERSION).contains(&version)
    {
        return Err(ReadError::on(text, number, version_refusal(version)));
    }
    let (mut rows, remainder) = take_rows(text);
    let reader = Reader {
        text,
        remainder: &remainder,
    };
    let too_long = || reader.fault(remainder.gap.start, list_refusal());
    if rows.len() > MAX_TRANSITIONS {
        return Err(too_long());
    }
    let mut file = reader.parse::<Quick>()?;
    if rows.len() + file.transducer.transitions.0.len() > MAX_TRANSITIONS {
        return Err(too_long());
    }
    rows.append(&mut file.transducer.transitions.0);
    file.transducer.transitions.0 = rows;
    reader
        .session(file)
        .map_err(|error| match error.position() {
            Some(_) => error,
            // The faulty string has an escape, so it is in the remainder, and a slower pass finds it.
            None => reader
                .parse::<&RawValue>()
                .and_then(|file| reader.session(file))
                .err()
                .unwrap_or(error),
        })
}

fn version_refusal(version: u64) -> String {
    if version > VERSION {
        format!(
            "this session is version {version}, newer than the version {VERSION} that this borel reads; update borel"
        )
    } else {
        format!("there is no session version {version}; write `version: 1`")
    }
}

/// Where the parser stopped in `text`, and why.
fn explain(text: &str, error: &SpannedError) -> (usize, String) {
    use ron::Error::*;

    let mut place = error.span.end;
    let cause = match &error.code {
        NoSuchStructField {
            expected, found, ..
        } => {
            place = error.span.start;
            let known = nearest(found, expected.iter().copied()).unwrap_or_default();
            format!("unknown field {}; the nearest is `{known}`", quoted(found))
        }
        DuplicateStructField { field, .. } => {
            place = error.span.start;
            format!("field `{field}` is given twice")
        }
        MissingStructField { field, .. } => format!("field `{field}` is missing"),
        ExpectedDifferentStructName { expected, found } => {
            format!("expected `(` or `{expected}(`, not {}", quoted(found))
        }
        SuggestRawIdentifier(found) => format!("expected a field name, not {}", quoted(found)),
        NoSuchExtension(found) => format!("unknown RON extension {}", quoted(found)),
        ExpectedIdentifier => "expected a field name without quotes, as in `from: \"1\"`".into(),
        ExpectedNamedStructLike(_) => "expected `(`".into(),
        ExpectedString => "expected text in straight double quotes, as in \"0\"".into(),
        ExpectedStringEnd => "this string has no closing quote".into(),
        InvalidEscape(_) => "unknown escape; write a backslash as `\\\\`".into(),
        TrailingCharacters => "there is more text after the session's closing `)`".into(),
        Eof => "more was expected".into(),
        Message(cause) => cause.clone(),
        other => {
            let cause = other.to_string();
            let mut letters = cause.chars().take(200);
            let first = letters.next().map(|c| c.to_ascii_lowercase());
            first.into_iter().chain(letters).collect()
        }
    };
    (offset_of(text, place.line, place.col), cause)
}

/// Turns strings into states and symbols, blaming the right string when it cannot.
struct Reader<'a> {
    text: &'a str,
    remainder: &'a Remainder<'a>,
}

impl<'a> Reader<'a> {
    /// An error at a byte of the remainder.
    fn fault(&self, offset: usize, cause: impl ToString) -> ReadError {
        ReadError::at(self.text, self.remainder.offset_in_file(offset), cause)
    }

    fn parse<T: Deserialize<'a>>(&self) -> Result<File<T>, ReadError> {
        let options = ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME);
        options.from_str(&self.remainder.text).map_err(|error| {
            match explain(&self.remainder.text, &error) {
                (offset, cause) if offset < self.remainder.text.len() => self.fault(offset, cause),
                (_, cause) => ReadError::cut_short(self.text, &cause),
            }
        })
    }

    fn session<T: Literal>(&self, file: File<T>) -> Result<Session, ReadError> {
        if !(1..=VERSION).contains(&file.version) {
            return Err(ReadError::at(self.text, 0, version_refusal(file.version)));
        }
        let free_text = |field: Option<T>| field.map(|text| text.value().into_owned());
        let (transducer, gates) = self.machine(&file.transducer)?;
        let link = file.circuit.as_ref().map(|it| self.link(it, &transducer));
        Ok(Session {
            gates,
            circuit: link.transpose()?,
            transducer,
            source: self.source(file.source.as_ref())?,
            target: (file.target.as_ref()).map_or(Ok(Source::default()), |text| {
                self.check(text, |text| {
                    Source::with_parameters(text).map_err(about_target)
                })
            })?,
            name: free_text(file.name).unwrap_or_default(),
            notes: free_text(file.notes).unwrap_or_default(),
            view: file.view,
            reference: file.reference.map(|it| self.reference(it)).transpose()?,
        })
    }

    fn reference(&self, pinned: Pinned<impl Literal>) -> Result<Arc<Reference>, ReadError> {
        let (own, other) = pinned.skip.unwrap_or_default();
        let (machine, gates) = self.machine(&pinned.transducer)?;
        Ok(Arc::new(Reference {
            name: pinned.name.map_or(String::new(), |it| it.value().into()),
            machine,
            gates,
            options: CompareOptions {
                round_trip: pinned.round_trip.unwrap_or(false),
                skip: [own as usize, other as usize],
            },
        }))
    }

    fn source(&self, text: Option<&impl Literal>) -> Result<Source, ReadError> {
        text.map_or(Ok(Source::default()), |text| {
            self.check(text, Source::with_parameters)
        })
    }

    fn link(
        &self,
        circuit: &Circuit<impl Literal>,
        machine: &Arc<Transducer>,
    ) -> Result<Link, ReadError> {
        let file = self.check(&circuit.file, |file| match file {
            "" => Err("the circuit's file has no name"),
            _ => Ok(file.to_owned()),
        })?;
        let options = (circuit.flags.as_ref()).map(|it| self.check(it, ImportOptions::from_flags));
        Ok(Link {
            unread: Some(format!("{} has not been read", visible(&file))),
            file: file.into(),
            options: options.transpose()?.unwrap_or_default(),
            folder: Default::default(),
            machine: machine.clone(),
            source: self.source(circuit.source.as_ref())?,
        })
    }

    fn check<T, E: ToString>(
        &self,
        literal: &impl Literal,
        convert: impl FnOnce(&str) -> Result<T, E>,
    ) -> Result<T, ReadError> {
        convert(&literal.value()).map_err(|cause| {
            match (
                literal.offset(self.text),
                literal.offset(&self.remainder.text),
            ) {
                (Some(offset), _) => ReadError::at(self.text, offset, cause),
                (_, Some(offset)) => self.fault(offset, cause),
                _ => ReadError::new(cause),
            }
        })
    }

    fn alphabet(&self, symbols: &List<impl Literal>) -> Result<Alphabet, ReadError> {
        let mut alphabet = Alphabet::default();
        for (place, symbol) in symbols.0.iter().enumerate() {
            self.check(symbol, |name| match alphabet.add(name) {
                Ok(symbol) if symbol.index() == place => Ok(()),
                Ok(_) => Err(format!("symbol {} is listed twice", quoted(name))),
                Err(error) => Err(error.to_string()),
            })?;
        }
        Ok(alphabet)
    }

    fn machine(
        &self,
        file: &Machine<impl Literal>,
    ) -> Result<(Arc<Transducer>, KeptCircuit), ReadError> {
        let Some(text) = &file.gates else {
            return Ok((self.transducer(file)?.into(), KeptCircuit::default()));
        };
        let roles = aiger::roles(file.serial.unwrap_or(false));
        let circuit = self.check(text, |text| match file.transitions.0.is_empty() {
            true => import_aiger(text.as_bytes(), &roles, &Control::new())
                .map_err(|error| format!("in the gates: {}", error.cause())),
            false => Err("a machine has gates or transitions, not both".into()),
        })?;
        let machine = Arc::new(circuit.transducer);
        Ok((machine.clone(), KeptCircuit::new(circuit.tracer, &machine)))
    }

    fn transducer<T: Literal>(&self, file: &Machine<T>) -> Result<Transducer, ReadError> {
        let (input, output) = (self.alphabet(&file.input)?, self.alphabet(&file.output)?);
        let mut machine = Transducer::new(input, output);
        let listed = file.states.as_ref().map_or(&[][..], |list| &list.0);
        Arc::make_mut(&mut machine.names).reserve(listed.len());
        for (place, state) in listed.iter().enumerate() {
            self.check(state, |name| {
                if machine.add_state(name).index() < place {
                    return Err(format!("state {} is listed twice", quoted(name)));
                }
                Ok(())
            })?;
        }
        let state = |machine: &mut Transducer, literal: &T, last: State| match file.states {
            Some(_) => self.state(machine, literal, last),
            None => Ok(machine.add_state(&literal.value())),
        };
        let mut last = State(0);
        for name in &file.initial.0 {
            last = state(&mut machine, name, last)?;
            machine.initial[last.index()] = true;
        }
        let accepting = file.accepting.iter().flat_map(|list| &list.0);
        let accepting: Vec<State> = accepting
            .map(|name| state(&mut machine, name, last).inspect(|&state| last = state))
            .collect::<Result<_, _>>()?;
        let rows = &file.transitions.0;
        if file.states.is_none() {
            for batch in rows.chunks(BATCH) {
                machine.names.warm(batch.iter().map(|row| row.to.value()));
                for literal in batch.iter().flat_map(|row| [&row.from, &row.to]) {
                    machine.add_state(&literal.value());
                }
            }
        }
        machine.transitions = self.transitions(&machine, rows)?;
        if file.accepting.is_some() {
            machine.accepting.fill(false);
            for state in accepting {
                machine.accepting[state.index()] = true;
            }
        }
        Ok(machine)
    }

    /// Lists mostly follow the order of the states, and a look beside the last one costs far less
    /// than one in a large hash table.
    fn state(
        &self,
        machine: &Transducer,
        literal: &impl Literal,
        last: State,
    ) -> Result<State, ReadError> {
        let mut near = (last.0..machine.states().len() as u32).take(2).map(State);
        match near.find(|&state| machine.name(state) == literal.value()) {
            Some(state) => Ok(state),
            None => self.check(literal, |name| listed_state(machine, name)),
        }
    }

    /// For a machine that has all its states. A second core takes half of a long list.
    fn transitions<T: Literal>(
        &self,
        machine: &Transducer,
        rows: &[Row<T>],
    ) -> Result<Vec<Transition>, ReadError> {
        if rows.len() < SHARED_ROWS {
            return self.share_of_transitions(machine, rows, rows.len());
        }
        let (first, second) = rows.split_at(rows.len() / 2);
        let second_half = || self.share_of_transitions(machine, second, second.len());
        // Not in the pool, which the analysis of another machine may keep busy for minutes.
        thread::scope(|scope| {
            let helper = thread::Builder::new().spawn_scoped(scope, second_half);
            let mut all = self.share_of_transitions(machine, first, rows.len())?;
            all.append(&mut match helper {
                Ok(helper) => helper.join().unwrap_or_else(|cause| resume_unwind(cause))?,
                Err(_) => second_half()?,
            });
            Ok(all)
        })
    }

    fn share_of_transitions<T: Literal>(
        &self,
        machine: &Transducer,
        rows: &[Row<T>],
        room: usize,
    ) -> Result<Vec<Transition>, ReadError> {
        let (mut transitions, mut last) = (Vec::with_capacity(room), State(0));
        for batch in rows.chunks(BATCH) {
            machine.names.warm(batch.iter().map(|row| row.to.value()));
            for row in batch {
                last = self.state(machine, &row.from, last)?;
                transitions.push(Transition {
                    from: last,
                    read: self.check(&row.read, |name| input_symbol(&machine.input, name))?,
                    write: self.check(&row.write, |word| machine.output.word(word))?,
                    to: self.check(&row.to, |name| listed_state(machine, name))?,
                });
            }
        }
        Ok(transitions)
    }
}

fn listed_state(machine: &Transducer, name: &str) -> Result<State, String> {
    machine.find_state(name).ok_or_else(|| {
        let hint = match nearest(name, machine.names.iter()) {
            Some(known) => format!("the nearest in `states` is {}", quoted(known)),
            None => "`states` is empty".into(),
        };
        format!("unknown state {}; {hint}", quoted(name))
    })
}

fn input_symbol(input: &Alphabet, name: &str) -> Result<Symbol, String> {
    input.lookup(name).or_else(|error| match input.word(name) {
        Ok(word) if word.len() == 1 => Ok(word[0]),
        Ok(word) => Err(format!(
            "a transition reads exactly one symbol, but {} is a word of {}",
            quoted(name),
            count(word.len(), "symbol")
        )),
        Err(_) => Err(error.to_string()),
    })
}
