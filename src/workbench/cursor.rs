//! A place in a list, and the part of the list around it that is on the screen.

use std::cell::Cell;
use std::ops::Range;

/// A way to move, along rows unless it says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    Top,
    Bottom,
    PageLeft,
    PageRight,
    Leftmost,
    Rightmost,
}

impl Motion {
    pub fn is_sideways(self) -> bool {
        use Motion::*;
        matches!(
            self,
            Left | Right | PageLeft | PageRight | Leftmost | Rightmost
        )
    }
}

/// The place is kept when the list shrinks under it, so it is back when the list grows again.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cursor {
    place: usize,
    /// Only drawing knows how much fits, so it leaves the window here.
    shown: Cell<(usize, usize)>,
}

impl Cursor {
    pub fn set(&mut self, place: usize) {
        self.place = place;
    }

    /// The place in a list of this length, or 0 in an empty one.
    pub fn within(&self, length: usize) -> usize {
        self.place.min(length.saturating_sub(1))
    }

    /// How many items the last frame had room for.
    pub fn room(&self) -> usize {
        self.shown.get().1.max(1)
    }

    pub fn go(&mut self, motion: Motion, length: usize) {
        use Motion::*;
        let (here, page) = (self.within(length), self.shown.get().1.max(2) - 1);
        self.place = match motion {
            Up | Left => here.saturating_sub(1),
            Down | Right => here + 1,
            PageUp | PageLeft => here.saturating_sub(page),
            PageDown | PageRight => here.saturating_add(page),
            Top | Leftmost => 0,
            Bottom | Rightmost => length,
        };
        self.place = self.within(length);
    }

    /// The items to draw when `room` of them fit. It scrolls as little as it can.
    pub fn window(&self, length: usize, room: usize) -> Range<usize> {
        let window = self.peek(length, room);
        self.shown.set((window.start, room));
        window
    }

    /// What [`window`](Self::window) would give.
    pub fn peek(&self, length: usize, room: usize) -> Range<usize> {
        let place = self.within(length);
        let first = (self.shown.get().0.max((place + 1).saturating_sub(room)))
            .min(place)
            .min(length.saturating_sub(room));
        first..length.min(first + room)
    }

    /// The items that the next frame will draw, if it has the room of the last one.
    pub fn visible(&self, length: usize) -> Range<usize> {
        self.peek(length, self.room())
    }
}

/// The first visible line of a text that has no cursor.
#[derive(Clone, Debug, Default)]
pub(crate) struct Scroll {
    first: usize,
    /// The length of the text and the room for it, as last drawn.
    shown: Cell<(usize, usize)>,
}

impl Scroll {
    pub fn go(&mut self, motion: Motion) {
        let (length, room) = self.shown.get();
        let mut top = Cursor {
            place: self.first,
            shown: Cell::new((0, room)),
        };
        top.go(motion, length.saturating_sub(room) + 1);
        self.first = top.place;
    }

    pub fn window(&self, length: usize, room: usize) -> Range<usize> {
        self.shown.set((length, room));
        let first = self.first.min(length.saturating_sub(room));
        first..length.min(first + room)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(place: usize) -> Cursor {
        let mut cursor = Cursor::default();
        cursor.set(place);
        cursor
    }

    #[test]
    fn the_window_moves_only_to_keep_the_cursor_in_view() {
        let mut cursor = at(7);
        assert_eq!(cursor.window(20, 5), 3..8);
        cursor.go(Motion::Up, 20);
        assert_eq!(cursor.window(20, 5), 3..8);
        cursor.go(Motion::Bottom, 20);
        assert_eq!(cursor.window(20, 5), 15..20);
        assert_eq!(cursor.window(3, 5), 0..3);
        assert!(cursor.window(20, 0).is_empty());
    }

    #[test]
    fn the_place_outlives_a_shorter_list() {
        let cursor = at(usize::MAX);
        assert_eq!((cursor.within(0), cursor.within(4)), (0, 3));
    }
}
