//! One line of the editor, which is also one line of a daut file.
//!
//! ```text
//! 1 -> 2 1|10, 0|λ       two transitions; the arrow may be left out
//! a -> "b c" go|up -1    odd names are quoted, and long symbols have spaces between them
//! $ -> 1                 an initial state
//! 1 -> $                 an accepting state
//! 3                      a state    // and a comment
//! ```

use std::borrow::Cow;

pub(crate) use super::scanner::{LineError, Text};
use super::scanner::{Scanner, escape};
use crate::machine::{Transducer, Transition};

/// What a line says. Its texts are raw: no name has been looked up.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Line {
    /// Only spaces or a comment.
    Blank,
    State(Text),
    Initial(Text),
    Accepting(Text),
    /// There is at least one label.
    Transitions {
        from: Text,
        to: Text,
        labels: Vec<Label>,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    /// One symbol: not empty, and without spaces.
    pub read: Text,
    /// A word for `Alphabet::word`, perhaps empty. `\e` is already gone; `λ` and `ε` are not.
    pub write: Text,
}

/// Reads one line as the editor takes it.
pub(crate) fn parse_line(text: &str) -> Result<Line, LineError> {
    let mut scanner = Scanner::new(text);
    let mut line = states(&mut scanner)?;
    if let Line::Transitions { labels, .. } = &mut line {
        labels.push(label(&mut scanner)?);
        while scanner.take(",") && !scanner.is_done() {
            labels.push(label(&mut scanner)?);
        }
    }
    finish(&mut scanner)?;
    Ok(line)
}

/// Reads a line up to its labels, which are left empty.
pub(super) fn states(scanner: &mut Scanner<'_>) -> Result<Line, LineError> {
    if scanner.is_done() {
        return Ok(Line::Blank);
    }
    let start = scanner.at;
    let from = scanner.state()?;
    let has_arrow = scanner.take("->") || scanner.take("→");
    let to = if !has_arrow && scanner.is_done() {
        if let Some(state) = from {
            return Ok(Line::State(state));
        }
        None
    } else {
        scanner.state()?
    };
    match (from, to) {
        (Some(from), Some(to)) => Ok(Line::Transitions {
            from,
            to,
            labels: Vec::new(),
        }),
        (None, Some(state)) => Ok(Line::Initial(state)),
        (Some(state), None) => Ok(Line::Accepting(state)),
        (None, None) => Err(scanner.error(
            start,
            "`$` needs a state: `$ -> 1` makes 1 initial, and `1 -> $` makes it accept",
        )),
    }
}

fn label(scanner: &mut Scanner<'_>) -> Result<Label, LineError> {
    let read = scanner.word(&['|', ','])?;
    let blame = |message: &str| LineError {
        message: message.into(),
        span: read.span.clone(),
    };
    if !scanner.take("|") {
        return Err(blame(
            "expected a label `input|output`, as in `1|10`, or `1|` to write nothing",
        ));
    }
    if read.text.is_empty() || read.text.contains(' ') {
        return Err(blame("a transition reads exactly one symbol"));
    }
    let write = scanner.word(&['|', ','])?;
    Ok(Label { read, write })
}

/// An error unless the line is over.
pub(super) fn finish(scanner: &mut Scanner<'_>) -> Result<(), LineError> {
    if scanner.is_done() {
        return Ok(());
    }
    let message = match scanner.peek() {
        Some('|') => {
            "a label has one `|`; put a comma between labels, and write the symbol as `\\|`"
        }
        _ => "expected the end of the line",
    };
    Err(scanner.error(scanner.at, message))
}

/// A state's name as a line spells it: in quotes when it is odd.
pub(crate) fn print_state(name: &str) -> Cow<'_, str> {
    let is_plain = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.' | '-');
    if !name.is_empty() && name.chars().all(is_plain) {
        return Cow::Borrowed(name);
    }
    Cow::Owned(format!("\"{}\"", escape(name, "\"")))
}

/// A symbol, or a word that its alphabet has spelled, as a label spells it.
pub(crate) fn print_word(word: &str) -> String {
    escape(word, "|,#'\"<>[]").replace("//", "\\/\\/")
}

/// The line that [`parse_line`] reads back as this transition. It is safe to show on a terminal.
pub(crate) fn print_transition(machine: &Transducer, transition: &Transition) -> String {
    print_with(machine, transition, &machine.output().show(&[]))
}

/// [`print_transition`], with this spelling of the empty word.
pub(super) fn print_with(machine: &Transducer, transition: &Transition, empty: &str) -> String {
    let write = match transition.write() {
        [] => empty.into(),
        word => print_word(&machine.output().spell(word)),
    };
    format!(
        "{} -> {} {}|{write}",
        print_state(machine.name(transition.from)),
        print_state(machine.name(transition.to)),
        print_word(machine.input().name(transition.read)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::machine::Alphabet;

    fn parts(text: &str) -> Vec<String> {
        match parse_line(text).unwrap() {
            Line::Blank => vec![],
            Line::State(state) => vec![state.text],
            Line::Initial(state) => vec!["initial".into(), state.text],
            Line::Accepting(state) => vec!["accepting".into(), state.text],
            Line::Transitions { from, to, labels } => {
                let words = labels.into_iter().flat_map(|l| [l.read, l.write]);
                let texts = [from, to].into_iter().chain(words);
                texts.map(|part| part.text).collect()
            }
        }
    }

    #[test]
    fn every_kind_of_line_is_read() {
        assert_eq!(parts("1 -> 2 1|10"), ["1", "2", "1", "10"]);
        assert_eq!(parts("1->2 0|\\e,1| // x"), ["1", "2", "0", "", "1", ""]);
        assert_eq!(parts("a b go | up  -1 # x"), ["a", "b", "go", "up -1"]);
        assert_eq!(parts("\"$\" → \"b c\" #|#"), ["$", "b c", "#", "#"]);
        assert_eq!(parts("1 1 'a,b'|'up''up'"), ["1", "1", "a,b", "up up"]);
        assert_eq!(parts("$ -> 1"), ["initial", "1"]);
        assert_eq!(parts("1->$"), ["accepting", "1"]);
        assert_eq!(parts(" q' "), ["q'"]);
        assert!(parts("  # nothing").is_empty());
    }

    #[test]
    fn a_mistake_is_blamed_on_its_bytes() {
        for (text, span, message) in [
            ("1 -> 2", 6..6, "expected a label"),
            ("1 -> 2 10", 7..9, "expected a label"),
            ("1 -> 0|1", 5..6, "expected a state"),
            ("1 ->", 4..4, "expected a state"),
            ("é -> 2 a b|c", 8..11, "a transition reads exactly one"),
            ("1 -> 2 0|1 1|0", 12..13, "a label has one `|`"),
            ("1 -> \"2 0|1", 5..11, "this quote is never closed"),
            ("1 -> 2 0|\\", 9..10, "this escape is not whole"),
            ("$ -> $", 0..6, "`$` needs a state"),
            ("$ -> 1 0|1", 7..8, "expected the end"),
        ] {
            let error = parse_line(text).unwrap_err();
            assert!(error.message.starts_with(message), "{text}: {error}");
            assert_eq!(error.span, span, "{text}");
        }
    }

    #[test]
    fn odd_names_print_so_that_they_read_back() {
        let symbols = ["|", ",", "\\e", "λ", "#", "///", "'", "\"", "\u{1b}", "$"];
        let alphabet = Alphabet::new(symbols).unwrap();
        for state in ["", "$", "a b", "->", "\"\\", "\n", "#", "a//b", "-"] {
            for symbol in symbols {
                let mut machine = Transducer::new(alphabet.clone(), alphabet.clone());
                let word = format!("{symbol} {symbol}");
                machine.add_transition(state, symbol, &word, state).unwrap();
                let line = print_transition(&machine, &machine.transitions()[0]);
                assert_eq!(parts(&line), [state, state, symbol, &word], "{line}");
            }
        }
    }
}
