//! The coarsest weak lumping, unless two hashes collide.
//!
//! Classes are split by their nodes' equations, in rounds, and only where an equation has changed.
//! An inert node follows the nodes that it reaches, if they stay together.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::equation::{Equation, Equations, Term};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::tuning::equivalence::QUOTIENT_PASSES;

/// The class of each node, and the number of classes. `None` if there are more than `most`, or they
/// are slow to find.
pub(super) fn coarsest(
    equations: Equations,
    most: usize,
    control: &Control,
) -> Result<Option<(Vec<u32>, usize)>> {
    let mut refinement = Refinement::new(equations);
    while !refinement.stale.is_empty() {
        if refinement.work > QUOTIENT_PASSES * equations.terms.member_count()
            || !refinement.split(most, control)?
            || refinement.settled.len() > most
        {
            return Ok(None);
        }
        refinement.follow(control)?;
        refinement.end_round(control)?;
    }
    Ok(Some((refinement.class_of, refinement.settled.len())))
}

/// The nodes of one class whose equations have changed alike.
struct Part {
    class: u32,
    size: u32,
}

struct Refinement<'a> {
    equations: Equations<'a>,
    class_of: Vec<u32>,
    /// What `class_of` will be after this round.
    next: Vec<u32>,
    is_inert: Vec<bool>,
    /// For each class, how many of its nodes are not inert, and have equations that are up to date.
    settled: Vec<u32>,
    /// The nodes whose equations are not.
    stale: Vec<u32>,
    is_stale: Vec<bool>,
    /// The nodes that leave their class in this round.
    moved: Vec<u32>,
    work: usize,
}

impl<'a> Refinement<'a> {
    fn new(equations: Equations<'a>) -> Self {
        let size = equations.terms.len();
        Self {
            equations,
            class_of: vec![0; size],
            next: vec![0; size],
            is_inert: vec![false; size],
            settled: vec![0],
            stale: (0..size as u32).collect(),
            is_stale: vec![true; size],
            moved: Vec::new(),
            work: 0,
        }
    }

    fn new_class(&mut self) -> u32 {
        self.settled.push(0);
        self.settled.len() as u32 - 1
    }

    /// Moves the stale nodes that are not inert. False if they fall into more than `most` parts.
    fn split(&mut self, most: usize, control: &Control) -> Result<bool> {
        let (mut parts, mut places) = (Vec::new(), HashMap::default());
        let (mut equation, mut members) = (Equation::default(), Vec::new());
        for node in self.stale.drain(..) {
            control.check()?;
            equation.read(self.equations, node, &self.class_of);
            self.work += self.equations.terms.of(node).len();
            self.is_stale[node as usize] = false;
            self.is_inert[node as usize] = equation.is_inert();
            if equation.is_inert() {
                continue;
            }
            equation.reduce();
            let class = self.class_of[node as usize];
            let hash = FixedState::default().hash_one(&equation);
            let place = *places.entry((class, hash)).or_insert_with(|| {
                parts.push(Part { class, size: 0 });
                parts.len() - 1
            });
            parts[place].size += 1;
            members.push((node, place as u32));
            if parts.len() > most {
                return Ok(false);
            }
        }
        let classes = self.classes_for(&parts);
        for (node, place) in members {
            if classes[place as usize] != self.class_of[node as usize] {
                self.next[node as usize] = classes[place as usize];
                self.moved.push(node);
            }
        }
        Ok(true)
    }

    /// A stale equation names a class that is newer than any in a settled one, so it differs from
    /// those. Where none is settled, the largest part keeps the class, which saves the most work.
    fn classes_for(&mut self, parts: &[Part]) -> Vec<u32> {
        let mut largest = HashMap::default();
        for (place, part) in parts.iter().enumerate() {
            if self.settled[part.class as usize] == 0 {
                let best = largest.entry(part.class).or_insert((0, place));
                *best = (part.size, place).max(*best);
            }
        }
        let class_for = |(place, part): (usize, &Part)| {
            if largest.get(&part.class) != Some(&(part.size, place)) {
                return self.new_class();
            }
            self.settled[part.class as usize] = part.size;
            part.class
        };
        parts.iter().enumerate().map(class_for).collect()
    }

    /// Moves the inert nodes that reach moved ones: with them, or, if what they reach does not stay
    /// together, to one more class.
    fn follow(&mut self, control: &Control) -> Result<()> {
        let (mut torn, first_inert) = (HashMap::default(), self.moved.len());
        self.spread(self.moved.clone(), &mut torn, control)?;
        let stays =
            |term: &Term| self.next[term.target as usize] == self.class_of[term.target as usize];
        let inert = self.moved[first_inert..].iter().copied();
        let left_some =
            Vec::from_iter(inert.filter(|&it| self.equations.terms.of(it).iter().any(stays)));
        for &node in &left_some {
            self.tear(node, &mut torn);
        }
        self.spread(left_some, &mut torn, control)
    }

    fn spread(
        &mut self,
        mut waiting: Vec<u32>,
        torn: &mut HashMap<u32, u32>,
        control: &Control,
    ) -> Result<()> {
        while let Some(node) = waiting.pop() {
            control.check()?;
            for &Term { target: user, .. } in self.equations.uses.of(node) {
                let (own, offered) = (self.next[user as usize], self.next[node as usize]);
                if !self.is_inert[user as usize] || own == offered {
                    continue;
                }
                if own == self.class_of[user as usize] {
                    self.next[user as usize] = offered;
                    self.moved.push(user);
                } else if self.tear(user, torn) == own {
                    continue;
                }
                waiting.push(user);
            }
        }
        Ok(())
    }

    /// `torn` has the new class for such nodes of each class.
    fn tear(&mut self, node: u32, torn: &mut HashMap<u32, u32>) -> u32 {
        let class = *(torn.entry(self.class_of[node as usize])).or_insert_with(|| self.new_class());
        self.next[node as usize] = class;
        class
    }

    fn end_round(&mut self, control: &Control) -> Result<()> {
        for &node in &self.moved {
            self.class_of[node as usize] = self.next[node as usize];
            self.is_stale[node as usize] = true;
        }
        self.stale.clone_from(&self.moved);
        for node in self.moved.drain(..) {
            control.check()?;
            self.work += self.equations.uses.of(node).len();
            for &Term { target: user, .. } in self.equations.uses.of(node) {
                // An inert node has moved if anything that it reaches has, so this one is not inert.
                if !std::mem::replace(&mut self.is_stale[user as usize], true) {
                    self.settled[self.class_of[user as usize] as usize] -= 1;
                    self.stale.push(user);
                }
            }
        }
        // In order, the next round reads its memory from end to end.
        self.stale.sort_unstable();
        Ok(())
    }
}
