//! Vcsn: the labels of daut, `<2>a|xy, [b|x-b|z]`, under the graph's `vcsn_context`.
//!
//! A drawing without a context is by hand, and gets the defaults of one.

use crate::formats::diagnostic::Read;
use crate::formats::import::daut::{Context, Labels};
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::reading::{Reading, Start, pair};
use crate::formats::import::draft::Draft;
use crate::formats::line;
use crate::formats::scanner::Scanner;

pub(in crate::formats::import::dot) fn drew(drawing: &Drawing<'_>) -> bool {
    drawing.graph.attribute("vcsn_context").is_some()
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    let unescaped = |text: &str| text.replace("\\\\", "\\");
    let mut labels = Labels::default();
    if let Some(token) = drawing.graph.attribute("vcsn_context") {
        let context = Context::read(&unescaped(&token.value()), draft);
        labels.context = Some(context.map_err(|cause| draft.fault(token.0, cause))?);
        labels.has_quoted_symbol = drawing
            .labels
            .iter()
            .any(|label| label.value.contains('\''));
    }
    let mut reading = Reading::new();
    for label in &drawing.labels {
        let lines = match &labels.context {
            None if label.lines().next().is_some() => label.lines().collect(),
            _ => vec![&*label.value],
        };
        let mut pairs = Vec::new();
        for line in lines.into_iter().map(unescaped) {
            let mut scanner = Scanner::new(&line);
            let found = labels.read(draft, &label.place[..0], &mut scanner)?;
            pairs.extend(
                found
                    .into_iter()
                    .map(|(_, (read, write))| pair(read, write)),
            );
            line::finish(&mut scanner).map_err(|error| draft.fault(label.place, error))?;
        }
        reading
            .push(pairs)
            .map_err(|cause| draft.fault(label.place, cause))?;
    }
    if labels.context.is_some() {
        reading = reading.with_start(Start::None).with_drawn_finals_only();
    }
    reading.vcsn_labels = Some(labels);
    Ok(reading)
}
