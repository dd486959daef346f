//! Vcsn's daut: the editor's lines, and also a context, weights and classes of labels.

mod class;
mod context;

pub(super) use context::{Context, context_value};

use super::draft::{Draft, Read};
use super::tape::{Spelling, Tape};
use crate::formats::diagnostic::ReadError;
use crate::formats::line::{self, Line, LineError};
use crate::formats::scanner::Scanner;
use crate::machine::State;

/// How far the end of a weight, class or pair is looked for.
const LOOKAHEAD: usize = 4_096;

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
            continue;
        }
        let mut scanner = Scanner::new(text);
        let line = line::states(&mut scanner).map_err(|error| blame(draft, text, error))?;
        match line {
            Line::Blank => {}
            Line::State(name) => drop(draft.state(&name.text)?),
            Line::Initial(name) => {
                let state = draft.state(&name.text)?;
                draft.set_initial(state);
            }
            Line::Accepting(name) => {
                let state = draft.state(&name.text)?;
                draft.set_accepting(state);
            }
            Line::Transitions { from, to, .. } => {
                let ends = (draft.state(&from.text)?, draft.state(&to.text)?);
                labels.read(draft, text, &mut scanner, ends)?;
            }
        }
        skip_weight(draft, &mut scanner);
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

/// An error inside `place`, or at its start when the line is not a slice of the file.
fn blame(draft: &Draft<'_>, place: &str, error: LineError) -> ReadError {
    draft.fault(place.get(error.span.start..).unwrap_or(place), error)
}

/// Reads labels, here and in the DOT that Vcsn draws.
#[derive(Default)]
pub(super) struct Labels {
    pub context: Option<Context>,
    has_quoted_symbol: bool,
    class_work: usize,
    /// Whether the labels so far have an output.
    are_pairs: Option<bool>,
}

impl Labels {
    /// Adds an arc for each label that is left in `scanner`, whose line is at `place`.
    pub fn read(
        &mut self,
        draft: &mut Draft<'_>,
        place: &str,
        scanner: &mut Scanner<'_>,
        ends: (State, State),
    ) -> Read {
        loop {
            skip_weight(draft, scanner);
            let part = place.get(scanner.at..).unwrap_or(place);
            if let Some(inside) = enclosed(scanner, '[', ']') {
                let labels =
                    class::labels(inside, self.context.as_ref(), draft, &mut self.class_work);
                for (read, write) in labels.map_err(|cause| draft.fault(part, cause))? {
                    draft.arc(part, ends, &read, &write)?;
                }
            } else {
                let label = self.label(draft, scanner);
                let (read, write) = label.map_err(|error| blame(draft, place, error))?;
                draft.arc(part, ends, &read, &write)?;
            }
            self.has_quoted_symbol |= scanner.saw_quoted_symbol;
            if !scanner.take(",") || scanner.is_done() {
                return Ok(());
            }
        }
    }

    fn label(
        &mut self,
        draft: &mut Draft<'_>,
        scanner: &mut Scanner<'_>,
    ) -> Result<(String, String), LineError> {
        let start = scanner.at;
        let has_output = self.context.as_ref().map(|context| context.has_output);
        let mut ahead = scanner.clone();
        if has_output != Some(false)
            && let Some(pair) = enclosed(&mut ahead, '(', ')').and_then(old_pair)
        {
            *scanner = ahead;
            return Ok(pair);
        }
        if self.context.is_some() && scanner.peek() == Some('[') {
            let message =
                "a class holds whole labels, as in `[a|x-a|z]`; write the symbol as `\\[`";
            return Err(scanner.error(start, message));
        }
        let read = scanner.word(&['|', ','])?.text;
        let is_pair = scanner.take("|");
        if !is_pair && read.is_empty() {
            return Ok(Default::default());
        }
        let expects_pair = has_output.unwrap_or(*self.are_pairs.get_or_insert(is_pair));
        match (is_pair, expects_pair) {
            (true, true) => Ok((read, scanner.word(&['|', ','])?.text)),
            (false, false) => {
                draft.note("the labels have no output, so each transition copies what it reads");
                Ok((read.clone(), read))
            }
            (false, true) => Err(scanner.error(
                start,
                "expected a label `input|output`, as in `1|10`, or `1|` to write nothing",
            )),
            (true, false) => Err(scanner.error(
                start,
                "this label has an output, but the context or the labels before it have none",
            )),
        }
    }

    /// Where no context says whether `10` is one symbol or two, the labels are the evidence.
    pub fn settle_spelling(&self, draft: &mut Draft<'_>) {
        if self.context.is_some() {
            return;
        }
        let has_long_symbols = |tape: &Tape| {
            let is_signed =
                |token: &str| token.starts_with(['-', '+']) && token.parse::<i64>().is_ok();
            tape.has_spaced_long_token
                || self.has_quoted_symbol && tape.long_tokens().next().is_some()
                || tape.long_tokens().any(is_signed)
        };
        let input = &draft.input;
        let is_letter = |c: char| "01".contains(c) || input.tokens.find(&c.to_string()).is_some();
        let long_input =
            has_long_symbols(input) || !input.long_tokens().all(|t| t.chars().all(is_letter));
        let is_name = |token: &str| token.contains(char::is_alphabetic);
        let long_output = has_long_symbols(&draft.output)
            || long_input && draft.output.long_tokens().any(is_name)
            || long_input && self.are_pairs == Some(false);
        for (tape, is_long) in [
            (&mut draft.input, long_input),
            (&mut draft.output, long_output),
        ] {
            tape.spelling = if is_long {
                Spelling::Symbols
            } else {
                Spelling::Characters
            };
        }
    }
}

/// Takes brackets and returns what is inside, unless a `|` shows them to be part of a symbol.
fn enclosed<'a>(scanner: &mut Scanner<'a>, open: char, close: char) -> Option<&'a str> {
    scanner.skip_space();
    let rest = scanner.rest().strip_prefix(open)?;
    let mut escaped = false;
    let (end, _) = rest.char_indices().take(LOOKAHEAD).find(|&(_, c)| {
        let is_end = c == close && !escaped;
        escaped = c == '\\' && !escaped;
        is_end
    })?;
    if rest[end + 1..].trim_start().starts_with('|') {
        return None;
    }
    scanner.at += end + 2;
    Some(&rest[..end])
}

fn skip_weight(draft: &mut Draft<'_>, scanner: &mut Scanner<'_>) {
    let mut ahead = scanner.clone();
    if enclosed(&mut ahead, '<', '>').is_some_and(|weight| !weight.contains('|')) {
        *scanner = ahead;
        draft.note("weights dropped");
    }
    scanner.skip_space();
}

/// The `in,out` that older files put in brackets.
fn old_pair(inside: &str) -> Option<(String, String)> {
    let mut scanner = Scanner::new(inside);
    let read = scanner.word(&['|', ',']).ok()?;
    scanner.take(",").then_some(())?;
    let write = scanner.word(&['|', ',']).ok()?;
    scanner.is_done().then_some((read.text, write.text))
}
