//! The list of a circuit's ports and their roles.

use super::canvas::{Canvas, span};
use super::panes::common::mark_selected;
use super::theme::Tone;
use crate::circuit::ports::Role;
use crate::workbench::files::PortList;

const MOST_WIDTH: usize = 76;

pub(super) fn draw(canvas: &mut Canvas, list: &PortList) {
    let (ports, left) = (
        &list.ports.all,
        canvas.width().saturating_sub(MOST_WIDTH) / 2,
    );
    let mut column = canvas.part(left, 1, MOST_WIDTH, usize::MAX);
    let room = column.height().saturating_sub(2);
    let remark = match &list.mistake {
        Some(mistake) => span(mistake, Tone::Bad),
        None => span(
            "One symbol is read on each clock. Check the roles: those that no flag gave are guessed from the names.",
            Tone::Faint,
        ),
    };
    let remark = (column.inside().padded()).wrap(&[remark], (room / 2).clamp(1, 5));
    let rows = ports
        .len()
        .min(room.saturating_sub(remark.len() + 1).max(1));
    let height = rows + remark.len() + 3;
    let mut dialog = column.rows(column.height().saturating_sub(height) / 2, height);
    dialog.clear();
    let name = list.path.file_name().unwrap_or_default().display();
    dialog.frame(&[span(format!("The ports of {name}"), Tone::Strong)], true);
    if rows < ports.len() {
        let place = format!("{} of {}", list.selected + 1, ports.len());
        dialog.footnote(true, &[span(place, Tone::Faint)]);
    }
    let mut inside = dialog.inside();
    let widest = ports.iter().map(|port| inside.measure(&port.label())).max();
    let width = widest.unwrap_or(0).min(inside.width() * 2 / 5);
    let first = (list.selected + 1).saturating_sub(rows);
    for (y, port) in ports.iter().skip(first).take(rows).enumerate() {
        let mut row = inside.rows(y, 1);
        row.put(2, 0, if port.is_input { "in" } else { "out" }, Tone::Label);
        row.put(6, 0, &row.elide(&port.label(), width), Tone::Strong);
        let tone = match port.role {
            Role::None => Tone::Faint,
            Role::Data => Tone::Accent,
            _ => Tone::Plain,
        };
        row.put(width + 9, 0, &list.describe(port), tone);
        if first + y == list.selected {
            mark_selected(&mut row, true);
        }
    }
    inside.rows(rows + 1, remark.len()).padded().lines(&remark);
}
