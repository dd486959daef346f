//! The output that live runs have written and do not yet agree on, as a trie.
//!
//! Invariant: runs that wrote the same word hold the same node, and every leaf is held. So while
//! the root is not held and has one child, every run has written that child's symbol.

use super::alphabet::Symbol;

pub(super) type Node = u32;

const NONE: Node = Node::MAX;

#[derive(Clone, Debug)]
struct Entry {
    symbol: Symbol,
    parent: Node,
    first_child: Node,
    next_sibling: Node,
    holders: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Pending {
    entries: Vec<Entry>,
    free: Vec<Node>,
    pub root: Node,
}

impl Pending {
    pub fn new() -> Self {
        let root = Entry {
            symbol: Symbol(0),
            parent: NONE,
            first_child: NONE,
            next_sibling: NONE,
            holders: 0,
        };
        Self {
            entries: vec![root],
            free: Vec::new(),
            root: 0,
        }
    }

    /// The number of symbols in the trie.
    pub fn len(&self) -> usize {
        self.entries.len() - self.free.len() - 1
    }

    fn at(&mut self, node: Node) -> &mut Entry {
        &mut self.entries[node as usize]
    }

    /// Holds the node that `word` leads to from `node`.
    pub fn hold(&mut self, mut node: Node, word: &[Symbol]) -> Node {
        for &symbol in word {
            let first_child = self.at(node).first_child;
            let mut child = first_child;
            while child != NONE && self.at(child).symbol != symbol {
                child = self.at(child).next_sibling;
            }
            if child == NONE {
                let entry = Entry {
                    symbol,
                    parent: node,
                    first_child: NONE,
                    next_sibling: first_child,
                    holders: 0,
                };
                child = self.free.pop().unwrap_or(self.entries.len() as Node);
                match self.entries.get_mut(child as usize) {
                    Some(place) => *place = entry,
                    None => self.entries.push(entry),
                }
                self.at(node).first_child = child;
            }
            node = child;
        }
        self.at(node).holders += 1;
        node
    }

    pub fn release(&mut self, mut node: Node) {
        self.at(node).holders -= 1;
        while node != self.root && self.at(node).holders == 0 && self.at(node).first_child == NONE {
            let Entry {
                parent,
                next_sibling,
                ..
            } = *self.at(node);
            let mut sibling = self.at(parent).first_child;
            if sibling == node {
                self.at(parent).first_child = next_sibling;
            } else {
                while self.at(sibling).next_sibling != node {
                    sibling = self.at(sibling).next_sibling;
                }
                self.at(sibling).next_sibling = next_sibling;
            }
            self.free.push(node);
            node = parent;
        }
    }

    /// Takes the next symbol that every run has written.
    pub fn pop_agreed(&mut self) -> Option<Symbol> {
        let Entry {
            first_child,
            holders,
            ..
        } = *self.at(self.root);
        if holders > 0 || first_child == NONE || self.at(first_child).next_sibling != NONE {
            return None;
        }
        self.free
            .push(std::mem::replace(&mut self.root, first_child));
        Some(self.at(first_child).symbol)
    }

    /// The word from the root to a node.
    pub fn word(&self, node: Node) -> Vec<Symbol> {
        let path = std::iter::successors(Some(node), |&node| {
            Some(self.entries[node as usize].parent).filter(|_| node != self.root)
        });
        let mut word: Vec<Symbol> = path
            .filter(|&node| node != self.root)
            .map(|node| self.entries[node as usize].symbol)
            .collect();
        word.reverse();
        word
    }
}
