//! Vcsn's context, such as `lat<lal_char(01), law_char>, b`: the tapes and their letters.

use crate::formats::import::draft::Draft;
use crate::formats::import::spaces::without_space;
use crate::formats::import::tape::Spelling;
use crate::formats::line::LineError;
use crate::formats::scanner::Scanner;
use crate::machine::Alphabet;
use crate::machine::transducer::MAX_TRANSITIONS;

/// The words that start a tape.
const LABEL_SETS: [&str; 5] = ["lal", "lan", "law", "letterset", "wordset"];

/// The weights whose zero, which stands for no transition, is infinity.
const TROPICAL: [&str; 4] = ["zmin", "nmin", "rmin", "log"];

#[derive(Debug)]
pub(in crate::formats::import) struct Context {
    pub has_output: bool,
    /// Of the input and of the output.
    pub letters: [Letters; 2],
    weights: String,
}

/// What the letters of a tape are.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::formats::import) struct Letters {
    pub are_strings: bool,
    /// Whether the empty word is among them, in the classes of a transducer.
    pub are_nullable: bool,
}

type Tape = (Letters, Option<Alphabet>);

/// Whether a weight is the zero of its set. Without a context, the weights are Boolean.
pub(super) fn is_zero(weight: &str, context: Option<&Context>) -> bool {
    let numerator = weight.split('/').next().unwrap_or_default();
    match context.map_or("b", |context| &context.weights) {
        "b" | "f2" | "z" | "q" | "qmp" | "r" => numerator.trim().parse() == Ok(0.0),
        set if TROPICAL.contains(&set) => weight.trim() == "oo",
        _ => weight.trim() == "\\z",
    }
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
        let (tapes, weights) = tapes.map_err(|error| error.message)?;
        let (input, output) = match &tapes[..] {
            [only] => (only.clone(), None),
            [input, output] => (input.clone(), Some(output.clone())),
            _ => {
                return Err("a context needs one or two tapes of letters or words, as in `lat<lal_char, law_char>, b`; project or convert the automaton in Vcsn".into());
            }
        };
        let has_output = output.is_some();
        let output = output.unwrap_or_else(|| input.clone());
        let letters = [input.0, output.0];
        for (tape, (letters, declared)) in [(&mut draft.input, input), (&mut draft.output, output)]
        {
            tape.spelling = match letters.are_strings {
                true => Spelling::Symbols,
                false => Spelling::Characters,
            };
            if let Some(alphabet) = declared {
                tape.declare(alphabet);
            }
        }
        Ok(Self {
            has_output,
            letters,
            weights,
        })
    }
}

/// The tapes, and the name of the weights after them. A third tape is enough to refuse the context.
fn tapes(value: &str) -> Result<(Vec<Tape>, String), LineError> {
    let mut scanner = Scanner::new(value);
    let (mut tapes, mut depth) = (Vec::<Tape>::new(), 0_usize);
    let mut previous = "";
    while let Some(c) = scanner.peek().filter(|_| tapes.len() < 3) {
        let word = first_word(scanner.rest());
        scanner.at += word.len().max(c.len_utf8());
        match (c, tapes.last_mut()) {
            _ if LABEL_SETS.contains(&word) => {
                let are_nullable = word == "lan"
                    || previous == "nullableset" && ["lal", "letterset"].contains(&word);
                tapes.push((
                    Letters {
                        are_nullable,
                        are_strings: false,
                    },
                    None,
                ));
            }
            _ if ["expressionset", "ratexpset", "seriesset"].contains(&word) => {
                return Ok(Default::default());
            }
            (_, Some((letters, _))) if word == "string" => letters.are_strings = true,
            ('(', Some((letters, declared))) => {
                // Vcsn itself writes `char_letters(…)`, where a space is a letter and comes first.
                let has_space = previous == "letters" && scanner.peek() == Some(' ');
                *declared = Some(alphabet(&mut scanner, letters.are_strings, has_space)?);
            }
            ('<', _) => depth += 1,
            ('>', _) => depth = depth.saturating_sub(1),
            (',', _) if depth == 0 => break,
            _ => {}
        }
        previous = if word.is_empty() { previous } else { word };
    }
    let weights = scanner.rest().trim_start();
    let end = weights.find(|c: char| !c.is_alphanumeric());
    Ok((tapes, weights[..end.unwrap_or(weights.len())].into()))
}

fn first_word(text: &str) -> &str {
    &text[..text
        .find(|c: char| !c.is_alphabetic())
        .unwrap_or(text.len())]
}

/// The letters up to `)`: `abx-z`, or with `are_strings`, `'up''down'`.
fn alphabet(
    scanner: &mut Scanner<'_>,
    are_strings: bool,
    has_space: bool,
) -> Result<Alphabet, LineError> {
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
    if has_space {
        add(" ", scanner)?;
    }
    while !scanner.take(")") {
        let is_quoted = are_strings || scanner.rest().chars().nth(2) == Some('\'');
        if is_quoted && scanner.peek() == Some('\'') {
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
