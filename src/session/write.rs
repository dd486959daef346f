//! From a session to the text of its file: one transition a line, so that changes diff well.

use ron::ser::PrettyConfig;

use super::document::Session;
use super::link::Link;
use super::reference::Reference;
use super::view::View;
use crate::circuit::trace::KeptCircuit;
use crate::formats::export::aiger::aiger;
use crate::machine::{Source, Transducer};
use crate::support::text::visible;

/// A list of names goes on to a new line after this many bytes.
const LIST_WIDTH: usize = 72;
/// A piece stays in the cache while it is made and written.
const PIECE_BYTES: usize = 1 << 18;

/// Hands over the text a piece at a time. The version is the oldest that holds the session, so
/// that as many releases as possible open it.
pub(super) fn pieces<E>(
    session: &Session,
    put: impl FnMut(&str) -> Result<(), E>,
) -> Result<(), E> {
    let mut writer = Writer {
        text: format!("(\n    version: {},\n", version(session)),
        put,
    };
    for (field, text) in [("name", &session.name), ("notes", &session.notes)] {
        if !text.is_empty() {
            writer.field(field, text);
        }
    }
    if let Some(link) = session.link() {
        writer.link(link);
    }
    writer.transducer(&session.transducer, &session.gates)?;
    for (field, law) in [("source", &session.source), ("target", &session.target)] {
        if *law != Source::default() {
            writer.field(field, &law.to_string());
        }
    }
    if let Some(view) = &session.view {
        let view = ron::Options::default()
            .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
            .to_string_pretty(view, PrettyConfig::new().depth_limit(0));
        writer
            .text
            .extend(view.map(|view| format!("    view: {view},\n")));
    }
    if let Some(reference) = &session.reference {
        writer.reference(reference)?;
    }
    writer.text += ")\n";
    (writer.put)(&writer.text)
}

fn version(session: &Session) -> u64 {
    let least = match session.source.parameters() {
        _ if session.link().is_some()
            || session.reference.is_some()
            || session.unlisted().is_some() =>
        {
            3
        }
        _ if session.target != Source::default() || !session.source.is_square() => 3,
        [] => 1,
        _ => 2,
    };
    session.view.as_ref().map_or(1, View::version).max(least)
}

struct Writer<Put> {
    text: String,
    put: Put,
}

impl<E, Put: FnMut(&str) -> Result<(), E>> Writer<Put> {
    fn spill(&mut self) -> Result<(), E> {
        if self.text.len() >= PIECE_BYTES {
            (self.put)(&self.text)?;
            self.text.clear();
        }
        Ok(())
    }

    /// A RON string that is safe to print on a terminal, after `before`. Accents stay as they are.
    fn string(&mut self, before: &str, text: &str) {
        self.text += before;
        self.text.push('"');
        match text
            .bytes()
            .all(|it| matches!(it, b' '..=b'~') && it != b'"' && it != b'\\')
        {
            true => self.text += text,
            false => self.text += &visible(&text.replace('\\', "\\\\").replace('"', "\\\"")),
        }
        self.text.push('"');
    }

    fn field(&mut self, field: &str, text: &str) {
        self.string(&format!("    {field}: "), text);
        self.text += ",\n";
    }

    fn link(&mut self, link: &Link) {
        self.string(
            "    circuit: (\n        file: ",
            &link.file.to_string_lossy(),
        );
        self.string(",\n        flags: ", &link.options.flags());
        if link.source != Source::default() {
            self.string(",\n        source: ", &link.source.to_string());
        }
        self.text += ",\n    ),\n";
    }

    fn reference(&mut self, reference: &Reference) -> Result<(), E> {
        self.string("    reference: (name: ", &reference.name);
        let (round_trip, [own, other]) = (reference.options.round_trip, reference.options.skip);
        self.text += &format!(", round_trip: {round_trip}, skip: ({own}, {other}),\n");
        self.transducer(&reference.machine, &reference.gates)?;
        self.text += "    ),\n";
        Ok(())
    }

    fn list<'a>(&mut self, field: &str, names: impl Iterator<Item = &'a str>) -> Result<(), E> {
        self.text += &format!("        {field}: [");
        let mut used = 0;
        for name in names {
            let gap = match used {
                0 => "",
                1..=LIST_WIDTH => ", ",
                _ => {
                    used = 0;
                    ",\n            "
                }
            };
            self.string(gap, name);
            used += name.len() + "\"\", ".len();
            self.spill()?;
        }
        self.text += "],\n";
        Ok(())
    }

    fn transducer(&mut self, machine: &Transducer, gates: &KeptCircuit) -> Result<(), E> {
        let (name, output) = (|state| machine.name(state), machine.output());
        self.text += "    transducer: (\n";
        self.list("input", machine.input().names())?;
        self.list("output", output.names())?;
        self.list("states", machine.states().map(name))?;
        self.list("initial", machine.initial_states().map(name))?;
        if machine.accepting.contains(&false) {
            let accepting = machine.states().filter(|&q| machine.is_accepting(q));
            self.list("accepting", accepting.map(name))?;
        }
        self.text += "        transitions: [\n";
        for transition in machine.transitions() {
            self.string("            (from: ", name(transition.from));
            self.string(", read: ", machine.input().name(transition.read));
            match transition.write() {
                &[symbol] => self.string(", write: ", output.name(symbol)),
                word => self.string(", write: ", &output.spell(word)),
            }
            self.string(", to: ", name(transition.to));
            self.text += "),\n";
            self.spill()?;
        }
        self.text += "        ],\n";
        if let Some(tracer) = gates
            .tracer
            .as_ref()
            .filter(|_| gates.unlisted(machine).is_some())
        {
            self.string("        gates: ", &aiger(tracer));
            self.text += &format!(",\n        serial: {},\n", tracer.serial.is_some());
        }
        self.text += "    ),\n";
        Ok(())
    }
}
