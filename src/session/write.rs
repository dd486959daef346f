//! From a session to the text of its file: one transition a line, so that changes diff well.

use std::fmt::{self, Write};

use ron::ser::PrettyConfig;

use super::Session;
use super::schema::VERSION;
use crate::machine::{Source, Transducer};
use crate::support::text::visible;

/// A list of names goes on to a new line after this many bytes.
const LIST_WIDTH: usize = 72;

pub(super) struct Ron<'a>(pub &'a Session);

impl fmt::Display for Ron<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let session = self.0;
        writeln!(f, "(\n    version: {VERSION},")?;
        for (field, text) in [("name", &session.name), ("notes", &session.notes)] {
            if !text.is_empty() {
                writeln!(f, "    {field}: {},", Quoted(text))?;
            }
        }
        transducer(f, &session.transducer)?;
        if session.source != Source::default() {
            writeln!(f, "    source: \"{}\",", session.source)?;
        }
        if let Some(view) = &session.view {
            let one_line = PrettyConfig::new().depth_limit(0);
            let view = ron::Options::default()
                .with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
                .to_string_pretty(view, one_line);
            writeln!(f, "    view: {},", view.map_err(|_| fmt::Error)?)?;
        }
        f.write_str(")\n")
    }
}

fn transducer(f: &mut fmt::Formatter<'_>, machine: &Transducer) -> fmt::Result {
    let name = |state| machine.name(state);
    f.write_str("    transducer: (\n")?;
    list(f, "input", machine.input().names())?;
    list(f, "output", machine.output().names())?;
    list(f, "states", machine.states().map(name))?;
    list(f, "initial", machine.initial_states().map(name))?;
    if machine.accepting.contains(&false) {
        let accepting = machine.states().filter(|&q| machine.is_accepting(q));
        list(f, "accepting", accepting.map(name))?;
    }
    f.write_str("        transitions: [\n")?;
    for transition in machine.transitions() {
        writeln!(
            f,
            "            (from: {}, read: {}, write: {}, to: {}),",
            Quoted(name(transition.from)),
            Quoted(machine.input().name(transition.read)),
            Quoted(&machine.output().spell(transition.write())),
            Quoted(name(transition.to)),
        )?;
    }
    f.write_str("        ],\n    ),\n")
}

fn list<'a>(
    f: &mut fmt::Formatter<'_>,
    field: &str,
    names: impl Iterator<Item = &'a str>,
) -> fmt::Result {
    write!(f, "        {field}: [")?;
    let mut used = 0;
    for name in names {
        if used > LIST_WIDTH {
            f.write_str(",\n            ")?;
            used = 0;
        } else if used > 0 {
            f.write_str(", ")?;
        }
        write!(f, "{}", Quoted(name))?;
        used += name.len() + "\"\", ".len();
    }
    f.write_str("],\n")
}

/// A RON string that is safe to print on a terminal. Accents stay as they are.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        if self.0.contains(['"', '\\']) {
            f.write_str(&visible(&self.0.replace('\\', "\\\\").replace('"', "\\\"")))?;
        } else {
            f.write_str(&visible(self.0))?;
        }
        f.write_char('"')
    }
}
