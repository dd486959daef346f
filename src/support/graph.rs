//! Directed graphs in compressed rows, with the searches that the automata algorithms share.

use std::iter::Copied;
use std::ops::Range;
use std::slice;

use petgraph::Direction;
use petgraph::visit::{
    GraphBase, GraphRef, IntoNeighbors, IntoNeighborsDirected, IntoNodeIdentifiers, VisitMap,
    Visitable,
};

use super::control::Control;
use super::error::Result;
use super::prefetch::{BATCH, warm};

/// Rows of items, stored end to end as a sparse matrix's are. With numbers for items it is a graph:
/// row `n` holds the successors of node `n`.
#[derive(Clone, Debug)]
pub(crate) struct CompressedRows<T = u32> {
    starts: Vec<u32>,
    members: Vec<T>,
}

impl<T> Default for CompressedRows<T> {
    fn default() -> Self {
        Self {
            starts: vec![0],
            members: Vec::new(),
        }
    }
}

impl<T> CompressedRows<T> {
    /// Sorts `(key, member)` pairs by counting. Keys are below `keys`, and members keep their order.
    pub fn new(
        keys: usize,
        pairs: impl Iterator<Item = (u32, T)> + Clone,
        control: &Control,
    ) -> Result<Self>
    where
        T: Clone + Default,
    {
        let mut starts = vec![0u32; keys + 2];
        pairs.clone().try_for_each(|(key, _)| {
            starts[key as usize + 2] += 1;
            control.check()
        })?;
        for key in 2..keys + 2 {
            starts[key] += starts[key - 1];
        }
        let mut members = vec![T::default(); starts[keys + 1] as usize];
        pairs.into_iter().try_for_each(|(key, member)| {
            let next = &mut starts[key as usize + 1];
            members[*next as usize] = member;
            *next += 1;
            control.check()
        })?;
        starts.pop();
        Ok(Self { starts, members })
    }

    /// Adds a row with the next key.
    #[inline]
    pub fn push(&mut self, members: impl IntoIterator<Item = T>) {
        self.members.extend(members);
        self.starts.push(self.members.len() as u32);
    }

    /// Removes every row, and keeps the memory.
    pub fn clear(&mut self) {
        self.starts.truncate(1);
        self.members.clear();
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn member_count(&self) -> usize {
        self.members.len()
    }

    #[inline]
    fn span(&self, key: u32) -> Range<usize> {
        self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize
    }

    #[inline]
    pub fn of(&self, key: u32) -> &[T] {
        &self.members[self.span(key)]
    }

    pub fn of_mut(&mut self, key: u32) -> &mut [T] {
        let span = self.span(key);
        &mut self.members[span]
    }

    /// The rows, in the order of their keys.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + DoubleEndedIterator + Clone {
        let group = |ends: &[u32]| &self.members[ends[0] as usize..ends[1] as usize];
        self.starts.windows(2).map(group)
    }

    /// The transpose, which has `keys` rows. `turn` maps each key and member to its new key and
    /// member. Within a new row, members are in the order of their old keys.
    pub fn transposed(
        &self,
        keys: usize,
        turn: impl Fn(u32, T) -> (u32, T) + Copy,
        control: &Control,
    ) -> Result<Self>
    where
        T: Copy + Default,
    {
        let pairs = (0..self.len() as u32)
            .flat_map(|key| self.of(key).iter().map(move |&member| turn(key, member)));
        Self::new(keys, pairs, control)
    }
}

impl CompressedRows {
    pub fn reversed(&self, control: &Control) -> Result<Self> {
        self.transposed(self.len(), |from, to| (to, from), control)
    }

    /// Which nodes the sources reach, themselves included.
    pub fn reachable(
        &self,
        sources: impl IntoIterator<Item = u32>,
        control: &Control,
    ) -> Result<Vec<bool>> {
        let mut seen = Seen(vec![false; self.len()], control);
        let mut queue: Vec<u32> = sources
            .into_iter()
            .filter(|&node| seen.visit(node))
            .collect();
        let mut head = 0;
        while head < queue.len() {
            let batch = head..queue.len().min(head + BATCH);
            head = batch.end;
            warm(queue[batch.clone()].iter().map(|&node| {
                self.members
                    .get(self.starts[node as usize] as usize)
                    .copied()
            }));
            for place in batch {
                control.check()?;
                queue.extend(
                    self.of(queue[place])
                        .iter()
                        .filter(|&&next| seen.visit(next)),
                );
            }
        }
        Ok(seen.0)
    }

    /// The nodes after `from` on a shortest non-empty path to a goal; none if there is no such path.
    pub fn path(
        &self,
        from: u32,
        is_goal: impl Fn(u32) -> bool,
        control: &Control,
    ) -> Result<Vec<u32>> {
        let mut parent = vec![u32::MAX; self.len()];
        let mut queue = std::collections::VecDeque::from([from]);
        while let Some(mut node) = queue.pop_front() {
            control.check()?;
            for &next in self.of(node) {
                if is_goal(next) {
                    let mut path = vec![next];
                    while node != from {
                        path.push(node);
                        node = parent[node as usize];
                    }
                    path.reverse();
                    return Ok(path);
                }
                if parent[next as usize] == u32::MAX {
                    parent[next as usize] = node;
                    queue.push_back(next);
                }
            }
        }
        Ok(Vec::new())
    }

    /// The strongly connected components.
    pub fn components(&self, control: &Control) -> Result<Components> {
        let backward = self.reversed(control)?;
        // Most large machines are one component, and breadth-first search, whose reads overlap,
        // shows that several times faster than depth-first search does.
        let reaches_all = |graph: &Self| {
            graph
                .reachable([0], control)
                .map(|seen| !seen.contains(&false))
        };
        if self.len() > 1 && reaches_all(&backward)? && reaches_all(self)? {
            return Ok(Components {
                of: vec![0; self.len()],
                is_cyclic: vec![true],
            });
        }
        // Not `tarjan_scc`: it recurses, and a long cycle overflows the stack.
        let found = petgraph::algo::kosaraju_scc(TwoWay {
            forward: self,
            backward: &backward,
            control,
        });
        let mut components = Components {
            of: vec![0; self.len()],
            is_cyclic: Vec::with_capacity(found.len()),
        };
        for (index, nodes) in found.into_iter().enumerate() {
            control.check()?;
            components
                .is_cyclic
                .push(nodes.len() > 1 || self.of(nodes[0]).contains(&nodes[0]));
            for node in nodes {
                components.of[node as usize] = index as u32;
            }
        }
        control.check()?;
        Ok(components)
    }
}

/// Strongly connected components, numbered so that no arc leads to a larger number.
#[derive(Clone, Debug)]
pub(crate) struct Components {
    /// The component of each node.
    pub of: Vec<u32>,
    /// Whether each component holds a cycle.
    pub is_cyclic: Vec<bool>,
}

/// The graph as petgraph sees it. Once the work is cancelled it has no arcs and every node has been
/// seen, which ends the search.
#[derive(Clone, Copy)]
struct TwoWay<'a> {
    forward: &'a CompressedRows,
    backward: &'a CompressedRows,
    control: &'a Control,
}

struct Seen<'a>(Vec<bool>, &'a Control);

impl VisitMap<u32> for Seen<'_> {
    fn visit(&mut self, node: u32) -> bool {
        !std::mem::replace(&mut self.0[node as usize], true)
    }

    fn is_visited(&self, node: &u32) -> bool {
        self.1.check().is_err() || self.0[*node as usize]
    }

    fn unvisit(&mut self, node: u32) -> bool {
        std::mem::replace(&mut self.0[node as usize], false)
    }
}

impl GraphBase for TwoWay<'_> {
    type NodeId = u32;
    type EdgeId = ();
}

impl GraphRef for TwoWay<'_> {}

impl<'a> Visitable for TwoWay<'a> {
    type Map = Seen<'a>;

    fn visit_map(&self) -> Seen<'a> {
        Seen(vec![false; self.forward.len()], self.control)
    }

    fn reset_map(&self, seen: &mut Seen<'a>) {
        seen.0.fill(false);
    }
}

impl IntoNodeIdentifiers for TwoWay<'_> {
    type NodeIdentifiers = Range<u32>;

    fn node_identifiers(self) -> Range<u32> {
        0..self.forward.len() as u32
    }
}

impl<'a> IntoNeighbors for TwoWay<'a> {
    type Neighbors = Copied<slice::Iter<'a, u32>>;

    fn neighbors(self, node: u32) -> Self::Neighbors {
        self.neighbors_directed(node, Direction::Outgoing)
    }
}

impl<'a> IntoNeighborsDirected for TwoWay<'a> {
    type NeighborsDirected = Copied<slice::Iter<'a, u32>>;

    fn neighbors_directed(self, node: u32, direction: Direction) -> Self::NeighborsDirected {
        let nodes = match direction {
            _ if self.control.check().is_err() => &[],
            Direction::Outgoing => self.forward.of(node),
            Direction::Incoming => self.backward.of(node),
        };
        nodes.iter().copied()
    }
}
