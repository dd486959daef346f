//! Vcsn's classes of labels: `[abc]`, `[a|x-b|z]`, `[^a]`.

use std::collections::BTreeSet;

use super::Context;
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::too_many;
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
        let size = input.len() * output.map_or(1, Alphabet::len);
        *work += size.saturating_mul(ranges.len() + 1);
        if size > MAX_TRANSITIONS || *work > MAX_WORK {
            return Err(too_many("comparisons to expand its classes", MAX_WORK));
        }
        let is_in = |label: (&str, &str)| {
            let mut bounds = ranges
                .iter()
                .map(|range| [range.start(), range.end()].map(|end| (&*end.0, &*end.1)));
            bounds.any(|[first, last]| first <= label && label <= last) != is_negated
        };
        for read in input.names() {
            let writes = output
                .iter()
                .flat_map(|output| output.names())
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

fn letters(tape: &Tape) -> Result<&Alphabet, &str> {
    tape.declared.as_ref().ok_or(
        "this class is a wildcard, which needs an alphabet; give it in the context, or with --input-alphabet and --output-alphabet",
    )
}
