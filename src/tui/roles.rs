//! The list of a circuit's ports or a table's columns, and their roles.

use super::canvas::{Canvas, span};
use super::panes::common::mark_selected;
use super::theme::Tone;
use crate::workbench::files::RoleList;

const MOST_WIDTH: usize = 76;

pub(super) fn draw(canvas: &mut Canvas, list: &RoleList) {
    let (entries, left) = (
        list.entries(),
        canvas.width().saturating_sub(MOST_WIDTH) / 2,
    );
    let mut column = canvas.part(left, 1, MOST_WIDTH, usize::MAX);
    let room = column.height().saturating_sub(2);
    let remark = match &list.mistake {
        Some(mistake) => span(mistake, Tone::Bad),
        None => span(list.advice(), Tone::Faint),
    };
    let remark = (column.inside().padded()).wrap(&[remark], (room / 2).clamp(1, 5));
    let rows = entries
        .len()
        .min(room.saturating_sub(remark.len() + 1).max(1));
    let height = rows + remark.len() + 3;
    let mut dialog = column.rows(column.height().saturating_sub(height) / 2, height);
    dialog.clear();
    let name = list.path.file_name().unwrap_or_default().display();
    dialog.frame(
        &[span(
            format!("The {}s of {name}", list.noun()),
            Tone::Strong,
        )],
        true,
    );
    if rows < entries.len() {
        let place = format!("{} of {}", list.selected + 1, entries.len());
        dialog.footnote(true, &[span(place, Tone::Faint)]);
    }
    let mut inside = dialog.inside();
    let widest = entries.iter().map(|it| inside.measure(&it.name)).max();
    let width = widest.unwrap_or(0).min(inside.width() * 2 / 5);
    let first = (list.selected + 1).saturating_sub(rows);
    for (y, entry) in entries.iter().skip(first).take(rows).enumerate() {
        let mut row = inside.rows(y, 1);
        row.put(2, 0, &entry.side, Tone::Label);
        row.put(6, 0, &row.elide(&entry.name, width), Tone::Strong);
        let tone = match (entry.has_role, entry.is_data) {
            (false, _) => Tone::Faint,
            (true, true) => Tone::Accent,
            (true, false) => Tone::Plain,
        };
        row.put(width + 9, 0, &entry.role, tone);
        let x = width + 9 + "next state   ".len();
        let sample = row.elide(&entry.sample, row.width().saturating_sub(x + 1));
        row.put(x, 0, &sample, Tone::Faint);
        if first + y == list.selected {
            mark_selected(&mut row, true);
        }
    }
    inside.rows(rows + 1, remark.len()).padded().lines(&remark);
}
