//! The cells of a table that are on the screen.

use std::ops::Range;

use super::entries;
use super::sheet::{At, Table, Value};
use crate::support::control::Control;
use crate::support::error::Result;

/// Which cells are wanted.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Extent {
    Rectangle(Range<usize>, Range<usize>),
    /// This many of the cells that are not zero, around a cell.
    Entries(At, usize),
}

#[derive(Default)]
pub(crate) struct Window {
    /// In order.
    pub cells: Vec<(At, Value)>,
    /// Of whole rows.
    sums: Vec<(usize, Value)>,
    /// For a list of entries: whether there are others before it, and after it.
    pub has_more: Option<[bool; 2]>,
}

impl Window {
    pub(super) fn new(table: &dyn Table, extent: Extent, control: &Control) -> Result<Self> {
        let mut window = Self::default();
        match extent {
            Extent::Rectangle(rows, columns) => {
                for row in rows.clone() {
                    control.begin("filling in the rows", rows.len() as u64);
                    for column in columns.clone() {
                        control.reach((row - rows.start) as u64)?;
                        window
                            .cells
                            .push(((row, column), table.value(row, column, control)?));
                    }
                    window
                        .sums
                        .extend(table.sum(row, control)?.map(|sum| (row, sum)));
                }
            }
            Extent::Entries(at, count) => {
                let (places, has_more) = entries::around(table, at, count, control)?;
                for (row, column) in places {
                    control.check()?;
                    window
                        .cells
                        .push(((row, column), table.value(row, column, control)?));
                }
                window.has_more = Some(has_more);
            }
        }
        Ok(window)
    }

    pub fn value(&self, at: At) -> Option<&Value> {
        let found = self.cells.binary_search_by_key(&at, |cell| cell.0).ok()?;
        Some(&self.cells[found].1)
    }

    pub fn sum(&self, row: usize) -> Option<&Value> {
        self.sums.iter().find(|sum| sum.0 == row).map(|sum| &sum.1)
    }

    /// The cells here that differ from those with the same labels in an older table.
    pub(super) fn changes(
        &self,
        table: &dyn Table,
        old: &dyn Table,
        control: &Control,
    ) -> Result<Vec<At>> {
        let (old_rows, old_columns) = old.shape();
        let (mut changes, mut columns) = (Vec::new(), foldhash::HashMap::default());
        for cells in self.cells.chunk_by(|a, b| a.0.0 == b.0.0) {
            let (row, label) = (cells[0].0.0, table.row_label(cells[0].0.0));
            let old_row = find_label(old_rows, row, |at| old.row_label(at) == label, control)?;
            for ((_, column), value) in cells {
                control.check()?;
                let old_column = match columns.get(column) {
                    Some(&known) => known,
                    None => {
                        let label = table.column_label(*column);
                        find_label(
                            old_columns,
                            *column,
                            |at| old.column_label(at) == label,
                            control,
                        )?
                    }
                };
                columns.insert(*column, old_column);
                let was = match old_row.zip(old_column) {
                    Some((row, column)) => old.value(row, column, control)?,
                    None => Value::Zero,
                };
                changes.extend((*value != was).then_some((row, *column)));
            }
        }
        Ok(changes)
    }
}

/// Looks outwards from `near`, since an edit moves a label by a few places at most.
fn find_label(
    count: usize,
    near: usize,
    is_match: impl Fn(usize) -> bool,
    control: &Control,
) -> Result<Option<usize>> {
    for distance in 0..count.max(near + 1) {
        control.check()?;
        let sides = [Some(near + distance), near.checked_sub(distance)].into_iter();
        if let Some(found) = sides.flatten().find(|&at| at < count && is_match(at)) {
            return Ok(Some(found));
        }
    }
    Ok(None)
}
