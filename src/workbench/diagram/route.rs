//! Runs each edge through the free cells, by A*, with its label as a part of its path.
//!
//! No two wires share a stroke or a corner, and they cross only at right angles. So there is no
//! junction anywhere, and a wire can always be followed from its tail to its arrowhead.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::shape::{Area, Link, Point};

/// A row is about twice as high as a column is wide.
const ACROSS: u32 = 2;
const DOWN: u32 = 4;
const BEND: u32 = 7;
const CROSSING: u32 = 14;
/// For a cell beside another wire, since bundles are hard to follow.
const CROWDING: u32 = 1;
/// For each step before the label, which keeps it near the state that the edge leaves.
const UNLABELLED: u32 = 1;
const LABEL_ON_UPRIGHT: u32 = 3;

const MOST_DETOURS: usize = 8;

/// The way of one edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wire {
    /// From a cell on the border of one box to a cell on the border of the other.
    pub cells: Vec<Point>,
    pub label: Area,
}

impl Wire {
    /// A cell outside the boxes where it meets itself or its own label.
    fn knot(&self) -> Option<Point> {
        let inner = &self.cells[1..self.cells.len() - 1];
        let in_label = |cell: &Point| self.label.distance(*cell) == 0;
        let leaves_label = inner
            .windows(2)
            .position(|it| in_label(&it[0]) && !in_label(&it[1]));
        let is_knot = |&(at, cell): &(usize, &Point)| {
            inner[..at].contains(cell) || in_label(cell) && leaves_label.is_some_and(|end| at > end)
        };
        inner
            .iter()
            .enumerate()
            .find(is_knot)
            .map(|(_, &cell)| cell)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Free,
    /// Beside a box: only the end of a wire may be here, so that no wire shuts the box in.
    Doorstep,
    Level,
    Upright,
    Taken,
}

/// Right, down, left and up. Even ones are level.
type Heading = usize;

/// A cell, the heading on arrival, and whether the label is behind.
#[derive(Clone, Copy)]
struct Stop {
    cell: usize,
    heading: Heading,
    is_labelled: bool,
}

impl Stop {
    fn number(self) -> usize {
        self.cell * 8 + self.heading * 2 + usize::from(self.is_labelled)
    }

    fn of(number: usize) -> Self {
        Self {
            cell: number / 8,
            heading: number / 2 % 4,
            is_labelled: number % 2 == 1,
        }
    }
}

/// The cells of a diagram, and what is in each.
#[derive(Clone)]
pub(super) struct Board<'a> {
    width: usize,
    uses: Vec<Use>,
    boxes: &'a [Area],
}

impl<'a> Board<'a> {
    pub fn new((width, height): Point, boxes: &'a [Area]) -> Self {
        let mut board = Self {
            width,
            uses: vec![Use::Free; width * height],
            boxes,
        };
        for area in boxes {
            for (x, y) in area.cells() {
                board.uses[y * width + x] = Use::Taken;
            }
        }
        for node in 0..boxes.len() {
            for (cell, ..) in board.doors(node) {
                board.uses[cell] = Use::Doorstep;
            }
        }
        board
    }

    fn point(&self, cell: usize) -> Point {
        (cell % self.width, cell / self.width)
    }

    fn next(&self, cell: usize, heading: Heading) -> Option<usize> {
        match heading {
            0 => Some(cell + 1).filter(|next| next % self.width != 0),
            1 => Some(cell + self.width).filter(|&next| next < self.uses.len()),
            2 => (!cell.is_multiple_of(self.width)).then(|| cell - 1),
            _ => cell.checked_sub(self.width),
        }
    }

    /// The open doorsteps of a box, each with the heading out of it and its distance from the middle.
    fn doors(&self, node: usize) -> Vec<(usize, Heading, u32)> {
        let area = self.boxes[node];
        let sides = [(area.right() - 1, area.y + 1, 0), (area.x, area.y + 1, 2)];
        let ends = (area.x + 1..area.right() - 1)
            .flat_map(|x| [(x, area.y, 3), (x, area.bottom() - 1, 1)]);
        let door = |(x, y, heading): (usize, usize, Heading)| {
            let cell = self.next(y * self.width + x, heading)?;
            let off_centre = x.abs_diff(area.x + area.width / 2) * (heading % 2);
            let is_open = matches!(self.uses[cell], Use::Free | Use::Doorstep);
            is_open.then_some((cell, heading, off_centre as u32))
        };
        sides.into_iter().chain(ends).filter_map(door).collect()
    }

    /// The cost of a step into a cell, if a wire may go there.
    fn toll(&self, cell: usize, heading: Heading) -> Option<u32> {
        let (length, along, across) = match heading % 2 {
            0 => (ACROSS, Use::Level, Use::Upright),
            _ => (DOWN, Use::Upright, Use::Level),
        };
        let is_beside = |side| {
            self.next(cell, side % 4)
                .is_some_and(|it| self.uses[it] == along)
        };
        match self.uses[cell] {
            Use::Free if is_beside(heading + 1) || is_beside(heading + 3) => {
                Some(length + CROWDING)
            }
            Use::Free => Some(length),
            other if other == across => Some(length + CROSSING),
            _ => None,
        }
    }

    /// The cell `count` steps on, if it and those before it are free.
    fn free_run(&self, cell: usize, heading: Heading, count: usize) -> Option<usize> {
        (0..count).try_fold(cell, |cell, _| {
            self.next(cell, heading)
                .filter(|&it| self.uses[it] == Use::Free)
        })
    }

    /// Where a label set in after `cell` leaves the wire, and the cost.
    fn label_step(&self, cell: usize, heading: Heading, width: usize) -> Option<(usize, u32)> {
        if heading.is_multiple_of(2) {
            // Right after a crossing, it could be taken for the other wire's.
            if self.uses[cell] == Use::Upright {
                return None;
            }
            return Some((
                self.free_run(cell, heading, width + 1)?,
                ACROSS * (width as u32 + 1),
            ));
        }
        // A space on each side keeps it apart from other labels and wires.
        let middle = self.free_run(cell, heading, 1)?;
        self.free_run(middle, 2, width / 2 + 1)?;
        self.free_run(middle, 0, width - width / 2)?;
        Some((middle, DOWN + LABEL_ON_UPRIGHT))
    }

    /// Adds the cheapest wire for a link, and returns it with its cost.
    pub fn connect(&mut self, link: Link) -> Option<(Wire, u32)> {
        // The search does not see the wire's own path. Where it meets itself, it is sent around.
        let mut barred: Vec<(usize, Use)> = Vec::new();
        let found = loop {
            let Some((stops, cost)) = self.search(link).filter(|_| barred.len() < MOST_DETOURS)
            else {
                break None;
            };
            let wire = self.wire(&stops, link.label_width);
            let Some((x, y)) = wire.knot() else {
                break Some((wire, cost));
            };
            let cell = y * self.width + x;
            barred.push((cell, std::mem::replace(&mut self.uses[cell], Use::Taken)));
        };
        for (cell, old) in barred.into_iter().rev() {
            self.uses[cell] = old;
        }
        found.inspect(|(wire, _)| self.occupy(wire))
    }

    fn search(&self, link: Link) -> Option<(Vec<Stop>, u32)> {
        let (target, arrivals) = (self.boxes[link.to], self.doors(link.to));
        // For each stop, the least cost so far and the stop before it.
        let mut best = vec![(u32::MAX, u32::MAX); self.uses.len() * 8];
        let mut queue = BinaryHeap::new();
        let offer = |best: &mut [_], queue: &mut BinaryHeap<_>, stop: Stop, cost, before| {
            let known: &mut (u32, u32) = &mut best[stop.number()];
            if cost < known.0 {
                *known = (cost, before);
                let (x, y) = self.point(stop.cell);
                let (across, down) = (
                    target.distance((x, target.y)),
                    target.distance((target.x, y)),
                );
                let ahead = ACROSS * across as u32 + DOWN * down as u32;
                queue.push(Reverse((cost + ahead, cost, stop.number() as u32)));
            }
        };
        for (cell, heading, off_centre) in self.doors(link.from) {
            let stop = Stop {
                cell,
                heading,
                is_labelled: false,
            };
            offer(&mut best, &mut queue, stop, off_centre, u32::MAX);
        }
        while let Some(Reverse((_, cost, number))) = queue.pop() {
            let stop = Stop::of(number as usize);
            if cost > best[stop.number()].0 {
                continue;
            }
            if self.uses[stop.cell] == Use::Doorstep && stop.is_labelled {
                let before = |stop: &Stop| Some(best[stop.number()].1).filter(|&it| it != u32::MAX);
                let back =
                    std::iter::successors(Some(stop), |it| Some(Stop::of(before(it)? as usize)));
                let mut stops: Vec<Stop> = back.collect();
                stops.reverse();
                return Some((stops, cost));
            }
            let came_from = best[stop.number()].1;
            let is_in_label = stop.is_labelled
                && stop.heading % 2 == 1
                && !Stop::of(came_from as usize).is_labelled;
            let may_turn = self.uses[stop.cell] == Use::Free && !is_in_label;
            for (turn, bend) in [(0, 0), (1, BEND), (3, BEND)] {
                let heading = (stop.heading + turn) % 4;
                let Some(cell) = self
                    .next(stop.cell, heading)
                    .filter(|_| turn == 0 || may_turn)
                else {
                    continue;
                };
                let cost = cost + bend + UNLABELLED * u32::from(!stop.is_labelled);
                let mut go = |cell, is_labelled, toll: u32| {
                    let next = Stop {
                        cell,
                        heading,
                        is_labelled,
                    };
                    offer(&mut best, &mut queue, next, cost + toll, number);
                };
                if let Some(toll) = self.toll(cell, heading) {
                    go(cell, stop.is_labelled, toll);
                } else if stop.is_labelled {
                    let is_it = |door: &&(usize, Heading, u32)| {
                        (door.0, door.1) == (cell, (heading + 2) % 4)
                    };
                    if let Some(&(.., off_centre)) = arrivals.iter().find(is_it) {
                        go(cell, true, DOWN + off_centre);
                    }
                }
                // A loop would come straight back through a label on its upright.
                if !stop.is_labelled
                    && (link.from != link.to || heading.is_multiple_of(2))
                    && let Some((cell, toll)) =
                        self.label_step(stop.cell, heading, link.label_width)
                {
                    go(cell, true, toll);
                }
            }
        }
        None
    }

    fn wire(&self, stops: &[Stop], width: usize) -> Wire {
        let (first, last) = (stops[0], stops[stops.len() - 1]);
        let border = |stop: Stop, heading| self.next(stop.cell, heading % 4).unwrap_or(stop.cell);
        let mut cells = vec![border(first, first.heading + 2), first.cell];
        let mut label = Area::default();
        for pair in stops.windows(2) {
            let (from, to) = (pair[0], pair[1]);
            let mut cell = from.cell;
            while cell != to.cell {
                cell = self.next(cell, to.heading).unwrap_or(to.cell);
                cells.push(cell);
            }
            if from.is_labelled != to.is_labelled {
                let (x, y) = self.point(to.cell);
                let x = match to.heading {
                    0 => x - width,
                    2 => x + 1,
                    _ => x - width / 2,
                };
                label = Area {
                    x,
                    y,
                    width,
                    height: 1,
                };
            }
        }
        cells.push(border(last, last.heading));
        Wire {
            cells: cells.into_iter().map(|cell| self.point(cell)).collect(),
            label,
        }
    }

    fn occupy(&mut self, wire: &Wire) {
        let (label, width) = (wire.label, self.width);
        for run in wire.cells.windows(3) {
            let used = &mut self.uses[run[1].1 * width + run[1].0];
            *used = match *used {
                Use::Free if run[0].1 == run[2].1 => Use::Level,
                Use::Free if run[0].0 == run[2].0 => Use::Upright,
                _ => Use::Taken,
            };
        }
        // No other wire passes right beside a label.
        let row = label.y * width;
        let (start, end) = (label.x.saturating_sub(1), (label.right() + 1).min(width));
        self.uses[row + start..row + end].fill(Use::Taken);
    }
}
