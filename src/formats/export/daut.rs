//! Vcsn's daut, which is also the plain text of the editor. It holds the whole machine.

use super::put;
use crate::formats::line::{print_state, print_with};
use crate::formats::scanner::escape;
use crate::machine::{Alphabet, State, Transducer};

pub(crate) fn write(machine: &Transducer) -> String {
    let mut text = String::new();
    let (input, output) = (letters(machine.input()), letters(machine.output()));
    put!(
        text,
        "context = lat<letterset<{input}>, wordset<{output}>>, b"
    );
    let name = |state| print_state(machine.name(state));
    if !appear_in_order(machine) {
        for state in machine.states() {
            put!(text, "{}", name(state));
        }
    }
    for state in machine.initial_states() {
        put!(text, "$ -> {}", name(state));
    }
    for transition in machine.transitions() {
        put!(text, "{}", print_with(machine, transition, "\\e"));
    }
    for state in machine
        .states()
        .filter(|&state| machine.is_accepting(state))
    {
        put!(text, "{} -> $", name(state));
    }
    text
}

fn letters(alphabet: &Alphabet) -> String {
    if alphabet.is_one_character_each() {
        let letters: String = alphabet.names().collect();
        return format!("char_letters({})", escape(&letters, "()-,'\""));
    }
    let quote = |name| format!("'{}'", escape(name, "'"));
    format!(
        "string_letters({})",
        alphabet.names().map(quote).collect::<String>()
    )
}

/// Whether the other lines name every state, and in its order, so that no list is needed.
fn appear_in_order(machine: &Transducer) -> bool {
    let ends = machine.transitions().iter().flat_map(|t| [t.from, t.to]);
    let meet =
        |seen: usize, state: State| (state.index() <= seen).then_some(seen.max(state.index() + 1));
    machine.initial_states().chain(ends).try_fold(0, meet) == Some(machine.states().len())
}
