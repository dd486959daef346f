//! Vcsn's classes of labels: `[abc]`, `[a|x-b|z]`, `[^a]`.

use std::collections::BTreeSet;

use super::Context;
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::too_many;
use crate::formats::import::tape::Tape;
use crate::formats::line::LineError;
use crate::formats::scanner::Scanner;

/// The most labels that a class is picked from.
const MAX_LABELS: usize = 1 << 20;

/// A letter to read and one to write. Vcsn orders labels as tuples.
type Label = (String, String);

/// The labels of the class with `inside` between its brackets.
pub(super) fn labels(
    inside: &str,
    context: Option<&Context>,
    draft: &Draft<'_>,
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
        let is_in = |label: &Label| ranges.iter().any(|range| range.contains(label)) != is_negated;
        labels.extend(every_label(draft, has_output)?.into_iter().filter(is_in));
    }
    if labels.is_empty() {
        return Err("this class has no label; remove the transition".into());
    }
    Ok(labels)
}

fn label(scanner: &mut Scanner<'_>, has_output: bool) -> Result<Label, LineError> {
    let letter = |scanner: &mut Scanner<'_>| match scanner.take("\\e") {
        true => Ok(String::new()),
        false if scanner.peek() == Some('\'') => scanner.quotation(),
        false => scanner.character().map(String::from),
    };
    let read = letter(scanner)?;
    if !has_output {
        return Ok((read.clone(), read));
    }
    if !scanner.take("|") {
        return Err(scanner.error(0, "expected labels `input|output` in this class"));
    }
    Ok((read, letter(scanner)?))
}

fn every_label(draft: &Draft<'_>, has_output: bool) -> Result<Vec<Label>, String> {
    fn letters(tape: &Tape) -> Result<impl ExactSizeIterator<Item = &str> + Clone, &str> {
        tape.declared.as_ref().map(|alphabet| alphabet.names()).ok_or(
            "this class is a wildcard, which needs an alphabet; give it in the context, or with --input-alphabet and --output-alphabet",
        )
    }
    let input = letters(&draft.input)?;
    if !has_output {
        return Ok(input.map(|letter| (letter.into(), letter.into())).collect());
    }
    let output = letters(&draft.output)?;
    if input.len().saturating_mul(output.len()) > MAX_LABELS {
        return Err(too_many("labels for a class to range over", MAX_LABELS));
    }
    let pairs = input.flat_map(|read| output.clone().map(move |write| (read.into(), write.into())));
    Ok(pairs.collect())
}
