//! Writing a registered output as soon as it is known.
//!
//! A register that only delays the output multiplies the states, and no two of them are
//! equivalent, for each writes another symbol next. Writing that symbol on the way in leaves the
//! output sequence as it is, and frees the register.

use super::graph::{Graph, Node};
use super::logic::Logic;
use super::ternary::{Simulator, Value};
use crate::support::control::Control;
use crate::support::error::Result;

/// A smaller saving is not worth a machine whose timing differs from the circuit's.
const FEWEST_BITS: usize = 4;
const MAX_CLOCKS: usize = 256;

pub(super) struct Early {
    pub logic: Logic,
    /// What the circuit writes on each of the clocks that the logic is ahead by.
    pub first: Vec<Option<u64>>,
}

/// The logic that runs ahead of `logic`, if that saves enough.
pub(super) fn write_early(
    graph: &mut Graph,
    logic: &Logic,
    start: &[Value],
    control: &Control,
) -> Result<Option<Early>> {
    let (mut ahead, mut first, mut saved) = (logic.clone(), Vec::new(), 0);
    let mut registers = ahead.registers(graph).len();
    while first.len() < MAX_CLOCKS {
        control.check()?;
        let cone = graph.cone(&ahead.outputs, None);
        let reads_input =
            |&node: &usize| matches!(graph.node(node), Node::Input(_) | Node::Unknown(_));
        let written = first_symbol(graph, &ahead, start);
        let Some(written) = written.filter(|_| !cone.iter().any(reads_input)) else {
            break;
        };
        let outputs = graph.substitute(&ahead.outputs, |_, leaf| match leaf {
            Node::Register(index) => Some(logic.next[index as usize]),
            _ => None,
        });
        let further = Logic {
            outputs,
            ..logic.clone()
        };
        let left = further.registers(graph).len();
        // A register that keeps its value between valid outputs stays in the logic, but merges away.
        let width = ahead.outputs.len() - 1;
        let kept_until_valid = match first.is_empty() && left < registers {
            true => width.min(graph.registers(&cone).len()),
            false => 0,
        };
        if left == registers {
            break;
        }
        saved += (registers - left).max(kept_until_valid);
        (ahead, registers) = (further, left);
        first.push(written);
    }
    Ok((saved >= FEWEST_BITS).then_some(Early {
        logic: ahead,
        first,
    }))
}

/// What is written from `start`, if that is known.
fn first_symbol(graph: &Graph, logic: &Logic, start: &[Value]) -> Option<Option<u64>> {
    let mut simulator = Simulator::new(graph, &logic.outputs, &logic.next);
    simulator.evaluate(start, |_| None);
    let mut bits = logic
        .outputs
        .iter()
        .map(|&bit| simulator.value(bit).known());
    let is_valid = bits.next()??;
    let value = bits.try_fold(0, |value, bit| Some(value << 1 | u64::from(bit?)))?;
    Some(is_valid.then_some(value))
}
