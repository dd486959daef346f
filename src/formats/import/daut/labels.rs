//! Vcsn's labels, in daut and in the DOT that it draws: `<2>a|xy, [b|x-b|z], (c|\e)`.

use super::class;
use super::context::{Context, is_zero};
use super::word::word;
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::{MAX_ARCS, too_many};
use crate::formats::import::tape::{Spelling, Tape};
use crate::formats::line::LineError;
use crate::formats::scanner::Scanner;

/// How far the end of a weight, class or pair is looked for.
const LOOKAHEAD: usize = 4_096;

/// What a label reads and writes, with spaces between the symbols.
type Pair = (String, String);

/// An error inside `place`, or at its start when the line is not a slice of the file.
pub(super) fn blame(draft: &Draft<'_>, place: &str, error: LineError) -> ReadError {
    draft.fault(place.get(error.span.start..).unwrap_or(place), error)
}

/// What the labels of a file have shown so far.
#[derive(Default)]
pub(in crate::formats::import) struct Labels {
    pub context: Option<Context>,
    /// Whether the file puts long symbols in quotes, as Vcsn does.
    pub has_quoted_symbol: bool,
    class_work: usize,
    /// Whether the labels so far have an output.
    are_pairs: Option<bool>,
}

impl Labels {
    /// The labels that are left in `scanner`, whose line is at `place`, each with its own place.
    pub fn read<'p>(
        &mut self,
        draft: &mut Draft<'_>,
        place: &'p str,
        scanner: &mut Scanner<'_>,
    ) -> Read<Vec<(&'p str, Pair)>> {
        let mut pairs = Vec::new();
        loop {
            let (is_void, known) = (self.take_weight(draft, scanner), pairs.len());
            let part = place.get(scanner.at..).unwrap_or(place);
            if let Some(inside) = enclosed(scanner, '[', ']') {
                let class =
                    class::labels(inside, self.context.as_ref(), draft, &mut self.class_work);
                let class = class.map_err(|cause| draft.fault(part, cause))?;
                pairs.extend(class.into_iter().map(|pair| (part, pair)));
            } else if self.context.is_none() || !scanner.take("\\z") {
                let label = self.label(draft, scanner);
                pairs.push((part, label.map_err(|error| blame(draft, place, error))?));
            }
            if is_void {
                pairs.truncate(known);
            } else if pairs.len() > MAX_ARCS {
                return Err(draft.fault(part, too_many("arcs", MAX_ARCS)));
            }
            self.has_quoted_symbol |= scanner.saw_quoted_symbol;
            if !scanner.take(",") || scanner.is_done() {
                return Ok(pairs);
            }
        }
    }

    /// Passes a weight, if one comes next, and says whether it is zero.
    pub fn take_weight(&self, draft: &mut Draft<'_>, scanner: &mut Scanner<'_>) -> bool {
        let mut ahead = scanner.clone();
        let weight = enclosed(&mut ahead, '<', '>').filter(|weight| !weight.contains('|'));
        let is_void = weight.is_some_and(|weight| is_zero(weight, self.context.as_ref()));
        if weight.is_some() {
            *scanner = ahead;
            draft.note(match is_void {
                true => "what has weight zero dropped: for Vcsn it is not there",
                false => "weights dropped",
            });
        }
        scanner.skip_space();
        is_void
    }

    fn side(&self, tape: &Tape, scanner: &mut Scanner<'_>) -> Result<String, LineError> {
        match self.context {
            Some(_) => word(
                scanner,
                tape,
                self.has_quoted_symbol && tape.spelling == Spelling::Symbols,
            ),
            None => Ok(scanner.word(&['|', ','])?.text),
        }
    }

    /// `(a|x)`, or the `(a,x)` of older files, unless the bracket starts a declared symbol.
    fn bracketed(&self, draft: &Draft<'_>, scanner: &mut Scanner<'_>) -> Option<Pair> {
        let mut after = scanner.clone();
        let mut inside = Scanner::new(enclosed(&mut after, '(', ')')?);
        let read = self.side(&draft.input, &mut inside).ok()?;
        let has_bar = inside.take("|");
        let is_symbol = has_bar && (inside.at == 1 || draft.input.declares(&format!("({read}")));
        let is_parted = has_bar || inside.take(",");
        let write = self.side(&draft.output, &mut inside).ok()?;
        let is_whole = inside.is_done() && (after.is_done() || after.peek() == Some(','));
        (is_parted && is_whole && !is_symbol).then(|| {
            *scanner = after;
            (read, write)
        })
    }

    fn label(
        &mut self,
        draft: &mut Draft<'_>,
        scanner: &mut Scanner<'_>,
    ) -> Result<Pair, LineError> {
        let start = scanner.at;
        let has_output = self.context.as_ref().map(|context| context.has_output);
        if has_output != Some(false)
            && let Some(pair) = self.bracketed(draft, scanner)
        {
            return Ok(pair);
        }
        if self.context.is_some() && scanner.peek() == Some('[') {
            let message =
                "a class holds whole labels, as in `[a|x-a|z]`; write the symbol as `\\[`";
            return Err(scanner.error(start, message));
        }
        let read = self.side(&draft.input, scanner)?;
        let is_pair = scanner.take("|");
        if !is_pair && read.is_empty() {
            return Ok(Default::default());
        }
        let expects_pair = has_output.unwrap_or(*self.are_pairs.get_or_insert(is_pair));
        match (is_pair, expects_pair) {
            (true, true) => Ok((read, self.side(&draft.output, scanner)?)),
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
    // Only weights nest, since they may be weighted themselves.
    let (mut escaped, mut depth) = (false, 1);
    let (end, _) = rest.char_indices().take(LOOKAHEAD).find(|&(_, c)| {
        if !escaped {
            depth += i32::from(c == '<' && c == open) - i32::from(c == close);
        }
        escaped = c == '\\' && !escaped;
        depth == 0
    })?;
    if rest[end + 1..].trim_start().starts_with('|') {
        return None;
    }
    scanner.at += end + 2;
    Some(&rest[..end])
}
