//! The diagram: which automaton it shows, and which part of it is in view.

use std::cell::Cell;
use std::sync::Arc;

use super::findings::Generation;
use super::sheet::Sheet;
use super::subject::SubjectKey;
use crate::explain::outline::Step;
use crate::machine::Transducer;
use crate::support::control::Control;
use crate::workbench::cursor::Motion;
use crate::workbench::diagram::{Area, Centre, Drawable, Drawing, Point, Room};
use crate::workbench::job::{Activity, Memo, Waker};

/// The cells kept in view around the selection, and those of one pan.
const MARGIN: Point = (14, 5);
const STRIDE: Point = (12, 4);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pictured {
    Machine(Generation),
    /// The automaton that a step has made.
    Step(SubjectKey, Step),
}

pub(super) enum Model {
    Machine(Arc<Transducer>),
    Sheet(Arc<Sheet>),
}

impl Model {
    fn automaton(&self) -> &dyn Drawable {
        match self {
            Self::Machine(machine) => &**machine,
            Self::Sheet(sheet) => (sheet.table.automaton()).expect("the sheet was chosen for it"),
        }
    }
}

pub(crate) struct Picture<'a> {
    pub drawing: &'a Drawing,
    /// What it shows, when that is not the user's machine.
    pub caption: Option<&'static str>,
    pub selected: Option<usize>,
    pub lit: &'a [usize],
    pub is_current: bool,
}

#[derive(Default)]
pub(crate) struct Diagram {
    drawing: Memo<(Pictured, Centre, Point), Arc<Drawing>>,
    /// Only drawing knows whether there is a diagram and how large, so it leaves that here.
    pub room: Cell<Option<Room>>,
    /// The cell of the layout at the top left, and what it last moved to show.
    origin: Cell<Point>,
    followed: Cell<Option<(Area, Point)>>,
}

impl Diagram {
    pub(super) fn latest(&self) -> Option<(Pictured, &Drawing)> {
        self.drawing
            .latest()
            .map(|(key, drawing)| (key.0, &**drawing))
    }

    pub(super) fn activity(&self) -> Option<Activity> {
        self.drawing.activity()
    }

    pub(super) fn update(
        &mut self,
        pictured: Pictured,
        model: Model,
        centre: Centre,
        waker: &Waker,
    ) -> bool {
        let has_news = self.drawing.poll();
        let Some(room) = self.room.get() else {
            self.drawing.rest();
            return has_news;
        };
        let earlier = self.drawing.latest().map(|(_, drawing)| drawing.clone());
        self.drawing.want((pictured, centre, room.size), waker, || {
            move |control: &Control| {
                Drawing::new(model.automaton(), centre, room, earlier.as_deref(), control)
                    .map(Arc::new)
            }
        });
        has_news
    }

    /// Whether some of the layout is out of view.
    pub fn overflows(&self) -> bool {
        let sizes = self
            .latest()
            .map(|it| it.1.layout.size)
            .zip(self.room.get());
        sizes.is_some_and(|(size, room)| size.0 > room.size.0 || size.1 > room.size.1)
    }

    pub fn pan(&mut self, motion: Motion) {
        use Motion::*;
        let (x, y) = self.origin.get();
        self.origin.set(match motion {
            Left | PageLeft => (x.saturating_sub(STRIDE.0), y),
            Right | PageRight => (x.saturating_add(STRIDE.0), y),
            Up | PageUp => (x, y.saturating_sub(STRIDE.1)),
            Down | PageDown => (x, y.saturating_add(STRIDE.1)),
            Leftmost => (0, y),
            Rightmost => (usize::MAX, y),
            Top => (x, 0),
            Bottom => (x, usize::MAX),
        });
    }

    /// The cell of the layout to draw at the top left. It follows the selection when that moves,
    /// and else stays where it was panned to.
    pub fn origin(&self, drawing: &Drawing, room: Point) -> Point {
        let (mut origin, focus) = (self.origin.get(), drawing.focus().map(|it| (it, room)));
        if let Some((area, _)) = focus.filter(|_| self.followed.replace(focus) != focus) {
            let show = |at: usize, start: usize, end: usize, margin: usize, room: usize| {
                let margin = margin.min(room.saturating_sub(end - start) / 2);
                at.max((end + margin).saturating_sub(room))
                    .min(start.saturating_sub(margin))
            };
            origin = (
                show(origin.0, area.x, area.right(), MARGIN.0, room.0),
                show(origin.1, area.y, area.bottom(), MARGIN.1, room.1),
            );
        }
        let size = drawing.layout.size;
        origin = (
            origin.0.min(size.0.saturating_sub(room.0)),
            origin.1.min(size.1.saturating_sub(room.1)),
        );
        self.origin.set(origin);
        origin
    }
}
