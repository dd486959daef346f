//! Readers and writers together, in memory. The command line is tested in `tests/formats`.

mod att;
mod circuits;
mod daut;
mod dialects;
mod dot;
mod fold;
mod jflap;
mod properties;
mod tables;
mod walnut;

use super::diagnostic::ReadError;
use super::import::{Imported, import};
use super::line::print_transition;
use super::{Format, ImportOptions};
use crate::Control;

fn read_with(format: Format, text: &str, options: &ImportOptions) -> Result<Imported, ReadError> {
    import(text, format, None, options, &Control::new())
}

fn read(format: Format, text: &str) -> Imported {
    read_with(format, text, &ImportOptions::default()).unwrap()
}

fn with_alphabets(input: &[&str], output: &[&str]) -> ImportOptions {
    let given = |names: &[&str]| Some(names.iter().map(|&name| name.into()).collect());
    ImportOptions {
        input_alphabet: given(input),
        output_alphabet: given(output),
        ..ImportOptions::default()
    }
}

/// Each text must be refused on this line, with these words in the cause.
fn assert_refusals(format: Format, cases: &[(&str, usize, &str)]) {
    for &(text, line, cause) in cases {
        let error = read_with(format, text, &ImportOptions::default()).expect_err(text);
        assert!(error.cause().contains(cause), "{text}: {error}");
        assert_eq!(
            error.position().map(|at| at.0),
            Some(line),
            "{text}: {error}"
        );
    }
}

impl Imported {
    fn lines(&self) -> Vec<String> {
        let machine = &self.transducer;
        machine
            .transitions()
            .iter()
            .map(|t| print_transition(machine, t))
            .collect()
    }

    /// The states, with `>` before the initial ones and `*` after those that accept.
    fn states(&self) -> String {
        let machine = &self.transducer;
        let mark = |state| {
            let arrow = if machine.is_initial(state) { ">" } else { "" };
            let ring = if machine.is_accepting(state) { "*" } else { "" };
            format!("{arrow}{}{ring}", machine.name(state))
        };
        machine.states().map(mark).collect::<Vec<_>>().join(" ")
    }

    fn alphabets(&self) -> String {
        let sides = [self.transducer.input(), self.transducer.output()];
        sides
            .map(|side| side.names().collect::<Vec<_>>().join(" "))
            .join(" / ")
    }

    fn notes(&self, words: &str) -> bool {
        self.notices.iter().any(|notice| notice.contains(words))
    }
}
