//! The machine running: its tapes, its live runs, and observed against exact frequencies.

use super::common::{NO_MATCH, mark_selected, note_search, place_among, waiting};
use super::plot;
use crate::support::text::thousands;
use crate::tui::canvas::{Canvas, cells, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::export::charts::convergence;
use crate::workbench::inspect::{Snapshot, Tape};
use crate::workbench::view::Pane;

/// The width of the names before the tapes.
const MARGIN: usize = 6;
/// The table gives way to these, down to its selected row.
const USUAL_PLOT_ROWS: usize = 8;

pub(super) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let run = &workbench.inspector.run;
    pane.footnote(
        false,
        &[span(pane.elide(&run.feed.name(), 24), Tone::Plain)],
    );
    let mut inside = pane.inside();
    let Some(snapshot) = run.snapshot() else {
        return waiting(
            &mut inside.padded(),
            workbench,
            run.failure(),
            run.activity(),
        );
    };
    let mut text = inside.padded();
    tape(&mut text.rows(0, 1), "in", &snapshot.input, snapshot.read);
    tape(
        &mut text.rows(1, 1),
        "out",
        &snapshot.output,
        snapshot.written,
    );
    text.put(0, 2, "live", Tone::Label);
    text.line(MARGIN, 2, &[span(snapshot.live_runs(), Tone::Plain)]);
    let note = match (&snapshot.ending, snapshot.read) {
        (Some(ending), _) => span(ending, Tone::Changed),
        (None, 0) => span(
            format!("Space reads a symbol, and p plays. {}", snapshot.remark),
            Tone::Faint,
        ),
        (None, _) => span("", Tone::Plain),
    };
    let top = text.paragraph(3, &[note], 3);
    let top = top.max(3 + usize::from(text.height() > 18));

    let count = run.listing.row_count(snapshot.blocks.len());
    let Some(block) = run.selected_block() else {
        text.paragraph(top, &[span(NO_MATCH, Tone::Faint)], 3);
        return note_search(pane, &run.listing);
    };
    let room = inside.height().saturating_sub(top);
    let listed = count.min((room / 2).min(room.saturating_sub(USUAL_PLOT_ROWS)).max(2) - 1);
    let listed = if count <= 4 && room >= count + 7 {
        count
    } else {
        listed
    };
    table(&mut inside.rows(top, listed + 1), snapshot, workbench);
    let gap = usize::from(room > listed + 9);
    let mut rest = inside.rows(top + listed + 1 + gap, usize::MAX);
    if let Some(chart) = convergence(snapshot, block) {
        plot::draw(&mut rest.padded(), &chart);
    }
    note_search(pane, &run.listing);
    if listed < count {
        let place = place_among(run.listing.cursor.within(count), count);
        pane.footnote(true, &[span(place, Tone::Faint)]);
    }
}

/// The end of a tape, with the last step's symbols in brackets, and its length.
fn tape(row: &mut Canvas, name: &str, tape: &Tape, length: u64) {
    let length = [span(format!(" {}", thousands(length)), Tone::Faint)];
    let room = row
        .width()
        .saturating_sub(MARGIN + row.measure_line(&length).max(8));
    let latest = match tape.latest.as_str() {
        "" => String::new(),
        latest => format!("[{}]", row.elide(latest, room.saturating_sub(2))),
    };
    let room = room.saturating_sub(row.measure(&latest));
    let mut earlier = tape.earlier.clone();
    if row.measure(&earlier) > room {
        let mut used = row.measure("…");
        let fits = |(cell, _): &(&str, usize)| {
            used += row.measure(cell);
            used <= room
        };
        let kept: usize = cells(&earlier)
            .rev()
            .take_while(fits)
            .map(|(cell, _)| cell.len())
            .sum();
        earlier.replace_range(..earlier.len() - kept, "…");
    }
    row.put(0, 0, name, Tone::Label);
    row.line(
        MARGIN,
        0,
        &[span(earlier, Tone::Plain), span(latest, Tone::Lit)],
    );
    row.line_at_right(0, &length);
}

fn table(canvas: &mut Canvas, run: &Snapshot, workbench: &Workbench) {
    let listing = &workbench.inspector.run.listing;
    let count = listing.row_count(run.blocks.len());
    let window = listing
        .cursor
        .window(count, canvas.height().saturating_sub(1));
    let window = window.map(|row| listing.place(row));
    let names = window
        .clone()
        .map(|index| canvas.measure(&run.blocks[index]));
    let name_width = names.fold(5, usize::max).min(canvas.width() / 4);
    let (observed_at, exact_at) = (name_width + 4, name_width + 14);
    for (x, heading) in [(2, "block"), (observed_at, "observed"), (exact_at, "exact")] {
        canvas.put(x, 0, heading, Tone::Label);
    }
    for (y, index) in window.enumerate() {
        let mut row = canvas.rows(y + 1, 1);
        row.put(
            2,
            0,
            &row.elide(&run.blocks[index], name_width),
            Tone::Plain,
        );
        row.put(
            observed_at,
            0,
            &if run.has_block {
                format!("{:.6}", run.observed()[index])
            } else {
                "–".into()
            },
            Tone::Plain,
        );
        let exact = run.exact.as_ref().map_or("not known yet".into(), |exact| {
            let (value, rounded) = &exact[index];
            let fits = |text: &&str| exact_at + 10 + text.len() < row.width();
            let fraction = Some(value.spelled(false)).filter(|it| !value.is_rounded() && fits(it));
            format!("{rounded:.6}  {}", fraction.unwrap_or("rounded"))
        });
        row.line(exact_at, 0, &[span(exact, Tone::Plain)]);
        if Some(index) == listing.selected(run.blocks.len()) {
            mark_selected(&mut row, workbench.focus == Pane::Inspector);
        }
    }
}
