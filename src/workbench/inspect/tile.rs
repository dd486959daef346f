//! One step on the screen: its sheet, the part of it in view, and what the last edit changed there.

use std::sync::Arc;

use super::course::Course;
use super::sheet::{At, Sheet};
use super::subject::{Subject, SubjectKey};
use super::tables;
use super::window::{Extent, Window};
use crate::explain::outline::Step;
use crate::support::control::Control;
use crate::support::error::Error;
use crate::workbench::cursor::Cursor;
use crate::workbench::job::{Activity, Memo, Waker};

/// Columns are made in runs of this many, so that most sideways moves need no work.
const COLUMN_RUN: usize = 8;

type WindowKey = (SubjectKey, Extent);

/// The cursors along a table's rows and columns.
#[derive(Clone, Default)]
pub(crate) struct CellCursor {
    pub row: Cursor,
    pub column: Cursor,
}

impl CellCursor {
    pub(super) fn set(&mut self, (row, column): At) {
        self.row.set(row);
        self.column.set(column);
    }

    pub fn within(&self, (rows, columns): (usize, usize)) -> At {
        (self.row.within(rows), self.column.within(columns))
    }
}

/// A sheet, with what is known of it so far.
pub(crate) struct Page<'a> {
    pub step: Step,
    pub sheet: &'a Sheet,
    pub cursor: &'a CellCursor,
    pub window: Option<&'a Window>,
    /// In order.
    pub changes: &'a [At],
    /// Otherwise it is from before an edit.
    pub is_current: bool,
}

#[derive(Default)]
pub(crate) struct Tile {
    pub(super) step: Step,
    pub(super) cursor: CellCursor,
    sheet: Memo<SubjectKey, Arc<Sheet>>,
    window: Memo<WindowKey, Arc<Window>>,
    changes: Memo<WindowKey, Vec<At>>,
}

impl Tile {
    pub(super) fn new(step: Step, cursor: CellCursor) -> Self {
        Self {
            step,
            cursor,
            ..Self::default()
        }
    }

    pub(super) fn sheet(&self) -> Option<&Arc<Sheet>> {
        self.sheet.value()
    }

    /// Until the sheet is made, no move is out of bounds.
    pub(super) fn shape(&self) -> (usize, usize) {
        (self.sheet()).map_or((usize::MAX, usize::MAX), |sheet| sheet.table.shape())
    }

    pub(super) fn at(&self) -> At {
        self.cursor.within(self.shape())
    }

    /// Its sheet, or else the one that it had before an edit.
    pub fn page(&self) -> Option<Page<'_>> {
        let (key, sheet) = self.sheet.latest()?;
        let (window, changes) = (self.window.latest(), self.changes.latest());
        Some(Page {
            step: self.step,
            sheet,
            cursor: &self.cursor,
            window: window.filter(|(of, _)| of.0 == *key).map(|(_, it)| &**it),
            changes: changes
                .filter(|(of, _)| of.0 == *key)
                .map_or(&[], |(_, it)| it),
            is_current: self.sheet().is_some(),
        })
    }

    pub fn failure(&self) -> Option<&Error> {
        self.sheet.failure().or(self.window.failure())
    }

    /// The work on its cells.
    pub fn filling(&self) -> Option<Activity> {
        self.sheet.activity().or(self.window.activity())
    }

    pub(super) fn activity(&self) -> Option<Activity> {
        self.filling().or(self.changes.activity())
    }

    /// Cancels all work, and leaves nothing current.
    pub(super) fn rest(&mut self) {
        self.sheet.rest();
        self.window.rest();
        self.changes.rest();
    }

    pub(super) fn poll(&mut self) -> bool {
        self.sheet.poll() | self.window.poll() | self.changes.poll()
    }

    pub(super) fn want_sheet(&mut self, subject: &Subject, waker: &Waker) {
        let step = self.step;
        self.sheet.want(subject.key(), waker, || {
            let subject = subject.clone();
            move |control: &Control| tables::sheet(&subject, step, control).map(Arc::new)
        });
    }

    fn extent(&self, as_list: bool) -> Extent {
        let (height, width) = self.shape();
        if as_list && self.step.stage().is_some() {
            return Extent::Entries(self.at(), self.cursor.row.room());
        }
        // The neighbours of the visible columns decide how many fit.
        let seen = self.cursor.column.visible(width);
        let start = seen.start.saturating_sub(1) / COLUMN_RUN * COLUMN_RUN;
        let columns = start..(seen.end + 1).next_multiple_of(COLUMN_RUN).min(width);
        Extent::Rectangle(self.cursor.row.visible(height), columns)
    }

    /// Asks for the cells in view, to be compared with those `before` the edit.
    pub(super) fn want_cells(
        &mut self,
        subject: &Subject,
        before: Option<&Subject>,
        as_list: bool,
        waker: &Waker,
    ) {
        let Some(sheet) = self.sheet().filter(|it| it.table.shape().0 > 0).cloned() else {
            self.window.rest();
            return self.changes.rest();
        };
        let (step, key) = (self.step, (subject.key(), self.extent(as_list)));
        self.window.want(key.clone(), waker, || {
            let (sheet, extent) = (sheet.clone(), key.1.clone());
            move |control: &Control| Window::new(&*sheet.table, extent, control).map(Arc::new)
        });
        let (Some(window), Some(before), Some(_)) =
            (self.window.value().cloned(), before, step.stage())
        else {
            return self.changes.rest();
        };
        self.changes.want(key, waker, || {
            let old = subject.within(&before.findings);
            move |control: &Control| {
                if old.component().is_none() || Course::of(&old).nearest(step) != step {
                    return Ok(Vec::new());
                }
                let old = tables::sheet(&old, step, control)?;
                window.changes(&*sheet.table, &*old.table, control)
            }
        });
    }
}
