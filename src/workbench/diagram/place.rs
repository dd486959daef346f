//! Gives each box a slot in a grid, so that edges are short and cross little.

use super::shape::{Point, Shape};

/// The moves tried for each box.
const MOVES: usize = 250;
/// Counting crossings is quadratic in the edges.
const MOST_FOR_CROSSINGS: usize = 48;

/// In steps between neighbouring slots.
const DIAGONAL: f64 = 0.3;
const CROSSING: f64 = 1.5;
const BOX_IN_THE_WAY: f64 = 1.0;
const FIRST_FROM_CORNER: f64 = 0.15;

/// The column and row of each box. Annealing from a fixed seed, so a shape always looks the same.
pub(super) fn slots(shape: &Shape, columns: usize, rows: usize) -> Vec<Point> {
    let mut pairs: Vec<(usize, usize)> = (shape.links.iter())
        .filter(|link| link.from != link.to)
        .map(|link| (link.from.min(link.to), link.from.max(link.to)))
        .collect();
    pairs.sort_unstable();
    let pairs: Vec<Pair> = (pairs.chunk_by(|a, b| a == b))
        .map(|same| (same[0].0, same[0].1, same.len() as f64))
        .collect();
    let count = shape.box_widths.len();
    // The boxes come first, and the free slots after them.
    let mut slots: Vec<Point> = (0..columns * rows)
        .map(|slot| (slot % columns, slot / columns))
        .collect();
    let cost = |slots: &[Point]| {
        let (x, y) = slots[shape.first];
        clutter(&pairs, &slots[..count]) + FIRST_FROM_CORNER * (2 * x + y) as f64
    };
    let mut seed = 0x9e37_79b9_7f4a_7c15_u64;
    let mut below = |bound: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % bound
    };
    let mut now = cost(&slots);
    let (mut best, moves) = ((now, slots.clone()), MOVES * count * count.min(8) / 8);
    for done in 0..moves {
        let (a, b) = (below(count), below(slots.len()));
        slots.swap(a, b);
        let (next, heat) = (cost(&slots), 1.5 * (1.0 - done as f64 / moves as f64));
        if (below(1_000) as f64) < 1_000.0 * ((now - next) / heat).exp() {
            now = next;
        } else {
            slots.swap(a, b);
        }
        if now < best.0 - 1e-9 {
            best = (now, slots.clone());
        }
    }
    best.1[..count].to_vec()
}

/// Two boxes, and the number of edges between them.
type Pair = (usize, usize, f64);

/// How much straight lines between the slots would tangle.
fn clutter(pairs: &[Pair], slots: &[Point]) -> f64 {
    let mut total = 0.0;
    for (index, &(a, b, edges)) in pairs.iter().enumerate() {
        let (p, q) = (slots[a], slots[b]);
        let (across, down) = (p.0.abs_diff(q.0), p.1.abs_diff(q.1));
        let detour = match across.min(down) {
            0 => BOX_IN_THE_WAY * (across + down - 1) as f64,
            _ => DIAGONAL,
        };
        total += edges * ((across + down) as f64 + detour);
        if pairs.len() <= MOST_FOR_CROSSINGS && across + down > 1 {
            for &(c, d, others) in &pairs[..index] {
                let (r, s) = (slots[c], slots[d]);
                if turn(p, q, r) * turn(p, q, s) < 0 && turn(r, s, p) * turn(r, s, q) < 0 {
                    total += CROSSING * edges * others;
                }
            }
        }
    }
    total
}

/// Its sign says on which side of the line from `p` to `q` the point `r` lies.
fn turn(p: Point, q: Point, r: Point) -> isize {
    let from_p = |(x, y): Point| (x as isize - p.0 as isize, y as isize - p.1 as isize);
    let (q, r) = (from_p(q), from_p(r));
    q.0 * r.1 - q.1 * r.0
}
