//! Ways to finish the name of a state or a symbol.

use crate::formats::line::{print_state, print_word};
use crate::machine::Transducer;
use crate::workbench::document::edit::Side;
use crate::workbench::prompt::choices::Choices;

pub(super) fn state_completions(typed: &str, machine: &Transducer) -> Choices {
    let word = typed.rsplit([' ', '>', ',']).next().unwrap_or_default();
    let names = machine.names.iter();
    let (start, head) = (
        word.trim_start_matches('"'),
        machine.names.head().unwrap_or_default(),
    );
    let fits = |name: &&str| {
        name.starts_with(start)
            || name
                .strip_prefix(head)
                .is_some_and(|it| it.starts_with(start))
    };
    let fitting = names.filter(fits);
    Choices::completions(typed, word, fitting.map(|name| print_state(name).into()))
}

pub(super) fn line_completions(typed: &str, machine: &Transducer) -> Choices {
    // A quoted name is one word, whatever it holds.
    let unquoted = typed.split('"').step_by(2).collect::<Vec<_>>().join("q");
    let states = unquoted.replace("->", " ");
    let ended = states.split_whitespace().count() + usize::from(states.ends_with(' '));
    let is_past_label = unquoted.rfind("->") > unquoted.rfind('|');
    if ended <= 2 && !states.contains('|') || is_past_label && states.contains('|') {
        return state_completions(typed, machine);
    }
    let word = typed.rsplit([' ', '|', ',']).next().unwrap_or_default();
    let label = typed.rsplit(',').next().unwrap_or_default();
    let side = if label.contains('|') {
        Side::Output
    } else {
        Side::Input
    };
    let fitting = (side.of(machine).names()).filter(|name| name.starts_with(word));
    Choices::completions(typed, word, fitting.map(print_word))
}
