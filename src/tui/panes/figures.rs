//! How far the output is from normal: a row for each figure, and the plots where there is room.

use super::common::{NO_MATCH, mark_selected, note_search, place_among, progress, waiting};
use super::plot;
use crate::explain::statistics::{Row, lacks_levels};
use crate::statistics::Statistic;
use crate::support::text::sentence;
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::view::Pane;

const NAME: usize = 16;
/// A plot's least rows and columns, and its most rows.
const PLOT: (usize, usize) = (10, 40);
const BETWEEN_PLOTS: usize = 5;
const MOST_PLOT_ROWS: usize = 22;

pub(super) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let (figures, mut inside) = (&workbench.inspector.figures, pane.inside());
    let Some(report) = figures.report() else {
        return waiting(
            &mut inside.padded(),
            workbench,
            figures.failure(),
            figures.activity(),
        );
    };
    let (listing, height) = (&figures.listing, inside.height());
    let (count, selected) = (listing.row_count(report.rows.len()), figures.selected());

    // Where they do not fit beside the list, a plot comes up with its own row.
    let has_room = height >= count + 3 + PLOT.0;
    let is_shown = |&which: &usize| {
        let is_selected = selected.is_some_and(|it| {
            it.figure == [Statistic::Spectrum, Statistic::Autocorrelation][which]
        });
        let is_first =
            which == 0 && selected.is_none_or(|it| it.figure != Statistic::Autocorrelation);
        is_selected || has_room && (is_first || inside.width() >= 2 * PLOT.1)
    };
    let plots: Vec<_> = (0..2)
        .filter(is_shown)
        .filter_map(|it| report.plots[it].as_ref())
        .collect();
    let room = height
        .saturating_sub(2 + if plots.is_empty() { 0 } else { PLOT.0 })
        .clamp(1, count.max(1));

    let window = listing.cursor.window(count, room);
    let visible: Vec<&Row> = window
        .clone()
        .map(|row| &report.rows[listing.place(row)])
        .collect();
    let widest = |text: fn(&Row) -> &str| {
        report
            .rows
            .iter()
            .map(|it| inside.measure(text(it)))
            .max()
            .unwrap_or(0)
    };
    let (values, meanings) = (widest(|it| &it.value), widest(|it| it.meaning));
    let beside = (inside.width().checked_sub(NAME + meanings + 3))
        .filter(|&it| it >= 36)
        .map(|it| it.min(values));
    for (y, (index, row)) in window.clone().zip(visible).enumerate() {
        let mut line = inside.rows(y, 1);
        line.put(2, 0, row.name, Tone::Label);
        let tone = if row.meaning.is_empty() {
            Tone::Warning
        } else {
            Tone::Plain
        };
        let width = beside.unwrap_or(line.width().saturating_sub(NAME + 1));
        line.part(NAME, 0, width, 1)
            .line(0, 0, &[span(&row.value, tone)]);
        if beside.is_some() {
            line.put(NAME + width + 2, 0, row.meaning, Tone::Faint);
        }
        if index == listing.cursor.within(count) {
            mark_selected(&mut line, workbench.focus == Pane::Inspector);
        }
    }

    let note = match (selected, lacks_levels(&report.found)) {
        (None, _) => NO_MATCH.into(),
        (Some(row), _)
            if inside.measure(&row.value) + NAME
                >= beside.map_or(inside.width(), |it| it + NAME + 1) =>
        {
            format!("{} ({})", row.value, row.meaning).replace(" ()", "")
        }
        (Some(row), _) if beside.is_none() && workbench.focus == Pane::Inspector => {
            format!("{}: {}.", sentence(row.name), row.meaning)
        }
        (_, Some(cause)) => format!("{}: V sets them.", sentence(cause)),
        _ => String::new(),
    };
    let top = window.len() + usize::from(has_room);
    let rows = if plots.is_empty() { usize::MAX } else { 2 };
    inside
        .padded()
        .paragraph(top, &[span(note, Tone::Faint)], rows);
    let (mut below, share) = (inside.rows(top + 2, MOST_PLOT_ROWS), plots.len().max(1));
    let mut below = below.padded();
    let stride = (below.width() + BETWEEN_PLOTS) / share;
    for (index, chart) in plots.into_iter().enumerate() {
        let width = stride.saturating_sub(BETWEEN_PLOTS);
        plot::draw(&mut below.part(index * stride, 0, width, usize::MAX), chart);
    }

    note_search(pane, listing);
    let note = match figures.activity() {
        Some(activity) => span(progress("Computing", Some(activity)), Tone::Changed),
        None if window.len() < count => span(
            place_among(listing.cursor.within(count), count),
            Tone::Faint,
        ),
        None => return,
    };
    pane.footnote(true, &[note]);
}
