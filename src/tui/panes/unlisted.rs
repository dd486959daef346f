//! The equations and the statistics of a linear circuit that is too wide to list.

use super::common::{NO_MATCH, mark_selected, note_search, place_among, progress, scrolled};
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::notice::sentence;
use crate::workbench::view::Pane;

pub(in crate::tui) fn equations(pane: &mut Canvas, workbench: &Workbench) {
    let (has_focus, listing) = (workbench.focus == Pane::Editor, &workbench.unlisted.listing);
    pane.frame(&[span("Equations", Tone::Strong)], has_focus);
    note_search(pane, listing);
    let Some(lines) = workbench.unlisted.equations() else {
        return;
    };
    let (count, mut inside) = (listing.row_count(lines.len()), pane.inside());
    let (window, selected) = (
        listing.cursor.window(count, inside.height()),
        listing.cursor.within(count),
    );
    for (y, row) in window.clone().enumerate() {
        let (text, mut line) = (&lines[listing.place(row)], inside.rows(y, 1));
        let tone = if text.starts_with(' ') {
            Tone::Plain
        } else {
            Tone::Label
        };
        line.put(
            1,
            0,
            &line.elide(text, line.width().saturating_sub(2)),
            tone,
        );
        if row == selected {
            mark_selected(&mut line, has_focus);
        }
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
    let page = inside.padded();
    let paragraph = |text: &str, tone| page.wrap(&[span(text, tone)], usize::MAX);
    let lines = match (workbench.files.doubt(&workbench.document), table.current()) {
        (Some(doubt), _) if doubt.is_certain => paragraph(&sentence(doubt.title()), Tone::Warning),
        (_, None) => paragraph(&progress("Computing", table.activity()), Tone::Changed),
        (_, Some(Err(error))) => paragraph(&(sentence(&error.to_string()) + "."), Tone::Warning),
        (_, Some(Ok(table))) => {
            let names = table
                .rows
                .iter()
                .map(|row| row.name.len())
                .max()
                .unwrap_or(0);
            let rows = table.rows.iter().flat_map(|row| {
                let name = span(format!("{:names$}  ", row.name), Tone::Label);
                page.wrap(&[name, span(&row.value, Tone::Plain)], usize::MAX)
            });
            rows.chain([Vec::new()])
                .chain(paragraph(&table.remarks, Tone::Faint))
                .collect()
        }
    };
    scrolled(pane, &lines, &workbench.unlisted.scroll);
}
