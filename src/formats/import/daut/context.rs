//! Vcsn's context, such as `lat<lal_char(01), law_char>, b`: the tapes and their letters.

use crate::formats::import::draft::Draft;
use crate::formats::import::tape::{Spelling, without_space};
use crate::formats::line::LineError;
use crate::formats::scanner::Scanner;
use crate::machine::Alphabet;
use crate::machine::transducer::MAX_TRANSITIONS;

/// The words that start a tape.
const LABEL_SETS: [&str; 5] = ["lal", "lan", "law", "letterset", "wordset"];

#[derive(Debug)]
pub(in crate::formats::import) struct Context {
    pub has_output: bool,
}

#[derive(Clone, Default)]
struct Letters {
    are_strings: bool,
    declared: Option<Alphabet>,
}

/// What follows `context =`, when the line gives one.
pub(in crate::formats::import) fn context_value(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let keys = ["context", "ctx", "vcsn_context"];
    let rest = keys.iter().find_map(|key| line.strip_prefix(key))?;
    Some(rest.trim_start().strip_prefix('=')?.trim())
}

impl Context {
    /// Reads a context, and tells the draft's tapes what it says of them.
    pub fn read(value: &str, draft: &mut Draft<'_>) -> Result<Self, String> {
        let tapes = if value.starts_with('"') {
            let value = Scanner::new(value).quotation();
            value.and_then(|value| tapes(&value))
        } else {
            tapes(value)
        };
        let (input, output) = match &tapes.map_err(|error| error.message)?[..] {
            [only] => (only.clone(), None),
            [input, output] => (input.clone(), Some(output.clone())),
            _ => {
                return Err("a context needs one or two tapes of letters or words, as in `lat<lal_char, law_char>, b`; project or convert the automaton in Vcsn".into());
            }
        };
        let has_output = output.is_some();
        let output = output.unwrap_or_else(|| input.clone());
        for (tape, letters) in [(&mut draft.input, input), (&mut draft.output, output)] {
            tape.spelling = match letters.are_strings {
                true => Spelling::Symbols,
                false => Spelling::Characters,
            };
            if let Some(alphabet) = letters.declared {
                tape.declare(alphabet);
            }
        }
        Ok(Self { has_output })
    }
}

/// The tapes, up to the comma before the weights. A third is enough to refuse the context.
fn tapes(value: &str) -> Result<Vec<Letters>, LineError> {
    let mut scanner = Scanner::new(value);
    let (mut tapes, mut depth) = (Vec::<Letters>::new(), 0_usize);
    while let Some(c) = scanner.peek().filter(|_| tapes.len() < 3) {
        let rest = scanner.rest();
        let word = &rest[..rest
            .find(|c: char| !c.is_alphabetic())
            .unwrap_or(rest.len())];
        scanner.at += word.len().max(c.len_utf8());
        match (c, tapes.last_mut()) {
            _ if LABEL_SETS.contains(&word) => tapes.push(Letters::default()),
            _ if ["expressionset", "ratexpset", "seriesset"].contains(&word) => return Ok(vec![]),
            (_, Some(tape)) if word == "string" => tape.are_strings = true,
            ('(', Some(tape)) => tape.declared = Some(alphabet(&mut scanner, tape.are_strings)?),
            ('<', _) => depth += 1,
            ('>', _) => depth = depth.saturating_sub(1),
            (',', _) if depth == 0 => break,
            _ => {}
        }
    }
    Ok(tapes)
}

/// The letters up to `)`: `abx-z`, or with `are_strings`, `'up''down'`.
fn alphabet(scanner: &mut Scanner<'_>, are_strings: bool) -> Result<Alphabet, LineError> {
    let mut alphabet = Alphabet::default();
    // Ranges may overlap, so the alphabet's size does not bound the work.
    let mut room = MAX_TRANSITIONS;
    let mut add = |symbol: &str, scanner: &Scanner<'_>| {
        let fault = |cause: String| scanner.error(0, cause);
        room = room
            .checked_sub(1)
            .ok_or_else(|| fault("the context has too many letters".into()))?;
        let added = alphabet.add(&without_space(symbol));
        added.map(drop).map_err(|error| fault(error.to_string()))
    };
    while !scanner.take(")") {
        if are_strings && scanner.peek() == Some('\'') {
            add(&scanner.quotation()?, scanner)?;
            continue;
        }
        let first = scanner.character()?;
        let is_range = !scanner.rest().starts_with("-)") && scanner.take("-");
        let last = if is_range {
            scanner.character()?
        } else {
            first
        };
        if last < first {
            return Err(scanner.error(
                0,
                "a range of letters runs backwards; write the letter `-` as `\\-`",
            ));
        }
        for letter in first..=last {
            add(&letter.to_string(), scanner)?;
        }
    }
    Ok(alphabet)
}
