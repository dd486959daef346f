//! What a layout depends on: sizes and connections, with no text.

/// A column and a row.
pub(crate) type Point = (usize, usize);

/// A box is a name between two borders.
pub(super) const BOX_HEIGHT: usize = 3;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Area {
    pub x: usize,
    pub y: usize,
    pub width: usize,
    pub height: usize,
}

impl Area {
    pub fn right(self) -> usize {
        self.x + self.width
    }

    pub fn bottom(self) -> usize {
        self.y + self.height
    }

    pub fn cells(self) -> impl Iterator<Item = Point> {
        (self.y..self.bottom()).flat_map(move |y| (self.x..self.right()).map(move |x| (x, y)))
    }

    /// The steps from a cell to the nearest one inside.
    pub(super) fn distance(self, (x, y): Point) -> usize {
        let along = |at: usize, start: usize, end: usize| {
            start.saturating_sub(at) + (at + 1).saturating_sub(end)
        };
        along(x, self.x, self.right()) + along(y, self.y, self.bottom())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Link {
    pub from: usize,
    pub to: usize,
    pub label_width: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Shape {
    pub box_widths: Vec<usize>,
    pub links: Vec<Link>,
    /// The box that reading starts from.
    pub first: usize,
}
