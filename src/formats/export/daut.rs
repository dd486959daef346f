//! Vcsn's daut, within what Vcsn's own grammar takes. It holds the whole machine.

use super::{Export, put};
use crate::machine::{Alphabet, State, Symbol, Transducer};
use crate::support::text::{is_hidden, quoted};

/// What Vcsn takes for something else than a state, even in quotes.
const RESERVED_NAMES: [&str; 5] = ["", "$", "->", "$pre", "$post"];

pub(crate) fn write(machine: &Transducer) -> Export {
    let mut text = String::new();
    let (input, output) = (Tape::new(machine.input()), Tape::new(machine.output()));
    put!(
        text,
        "context = lat<letterset<{}>, wordset<{}>>, b",
        input.letters(),
        output.letters()
    );
    let name = |state| state_name(machine.name(state));
    if !appear_in_order(machine) {
        for state in machine.states() {
            put!(text, "{}", name(state));
        }
    }
    for state in machine.initial_states() {
        put!(text, "$ -> {}", name(state));
    }
    for transition in machine.transitions() {
        let (from, to) = (name(transition.from), name(transition.to));
        let (read, write) = (
            input.word(&[transition.read]),
            output.word(transition.write()),
        );
        put!(text, "{from} -> {to} {read}|{write}");
    }
    for state in machine
        .states()
        .filter(|&state| machine.is_accepting(state))
    {
        put!(text, "{} -> $", name(state));
    }
    let reserved = RESERVED_NAMES
        .iter()
        .filter(|name| machine.find_state(name).is_some());
    let notice = |name| {
        format!(
            "Vcsn has no way to name a state {}; for Vcsn, rename it",
            quoted(name)
        )
    };
    Export {
        notices: reserved.copied().map(notice).collect(),
        ..Export::from(text)
    }
}

/// An alphabet as Vcsn spells it.
struct Tape<'a> {
    alphabet: &'a Alphabet,
    /// Vcsn's characters are bytes, so any longer letter makes them all strings, in quotes.
    has_strings: bool,
}

impl<'a> Tape<'a> {
    fn new(alphabet: &'a Alphabet) -> Self {
        let has_strings = alphabet.names().any(|name| name.len() > 1);
        Self {
            alphabet,
            has_strings,
        }
    }

    fn letters(&self) -> String {
        let kind = if self.has_strings { "string" } else { "char" };
        format!(
            "{kind}_letters({})",
            self.spell(self.alphabet.symbols(), "-,\"")
        )
    }

    fn word(&self, word: &[Symbol]) -> String {
        match word {
            [] => "\\e".into(),
            _ => self.spell(word.iter().copied(), "|,+\"<>[]"),
        }
    }

    /// Letters side by side. Outside quotes, the characters of `special` are escaped too.
    fn spell(&self, symbols: impl Iterator<Item = Symbol>, special: &str) -> String {
        let letter = |symbol| match (self.alphabet.name(symbol), self.has_strings) {
            (name, true) => format!("'{}'", escape(name, |c| "'()/".contains(c))),
            (name, false) => escape(name, |c| "'()/".contains(c) || special.contains(c)),
        };
        symbols.map(letter).collect()
    }
}

fn state_name(name: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '-');
    match !name.is_empty() && name.chars().all(is_plain) {
        true => name.into(),
        false => format!("\"{}\"", escape(name, |c| c == '"')),
    }
}

/// Vcsn ends a line at `#` wherever it stands, so that is spelled as a byte, as hidden characters are.
fn escape(text: &str, is_special: impl Fn(char) -> bool) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        if c == '#' || is_hidden(c) {
            let mut bytes = [0; 4];
            escaped.extend(
                c.encode_utf8(&mut bytes)
                    .bytes()
                    .map(|byte| format!("\\x{byte:02x}")),
            );
        } else {
            escaped.extend((c == '\\' || is_special(c)).then_some('\\'));
            escaped.push(c);
        }
    }
    escaped
}

/// Whether the other lines name every state, and in its order, so that no list is needed.
fn appear_in_order(machine: &Transducer) -> bool {
    let ends = machine.transitions().iter().flat_map(|t| [t.from, t.to]);
    let meet =
        |seen: usize, state: State| (state.index() <= seen).then_some(seen.max(state.index() + 1));
    machine.initial_states().chain(ends).try_fold(0, meet) == Some(machine.states().len())
}
