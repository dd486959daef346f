//! Vcsn's daut: the editor's lines, and also a context, weights and classes of labels.

mod class;
mod context;
mod labels;
mod word;

pub(super) use context::{Context, context_value};
pub(super) use labels::Labels;
use labels::blame;

use super::draft::Draft;
use crate::formats::diagnostic::Read;
use crate::formats::line::{self, Line};
use crate::formats::scanner::Scanner;

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    let mut labels = Labels::default();
    for text in draft.text.lines() {
        if let Some(value) = context_value(text) {
            if labels.context.is_some() || draft.machine().states().len() > 0 {
                return Err(draft.fault(
                    text,
                    "a context starts a machine, so this file has several; keep one in each file",
                ));
            }
            let context = Context::read(value, draft);
            labels.context = Some(context.map_err(|cause| draft.fault(value, cause))?);
            labels.has_quoted_symbol = quotes_symbols(draft.text);
            continue;
        }
        let mut scanner = Scanner::new(text);
        let line = line::states(&mut scanner).map_err(|error| blame(draft, text, error))?;
        match line {
            Line::Blank => {}
            Line::State(name) => drop(draft.state(&name.text)?),
            Line::Initial(name) => {
                let state = draft.state(&name.text)?;
                if !labels.take_weight(draft, &mut scanner) {
                    draft.set_initial(state);
                }
            }
            Line::Accepting(name) => {
                let state = draft.state(&name.text)?;
                if !labels.take_weight(draft, &mut scanner) {
                    draft.set_accepting(state, true);
                }
            }
            Line::Transitions { from, to, .. } => {
                let ends = (draft.state(&from.text)?, draft.state(&to.text)?);
                for (place, (read, write)) in labels.read(draft, text, &mut scanner)? {
                    draft.arc(place, ends, &read, &write)?;
                }
            }
        }
        line::finish(&mut scanner).map_err(|error| blame(draft, text, error))?;
    }
    labels.settle_spelling(draft);
    // A file with a context is Vcsn's, and means what it leaves out. One without is typed by hand.
    if labels.context.is_none() {
        draft.start_at_first_state_unless_marked();
    }
    draft.settle_acceptance(labels.context.is_none());
    Ok(())
}

/// Whether some label has a quote that is not escaped.
fn quotes_symbols(text: &str) -> bool {
    let quotes = |line: &str| {
        let mut scanner = Scanner::new(line);
        let labels = line::states(&mut scanner).map_or("", |_| scanner.rest());
        let labels = labels.split("//").next().unwrap_or_default();
        labels
            .replace("\\\\", "")
            .replace("\\'", "")
            .matches('\'')
            .count()
            > 1
    };
    let mut lines = text.lines().filter(|line| line.contains('\''));
    lines.any(|line| context_value(line).is_none() && quotes(line))
}
