//! The step that is shown, the cursor in its table, and the cells that have been made for it.

use std::ops::Range;
use std::sync::Arc;

use super::sheet::{Account, Place, Sheet, Window};
use super::step::{Course, Kind, Step};
use super::{Subject, SubjectKey};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::workbench::cursor::{Cursor, Motion};
use crate::workbench::job::{Activity, Memo, Waker};

/// Columns are made in runs of this many, so that most sideways moves need no work.
const COLUMN_RUN: usize = 8;

type SheetKey = (SubjectKey, Step);
type WindowKey = (SheetKey, Range<usize>, Range<usize>);

/// The cursors along a table's rows and columns.
#[derive(Clone, Default)]
pub(crate) struct CellCursor {
    pub row: Cursor,
    pub column: Cursor,
}

/// A sheet, with what is known of it so far.
pub(crate) struct Page<'a> {
    pub sheet: &'a Sheet,
    pub cursor: &'a CellCursor,
    pub window: Option<&'a Window>,
    pub changes: &'a [(usize, usize)],
    /// Otherwise it is from before an edit.
    pub is_current: bool,
}

#[derive(Default)]
pub(crate) struct Stepper {
    /// Kept while a half-built machine lacks it, so that it comes back with the next edit.
    pub(super) wanted: Step,
    /// The step on the screen, which is the nearest one that exists.
    shown: Step,
    /// One cursor serves all matrices, so that a cell can be followed through the stages.
    in_matrices: CellCursor,
    elsewhere: CellCursor,
    pub(super) trail: Vec<Place>,
    sheet: Memo<SheetKey, Arc<Sheet>>,
    window: Memo<WindowKey, Arc<Window>>,
    account: Memo<(SheetKey, usize, usize), Account>,
    changes: Memo<WindowKey, Vec<(usize, usize)>>,
}

impl Stepper {
    fn cursor(&self) -> &CellCursor {
        match self.shown.stage() {
            Some(_) => &self.in_matrices,
            None => &self.elsewhere,
        }
    }

    fn cursor_mut(&mut self) -> &mut CellCursor {
        match self.shown.stage() {
            Some(_) => &mut self.in_matrices,
            None => &mut self.elsewhere,
        }
    }

    pub(super) fn sheet(&self) -> Option<&Arc<Sheet>> {
        let (&(_, step), _) = self.sheet.latest()?;
        self.sheet.value().filter(|_| step == self.shown)
    }

    /// Until the sheet is made, no move is out of bounds.
    fn shape(&self) -> (usize, usize) {
        (self.sheet()).map_or((usize::MAX, usize::MAX), |sheet| sheet.table.shape())
    }

    pub(super) fn place(&self) -> Place {
        let (cursor, (rows, columns)) = (self.cursor(), self.shape());
        Place {
            step: self.shown,
            row: cursor.row.within(rows),
            column: cursor.column.within(columns),
        }
    }

    pub(super) fn set_step(&mut self, step: Step) {
        if step.kind != self.shown.kind {
            self.elsewhere = CellCursor::default();
        }
        if step.kind == Kind::Words {
            self.elsewhere.row.set(step.index);
        }
        (self.wanted, self.shown) = (step, step);
    }

    pub(super) fn set_place(&mut self, place: Place) {
        self.set_step(place.step);
        self.cursor_mut().row.set(place.row);
        self.cursor_mut().column.set(place.column);
    }

    pub fn saved_place(&self) -> (String, (usize, usize)) {
        let Place { row, column, .. } = self.place();
        (self.wanted.saved_name(), (row, column))
    }

    pub fn restore_place(&mut self, step: &str, (row, column): (usize, usize)) {
        let step = Step::from_saved_name(step).unwrap_or_default();
        self.set_place(Place { step, row, column });
    }

    pub fn go(&mut self, motion: Motion) {
        let ((rows, columns), cursor) = (self.shape(), self.cursor_mut());
        match motion.is_sideways() {
            true => cursor.column.go(motion, columns),
            false => cursor.row.go(motion, rows),
        }
    }

    pub fn can_jump_back(&self) -> bool {
        !self.trail.is_empty()
    }

    /// The sheet of this step, or else the one that it had before an edit.
    pub fn page(&self) -> Option<Page<'_>> {
        let (key, sheet) = self.sheet.latest()?;
        let (window, changes) = (self.window.latest(), self.changes.latest());
        let is_current = self.sheet().is_some();
        (key.1 == self.shown).then(|| Page {
            sheet,
            cursor: self.cursor(),
            window: window.filter(|(of, _)| of.0 == *key).map(|(_, it)| &**it),
            changes: changes
                .filter(|(of, _)| of.0 == *key)
                .map_or(&[], |(_, it)| it),
            is_current,
        })
    }

    pub fn account(&self) -> Option<&Account> {
        let (&(_, row, column), _) = self.account.latest()?;
        let place = self.place();
        let is_here = self.sheet().is_some() && (row, column) == (place.row, place.column);
        self.account.value().filter(|_| is_here)
    }

    pub fn failure(&self) -> Option<&Error> {
        (self.sheet.failure().or(self.window.failure())).or(self.account.failure())
    }

    /// From the work that matters most to the least.
    pub fn activities(&self) -> [Option<Activity>; 4] {
        [
            self.sheet.activity(),
            self.window.activity(),
            self.account.activity(),
            self.changes.activity(),
        ]
    }

    /// Cancels all work, and leaves nothing current.
    pub fn rest(&mut self) {
        self.sheet.rest();
        self.rest_cells();
    }

    fn rest_cells(&mut self) {
        self.window.rest();
        self.account.rest();
        self.changes.rest();
    }

    /// Asks for what the screen needs of `subject`, to be compared with the component `before`.
    pub(super) fn update(
        &mut self,
        subject: Option<&Subject>,
        before: Option<&Subject>,
        waker: &Waker,
    ) -> bool {
        let has_news =
            self.sheet.poll() | self.window.poll() | self.account.poll() | self.changes.poll();
        let Some(subject) = subject else {
            self.rest();
            return has_news;
        };
        let step = Course::of(subject).nearest(self.wanted);
        let key = (subject.key(), step);
        self.shown = step;
        self.sheet.want(key, waker, || {
            let subject = subject.clone();
            move |control: &Control| subject.sheet(step, control).map(Arc::new)
        });
        let Some(sheet) = self
            .sheet()
            .filter(|sheet| sheet.table.shape().0 > 0)
            .cloned()
        else {
            self.rest_cells();
            return has_news;
        };

        let (Place { row, column, .. }, (height, width)) = (self.place(), self.shape());
        let (rows, seen) = (
            self.cursor().row.visible(height),
            self.cursor().column.visible(width),
        );
        // The neighbours of the visible columns decide how many fit.
        let start = seen.start.saturating_sub(1) / COLUMN_RUN * COLUMN_RUN;
        let columns = start..(seen.end + 1).next_multiple_of(COLUMN_RUN).min(width);
        let window_key = (key, rows.clone(), columns.clone());
        self.window.want(window_key.clone(), waker, || {
            let sheet = sheet.clone();
            move |control: &Control| {
                Window::new(&*sheet.table, rows, columns, control).map(Arc::new)
            }
        });
        self.account.want((key, row, column), waker, || {
            let sheet = sheet.clone();
            move |control: &Control| sheet.table.account(row, column, control)
        });
        match (
            self.window.value().cloned(),
            before.filter(|_| step.stage().is_some()),
        ) {
            (Some(window), Some(before)) => self.changes.want(window_key, waker, || {
                let (now, mut old) = (subject.clone(), before.clone());
                move |control: &Control| {
                    old.index = old.findings.successor_of(&now);
                    if Course::of(&old).nearest(step) != step || old.component().is_none() {
                        return Ok(Vec::new());
                    }
                    let old = old.sheet(step, control)?;
                    window.changes(&*sheet.table, &*old.table, control)
                }
            }),
            _ => self.changes.rest(),
        }
        has_news
    }
}
