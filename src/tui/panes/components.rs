//! The strongly connected components, their spectral radii, and why each counts or not.

use super::common::{NO_MATCH, mark_selected, note_search, place_among};
use crate::analysis::ComponentVerdict;
use crate::explain::Part;
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::inspect::{Findings, Standing};
use crate::workbench::view::Pane;

/// Under the list, for the selected component.
const REASON_ROWS: usize = 3;

/// The findings to list, and whether they are current.
fn listed(workbench: &Workbench) -> Option<(&Findings, bool)> {
    match workbench.inspector.results.standing() {
        Standing::Current(findings) => Some((findings, true)),
        Standing::Computing(_, old) => Some((old?, false)),
        Standing::Failed(_) => None,
    }
}

pub(in crate::tui) fn height(workbench: &Workbench) -> usize {
    let count = listed(workbench).map_or(0, |(findings, _)| {
        findings.answer.analysis.components().len()
    });
    count.max(1) + REASON_ROWS + 2
}

pub(in crate::tui) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let has_focus = workbench.focus == Pane::Components;
    pane.frame(&[span("Components", Tone::Strong)], has_focus);
    let Some((findings, is_current)) = listed(workbench) else {
        let note = [span("Not known yet.", Tone::Faint)];
        pane.inside().padded().line(0, 0, &note);
        return;
    };
    let (analysis, listing) = (
        &findings.answer.analysis,
        &workbench.inspector.results.components,
    );
    let total = analysis.components().len();
    let (count, selected) = (listing.row_count(total), listing.selected(total));
    let mut inside = pane.inside();
    let room = count.min(inside.height().saturating_sub(REASON_ROWS).max(1));
    for (y, row) in listing.cursor.window(count, room).enumerate() {
        let index = listing.place(row);
        let mut row = inside.rows(y, 1);
        if let Some(part) = findings.answer.part(index) {
            draw_row(&mut row, part);
        }
        if Some(index) == selected {
            mark_selected(&mut row, has_focus);
        }
    }
    let reason = match selected.and_then(|index| findings.answer.part(index)) {
        Some(part) => why(part),
        None if total > 0 => NO_MATCH.into(),
        None if findings.has_verdict() => "None: no state is on an accepting run.".into(),
        None => "None while the machine is ambiguous.".into(),
    };
    (inside.padded()).paragraph(room, &[span(reason, Tone::Faint)], usize::MAX);
    note_search(pane, listing);
    let doubt = workbench.files.doubt(&workbench.document);
    if let Some(mark) = doubt
        .map(|it| it.title())
        .or((!is_current).then_some("outdated"))
    {
        pane.inside().fade();
        pane.footnote(false, &[span(mark, Tone::Changed)]);
    }
    if count > room {
        pane.footnote(
            true,
            &[span(
                place_among(listing.cursor.within(count), count),
                Tone::Faint,
            )],
        );
    }
}

fn why(part: Part) -> String {
    let has_target = !part.component.target().is_uniform();
    let outcome = match part.verdict() {
        ComponentVerdict::Irrelevant => {
            return format!("Irrelevant: {}.", part.reason());
        }
        ComponentVerdict::Preserves if has_target => "meets the target",
        ComponentVerdict::DoesNotPreserve if has_target => "does not meet the target",
        ComponentVerdict::Preserves => "is normal",
        ComponentVerdict::DoesNotPreserve => "is not normal",
        ComponentVerdict::FiniteOutput => "is finite",
        ComponentVerdict::Undecided => "is infinite",
    };
    format!("Relevant: it has radius 1 and an accepting state. Its output {outcome}.")
}

fn draw_row(row: &mut Canvas, part @ Part { component, .. }: Part) {
    let mark: Span = match part.verdict() {
        ComponentVerdict::Preserves => span(" ✓ ", Tone::Good),
        ComponentVerdict::Irrelevant => span(" ○ ", Tone::Faint),
        ComponentVerdict::Undecided => span(" ? ", Tone::Changed),
        _ => span(" ✗ ", Tone::Bad),
    };
    let facts = [span(format!(" ρ {}", part.radius()), Tone::Plain), mark];
    let room = row.width().saturating_sub(row.measure_line(&facts) + 2);
    let name = |most: usize| {
        let names: Vec<&str> = component.states().take(most).collect();
        let rest = if most < component.states().len() {
            ",…"
        } else {
            ""
        };
        format!("{{{}{rest}}}", names.join(","))
    };
    let most = component.states().len().min(room / 2).max(1);
    let fitting = (1..=most)
        .rev()
        .map(name)
        .find(|name| row.measure(name) <= room);
    let name = fitting.unwrap_or_else(|| row.elide(&name(1), room));
    row.put(2, 0, &name, Tone::Plain);
    row.line_at_right(0, &facts);
}
