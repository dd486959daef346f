//! A table under frozen headers. Only the visible cells are looked at.

use std::ops::Range;

use super::{place_among, shorten};
use crate::support::text::thousands;
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;
use crate::workbench::inspect::Page;
use crate::workbench::inspect::sheet::Value;

/// On each side of a cell, for the brackets of the cursor and the star of a change.
const MARGIN: usize = 1;

/// Room for `≈0.000123456`.
const DECIMAL_WIDTH: usize = 12;

struct Grid<'a> {
    page: &'a Page<'a>,
    rows: Range<usize>,
    in_decimals: bool,
    /// The widest that a cell may be.
    widest: usize,
}

/// Returns where the cursor is, if the table is larger than the canvas.
pub(super) fn draw(canvas: &mut Canvas, page: &Page, has_focus: bool, in_decimals: bool) -> String {
    let (table, cursor) = (&page.sheet.table, page.cursor);
    let (row_count, column_count) = table.shape();
    let here = (
        cursor.row.within(row_count),
        cursor.column.within(column_count),
    );
    let rows = cursor
        .row
        .window(row_count, canvas.height().saturating_sub(1));
    let widest = (canvas.width() / (column_count + 1).min(4)).max(DECIMAL_WIDTH);
    let grid = Grid {
        page,
        rows: rows.clone(),
        in_decimals,
        widest,
    };

    let label_room = canvas.width() / column_count.clamp(2, 4);
    let labels: Vec<String> = (rows
        .clone()
        .map(|row| canvas.elide(&table.row_label(row), label_room)))
    .collect();
    let left = labels
        .iter()
        .map(|label| canvas.measure(label))
        .max()
        .unwrap_or(0)
        + 1;
    let sum = |row| {
        Some(grid.spell(
            canvas,
            page.window?.sum(row)?,
            DECIMAL_WIDTH.max(widest / 2),
        ))
    };
    let sums: Vec<Option<String>> = rows.clone().map(sum).collect();
    let sum_width = (sums
        .iter()
        .flatten()
        .map(|sum| canvas.measure(sum).max(canvas.measure("Σ"))))
    .max();
    let room = canvas
        .width()
        .saturating_sub(left + sum_width.map_or(0, |width| width + 2) + 1);
    let (columns, widths) = grid.columns(canvas, room);

    for (y, (row, label)) in rows.clone().zip(&labels).enumerate() {
        canvas.put(
            0,
            y + 1,
            label,
            if row == here.0 {
                Tone::Accent
            } else {
                Tone::Label
            },
        );
    }
    let mut x = left;
    for (column, width) in columns.clone().zip(widths) {
        let label = canvas.elide(&table.column_label(column), width);
        let tone = if column == here.1 {
            Tone::Accent
        } else {
            Tone::Label
        };
        canvas
            .part(x + MARGIN, 0, width, 1)
            .line_at_right(0, &[span(label, tone)]);
        for (y, row) in rows.clone().enumerate() {
            let mut cell = canvas.part(x, y + 1, width + 2 * MARGIN, 1);
            grid.draw_cell(
                &mut cell,
                (row, column),
                ((row, column) == here).then_some(has_focus),
            );
        }
        x += width + 2 * MARGIN;
    }
    if columns.start > 0 {
        canvas.put(left - 1, 0, "‹", Tone::Strong);
    }
    if columns.end < column_count {
        x = canvas.put(x, 0, "›", Tone::Strong);
    } else {
        x += 1;
    }
    if let Some(width) = sum_width {
        let texts = [Some("Σ".into())].into_iter().chain(sums);
        for (y, text) in texts.enumerate() {
            canvas.put(x, y, "│", Tone::Faint);
            let text = span(
                text.unwrap_or_default(),
                if y == 0 { Tone::Label } else { Tone::Plain },
            );
            canvas.part(x + 2, y, width, 1).line_at_right(0, &[text]);
        }
    }

    let (row, column) = (
        place_among(here.0, row_count),
        place_among(here.1, column_count),
    );
    match (rows.len() < row_count, columns.len() < column_count) {
        (false, false) => String::new(),
        (true, false) => format!("row {row}"),
        (false, true) => format!("column {column}"),
        (true, true) if row.len() + column.len() + 29 <= canvas.width() => {
            format!("row {row}, column {column}")
        }
        (true, true) => format!(
            "row {}, column {}",
            thousands(here.0 + 1),
            thousands(here.1 + 1)
        ),
    }
}

impl Grid<'_> {
    fn spell(&self, canvas: &Canvas, value: &Value, width: usize) -> String {
        match value {
            Value::Zero => "·".into(),
            _ => shorten(canvas, value, self.in_decimals, width),
        }
    }

    fn value(&self, row: usize, column: usize) -> Option<&Value> {
        self.page.window?.value(row, column)
    }

    /// The columns around the cursor that fit in `room`, and their widths.
    fn columns(&self, canvas: &Canvas, room: usize) -> (Range<usize>, Vec<usize>) {
        let (table, cursor) = (&self.page.sheet.table, &self.page.cursor.column);
        let (_, count) = table.shape();
        let widest = self.widest.min(room.saturating_sub(2 * MARGIN)).max(1);
        let mut known = foldhash::HashMap::default();
        let mut width = |column: usize| {
            *known.entry(column).or_insert_with(|| {
                let values = self.rows.clone().filter_map(|row| self.value(row, column));
                let widths = values.map(|value| canvas.measure(&self.spell(canvas, value, widest)));
                let label = canvas.measure(&table.column_label(column));
                widths.fold(label.max(3), usize::max).min(widest)
            })
        };
        let mut fits = |&shown: &usize| {
            let widths = cursor
                .peek(count, shown)
                .map(|column| width(column) + 2 * MARGIN);
            widths.sum::<usize>() <= room
        };
        let shown = (2..=count).take_while(&mut fits).last().unwrap_or(1);
        let columns = cursor.window(count, shown);
        (columns.clone(), columns.map(width).collect())
    }

    /// `cursor` says, for the selected cell, whether it takes the keys.
    fn draw_cell(&self, cell: &mut Canvas, place: (usize, usize), cursor: Option<bool>) {
        let width = cell.width().saturating_sub(2 * MARGIN);
        let is_changed = self.page.changes.binary_search(&place).is_ok();
        let (text, tone) = match self.value(place.0, place.1) {
            None => ("?".into(), Tone::Faint),
            Some(value) if is_changed => (self.spell(cell, value, width), Tone::Changed),
            Some(Value::Zero) => ("·".into(), Tone::Faint),
            Some(value) => (self.spell(cell, value, width), Tone::Plain),
        };
        let start = (MARGIN + width).saturating_sub(cell.measure(&text));
        let end = cell.put(start, 0, &text, tone);
        if cursor.is_some() {
            cell.put(start.saturating_sub(1), 0, "[", Tone::Accent);
            cell.put(end, 0, "]", Tone::Accent);
        }
        if is_changed {
            cell.put(end, 0, "*", Tone::Changed);
        }
        if cursor == Some(true) {
            cell.invert();
        }
    }
}
