//! A table under frozen headers, or the list of a matrix's entries. Only the visible cells are
//! looked at.

use std::ops::Range;

use super::common::{place_among, shorten};
use crate::support::text::thousands;
use crate::tui::abbreviation::Abbreviation;
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;
use crate::workbench::inspect::Page;
use crate::workbench::inspect::sheet::{At, Place, Value};

/// On each side of a cell, for the marks of the cursor and of an operand.
const MARGIN: usize = 1;
/// Room for `≈0.000123456`, and for `≈0.0123`.
const DECIMAL_WIDTH: usize = 12;
const SHORT_WIDTH: usize = 7;
const FORMULA_WIDTH: usize = 40;
/// Long labels give way until this many columns fit.
const WANTED_COLUMNS: usize = 6;

/// How a table is shown.
#[derive(Clone, Copy)]
pub(super) struct Look<'a> {
    /// For the table with the cursor, whether it takes the keys.
    pub has_focus: Option<bool>,
    pub in_decimals: bool,
    pub as_list: bool,
    /// Of the selected cell, in any table.
    pub operands: &'a [(String, Place)],
}

impl Look<'_> {
    pub fn lists(self, page: &Page) -> bool {
        self.as_list && page.step.stage().is_some()
    }
}

struct Grid<'a> {
    page: &'a Page<'a>,
    look: Look<'a>,
    rows: Range<usize>,
    here: At,
    names: Abbreviation,
}

/// Returns where the cursor is, if the table is larger than the canvas.
pub(super) fn draw(canvas: &mut Canvas, page: &Page, look: Look) -> String {
    let (row_count, column_count) = page.sheet.table.shape();
    if row_count == 0 {
        canvas.paragraph(0, &[span(&page.sheet.sentence, Tone::Plain)], usize::MAX);
        return String::new();
    }
    let room = canvas
        .height()
        .saturating_sub(usize::from(!look.lists(page)));
    let grid = Grid {
        page,
        look,
        rows: page.cursor.row.window(row_count, room),
        names: Abbreviation::among(
            (0..column_count.min(32)).map(|it| page.sheet.table.column_label(it)),
        ),
        here: page.cursor.within((row_count, column_count)),
    };
    if look.lists(page) {
        return grid.draw_list(canvas);
    }
    let (columns, here) = (grid.draw_table(canvas), grid.here);
    let (row, column) = (
        place_among(here.0, row_count),
        place_among(here.1, column_count),
    );
    match (grid.rows.len() < row_count, columns.len() < column_count) {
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
            _ => shorten(canvas, value, self.look.in_decimals, width),
        }
    }

    fn value(&self, at: At) -> Option<&Value> {
        self.page.window?.value(at)
    }

    fn label_tone(&self, is_here: bool) -> Tone {
        match is_here && self.look.has_focus.is_some() {
            true => Tone::Accent,
            false => Tone::Label,
        }
    }

    /// Returns the columns that are drawn.
    fn draw_table(&self, canvas: &mut Canvas) -> Range<usize> {
        let (table, stage) = (&self.page.sheet.table, self.page.step.stage());
        let (count, width) = (table.shape().1, canvas.width());
        let mut labels: Vec<String> = self.rows.clone().map(|row| table.row_label(row)).collect();
        let longest = labels
            .iter()
            .map(|it| canvas.measure(it))
            .max()
            .unwrap_or(0);
        let wanted = count.min(WANTED_COLUMNS);
        // The rows and columns of a matrix are the same states, so long names are spelled once.
        let is_numbered = stage.is_some_and(|it| !it.is_vector())
            && longest > SHORT_WIDTH
            && (wanted + 1) * (longest + 2 * MARGIN) > width;
        let label_room = match is_numbered {
            true => width
                .saturating_sub(wanted * (SHORT_WIDTH + 1))
                .max(width / 3),
            false => width / count.clamp(2, 4),
        };
        for (row, label) in self.rows.clone().zip(&mut labels) {
            let number = if is_numbered {
                format!("#{} ", row + 1)
            } else {
                String::new()
            };
            *label = number.clone()
                + &self.names.shorten(
                    canvas,
                    label,
                    label_room.saturating_sub(number.len()).max(3),
                );
        }
        let left = labels
            .iter()
            .map(|it| canvas.measure(it))
            .max()
            .unwrap_or(0)
            + 1;
        for (y, (row, label)) in self.rows.clone().zip(&labels).enumerate() {
            canvas.put(0, y + 1, label, self.label_tone(row == self.here.0));
        }

        let room = width.saturating_sub(left + 1);
        let share = |columns: usize| (room / columns.max(1)).saturating_sub(2 * MARGIN);
        let (widest, label_width) = match stage {
            Some(_) => (
                share(count.min(4)).clamp(SHORT_WIDTH, width.max(DECIMAL_WIDTH)),
                share(wanted).max(SHORT_WIDTH),
            ),
            None => (share(count.min(4)).max(DECIMAL_WIDTH), usize::MAX),
        };
        let label = |column: usize| match is_numbered {
            true => format!("#{}", column + 1),
            false => table.column_label(column),
        };
        let mut known = foldhash::HashMap::default();
        // A formula that is cut says nothing, so fewer columns are shown instead.
        let mut cells = self.page.window.iter().flat_map(|it| &it.cells);
        let has_formulas =
            !self.look.in_decimals && cells.any(|it| matches!(it.1, Value::Formula { .. }));
        let least = if has_formulas { FORMULA_WIDTH } else { 1 };
        let widest = widest.max(least).min(share(1)).max(1);
        let mut column_width = |column: usize| {
            *known.entry(column).or_insert_with(|| {
                let values = self
                    .rows
                    .clone()
                    .filter_map(|row| self.value((row, column)));
                let widths = values.map(|value| canvas.measure(&self.spell(canvas, value, widest)));
                let label = canvas.measure(&label(column)).min(label_width);
                widths.fold(label.max(3), usize::max).min(widest)
            })
        };
        let cursor = &self.page.cursor.column;
        let mut fitting = |room: usize| {
            let fits = |&shown: &usize| {
                let widths = cursor
                    .peek(count, shown)
                    .map(|it| column_width(it) + 2 * MARGIN);
                widths.sum::<usize>() <= room
            };
            (2..=count).take_while(fits).last().unwrap_or(1)
        };

        // The sums of the rows never take the room of one of the first few columns.
        let sum = |row| {
            Some(self.spell(
                canvas,
                self.page.window?.sum(row)?,
                widest.min(DECIMAL_WIDTH),
            ))
        };
        let sums: Vec<Option<String>> = self.rows.clone().map(sum).collect();
        let sum_width = sums
            .iter()
            .flatten()
            .map(|sum| canvas.measure(sum).max(canvas.measure("Σ")))
            .max();
        let (without, with) = (
            fitting(room),
            fitting(room.saturating_sub(sum_width.map_or(0, |it| it + 2))),
        );
        let is_spare = |&sum_width: &usize| {
            (with == without || with >= WANTED_COLUMNS && without < count)
                && room >= sum_width + widest
        };
        let sum_width = sum_width.filter(is_spare);
        let columns = cursor.window(count, sum_width.map_or(without, |_| with));
        let widths: Vec<usize> = columns.clone().map(column_width).collect();

        let mut x = left;
        for (column, width) in columns.clone().zip(widths) {
            let label = span(
                self.names.shorten(canvas, &label(column), width),
                self.label_tone(column == self.here.1),
            );
            canvas
                .part(x + MARGIN, 0, width, 1)
                .line_at_right(0, &[label]);
            for (y, row) in self.rows.clone().enumerate() {
                self.draw_cell(
                    &mut canvas.part(x, y + 1, width + 2 * MARGIN, 1),
                    (row, column),
                );
            }
            x += width + 2 * MARGIN;
        }
        if columns.start > 0 {
            canvas.put(left - 1, 0, "‹", Tone::Strong);
        }
        x = canvas.put(
            x,
            0,
            if columns.end < count { "›" } else { " " },
            Tone::Strong,
        );
        if let Some(width) = sum_width {
            for (y, text) in [Some("Σ".into())].into_iter().chain(sums).enumerate() {
                canvas.put(x, y, "│", Tone::Faint);
                let text = span(
                    text.unwrap_or_default(),
                    if y == 0 { Tone::Label } else { Tone::Plain },
                );
                canvas.part(x + 2, y, width, 1).line_at_right(0, &[text]);
            }
        }
        columns
    }

    /// Returns whether there are more entries.
    fn draw_list(&self, canvas: &mut Canvas) -> String {
        let Some((window, has_more)) = self.page.window.and_then(|it| Some((it, it.has_more?)))
        else {
            return String::new();
        };
        if window.cells.is_empty() {
            canvas.line(0, 0, &[span("Every cell is zero.", Tone::Faint)]);
        }
        let (table, cells) = (&self.page.sheet.table, &window.cells);
        let is_vector = self.page.step.stage().is_some_and(|it| it.is_vector());
        let ends = |&((row, column), _): &(At, Value)| {
            [
                if is_vector {
                    String::new()
                } else {
                    table.row_label(row)
                },
                table.column_label(column),
            ]
        };
        let ends: Vec<[String; 2]> = cells.iter().map(ends).collect();
        let arrow = if is_vector { "" } else { " → " };
        let name_room =
            canvas.width().saturating_sub(SHORT_WIDTH + 6) / (2 - usize::from(is_vector));
        let [from, to] = [0, 1].map(|side| {
            let widths = ends.iter().map(|it| canvas.measure(&it[side]));
            widths.max().unwrap_or(0).min(name_room)
        });
        let left = from + canvas.measure(arrow) + to + 1;
        let room = canvas.width().saturating_sub(left + 2 * MARGIN);
        let widths = cells
            .iter()
            .map(|(_, it)| canvas.measure(&self.spell(canvas, it, room)));
        let width = widths.max().unwrap_or(0) + 2 * MARGIN;
        for (y, ((at, _), [row, column])) in cells.iter().zip(&ends).enumerate() {
            let tone = self.label_tone(*at == self.here);
            canvas.put(0, y, &self.names.shorten(canvas, row, from), tone);
            let x = canvas.put(from, y, arrow, Tone::Faint);
            canvas.put(x, y, &self.names.shorten(canvas, column, to), tone);
            self.draw_cell(&mut canvas.part(left, y, width, 1), *at);
        }
        match has_more {
            [false, false] => "",
            [true, false] => "more ↑",
            [false, true] => "more ↓",
            [true, true] => "more ↑ ↓",
        }
        .into()
    }

    fn draw_cell(&self, cell: &mut Canvas, at: At) {
        let width = cell.width().saturating_sub(2 * MARGIN);
        let is_changed = self.page.changes.binary_search(&at).is_ok();
        let is_it =
            |(_, it): &(String, Place)| (it.step, (it.row, it.column)) == (self.page.step, at);
        let is_operand = self.look.operands.iter().any(is_it);
        let cursor = self.look.has_focus.filter(|_| at == self.here);
        let text = self
            .value(at)
            .map_or("?".into(), |it| self.spell(cell, it, width));
        let tone = match self.value(at) {
            Some(_) if is_operand => Tone::Lit,
            Some(_) if is_changed => Tone::Changed,
            None | Some(Value::Zero) => Tone::Faint,
            Some(_) => Tone::Plain,
        };
        let start = (MARGIN + width).saturating_sub(cell.measure(&text));
        let end = cell.put(start, 0, &text, tone);
        let marks = match cursor {
            Some(_) => Some(("[", "]", Tone::Accent)),
            None => is_operand.then_some(("«", "»", Tone::Lit)),
        };
        if let Some((before, after, tone)) = marks {
            cell.put(start.saturating_sub(1), 0, before, tone);
            cell.put(end, 0, after, tone);
        }
        if cursor == Some(true) {
            cell.invert();
        }
        // A sign beside the value would read as a part of its formula.
        if is_changed {
            cell.part(start, 0, end - start, 1).tint(Tone::Underlined);
        }
    }
}
