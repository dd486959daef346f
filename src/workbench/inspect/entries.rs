//! The cells of a table that are not zero, row by row. Rows are made only as far as needed.

use super::sheet::{At, Table};
use crate::support::control::Control;
use crate::support::error::Result;

/// A move among the entries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Seek {
    pub from: At,
    /// This many entries on, or back. 0 finds the cell itself, or else the next entry.
    pub by: isize,
    /// Whether the last entry leads on to the first.
    pub wraps: bool,
}

impl Seek {
    pub fn target(self, table: &dyn Table, control: &Control) -> Result<Option<At>> {
        let (rows, columns) = table.shape();
        let (row, column) = (self.from.0.min(rows - 1), self.from.1.min(columns - 1));
        let (is_forwards, count) = (self.by >= 0, self.by.unsigned_abs().max(1));
        let start = (row, column + usize::from(self.by > 0));
        let mut met = take(table, start, is_forwards, count, control)?;
        if met.len() < count && self.wraps {
            let start = if is_forwards {
                (0, 0)
            } else {
                (rows - 1, columns)
            };
            met.extend(take(table, start, is_forwards, count - met.len(), control)?);
        }
        Ok(met.pop())
    }
}

/// Up to `count` entries: from `start` on, or else back from just before it.
fn take(
    table: &dyn Table,
    start: At,
    is_forwards: bool,
    count: usize,
    control: &Control,
) -> Result<Vec<At>> {
    let (mut met, mut row) = (Vec::new(), Some(start.0));
    while let Some(here) = row.filter(|&row| row < table.shape().0 && met.len() < count) {
        control.check()?;
        let cells = table
            .entries(here, control)?
            .into_iter()
            .map(|column| (here, column));
        let (cells, wanted) = (
            cells.filter(|&at| (at >= start) == is_forwards),
            count - met.len(),
        );
        match is_forwards {
            true => met.extend(cells.take(wanted)),
            false => met.extend(cells.rev().take(wanted)),
        }
        row = here.checked_add_signed(if is_forwards { 1 } else { -1 });
    }
    Ok(met)
}

/// Up to `count` entries with `at` near their middle, and whether there are more before and after.
pub(super) fn around(
    table: &dyn Table,
    at: At,
    count: usize,
    control: &Control,
) -> Result<(Vec<At>, [bool; 2])> {
    let after = take(table, at, true, count + 1, control)?;
    let room = (count / 2).max(count.saturating_sub(after.len()));
    let before = take(table, at, false, room + 1, control)?;
    let mut places: Vec<At> = before.iter().take(room).rev().copied().collect();
    let has_more = [before.len() > room, places.len() + after.len() > count];
    places.extend(after.into_iter().take(count - places.len()));
    Ok((places, has_more))
}
