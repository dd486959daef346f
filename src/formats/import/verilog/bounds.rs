//! Indices that [`mark_arrays`](super::respell::mark_arrays) has marked with their bounds.

use super::respell::BOUNDS;
use super::rtlil::{Bit, Cell};
use super::sketch::Sketch;
use crate::circuit::graph::{Graph, Signal};
use crate::circuit::words::{self, Word};

/// The most cells between a marked index and the address that it becomes.
const MAX_CELLS: usize = 64;

pub(super) fn is_mark(cell: &Cell) -> bool {
    cell.attributes.get(BOUNDS[0]).is_some()
}

/// Whether `first ≤ index ≤ last`.
pub(super) fn is_between(
    graph: &mut Graph,
    (index, is_signed): (&[Signal], bool),
    [first, last]: [i64; 2],
) -> Signal {
    let width = index.len().max(33) + 1;
    let index = words::resized(index, width, is_signed);
    let below = words::less(graph, &index, &words::constant(first, width), true);
    let above = words::less(graph, &words::constant(last, width), &index, true);
    graph.and(!below, !above)
}

fn holds(sketch: &mut Sketch, mark: &Cell) -> Signal {
    let [left, right] = BOUNDS.map(|name| mark.attributes.number(name));
    let index = sketch.pin(mark, "A");
    let is_signed = mark.parameters.is_set("A_SIGNED");
    is_between(
        &mut sketch.graph,
        (&index, is_signed),
        [left.min(right), left.max(right)],
    )
}

/// The output of a mark: the index, or an unknown for any use that does not ask [`in_bounds`].
pub(super) fn marked_index(sketch: &mut Sketch, mark: &Cell, index: &[Signal]) -> Word {
    let what = format!("an index outside its array{}", sketch.place(mark));
    let outside = sketch.unknown(index.len(), what, Some("keep the index in range"));
    let is_inside = holds(sketch, mark);
    words::choose(&mut sketch.graph, is_inside, index, &outside)
}

/// Whether each marked index that `address` is made of lies within its array.
pub(super) fn in_bounds(sketch: &mut Sketch, address: &[Bit]) -> Signal {
    let (mut all, mut waiting) = (Signal::TRUE, address.to_vec());
    let mut seen: Vec<&Cell> = Vec::new();
    while let Some(bit) = waiting.pop().filter(|_| seen.len() < MAX_CELLS) {
        let source = sketch.nets.source(bit).map(|it| it.0);
        let Some(cell) = source.filter(|&cell| !seen.iter().any(|&it| std::ptr::eq(it, cell)))
        else {
            continue;
        };
        seen.push(cell);
        // Under an `if`, the address is chosen from itself and `x`.
        let is_passed_on = matches!(cell.kind, "$mux" | "$pmux")
            && [cell.pin("A"), cell.pin("B")]
                .concat()
                .contains(&Bit::Unknown);
        if is_mark(cell) {
            let is_inside = holds(sketch, cell);
            all = sketch.graph.and(all, is_inside);
        } else if is_passed_on || matches!(cell.kind, "$add" | "$sub" | "$mul" | "$pos") {
            waiting.extend(cell.pin("A").iter().chain(cell.pin("B")));
        }
    }
    all
}
