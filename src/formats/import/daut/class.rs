//! Vcsn's classes of labels: `[abc]`, `[a|x-b|z]`, `[^a]`.

use std::collections::BTreeSet;

use super::context::Context;
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::too_many;
use crate::formats::import::spaces::without_space;
use crate::formats::import::tape::Tape;
use crate::formats::line::LineError;
use crate::formats::scanner::Scanner;
use crate::machine::Alphabet;
use crate::machine::transducer::MAX_TRANSITIONS;

/// The most comparisons that the classes of one file may take.
const MAX_WORK: usize = 100_000_000;

/// A letter to read and one to write. Vcsn orders labels as tuples.
type Label = (String, String);

/// The labels of the class with `inside` between its brackets. `work` adds up what they cost.
pub(super) fn labels(
    inside: &str,
    context: Option<&Context>,
    draft: &Draft<'_>,
    work: &mut usize,
) -> Result<BTreeSet<Label>, String> {
    let has_output = context.map_or(inside.contains('|') || inside == "^", |c| c.has_output);
    let mut scanner = Scanner::new(inside);
    let is_negated = scanner.take("^");
    let mut ranges = Vec::new();
    while !scanner.rest().trim().is_empty() {
        let first = label(&mut scanner, has_output).map_err(|error| error.message)?;
        let last = match scanner.take("-") {
            true => label(&mut scanner, has_output).map_err(|error| error.message)?,
            false => first.clone(),
        };
        ranges.push(first..=last);
    }
    let named = ranges.iter().flat_map(|range| [range.start(), range.end()]);
    let mut labels: BTreeSet<Label> = named.filter(|_| !is_negated).cloned().collect();
    if is_negated || ranges.iter().any(|range| range.start() != range.end()) {
        let input = letters(&draft.input)?;
        let output = has_output.then(|| letters(&draft.output)).transpose()?;
        // Over several tapes, a nullable one may stand still while another moves.
        let empty = |tape: usize| {
            let is_nullable = context.is_some_and(|context| context.letters[tape].are_nullable);
            (has_output && is_nullable).then_some("")
        };
        let size = (input.len() + 1).saturating_mul(output.map_or(1, |output| output.len() + 1));
        *work += size.saturating_mul(ranges.len() + 1);
        if size > MAX_TRANSITIONS || *work > MAX_WORK {
            return Err(too_many("comparisons to expand its classes", MAX_WORK));
        }
        let is_in = |label: (&str, &str)| {
            let mut bounds = ranges
                .iter()
                .map(|range| [range.start(), range.end()].map(|end| (rank(&end.0), rank(&end.1))));
            let label = (rank(label.0), rank(label.1));
            bounds.any(|[first, last]| first <= label && label <= last) != is_negated
        };
        for read in input.names().chain(empty(0)) {
            let writes = output
                .iter()
                .flat_map(|output| output.names())
                .chain(empty(1).filter(|_| !read.is_empty()))
                .chain(output.is_none().then_some(read));
            labels.extend(
                writes
                    .filter(|&write| is_in((read, write)))
                    .map(|write| (read.into(), write.into())),
            );
        }
    }
    if labels.is_empty() {
        return Err("this class has no label; remove the transition".into());
    }
    Ok(labels)
}

/// A letter as Vcsn sorts it: the sign that stands for a space has the space's place.
fn rank(letter: &str) -> &str {
    if letter == "␣" { " " } else { letter }
}

/// `a`, or with an output `a|x`, `(a|x)` or `(a,x)`.
fn label(scanner: &mut Scanner<'_>, has_output: bool) -> Result<Label, LineError> {
    let letter = |scanner: &mut Scanner<'_>| {
        let letter = match scanner.take("\\e") {
            true => String::new(),
            false if scanner.peek() == Some('\'') => scanner.quotation()?,
            false => scanner.character()?.into(),
        };
        Ok(without_space(&letter).into_owned())
    };
    scanner.skip_space();
    let is_bracketed = has_output && !scanner.rest().starts_with("(|") && scanner.take("(");
    let read: String = letter(scanner)?;
    if !has_output {
        return Ok((read.clone(), read));
    }
    let malformed =
        |scanner: &Scanner<'_>| scanner.error(0, "expected labels `input|output` in this class");
    if !scanner.take("|") && !scanner.take(",") {
        return Err(malformed(scanner));
    }
    let write = letter(scanner)?;
    if is_bracketed && !scanner.take(")") {
        return Err(malformed(scanner));
    }
    Ok((read, write))
}

fn letters(tape: &Tape) -> Result<&Alphabet, &str> {
    tape.declared.as_ref().ok_or(
        "this class is a wildcard, which needs an alphabet; give it in the context, or with --input-alphabet and --output-alphabet",
    )
}
