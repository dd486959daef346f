//! DOT in the manner of AALpy and LearnLib, with the alphabets as attributes of the graph.

use super::put;
use crate::machine::alphabet::EMPTY_WORD;
use crate::machine::{Alphabet, Symbol, Transducer};
use crate::support::text::visible;

/// Graphviz refuses a string with more than 16,384 bytes on one line.
const LINE_BYTES: usize = 4_000;

pub(crate) fn write(machine: &Transducer, name: &str) -> String {
    let (input, output) = (machine.input(), machine.output());
    let mut text = String::new();
    let name = if name.is_empty() {
        "g".into()
    } else {
        string(&plain(name))
    };
    put!(text, "digraph {name} {{\n    rankdir=LR;");
    for (side, alphabet) in [("input", input), ("output", output)] {
        put!(
            text,
            "    {side}_alphabet={};",
            string(&word(alphabet, alphabet.symbols()))
        );
    }
    for state in machine.states() {
        let ring = if machine.is_accepting(state) {
            "double"
        } else {
            ""
        };
        let label = string(&plain(machine.name(state)));
        put!(
            text,
            "    s{} [shape=\"{ring}circle\" label={label}];",
            state.index()
        );
    }
    let is_free = |name: &&str| output.find(name).is_none();
    let empty = ["ε"]
        .into_iter()
        .chain(EMPTY_WORD)
        .find(is_free)
        .map(plain)
        .unwrap_or_default();
    for transition in machine.transitions() {
        let read = word(input, [transition.read]);
        let write = match transition.write() {
            [] => empty.clone(),
            symbols => word(output, symbols.iter().copied()),
        };
        let (from, to) = (transition.from.index(), transition.to.index());
        put!(
            text,
            "    s{from} -> s{to} [label={}];",
            string(&format!("{read}/{write}"))
        );
    }
    for (index, state) in machine.initial_states().enumerate() {
        put!(
            text,
            "    __start{index} [shape=\"none\" label=\"\" width=0 height=0];"
        );
        put!(text, "    __start{index} -> s{};", state.index());
    }
    text + "}\n"
}

/// Symbols with spaces between. Entities keep `/` and `,` from being taken for separators.
fn word(alphabet: &Alphabet, symbols: impl IntoIterator<Item = Symbol>) -> String {
    let spell = |symbol| {
        plain(alphabet.name(symbol))
            .replace('/', "&#47;")
            .replace(',', "&#44;")
    };
    symbols.into_iter().map(spell).collect::<Vec<_>>().join(" ")
}

/// Text that Graphviz shows as it is.
fn plain(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '\\' | '"' => escaped.extend(['\\', c]),
            '&' => escaped.push_str("&amp;"),
            '\n' | '\r' | '\t' => escaped.extend(c.escape_unicode()),
            _ => escaped.push(c),
        }
    }
    visible(&escaped).into_owned()
}

/// Quotes escaped text, and continues it on a new line now and then, outside any escape.
fn string(escaped: &str) -> String {
    let (mut text, mut line_start) = (String::from('"'), 0);
    let mut is_escaped = false;
    for c in escaped.chars() {
        if !is_escaped && text.len() - line_start > LINE_BYTES {
            text.push_str("\\\n");
            line_start = text.len();
        }
        is_escaped = c == '\\' && !is_escaped;
        text.push(c);
    }
    text + "\""
}
