//! The equations and the statistics of a linear circuit that is too wide to list.

use super::common::{NO_MATCH, mark_selected, note_search, place_among, progress, scrolled};
use crate::support::text::sentence;
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::view::Pane;

/// An equation takes up to three lines, the later ones indented.
const MOST_LINES: usize = 3;
const HANG: usize = 2;

pub(in crate::tui) fn equations(pane: &mut Canvas, workbench: &Workbench) {
    let (has_focus, listing) = (workbench.focus == Pane::Editor, &workbench.unlisted.listing);
    pane.frame(&[span("Equations", Tone::Strong)], has_focus);
    note_search(pane, listing);
    let Some(lines) = workbench.unlisted.equations() else {
        return;
    };
    let (count, mut inside) = (listing.row_count(lines.len()), pane.inside());
    let (height, text) = (
        inside.height(),
        inside.part(HANG + 1, 0, usize::MAX, usize::MAX),
    );
    let wrapped = |row: usize| {
        let line = &lines[listing.place(row)];
        let tone = if line.starts_with(' ') {
            Tone::Plain
        } else {
            Tone::Label
        };
        let line = text.elide(line.trim_start(), MOST_LINES * text.width());
        text.wrap(&[span(line, tone)], MOST_LINES)
    };
    let fits = |&room: &usize| {
        listing
            .cursor
            .peek(count, room)
            .map(|row| wrapped(row).len())
            .sum::<usize>()
            <= height
    };
    let window = listing
        .cursor
        .window(count, (1..=height).rfind(fits).unwrap_or(1));
    let (selected, mut y) = (listing.cursor.within(count), 0);
    for (row, pieces) in Vec::from_iter(window.clone().map(|row| (row, wrapped(row)))) {
        for (index, piece) in pieces.iter().enumerate() {
            inside.line(if index == 0 { 1 } else { HANG + 1 }, y + index, piece);
        }
        if row == selected {
            mark_selected(&mut inside.rows(y, pieces.len()), has_focus);
        }
        y += pieces.len();
    }
    if count == 0 && !lines.is_empty() {
        (inside.padded()).paragraph(0, &[span(NO_MATCH, Tone::Faint)], usize::MAX);
    } else if window.len() < count {
        pane.footnote(true, &[span(place_among(selected, count), Tone::Faint)]);
    }
}

pub(in crate::tui) fn statistics(pane: &mut Canvas, workbench: &Workbench) {
    pane.frame(
        &[span("Statistics", Tone::Strong)],
        workbench.focus == Pane::Inspector,
    );
    let (table, mut inside) = (&workbench.unlisted.table, pane.inside());
    let rows = table.value().map_or(&[][..], |it| &it.rows);
    let names = rows.iter().map(|row| row.name.len() + 2).max().unwrap_or(0);
    let mut page = inside.padded();
    let values = page.part(names, 0, usize::MAX, usize::MAX);
    let values = Vec::from_iter(
        rows.iter()
            .map(|row| values.wrap(&[span(&row.value, Tone::Plain)], usize::MAX)),
    );
    let paragraph = |text: &str, tone| page.wrap(&[span(text, tone)], usize::MAX);
    let lines = match (workbench.files.doubt(&workbench.document), table.current()) {
        (Some(doubt), _) if doubt.is_certain => paragraph(&sentence(doubt.title()), Tone::Warning),
        (_, None) => paragraph(&progress("Computing", table.activity()), Tone::Changed),
        (_, Some(Err(error))) => paragraph(&(sentence(&error.to_string()) + "."), Tone::Warning),
        (_, Some(Ok(table))) => {
            let rows = rows.iter().zip(values).flat_map(|(row, lines)| {
                let labels = [row.name].into_iter().chain(std::iter::repeat(""));
                let label = move |name| vec![span(format!("{name:names$}"), Tone::Label)];
                labels
                    .zip(lines)
                    .map(move |(name, line)| [label(name), line].concat())
            });
            rows.chain([Vec::new()])
                .chain(paragraph(&table.remarks, Tone::Faint))
                .collect()
        }
    };
    scrolled(pane, &lines, &workbench.unlisted.scroll);
}
