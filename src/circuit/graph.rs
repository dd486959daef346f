//! An and-inverter graph. A gate comes after its operands, and constants fold as it is built.

use std::ops::Not;

use foldhash::HashMap;

/// A node or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Signal(u32);

impl Signal {
    pub const FALSE: Self = Self(0);
    pub const TRUE: Self = Self(1);

    pub fn of(node: usize) -> Self {
        Self(2 * node as u32)
    }

    pub fn constant(value: bool) -> Self {
        Self(value.into())
    }

    pub fn node(self) -> usize {
        self.0 as usize / 2
    }

    pub fn is_inverted(self) -> bool {
        self.0 % 2 == 1
    }

    pub fn inverted_if(self, inverts: bool) -> Self {
        Self(self.0 ^ u32::from(inverts))
    }
}

impl Not for Signal {
    type Output = Self;

    fn not(self) -> Self {
        self.inverted_if(true)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    False,
    /// A bit of the input port at this place.
    Input(u32),
    Register(u32),
    /// A signal that the circuit does not determine.
    Unknown(u32),
    And(Signal, Signal),
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    /// For each node, the first gates that have it as their later operand, and 0 for none. Most nodes
    /// feed no more, which spares a large graph the cache misses of a hash table.
    users: Vec<[u32; 2]>,
    /// The other gates.
    gates: HashMap<(Signal, Signal), Signal>,
}

impl Default for Graph {
    fn default() -> Self {
        Self {
            nodes: vec![Node::False],
            users: vec![[0; 2]],
            gates: HashMap::default(),
        }
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, index: usize) -> Node {
        self.nodes[index]
    }

    pub fn add(&mut self, node: Node) -> Signal {
        self.nodes.push(node);
        self.users.push([0; 2]);
        Signal::of(self.nodes.len() - 1)
    }

    pub fn and(&mut self, a: Signal, b: Signal) -> Signal {
        let (a, b) = (a.min(b), a.max(b));
        if a == Signal::FALSE || a == !b {
            return Signal::FALSE;
        } else if a == Signal::TRUE || a == b {
            return b;
        }
        for slot in 0..2 {
            match self.users[b.node()][slot] as usize {
                0 => {
                    self.users[b.node()][slot] = self.len() as u32;
                    return self.add(Node::And(a, b));
                }
                user if self.nodes[user] == Node::And(a, b) => return Signal::of(user),
                _ => {}
            }
        }
        if let Some(&known) = self.gates.get(&(a, b)) {
            return known;
        }
        let gate = self.add(Node::And(a, b));
        self.gates.insert((a, b), gate);
        gate
    }

    pub fn or(&mut self, a: Signal, b: Signal) -> Signal {
        !self.and(!a, !b)
    }

    pub fn xor(&mut self, a: Signal, b: Signal) -> Signal {
        self.choose(a, !b, b)
    }

    pub fn choose(&mut self, condition: Signal, then: Signal, otherwise: Signal) -> Signal {
        if then == otherwise {
            return then;
        }
        let (then, otherwise) = (self.and(condition, then), self.and(!condition, otherwise));
        self.or(then, otherwise)
    }

    /// The nodes that `roots` depend on, in order. With `next`, which has a signal for each
    /// register, those of earlier clocks count too.
    pub fn cone(&self, roots: &[Signal], next: Option<&[Signal]>) -> Vec<usize> {
        let (mut is_in, mut waiting) = (vec![false; self.len()], roots.to_vec());
        while let Some(signal) = waiting.pop() {
            if std::mem::replace(&mut is_in[signal.node()], true) {
                continue;
            }
            match self.nodes[signal.node()] {
                Node::And(a, b) => waiting.extend([a, b]),
                Node::Register(index) => waiting.extend(next.map(|next| next[index as usize])),
                _ => {}
            }
        }
        (0..self.len()).filter(|&node| is_in[node]).collect()
    }

    /// The places of the registers among some nodes.
    pub fn registers(&self, nodes: &[usize]) -> Vec<usize> {
        let register = |&node: &usize| match self.nodes[node] {
            Node::Register(index) => Some(index as usize),
            _ => None,
        };
        nodes.iter().filter_map(register).collect()
    }

    /// What `roots` become when the nodes for which `replacement` has a signal are that signal.
    pub fn substitute(
        &mut self,
        roots: &[Signal],
        replacement: impl Fn(usize, Node) -> Option<Signal>,
    ) -> Vec<Signal> {
        let mut images = vec![Signal::FALSE; self.len()];
        let image = |images: &[Signal], of: Signal| images[of.node()].inverted_if(of.is_inverted());
        for index in self.cone(roots, None) {
            images[index] = match self.nodes[index] {
                Node::And(a, b) => self.and(image(&images, a), image(&images, b)),
                leaf => replacement(index, leaf).unwrap_or(Signal::of(index)),
            };
        }
        roots.iter().map(|&root| image(&images, root)).collect()
    }
}
