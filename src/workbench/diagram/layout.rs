//! Spreads a shape over a grid, and keeps the grid whose wires come out simplest.

use super::place::slots;
use super::route::{Board, Wire};
use super::shape::{Area, BOX_HEIGHT, Point, Shape};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::sort::Arrange;

/// The least that a wire needs between two boxes: a doorstep on each, and a lane.
const LEAST_GAP: usize = 3;
/// How many grids are routed, and how often each with its edges in another order.
const GRIDS: usize = 3;
const ORDERS: usize = 4;
/// The lanes between boxes, for each attempt on a canvas larger than the room.
const LANES: [usize; 3] = [2, 4, 8];

#[derive(Debug, Default)]
pub(crate) struct Layout {
    pub boxes: Vec<Area>,
    /// One for each edge.
    pub wires: Vec<Wire>,
    pub size: Point,
}

/// Slots for the boxes, in the middle of a canvas.
#[derive(Clone, Copy)]
struct Grid {
    columns: usize,
    rows: usize,
    /// From one slot to the next.
    pitch: Point,
    canvas: Point,
}

impl Layout {
    /// A layout that fits in `room`, if one is found.
    pub(super) fn within(shape: &Shape, room: Point, control: &Control) -> Result<Option<Self>> {
        let (count, widest) = (shape.box_widths.len(), widest(shape));
        let ideal = ideal_pitch(shape, 1 + shape.links.len() / 6);
        let grid = |rows: usize| {
            let columns = count.div_ceil(rows);
            let pitch = (
                ideal.0.min(room.0 / columns),
                ideal.1.min((room.1 + 1) / rows),
            );
            let has_lanes = (pitch.0 >= widest + LEAST_GAP || columns == 1)
                && (pitch.1 >= BOX_HEIGHT + LEAST_GAP || rows == 1);
            let fits = has_lanes && widest <= room.0 && BOX_HEIGHT <= room.1;
            (fits && (rows - 1) * columns < count).then_some(Grid {
                columns,
                rows,
                pitch,
                canvas: room,
            })
        };
        let mut grids: Vec<Grid> = (1..=count).filter_map(grid).collect();
        let squeeze =
            |grid: &Grid| (100 * ideal.0 / grid.pitch.0).max(100 * ideal.1 / grid.pitch.1);
        grids.arrange_by_key(|grid| (squeeze(grid), grid.rows.abs_diff(grid.columns)));
        let mut best: Option<(Self, u32)> = None;
        for &grid in grids.iter().take(GRIDS) {
            let routed = Self::on(shape, grid, control)?;
            best = [best, routed].into_iter().flatten().min_by_key(|it| it.1);
        }
        Ok(best.map(|(layout, _)| layout))
    }

    /// A layout as large as it needs to be, with about the proportions of `room`.
    pub(super) fn beyond(shape: &Shape, room: Point, control: &Control) -> Result<Option<Self>> {
        let count = shape.box_widths.len();
        for lanes in LANES {
            let pitch = ideal_pitch(shape, lanes + shape.links.len() / 24);
            let overflow = |&columns: &usize| {
                let size = (columns * pitch.0, count.div_ceil(columns) * pitch.1);
                (100 * size.0 / room.0.max(1)).max(100 * size.1 / room.1.max(1))
            };
            let columns = (1..=count).min_by_key(overflow).unwrap_or(1);
            let rows = count.div_ceil(columns);
            let grid = Grid {
                columns,
                rows,
                pitch,
                canvas: ((columns + 1) * pitch.0, (rows + 1) * pitch.1),
            };
            if let Some((layout, _)) = Self::on(shape, grid, control)? {
                return Ok(Some(layout));
            }
        }
        Ok(None)
    }

    /// With the cost of its wires.
    fn on(shape: &Shape, grid: Grid, control: &Control) -> Result<Option<(Self, u32)>> {
        let Grid { pitch, canvas, .. } = grid;
        let left = (canvas.0 - (grid.columns - 1) * pitch.0) / 2;
        let top = (canvas.1 - (grid.rows - 1) * pitch.1 - BOX_HEIGHT).div_ceil(2);
        let boxes: Vec<Area> = (slots(shape, grid.columns, grid.rows).into_iter())
            .zip(&shape.box_widths)
            .map(|((column, row), &width)| Area {
                x: (left + column * pitch.0).saturating_sub(width.div_ceil(2)),
                y: top + row * pitch.1,
                width,
                height: BOX_HEIGHT,
            })
            .collect();
        let length = |&edge: &usize| {
            let (from, to) = (boxes[shape.links[edge].from], boxes[shape.links[edge].to]);
            from.x.abs_diff(to.x) + 2 * from.y.abs_diff(to.y)
        };
        let mut order: Vec<usize> = (0..shape.links.len()).collect();
        order.arrange_by_key(length);
        let empty = Board::new(canvas, &boxes);
        'orders: for _ in 0..ORDERS {
            let (mut board, mut wires) = (empty.clone(), vec![Wire::default(); order.len()]);
            let mut total = 0;
            for turn in 0..order.len() {
                control.check()?;
                let Some((wire, cost)) = board.connect(shape.links[order[turn]]) else {
                    if turn == 0 {
                        break 'orders;
                    }
                    // The edge that was shut out goes first.
                    order[..=turn].rotate_right(1);
                    continue 'orders;
                };
                (wires[order[turn]], total) = (wire, total + cost);
            }
            return Ok(Some((Self::cropped(boxes.clone(), wires), total)));
        }
        Ok(None)
    }

    fn cropped(mut boxes: Vec<Area>, mut wires: Vec<Wire>) -> Self {
        let areas = boxes.iter().chain(wires.iter().map(|wire| &wire.label));
        let corners = areas.flat_map(|it| [(it.x, it.y), (it.right() - 1, it.bottom() - 1)]);
        let points = corners.chain(wires.iter().flat_map(|wire| wire.cells.iter().copied()));
        let (xs, ys): (Vec<usize>, Vec<usize>) = points.unzip();
        let span = |all: &[usize]| {
            let start = all.iter().min().map_or(0, |&least| least);
            (start, all.iter().max().map_or(0, |most| most + 1 - start))
        };
        let ((left, width), (top, height)) = (span(&xs), span(&ys));
        for wire in &mut wires {
            (wire.cells.iter_mut()).for_each(|cell| *cell = (cell.0 - left, cell.1 - top));
        }
        for area in boxes
            .iter_mut()
            .chain(wires.iter_mut().map(|it| &mut it.label))
        {
            (area.x, area.y) = (area.x - left, area.y - top);
        }
        Self {
            boxes,
            wires,
            size: (width, height),
        }
    }
}

fn widest(shape: &Shape) -> usize {
    shape.box_widths.iter().copied().max().unwrap_or(0)
}

/// Room between neighbours for a label on a straight wire, and for `lanes` lanes.
fn ideal_pitch(shape: &Shape, lanes: usize) -> Point {
    let label = shape.links.iter().map(|link| link.label_width).max();
    (
        widest(shape) + label.unwrap_or(0) + LEAST_GAP + 2 * lanes,
        BOX_HEIGHT + LEAST_GAP + lanes,
    )
}
