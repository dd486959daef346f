//! Yosys's combinational cells as gates, with `x` wherever a simulator gives it.

use super::bounds::{in_bounds, is_mark, marked_index};
use super::rtlil::{Bit, Cell};
use super::sketch::Sketch;
use crate::circuit::graph::{Graph, Signal};
use crate::circuit::words::{self, Word, resized};
use crate::support::text::quoted;

/// About how many gates a cell takes, so that a huge one is not even begun.
pub(super) fn cost(cell: &Cell) -> usize {
    let [a, b, y] = ["A", "B", "Y"].map(|pin| cell.pin(pin).len());
    match cell.kind {
        "$mul" | "$div" | "$mod" => a.max(b).max(y).pow(2).saturating_mul(10),
        "$pow" => a.max(y).pow(2).saturating_mul(10 * b),
        _ => a + b + y,
    }
}

/// The output of a cell. `has_marks` says whether any index in the design has its bounds.
pub(super) fn combinational(sketch: &mut Sketch, cell: &Cell, has_marks: bool) -> Word {
    let width = cell.output().len();
    let [a, b, mut select] = ["A", "B", "S"].map(|pin| sketch.pin(cell, pin));
    let [a_signed, b_signed] = ["A_SIGNED", "B_SIGNED"].map(|it| cell.parameters.is_set(it));
    let is_signed = a_signed && (b_signed || b.is_empty());
    let both = |width| [&a, &b].map(|word| resized(word, width, is_signed));
    let [x, y] = both(width);
    // An array that became registers is read and written by a `case` on the index. Outside the
    // array no item matches, so that a read gives `x` and a write does nothing.
    let mut is_inside = Signal::TRUE;
    if has_marks && cell.kind == "$eq" {
        is_inside = in_bounds(sketch, cell.pin("A"));
    } else if has_marks {
        for (signal, &bit) in select.iter_mut().zip(cell.pin("S")) {
            let is_inside = in_bounds(sketch, &[bit]);
            *signal = sketch.graph.and(*signal, is_inside);
        }
    }
    let graph = &mut sketch.graph;
    let result = match cell.kind {
        _ if is_mark(cell) => marked_index(sketch, cell, &resized(&a, width, a_signed)),
        "$pos" => x,
        "$not" => words::inverted(&x),
        "$neg" => words::negated_if(graph, Signal::TRUE, &x),
        "$and" => words::bitwise(graph, Graph::and, &x, &y),
        "$or" => words::bitwise(graph, Graph::or, &x, &y),
        "$xor" => words::bitwise(graph, Graph::xor, &x, &y),
        "$xnor" => words::bitwise(graph, Graph::xor, &x, &words::inverted(&y)),
        "$add" => words::add(graph, &x, &y, Signal::FALSE).0,
        "$sub" => words::subtract(graph, &x, &y).0,
        "$mul" => words::multiply(graph, &x, &y),
        "$div" | "$mod" => divide(
            sketch,
            cell,
            both(width.max(a.len()).max(b.len())),
            is_signed,
        ),
        "$pow" => power(
            sketch,
            cell,
            (&resized(&a, width.max(a.len()), a_signed), a_signed),
            (&b, b_signed),
        ),
        "$shl" | "$sshl" | "$shr" | "$sshr" | "$shift" | "$shiftx" => {
            shift(sketch, cell, (&a, a_signed), (&b, b_signed))
        }
        "$mux" | "$pmux" => {
            let items = select.iter().zip(b.chunks(width.max(1))).rev();
            items.fold(a, |other, (&when, then)| {
                words::choose(graph, when, then, &other)
            })
        }
        "$bmux" => words::select(
            graph,
            a.chunks(width.max(1)).map(Vec::from).collect(),
            &select,
            &x,
        ),
        "$bwmux" => (select.iter().zip(y).zip(x))
            .map(|((&s, y), x)| graph.choose(s, y, x))
            .collect(),
        "$demux" => (0..width / a.len().max(1))
            .flat_map(|place| {
                let is_it =
                    words::equal(graph, &select, &words::constant(place as i64, select.len()));
                words::bitwise(graph, Graph::and, &a, &vec![is_it; a.len()])
            })
            .collect(),
        "$eqx" | "$nex" if cell.pins.0.iter().any(|it| it.1.contains(&Bit::Unknown)) => {
            let what = format!("a test for `x` or `z`{}", sketch.place(cell));
            sketch.unknown(1, what, Some("only a simulator can make it"))
        }
        kind => match predicate(graph, kind, [&a, &b], both(a.len().max(b.len())), is_signed) {
            Some(bit) => vec![graph.and(bit, is_inside)],
            None => {
                let what = format!("the cell {}{}", quoted(kind), sketch.place(cell));
                sketch.unknown(width, what, Some("its logic is not known, so replace it"))
            }
        },
    };
    resized(&result, width, false)
}

/// The cells that give one bit. `x` and `y` are the operands at one width.
fn predicate(
    graph: &mut Graph,
    kind: &str,
    [a, b]: [&[Signal]; 2],
    [x, y]: [Word; 2],
    is_signed: bool,
) -> Option<Signal> {
    let parity =
        |graph: &mut Graph| (a.iter()).fold(Signal::FALSE, |sum, &bit| graph.xor(sum, bit));
    Some(match kind {
        "$reduce_and" => !words::any(graph, &words::inverted(a)),
        "$reduce_or" | "$reduce_bool" => words::any(graph, a),
        "$logic_not" => !words::any(graph, a),
        "$reduce_xor" => parity(graph),
        "$reduce_xnor" => !parity(graph),
        "$logic_or" => words::any(graph, &[a, b].concat()),
        "$logic_and" => {
            let [a, b] = [a, b].map(|word| words::any(graph, word));
            graph.and(a, b)
        }
        "$eq" | "$eqx" => words::equal(graph, &x, &y),
        "$ne" | "$nex" => !words::equal(graph, &x, &y),
        "$lt" => words::less(graph, &x, &y, is_signed),
        "$ge" => !words::less(graph, &x, &y, is_signed),
        "$gt" => words::less(graph, &y, &x, is_signed),
        "$le" => !words::less(graph, &y, &x, is_signed),
        _ => return None,
    })
}

/// `value`, or `x` where it is not defined.
fn defined_if(
    sketch: &mut Sketch,
    cell: &Cell,
    is_defined: &[Signal],
    value: &[Signal],
    fault: &str,
) -> Word {
    let what = format!("the `x` of {fault}{}", sketch.place(cell));
    let unknown = sketch.unknown(value.len(), what, None);
    let bits = is_defined.iter().cycle().zip(value).zip(unknown);
    bits.map(|((&when, &bit), unknown)| sketch.graph.choose(when, bit, unknown))
        .collect()
}

fn divide(sketch: &mut Sketch, cell: &Cell, [a, b]: [Word; 2], is_signed: bool) -> Word {
    let result =
        &words::divide(&mut sketch.graph, &a, &b, is_signed)[usize::from(cell.kind == "$mod")];
    let is_defined = words::any(&mut sketch.graph, &b);
    defined_if(sketch, cell, &[is_defined], result, "a division by zero")
}

fn power(
    sketch: &mut Sketch,
    cell: &Cell,
    (base, base_signed): (&[Signal], bool),
    (exponent, is_signed): (&[Signal], bool),
) -> Word {
    let graph = &mut sketch.graph;
    let is_negative = exponent
        .last()
        .copied()
        .filter(|_| is_signed)
        .unwrap_or(Signal::FALSE);
    let result = words::power(graph, base, exponent);
    // A negative power is 0, but for 1 and −1, which heed only its parity, and for 0.
    let [zero, one, minus_one] =
        [0, 1, -1].map(|it| words::equal(graph, base, &words::constant(it, base.len())));
    let minus_one = graph.and(minus_one, Signal::constant(base_signed));
    let is_unit = graph.or(one, minus_one);
    let vanishes = graph.and(is_negative, !is_unit);
    let result = words::choose(graph, vanishes, &words::constant(0, base.len()), &result);
    let is_defined = !graph.and(is_negative, zero);
    defined_if(
        sketch,
        cell,
        &[is_defined],
        &result,
        "a negative power of zero",
    )
}

fn shift(
    sketch: &mut Sketch,
    cell: &Cell,
    (a, a_signed): (&[Signal], bool),
    (by, by_signed): (&[Signal], bool),
) -> Word {
    let (graph, width) = (&mut sketch.graph, cell.output().len());
    let wide = resized(a, width.max(a.len()), a_signed);
    match cell.kind {
        "$shl" | "$sshl" => {
            let reversed = Vec::from_iter(wide[..width].iter().rev().copied());
            let shifted = words::window(graph, &reversed, (by, false), width, Signal::FALSE);
            shifted.into_iter().rev().collect()
        }
        "$shiftx" => {
            let [part, is_inside] = [a, &words::constant(-1, a.len())]
                .map(|word| words::window(graph, word, (by, by_signed), width, Signal::FALSE));
            defined_if(
                sketch,
                cell,
                &is_inside,
                &part,
                "an index outside its vector",
            )
        }
        kind => {
            let sign = a.last().copied().filter(|_| kind == "$sshr" && a_signed);
            let by = (by, by_signed && kind == "$shift");
            words::window(graph, &wide, by, width, sign.unwrap_or(Signal::FALSE))
        }
    }
}
