//! One side of a label under a context, by Vcsn's rules: each character is a letter, and a longer
//! letter is in quotes, as in `a'up'b`.

use crate::formats::import::spaces::without_space;
use crate::formats::import::tape::{Spelling, Tape};
use crate::formats::line::LineError;
use crate::formats::scanner::Scanner;
use crate::support::text::nfc;

/// The letters up to `|` or `,`, with spaces between.
///
/// A file that quotes no letter may have long ones bare, with spaces between: `go|up -1`.
pub(super) fn word(
    scanner: &mut Scanner<'_>,
    tape: &Tape,
    file_quotes: bool,
) -> Result<String, LineError> {
    let mut word = String::new();
    let mut push = |letter: &str| word.extend([&*without_space(letter), " "]);
    while !scanner.is_done() && !matches!(scanner.peek(), Some('|' | ',')) {
        if let Some((letter, after)) = quoted(scanner, tape, true) {
            push(&letter);
            *scanner = after;
            continue;
        }
        let run = bare_run(scanner, tape)?;
        let run = nfc(&run);
        let letters = || run.split_inclusive(|_| true);
        let is_one_letter = match tape.declared {
            None => tape.spelling == Spelling::Symbols && !file_quotes,
            // What is no word of letters is left whole, for the error that names it.
            Some(_) => !letters().all(|c| tape.declares(c)) || !file_quotes && tape.declares(&run),
        };
        match is_one_letter {
            true => push(&run),
            false => letters().for_each(&mut push),
        }
    }
    Ok(word.trim().into())
}

/// The letter in the quotes that come next, and the place after them. A quote that is never closed
/// is an ordinary character, and so is one inside a run, as in `a'`, unless it opens a letter.
fn quoted<'a>(
    scanner: &Scanner<'a>,
    tape: &Tape,
    starts_run: bool,
) -> Option<(String, Scanner<'a>)> {
    match scanner.peek()? {
        '\'' => {}
        '"' if starts_run && !tape.declares("\"") => {}
        _ => return None,
    }
    let mut after = scanner.clone();
    let letter = after.quotation().ok()?;
    let is_letter = match tape.declared {
        Some(_) => tape.declares(&letter),
        None => tape.spelling == Spelling::Symbols && !letter.contains(['|', ',']),
    };
    (starts_run || is_letter).then_some((letter, after))
}

/// Characters up to a space, a separator or a quoted letter.
fn bare_run(scanner: &mut Scanner<'_>, tape: &Tape) -> Result<String, LineError> {
    let (mut run, start) = (String::new(), scanner.at);
    while let Some(c) = scanner.peek()
        && !(c.is_whitespace() || matches!(c, '|' | ',') || scanner.rest().starts_with("//"))
        && (scanner.at == start || quoted(scanner, tape, false).is_none())
    {
        match scanner
            .rest()
            .strip_prefix('\\')
            .and_then(|rest| rest.chars().next())
        {
            Some('e') => scanner.at += 2,
            Some(c) if c.is_ascii_alphanumeric() && !"nrtux".contains(c) => {
                let message = format!(
                    "`\\{c}` is no escape of Vcsn's; if these labels are LaTeX, save the automaton as daut"
                );
                return Err(scanner.error(scanner.at, message));
            }
            _ => run.push(scanner.bare_character()?),
        }
    }
    Ok(run)
}
