//! The step that has the cursor, the tiles around it, and the ways of moving among their cells.

use std::sync::Arc;

use super::course::Course;
use super::entries::Seek;
use super::sheet::{Account, At, Place, Sheet};
use super::subject::{Subject, SubjectKey};
use super::tile::{Page, Tile};
use super::tiling::Tiling;
use crate::explain::outline::{Kind, Step};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::{nfc, quoted};
use crate::workbench::cursor::Motion;
use crate::workbench::job::{Activity, Memo, Waker};
use crate::workbench::notice::{Mistake, Outcome};

type SheetKey = (SubjectKey, Step);

#[derive(Default)]
pub(crate) struct Stepper {
    /// Kept while a half-built machine lacks it, so that it comes back with the next edit.
    pub(super) wanted: Step,
    /// The step with the cursor, which is the nearest one that exists.
    shown: Tile,
    others: Vec<Tile>,
    pub tiling: Tiling,
    /// Whether a matrix is shown as the list of its entries.
    pub as_list: bool,
    /// The cell that the user last chose in a matrix, so that it can be followed through the stages.
    anchor: At,
    /// Unless the anchor was chosen for this very step, the cursor moves on from a zero.
    is_anchored: bool,
    seek: Option<Seek>,
    sought: Memo<(SheetKey, Seek), Option<At>>,
    trail: Vec<Place>,
    account: Memo<(SheetKey, At), Account>,
}

impl Stepper {
    pub(super) fn sheet(&self) -> Option<&Arc<Sheet>> {
        self.shown.sheet()
    }

    pub fn place(&self) -> Place {
        let (step, (row, column)) = (self.shown.step, self.shown.at());
        Place { step, row, column }
    }

    pub fn tile(&self, step: Step) -> Option<&Tile> {
        self.others
            .iter()
            .chain([&self.shown])
            .find(|tile| tile.step == step)
    }

    pub fn page(&self) -> Option<Page<'_>> {
        self.shown.page()
    }

    pub fn account(&self) -> Option<&Account> {
        let (&((_, step), at), _) = self.account.latest()?;
        let is_here = self.sheet().is_some() && (step, at) == (self.shown.step, self.shown.at());
        self.account.value().filter(|_| is_here)
    }

    pub fn operands(&self) -> &[(String, Place)] {
        self.account().map_or(&[], |it| &it.operands)
    }

    pub fn failure(&self) -> Option<&Error> {
        self.shown.failure().or(self.account.failure())
    }

    pub(super) fn is_filling(&self) -> bool {
        self.shown.filling().is_some()
    }

    /// The work on the step that has the cursor.
    pub fn activity(&self) -> Option<Activity> {
        (self.shown.filling().or(self.sought.activity())).or(self.account.activity())
    }

    pub(super) fn activities(&self) -> impl Iterator<Item = Activity> {
        let tiles = self.others.iter().chain([&self.shown]);
        let own = [self.sought.activity(), self.account.activity()];
        tiles.map(Tile::activity).chain(own).flatten()
    }

    pub fn can_jump_back(&self) -> bool {
        !self.trail.is_empty()
    }

    pub(super) fn set_step(&mut self, step: Step) {
        (self.wanted, self.is_anchored) = (step, false);
        self.show(step);
    }

    pub(super) fn set_place(&mut self, Place { step, row, column }: Place) {
        self.set_step(step);
        self.shown.cursor.set((row, column));
        self.drop_anchor((row, column));
    }

    fn drop_anchor(&mut self, (row, column): At) {
        self.seek = None;
        if let Some(stage) = self.shown.step.stage() {
            let row = if stage.is_vector() {
                self.anchor.0
            } else {
                row
            };
            (self.anchor, self.is_anchored) = ((row, column), true);
        }
    }

    /// Gives the cursor to a step's tile.
    fn show(&mut self, step: Step) {
        let (before, (_, column)) = (self.shown.step, self.shown.at());
        if step != before {
            let tile = match self.others.iter().position(|tile| tile.step == step) {
                Some(at) => self.others.swap_remove(at),
                None => Tile::new(step, self.shown.cursor.clone()),
            };
            self.others.push(std::mem::replace(&mut self.shown, tile));
        }
        self.tiling.visit(step);
        self.shown.cursor.set(match step.kind {
            _ if step.stage().is_some() => self.anchor,
            Kind::Words => (
                step.index,
                if before.kind == Kind::Words {
                    column
                } else {
                    0
                },
            ),
            _ => (0, 0),
        });
        self.seek = None;
        if step.stage().is_some() && (self.as_list || !self.is_anchored) {
            self.seek_entry(0, true);
        }
    }

    /// Moves on, or back, by a number of cells that are not zero. Moves that come in a rush add up.
    pub fn seek_entry(&mut self, by: isize, wraps: bool) {
        let (from, so_far) = self
            .seek
            .map_or((self.shown.at(), 0), |it| (it.from, it.by));
        let by = so_far.saturating_add(by);
        self.seek = Some(Seek { from, by, wraps });
    }

    pub fn toggle_list(&mut self) {
        self.as_list = !self.as_list;
        if self.is_listing() {
            self.seek_entry(0, true);
        }
    }

    fn is_listing(&self) -> bool {
        self.as_list && self.shown.step.stage().is_some()
    }

    pub(super) fn toggle_pin(&mut self) -> bool {
        self.tiling.toggle_pin(self.shown.step)
    }

    pub fn go(&mut self, motion: Motion) {
        use Motion::*;
        let ((rows, columns), is_listing) = (self.shown.shape(), self.is_listing());
        let cursor = &mut self.shown.cursor;
        let page = cursor.row.room().max(2) as isize - 1;
        let (from, by) = match motion {
            _ if !is_listing => {
                match motion.is_sideways() {
                    true => cursor.column.go(motion, columns),
                    false => cursor.row.go(motion, rows),
                }
                return self.drop_anchor(self.shown.at());
            }
            Down | Right => return self.seek_entry(1, false),
            Up | Left => return self.seek_entry(-1, false),
            PageDown | PageRight => return self.seek_entry(page, false),
            PageUp | PageLeft => return self.seek_entry(-page, false),
            Top | Leftmost => ((0, 0), 0),
            // The last entry is the one before the first.
            Bottom | Rightmost => ((0, 0), -1),
        };
        self.seek = Some(Seek {
            from,
            by,
            wraps: true,
        });
    }

    fn jump(&mut self, place: Place) {
        self.trail.push(self.place());
        self.set_place(place);
    }

    fn jump_within(&mut self, (row, column): At) {
        self.jump(Place {
            row,
            column,
            ..self.place()
        });
        if self.is_listing() {
            self.seek_entry(0, true);
        }
    }

    pub fn jump_to_operand(&mut self, name: &str) -> Outcome {
        let operand = self.operands().iter().find(|(own, _)| own == name);
        let cause = || Mistake::new(format!("{} is no operand of this cell", quoted(name)));
        self.jump(operand.ok_or_else(cause)?.1);
        Ok(())
    }

    pub fn jump_back(&mut self) -> Outcome {
        let place = self.trail.pop();
        self.set_place(place.ok_or_else(|| Mistake::new("no jump to take back"))?);
        Ok(())
    }

    fn require_sheet(&self) -> Result<Arc<Sheet>, Mistake> {
        let sheet = self.sheet().cloned();
        sheet.ok_or_else(|| Mistake::new("there is no table yet"))
    }

    /// Takes `row,column`, or one label: a row's, or else a column's.
    pub fn go_to_cell(&mut self, text: &str) -> Outcome {
        let table = &self.require_sheet()?.table;
        let (text, (rows, columns), here) = (nfc(text), table.shape(), self.shown.at());
        let row = |label: &str| (0..rows).find(|&at| table.row_label(at) == label.trim());
        let column = |label: &str| (0..columns).find(|&at| table.column_label(at) == label.trim());
        let pair = |(at, _)| Some((row(&text[..at])?, column(&text[at + 1..])?));
        let found = (text.match_indices([',', ' ']).take(8).find_map(pair))
            .or_else(|| Some((row(&text)?, here.1)))
            .or_else(|| Some((here.0, column(&text)?)));
        let cause = || Mistake::new(format!("this table has no cell {}", quoted(&text)));
        self.jump_within(found.ok_or_else(cause)?);
        Ok(())
    }

    /// Goes to the next row whose label has the text, or else to the next such column.
    pub fn search(&mut self, text: &str) -> Outcome {
        let table = &self.require_sheet()?.table;
        let (text, (rows, columns), here) = (nfc(text.trim()), table.shape(), self.shown.at());
        let next = |here: usize, count: usize, label: &dyn Fn(usize) -> String| {
            let mut ring = (1..=count).map(|step| (here + step) % count);
            let own = ring.clone().find(|&at| at != here && label(at) == text);
            own.or_else(|| ring.find(|&at| label(at).contains(&*text)))
        };
        let column = if self.is_listing() { 0 } else { here.1 };
        let found = (next(here.0, rows, &|at| table.row_label(at)).map(|row| (row, column)))
            .or_else(|| Some((here.0, next(here.1, columns, &|at| table.column_label(at))?)));
        let cause = || Mistake::new(format!("no label of this table has {}", quoted(&text)));
        self.jump_within(found.ok_or_else(cause)?);
        Ok(())
    }

    /// Cancels all work, and leaves nothing current.
    pub(super) fn rest(&mut self) {
        self.others
            .iter_mut()
            .chain([&mut self.shown])
            .for_each(Tile::rest);
        self.sought.rest();
        self.account.rest();
    }

    /// Asks for what the screen needs of `subject`, to be compared with the component `before`.
    pub(super) fn update(
        &mut self,
        subject: Option<&Subject>,
        before: Option<&Subject>,
        waker: &Waker,
    ) -> bool {
        let tiles = self.others.iter_mut().chain([&mut self.shown]);
        let has_news = tiles.fold(self.account.poll() | self.sought.poll(), |any, tile| {
            any | tile.poll()
        });
        let Some(subject) = subject else {
            self.rest();
            return has_news;
        };
        let course = Course::of(subject);
        let step = course.nearest(self.wanted);
        if step != self.shown.step {
            self.show(step);
        }
        self.shown.want_sheet(subject, waker);
        self.follow_cursor((subject.key(), step), waker);
        self.shown.want_cells(subject, before, self.as_list, waker);
        self.update_others(&course, subject, before, waker);
        has_news
    }

    /// Takes the cursor where it is sent, and then asks why its cell is what it is.
    fn follow_cursor(&mut self, key: SheetKey, waker: &Waker) {
        let Some(sheet) = self.sheet().filter(|it| it.table.shape().0 > 0).cloned() else {
            self.sought.rest();
            return self.account.rest();
        };
        if let Some(seek) = self.seek {
            self.sought.want((key, seek), waker, || {
                let sheet = sheet.clone();
                move |control: &Control| seek.target(&*sheet.table, control)
            });
            let Some(result) = self.sought.current() else {
                return self.account.rest();
            };
            if let &Ok(Some(at)) = result {
                self.shown.cursor.set(at);
                if seek.by != 0 {
                    self.drop_anchor(at);
                }
            }
            self.seek = None;
        }
        self.sought.rest();
        let (row, column) = self.shown.at();
        self.account.want((key, (row, column)), waker, || {
            move |control: &Control| sheet.table.account(row, column, control)
        });
    }

    fn update_others(
        &mut self,
        course: &Course,
        subject: &Subject,
        before: Option<&Subject>,
        waker: &Waker,
    ) {
        // The spare tile goes to an operand that has no tile of its own.
        let mut stages = self.operands().iter().map(|(_, place)| place.step);
        let unpinned = stages.find(|it| !self.tiling.is_pinned(it.kind));
        if let Some(step) = unpinned.filter(|_| self.tiling.is_pinned(self.shown.step.kind)) {
            self.tiling.visit(step);
        }
        let mut steps = (self.tiling).steps(course, self.shown.step, self.tiling.room.get());
        steps.retain(|&step| step != self.shown.step);
        self.others.retain(|tile| steps.contains(&tile.step));
        for step in steps {
            if self.tile(step).is_none() {
                self.others.push(Tile::new(step, self.shown.cursor.clone()));
            }
        }
        // Each shows its first operand, or else the place of the cursor.
        let here = self.shown.step.stage().map(|_| self.shown.at());
        let operands: Option<Vec<Place>> = self
            .account()
            .map(|it| it.operands.iter().map(|it| it.1).collect());
        // One tile works at a time, after the one with the cursor, so that a core stays free.
        let mut is_free = self.activity().is_none();
        for tile in &mut self.others {
            if let Some(operands) = &operands {
                let operand = operands.iter().find(|it| it.step == tile.step);
                let at = operand
                    .map(|it| (it.row, it.column))
                    .or(here.filter(|_| tile.step.stage().is_some()));
                tile.cursor.set(at.unwrap_or(tile.at()));
            }
            tile.want_sheet(subject, waker);
            if is_free {
                tile.want_cells(subject, before, self.as_list, waker);
            }
            is_free &= tile.filling().is_none();
        }
    }
}
