//! Yosys's errors and warnings, at their places in the user's files.

use super::design::Design;
use super::script::source_line;
use super::yosys::Transcript;
use crate::formats::diagnostic::ReadError;

const SHOWN_WARNINGS: usize = 5;
/// Warnings about what is read rightly, or is refused by name where it matters.
const ROUTINE: [&str; 5] = [
    "with list of registers",
    "Complex async reset",
    "Async reset value",
    "<<BOREL_TOP",
    "limited support for tri-state",
];

/// Why yosys stopped.
pub(super) struct Failure {
    /// The line of the assembled source, where there is one.
    pub line: Option<usize>,
    pub error: ReadError,
}

pub(super) fn failure(design: &Design, transcript: &Transcript) -> Failure {
    let find = |text: &'_ str, mark| {
        let (place, cause) = text.lines().find_map(|line| line.split_once(mark))?;
        Some((place.to_owned(), cause.to_owned()))
    };
    // In some versions `read_slang` gives its reasons in the log.
    let found = find(&transcript.output, ": error: ").or(find(&transcript.errors, "ERROR: "));
    let last = transcript.errors.lines().next_back();
    let (place, cause) = found.unwrap_or((
        String::new(),
        last.unwrap_or("it stopped with no message").into(),
    ));
    let (line, place) = match source_line(&place) {
        Some((line, _)) => (Some(line), ""),
        None if place.contains("<<BOREL_TOP") => (None, ""),
        None => (source_line(&cause).map(|it| it.0), &*place),
    };
    let line = line.filter(|&line| line > 0);
    let cause = format!("yosys: {}", plain(design, &format!("{place}{cause}")));
    let error = design.assembly.fault(design.own, line.unwrap_or(0), &cause);
    Failure { line, error }
}

/// The modules that slang stopped for want of.
pub(super) fn unknown_modules(transcript: &Transcript) -> Vec<&str> {
    let logs = [&transcript.output, &transcript.errors].into_iter();
    let errors = logs.flat_map(|log| log.split(": unknown module '").skip(1));
    let mut names = Vec::from_iter(errors.filter_map(|rest| rest.split('\'').next()));
    names.sort_unstable();
    names.dedup();
    names
}

pub(super) fn warnings(design: &Design, transcript: &Transcript) -> Vec<String> {
    let warnings = transcript.errors.lines().filter_map(|line| {
        let (place, warning) = line.split_once("Warning: ")?;
        let is_routine = ROUTINE.iter().any(|routine| line.contains(routine));
        (!is_routine).then(|| {
            format!(
                "yosys warns: {}",
                plain(design, &format!("{place}{warning}"))
            )
        })
    });
    warnings.take(SHOWN_WARNINGS).collect()
}

/// A message without yosys's own spelling of names and of places.
fn plain(design: &Design, message: &str) -> String {
    let (mut text, mut rest) = (String::new(), message);
    while let Some((line, span)) = source_line(rest) {
        let place = design.assembly.place(line);
        text.extend([
            &rest[..span.start],
            place.as_deref().unwrap_or("the source"),
        ]);
        rest = &rest[span.end..];
    }
    (text + rest)
        .replace("`\\", "`")
        .chars()
        .take(400)
        .collect()
}
