//! A linear circuit and its parities, in words.

use crate::circuit::linear::{LinearCircuit, Parity};
use crate::support::text::{count, listed, quoted, thousands};

/// A longer XOR leaves out its middle.
const SHOWN_TERMS: usize = 8;

/// A clause on its size, and one on its control if it has any.
pub(crate) fn description(circuit: &LinearCircuit) -> Vec<String> {
    let size = format!(
        "linear over GF(2): {}, words of {} in and {} out",
        count(circuit.state_bits(), "state bit"),
        count(circuit.input_width(), "bit"),
        thousands(circuit.output_width())
    );
    let ([transient, period], [read, written]) = (circuit.clocks(), circuit.bits_per_period());
    let names = Vec::from_iter(circuit.control_registers().iter().map(|it| quoted(it)));
    let names = listed(&names);
    let repeats = format!(
        "repeats every {}: {} in and {} out",
        count(period, "clock"),
        count(read, "bit"),
        thousands(written)
    );
    let control = match (transient, period) {
        (0, 1) => None,
        (_, 1) => Some(format!(
            "its control, {names}, comes to rest after {}",
            count(transient, "clock")
        )),
        (0, _) => Some(format!("its control, {names}, {repeats}")),
        _ => Some(format!(
            "after {} its control, {names}, {repeats}",
            count(transient, "clock")
        )),
    };
    [size].into_iter().chain(control).collect()
}

/// `y[t] ⊕ y[t+19] ⊕ y[t+58]`, for the name `y` and the place `t`.
pub(super) fn sum(name: char, place: char, offsets: &[usize]) -> String {
    let term = |&offset: &usize| match offset {
        0 => format!("{name}[{place}]"),
        _ => format!("{name}[{place}+{offset}]"),
    };
    let joined = |offsets: &[usize]| Vec::from_iter(offsets.iter().map(term)).join(" ⊕ ");
    match offsets {
        [.., last] if offsets.len() > SHOWN_TERMS => {
            format!(
                "{} ⊕ … ⊕ {} ({})",
                joined(&offsets[..3]),
                term(last),
                count(offsets.len(), "bit")
            )
        }
        _ => joined(offsets),
    }
}

/// `, for t = 3, 11, 19, …`, or nothing for a parity that holds everywhere.
pub(super) fn places(&Parity { first, stride, .. }: &Parity) -> String {
    match stride {
        1 => String::new(),
        _ => format!(
            ", for t = {first}, {}, {}, …",
            first + stride,
            first + 2 * stride
        ),
    }
}
