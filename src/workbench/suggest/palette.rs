//! The commands that some typed letters may mean.

use crate::workbench::commands::{Command, Entry, SYNONYMS, entries};
use crate::workbench::prompt::choices::{Choice, Choices, ranked};

/// Fewer letters would begin too many synonyms.
const LEAST_LETTERS: usize = 3;

fn choice(entry: &Entry<Command>) -> Choice {
    let key = entry.keys.first().map(ToString::to_string);
    Choice::new(entry.name(), entry.summary, key.unwrap_or_default())
}

/// First the command of that name, then those whose name or synonym starts so, and then looser fits.
pub(super) fn palette(text: &str) -> Choices {
    let typed = text.trim().to_lowercase();
    let named = Command::split(text.trim()).filter(|(_, rest)| rest.is_empty());
    let fits = ranked(entries().map(choice), text).into_iter();
    let (starting, loose): (Vec<_>, Vec<_>) = fits.partition(|it| it.text.starts_with(&typed));
    let is_called = |synonyms: &str| {
        let is_begun = |word: &str| synonyms.split(' ').any(|it| it.starts_with(word));
        (typed.split(' ')).any(|word| word.len() >= LEAST_LETTERS && is_begun(word))
    };
    let called = SYNONYMS.iter().filter(|row| is_called(row.1));
    let called = Vec::from_iter(called.map(|row| choice(row.0.entry())));
    // Of several words one may be a synonym by chance, so a summary that has them all leads.
    let rest = match typed.contains(' ') {
        true => [loose, called],
        false => [called, loose],
    };
    let mut list = Vec::from_iter(named.map(|(command, _)| choice(command.entry())));
    for choice in starting.into_iter().chain(rest.concat()) {
        if list.iter().all(|other| other.text != choice.text) {
            list.push(choice);
        }
    }
    let mut menu = Choices::closed_menu(list, text);
    menu.selected.take_if(|_| text.is_empty());
    menu
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn commands_are_found_by_what_people_call_them() {
        for (typed, name) in [
            ("bias", "source"),
            ("Verilog", "open"),
            ("load verilog", "open"),
            ("minim", "merge"),
            ("exit", "quit"),
            ("sta", "stats"),
            ("w", "save"),
        ] {
            assert_eq!(palette(typed).list[0].text, name);
        }
        assert!(palette("zzz").is_exhausted());
    }
}
