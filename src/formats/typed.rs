//! The other ways in which people type a transition. A daut file has none of them.
//!
//! ```text
//! 1 -> 2 0,1|0        one transition for each letter before the bar
//! 1 -> 2 0/1          a slash or a colon for the bar
//! 1 -0|1-> 2 -1|-> 3  labels inside arrows, as in a printed run
//! 1 -> 1 *            short for `*|*`
//! ```

use super::line::{Label, Line, LineError, Text, finish, parse_line, states};
use super::scanner::Scanner;

/// Stands for every letter that is read, and for that letter where it is written.
pub(crate) const WILDCARD: &str = "*";

const SEPARATORS: [char; 3] = ['|', '/', ':'];
const ARROWS: [&str; 2] = ["->", "→"];

/// What a typed line says.
pub(crate) fn parse_typed(text: &str) -> Result<Vec<Line>, LineError> {
    let mut fault = match parse_line(text) {
        // With the arrow left out, `1 -0, 1|1-> 2` would lead to a state `-0,`.
        Ok(Line::Transitions { from, to, .. })
            if text[from.span.end..to.span.start].trim().is_empty()
                && to.text.starts_with('-')
                && ARROWS
                    .iter()
                    .any(|arrow| text[to.span.end..].contains(arrow)) =>
        {
            return inside_arrows(text, '|');
        }
        Ok(line) => return Ok(vec![unmarked(line, text)]),
        Err(fault) => fault,
    };
    let mut separators: Vec<char> = SEPARATORS
        .into_iter()
        .filter(|&it| text.contains(it))
        .collect();
    // A bar that is there is meant as one, so that a slip before it is not read as something else.
    if separators.is_empty()
        || text
            .split("//")
            .next()
            .is_some_and(|code| code.contains('|'))
    {
        separators = vec!['|'];
    }
    for separator in separators {
        for read in [after_states, inside_arrows] {
            match read(text, separator) {
                Ok(lines) => return Ok(lines),
                // The reading that gets furthest is likeliest to be the one that was meant.
                Err(other) if other.span.start > fault.span.start => fault = other,
                Err(_) => {}
            }
        }
    }
    Err(fault)
}

/// Drops the marks that a line copied from the editor's pane has around its first state.
fn unmarked(mut line: Line, text: &str) -> Line {
    if let Line::Transitions { from, .. } = &mut line {
        let name = from.text.trim_start_matches('▶').trim_end_matches('●');
        if !name.is_empty() && !text[from.span.clone()].starts_with('"') {
            from.text = name.into();
        }
    }
    line
}

fn after_states(text: &str, separator: char) -> Result<Vec<Line>, LineError> {
    let mut scanner = Scanner::new(text);
    let mut line = states(&mut scanner)?;
    if let Line::Transitions { labels, .. } = &mut line {
        *labels = read_labels(&mut scanner, separator)?;
    }
    finish(&mut scanner)?;
    Ok(vec![unmarked(line, text)])
}

fn inside_arrows(text: &str, separator: char) -> Result<Vec<Line>, LineError> {
    let (mut from, mut at) = state_before_arrow(text, 0)?;
    let mut lines = Vec::new();
    loop {
        let mut scanner = Scanner::new(text);
        scanner.at = at;
        if !lines.is_empty() && scanner.is_done() {
            return Ok(lines);
        }
        let is_open = scanner.take("-") && scanner.peek() != Some('>');
        let close = |arrow: &str| Some((scanner.at + scanner.rest().find(arrow)?, arrow.len()));
        let Some((end, length)) = ARROWS
            .into_iter()
            .filter_map(close)
            .min()
            .filter(|_| is_open)
        else {
            let blamed = if lines.is_empty() { 0 } else { at };
            return Err(scanner.error(blamed, "expected an arrow, as in `1 -0|1-> 2`"));
        };
        let mut inner = Scanner::new(&text[..end]);
        inner.at = scanner.at;
        let labels = read_labels(&mut inner, separator)?;
        finish(&mut inner)?;
        let (to, after) = state_before_arrow(text, end + length)?;
        lines.push(Line::Transitions {
            from: std::mem::replace(&mut from, to.clone()),
            to,
            labels,
        });
        at = after;
    }
}

/// The state at `start`, and where it ends. With no space before its arrow, it ends at a `-`.
fn state_before_arrow(text: &str, start: usize) -> Result<(Text, usize), LineError> {
    let rest = text[start..].trim_start();
    let word = rest.split_whitespace().next().unwrap_or_default();
    let is_joined = !word.starts_with('"') && ARROWS.iter().any(|arrow| word.contains(arrow));
    let dash = word.match_indices('-').find(|&(at, _)| is_joined && at > 0);
    let end = dash.map_or(text.len(), |(at, _)| text.len() - rest.len() + at);
    let mut scanner = Scanner::new(&text[..end]);
    scanner.at = start;
    match scanner.state()? {
        Some(state) => Ok((state, scanner.at)),
        None => Err(scanner.error(start, "`$` takes no label")),
    }
}

fn read_labels(scanner: &mut Scanner<'_>, separator: char) -> Result<Vec<Label>, LineError> {
    let (mut labels, mut reads, stops) = (Vec::new(), Vec::new(), [separator, ',']);
    loop {
        let read = scanner.word(&stops)?;
        let blame = |message: String| LineError {
            message,
            span: read.span.clone(),
        };
        let has_output = scanner.take(separator.encode_utf8(&mut [0; 4]));
        let is_listed = !has_output && scanner.peek() == Some(',');
        if !(has_output || is_listed || read.text == WILDCARD) {
            return Err(blame(format!(
                "expected a label `input{separator}output`, as in `1{separator}10`"
            )));
        }
        if read.text.is_empty() || read.text.contains(' ') {
            return Err(blame("a transition reads exactly one symbol".into()));
        }
        reads.push(read.clone());
        if !is_listed {
            let write = if has_output {
                scanner.word(&stops)?
            } else {
                read
            };
            labels.extend(reads.drain(..).map(|read| Label {
                read,
                write: write.clone(),
            }));
        }
        if !scanner.take(",") || scanner.is_done() && reads.is_empty() {
            return Ok(labels);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        let spell = |line: Line| match line {
            Line::Transitions { from, to, labels } => {
                let label = |it: &Label| {
                    format!(
                        "{}>{} {}|{}",
                        from.text, to.text, it.read.text, it.write.text
                    )
                };
                labels.iter().map(label).collect()
            }
            other => vec![format!("{other:?}")],
        };
        match parse_typed(text) {
            Ok(lines) => lines
                .into_iter()
                .flat_map(spell)
                .collect::<Vec<_>>()
                .join("; "),
            Err(error) => format!("{} at {}", error.message, &text[error.span]),
        }
    }

    #[test]
    fn what_people_type_is_taken() {
        for (text, meaning) in [
            ("1 -> 2 0,1|0", "1>2 0|0; 1>2 1|0"),
            ("1 2 a|x, b, c|", "1>2 a|x; 1>2 b|; 1>2 c|"),
            ("1 -> 2 0/1, 1/ // a|b", "1>2 0|1; 1>2 1|"),
            ("1 -> 2 0,1:10", "1>2 0|10; 1>2 1|10"),
            ("1 -> 2 /|1/2", "1>2 /|1/2"),
            ("1 -0|1-> 2", "1>2 0|1"),
            ("1 -0, 1|1-> 2", "1>2 0|1; 1>2 1|1"),
            ("a-b --1|--> c-d", "a-b>c-d -1|-"),
            ("1-0,1/λ->2", "1>2 0|λ; 1>2 1|λ"),
            ("\"a b\" -0|1→ 2 -1|→ 3", "a b>2 0|1; 2>3 1|"),
            ("q -> q *", "q>q *|*"),
            ("▶1● → 2  1|10", "1>2 1|10"),
        ] {
            assert_eq!(read(text), meaning, "{text}");
        }
    }

    #[test]
    fn a_mistake_is_blamed_in_the_notation_that_was_meant() {
        for (text, start, end) in [
            ("1 -> 2 10", "expected a label `input|output`", "at 10"),
            ("1 -> 2 0/1, 1", "expected a label `input/output`", "at 1"),
            ("1 -> 2 0/1, 1|0,", "", "1>2 1|0"),
            ("1 -> 2 0,1", "expected a label", "at 1"),
            ("1 -> 2 0,", "expected a label", "at "),
            ("1 -0|1->", "expected a state", "at "),
            ("1 -0 1|1-> 2", "a transition reads exactly one", "at 0 1"),
        ] {
            let said = read(text);
            assert!(
                said.starts_with(start) && said.ends_with(end),
                "{text}: {said}"
            );
        }
    }
}
