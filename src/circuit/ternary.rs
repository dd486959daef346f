//! Simulating one clock at a time with unknown values, each of which remembers where it is from.

use super::graph::{Graph, Node, Signal};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Value {
    Known(bool),
    /// Unknown because of this node: an input, an unknown, or a register at power-up.
    Unknown(u32),
}

impl Value {
    pub fn known(self) -> Option<bool> {
        match self {
            Self::Known(value) => Some(value),
            Self::Unknown(_) => None,
        }
    }
}

pub(super) struct Simulator<'a> {
    graph: &'a Graph,
    cone: Vec<usize>,
    values: Vec<Value>,
}

impl<'a> Simulator<'a> {
    /// For `outputs`, and the next value of every register that they depend on.
    pub fn new(graph: &'a Graph, outputs: &[Signal], next: &[Signal]) -> Self {
        Self {
            graph,
            cone: graph.cone(outputs, Some(next)),
            values: vec![Value::Known(false); graph.len()],
        }
    }

    pub fn cone(&self) -> &[usize] {
        &self.cone
    }

    /// Evaluates the gates. `state` has a value for each register, and `input` for some nodes.
    pub fn evaluate(&mut self, state: &[Value], input: impl Fn(usize) -> Option<bool>) {
        for &node in &self.cone {
            let unknown = Value::Unknown(node as u32);
            self.values[node] = match self.graph.node(node) {
                Node::False => Value::Known(false),
                Node::Input(_) => input(node).map_or(unknown, Value::Known),
                Node::Register(index) => state[index as usize],
                Node::Unknown(_) => unknown,
                Node::And(a, b) => match (self.value(a), self.value(b)) {
                    (Value::Known(true), other) | (other, Value::Known(true)) => other,
                    (a, b) => a.min(b),
                },
            };
        }
    }

    pub fn value(&self, signal: Signal) -> Value {
        match self.values[signal.node()] {
            Value::Known(value) => Value::Known(value != signal.is_inverted()),
            unknown => unknown,
        }
    }

    /// Gives `registers` the values that were evaluated for them, and says whether any changed.
    pub fn clock(&self, state: &mut [Value], registers: &[usize], next: &[Signal]) -> bool {
        let mut has_changed = false;
        for &register in registers {
            let value = self.value(next[register]);
            has_changed |= value.known() != state[register].known();
            state[register] = value;
        }
        has_changed
    }
}
