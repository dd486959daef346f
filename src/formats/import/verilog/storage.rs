//! Flip-flops and latches. An asynchronous pin acts at once, for as long as it is active.

use super::rtlil::{Bit, Cell};
use super::sketch::Sketch;
use crate::circuit::graph::Signal;
use crate::circuit::words::{self, Word};

/// Before this version, yosys loses the order in which a process tests its asynchronous inputs.
const KEEPS_PRIORITY: (u32, u32) = (0, 45);

/// What a register becomes, and on the rise of which signal.
#[derive(Clone, Copy)]
pub(super) struct Update {
    pub next: Signal,
    pub clock: Option<Signal>,
}

pub(super) fn is_flip_flop(cell: &Cell) -> bool {
    !cell.is_missing() && (cell.kind.contains("dff") || cell.kind == "$ff")
}

pub(super) fn is_latch(cell: &Cell) -> bool {
    !cell.is_missing() && cell.kind.contains("dlatch")
}

/// The output of a flip-flop that holds `stored`, and the update of each bit.
pub(super) fn flip_flop(
    sketch: &mut Sketch,
    cell: &Cell,
    stored: &[Signal],
) -> (Word, Vec<Update>) {
    let mut next = sketch.pin(cell, "D");
    // With `$sdffce` the enable also gates the synchronous reset.
    let order = if cell.kind == "$sdffce" {
        ["SRST", "EN"]
    } else {
        ["EN", "SRST"]
    };
    for pin in order {
        if let [is_active] = sketch.active(cell, pin)[..] {
            let value = sketch.word(&cell.parameters.bits("SRST_VALUE"), |it| it.place(cell));
            next = match pin {
                "EN" => words::choose(&mut sketch.graph, is_active, &next, stored),
                _ => words::choose(&mut sketch.graph, is_active, &value, &next),
            };
        }
    }
    let clock = sketch.active(cell, "CLK").pop();
    let updates = overridden(sketch, cell, next).into_iter();
    let updates = updates.map(|next| Update { next, clock }).collect();
    (overridden(sketch, cell, stored.to_vec()), updates)
}

/// A case that lacks a default makes a latch, which is harmless if it never closes.
pub(super) fn latch(sketch: &mut Sketch, cell: &Cell) -> Word {
    let what = format!(
        "the level-sensitive latch {}{}",
        label(sketch, cell),
        sketch.place(cell)
    );
    let remedy = "assign it in every branch, or make it a register";
    let held = sketch.unknown(cell.output().len(), what, Some(remedy));
    let is_open = sketch.active(cell, "EN").pop().unwrap_or(Signal::FALSE);
    let data = sketch.pin(cell, "D");
    let value = words::choose(&mut sketch.graph, is_open, &data, &held);
    overridden(sketch, cell, value)
}

fn label(sketch: &Sketch, cell: &Cell) -> String {
    match cell.output() {
        [Bit::Net(net), ..] => sketch.nets.label(*net),
        _ => String::new(),
    }
}

/// `value`, unless an asynchronous pin is active.
fn overridden(sketch: &mut Sketch, cell: &Cell, mut value: Word) -> Word {
    if let [is_active] = sketch.active(cell, "ARST")[..] {
        let reset = sketch.word(&cell.parameters.bits("ARST_VALUE"), |it| it.place(cell));
        value = words::choose(&mut sketch.graph, is_active, &reset, &value);
    }
    if let [is_active] = sketch.active(cell, "ALOAD")[..] {
        let loaded = sketch.pin(cell, "AD");
        value = words::choose(&mut sketch.graph, is_active, &loaded, &value);
    }
    let [set, clear] = ["SET", "CLR"].map(|pin| sketch.active(cell, pin));
    for (place, (bit, (set, clear))) in value.iter_mut().zip(set.into_iter().zip(clear)).enumerate()
    {
        let raised = sketch.graph.or(set, *bit);
        *bit = sketch.graph.and(!clear, raised);
        if sketch.nets.module.version < KEEPS_PRIORITY {
            let clash = clash(sketch, cell.pin("SET")[place]);
            let what = format!(
                "register {}{}, which is set and cleared at once,",
                label(sketch, cell),
                sketch.place(cell)
            );
            let remedy = "this yosys forgets which comes first, so keep one of them inactive, or use yosys 0.45 or later";
            let unknown = sketch.unknown(1, what, Some(remedy))[0];
            *bit = sketch.graph.choose(clash, unknown, *bit);
        }
    }
    value
}

/// Whether two asynchronous inputs are active and ask for different values. An old yosys drives
/// the `set` pin by a chain of multiplexers, one for each such input, in no particular order.
fn clash(sketch: &mut Sketch, mut set: Bit) -> Signal {
    let (mut raises, mut lowers) = (Signal::FALSE, Signal::FALSE);
    while let Some((mux, place)) = sketch.nets.source(set).filter(|it| it.0.kind == "$mux") {
        let (is_active, value) = (sketch.pin(mux, "S")[0], sketch.pin(mux, "B")[place]);
        let [up, down] = [value, !value].map(|value| sketch.graph.and(is_active, value));
        (raises, lowers) = (sketch.graph.or(raises, up), sketch.graph.or(lowers, down));
        set = mux.pin("A")[place];
    }
    sketch.graph.and(raises, lowers)
}
