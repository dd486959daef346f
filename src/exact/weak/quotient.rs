//! The equations of a weak lumping's classes, and their eigenvectors.

use dashu_int::ops::Gcd;

use super::equation::{Equation, Equations, SILENT, Term};
use super::refine::coarsest;
use crate::exact::int::Int;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;

pub(crate) struct WeakQuotient {
    /// For each class, with the same root.
    pub terms: CompressedRows<Term>,
    members: CompressedRows,
    /// The left side of each node's equation.
    lefts: Vec<i64>,
    /// The node whose equation each class has.
    leaders: Vec<u32>,
    /// A multiple of the leaders' left sides.
    scale: u64,
}

impl WeakQuotient {
    /// `None` if no weak lumping of at most `most` classes is found.
    pub fn new(equations: Equations, most: usize, control: &Control) -> Result<Option<Self>> {
        match coarsest(equations, most, control)? {
            Some((class_of, classes)) => Self::checked(equations, &class_of, classes, control),
            None => Ok(None),
        }
    }

    /// `None` unless the partition is a weak lumping.
    pub(super) fn checked(
        equations: Equations,
        class_of: &[u32],
        classes: usize,
        control: &Control,
    ) -> Result<Option<Self>> {
        let members: CompressedRows =
            CompressedRows::new(classes, class_of.iter().copied().zip(0..), control)?;
        let (mut terms, mut lefts) = (CompressedRows::default(), vec![0; class_of.len()]);
        let (mut leaders, mut scale) = (Vec::new(), 1u64);
        let [mut first, mut other] = <[Equation; 2]>::default();
        for (members, class) in members.iter().zip(0..) {
            // The node that lingers least leads, since silent loops are dear to solve.
            let mut best = None;
            for &node in members {
                control.check()?;
                other.read(equations, node, class_of);
                if other.is_inert() {
                    continue;
                }
                lefts[node as usize] = other.left;
                other.reduce();
                match best {
                    None => std::mem::swap(&mut first, &mut other),
                    Some(_) if other != first => return Ok(None),
                    Some(_) => {}
                }
                best = best.max(Some((lefts[node as usize], node)));
            }
            let Some((left @ 1.., leader)) = best else {
                return Ok(None);
            };
            let left = left.unsigned_abs();
            let Some(multiple) = scale.checked_mul(left / left.gcd(scale)) else {
                return Ok(None);
            };
            other.read(equations, leader, class_of);
            let lingering = Term {
                label: SILENT,
                target: class,
                weight: equations.root - left,
            };
            let own = other.right.iter().copied().chain([lingering]);
            terms.push(own.filter(|term| term.weight > 0));
            leaders.push(leader);
            scale = multiple;
        }
        Ok(Some(Self {
            terms,
            members,
            lefts,
            leaders,
            scale,
        }))
    }

    /// From the nodes' solution where every label is 1, which is the same throughout a class.
    pub fn right_eigenvector(&self, vector: &[Int], control: &Control) -> Result<Vec<Int>> {
        control.collect(
            self.leaders
                .iter()
                .map(|&node| vector[node as usize].clone()),
        )
    }

    /// From the multiples of the nodes' equations that add up to 0 where every label is 1. Each
    /// equation is its leader's, times the ratio of their left sides.
    pub fn left_eigenvector(&self, vector: &[Int], control: &Control) -> Result<Vec<Int>> {
        let entry = |(members, &leader): (&[u32], &u32)| {
            let share = |&node: &u32| &vector[node as usize] * self.lefts[node as usize];
            let factor = self.scale / self.lefts[leader as usize].unsigned_abs();
            members.iter().map(share).sum::<Int>() * factor
        };
        control.collect(self.members.iter().zip(&self.leaders).map(entry))
    }
}
