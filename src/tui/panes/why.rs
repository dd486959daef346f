//! The verdict pane, opened up: the fault in words, and the list of mends.

use super::common::{mark_selected, place_among, progress};
use crate::explain::why::{mend_line, mends_heading};
use crate::explain::{ports, slips};
use crate::support::text::sentence as capitalised;
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::why::Why;

/// The list keeps this many rows however long the explanation is.
const LEAST_ROWS: usize = 3;
const MOST_ROWS: usize = 8;
const SHOWN_SHARES: usize = 4;

/// `verdict` is that of the machine on the screen, which has the selected mend.
fn explanation(canvas: &Canvas, why: &Why, verdict: &[Span]) -> Vec<Vec<Span>> {
    let sentence = |text: &str, tone| canvas.wrap(&[span(format!("{text}."), tone)], 3);
    let told = match why.told() {
        _ if why.selected().is_some() => {
            let lead = [span("With this change: ", Tone::Changed)];
            return canvas.wrap(&[&lead, verdict].concat(), 3);
        }
        None => {
            return vec![vec![span(
                progress("Looking for the reason", why.activities()[0]),
                Tone::Changed,
            )]];
        }
        Some(Err(error)) => {
            return sentence(
                &format!("The reason is out of reach: {error}"),
                Tone::Changed,
            );
        }
        Some(Ok(None)) => {
            let cause =
                slips::ambiguity(why.analysis()).map(|it| sentence(&capitalised(&it), Tone::Plain));
            return [canvas.wrap(verdict, 3), cause.unwrap_or_default()].concat();
        }
        Some(Ok(Some(told))) => told,
    };
    let mut lines = sentence(&told.explanation.sentence, Tone::Strong);
    lines.extend(sentence(&told.explanation.example, Tone::Plain));
    if let Some(trace) = &told.trace {
        let line =
            |[name, values]: [String; 2]| vec![span(name, Tone::Label), span(values, Tone::Plain)];
        lines.extend(ports::lines(trace, canvas.width()).into_iter().map(line));
    }
    if let Some((heading, shares)) = &told.explanation.shares {
        let named = shares.iter().take(SHOWN_SHARES);
        let named = named.map(|[label, share]| format!("{label} ({share})"));
        let more = if shares.len() > SHOWN_SHARES {
            ", …"
        } else {
            "."
        };
        let named = named.collect::<Vec<_>>().join(", ");
        let line = [span(format!("{heading} {named}{more}"), Tone::Plain)];
        lines.extend(canvas.wrap(&line, 2));
    }
    lines
}

fn row_count(why: &Why) -> usize {
    let mends = why.mends().and_then(|it| it.as_ref().ok());
    1 + mends.map_or(0, |mends| mends.found.len())
}

/// Inside the frame. It stays the same while the cursor moves, so that the panes above do too.
pub(super) fn height(canvas: &Canvas, why: &Why, verdict: &[Span]) -> usize {
    let lines = explanation(canvas, why, verdict).len();
    why.tallest.set(why.tallest.get().max(lines));
    why.tallest.get() + row_count(why).min(MOST_ROWS)
}

pub(super) fn draw(pane: &mut Canvas, why: &Why, verdict: &[Span], has_focus: bool) {
    let (rows, room) = (row_count(why), pane.inside().height());
    let lines = explanation(&pane.inside().padded(), why, verdict);
    let above = lines
        .len()
        .max(why.tallest.get())
        .min(room.saturating_sub(rows.min(LEAST_ROWS)));
    pane.inside().padded().rows(0, above).lines(&lines);
    let window = why.cursor.window(rows, room - above);
    if window.len() < rows {
        pane.footnote(true, &[span(place_among(why.row(), rows), Tone::Faint)]);
    }
    let mends = why
        .mends()
        .and_then(|it| it.as_ref().ok())
        .map_or(&[][..], |it| &it.found);
    let shown = Vec::from_iter(window.map(|row| {
        (
            row,
            row.checked_sub(1)
                .map(|it| mend_line(why.machine(), &mends[it])),
        )
    }));
    let width = shown
        .iter()
        .filter_map(|it| Some(pane.measure(&it.1.as_ref()?[0])))
        .max();
    let mut inside = pane.inside();
    for (y, (row, mend)) in shown.into_iter().enumerate() {
        let mut line = inside.rows(above + y, 1);
        match (mend, why.mends()) {
            (Some([transition, instead]), _) => {
                line.put(3, 0, &transition, Tone::Plain);
                line.put(width.unwrap_or(0) + 6, 0, &instead, Tone::Good);
            }
            (None, None) => drop(line.put(
                1,
                0,
                &progress("Looking for mends", why.activities()[1]),
                Tone::Changed,
            )),
            (None, Some(Err(error))) => drop(line.put(
                1,
                0,
                &format!("No search for mends: {error}"),
                Tone::Changed,
            )),
            (None, Some(Ok(mends))) => drop(line.put(1, 0, &mends_heading(mends), Tone::Label)),
        }
        if row == why.row() && row > 0 {
            mark_selected(&mut line, has_focus);
        }
    }
}
