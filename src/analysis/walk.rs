//! Schützenberger's walk modulo a prime: words by length and then in the alphabet's order, going
//! on only from those whose vectors are independent of the earlier ones.
//!
//! Invariant: if every word met so far has its uniform weight, so has every word that comes before
//! the last one met. That holds in both directions, so both find the same first difference.

use super::automaton::{Direction, Measure};
use super::silent::ModularSolver;
use crate::exact::{Echelon, Int, Prime};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// 1 GiB of residues, for the two directions together.
const MAX_RESIDUES: usize = 1 << 27;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// One more word has its uniform weight.
    Agrees,
    Differs(Vec<Symbol>),
    /// No word is left: the kept vectors span all the others.
    Closed,
}

/// A kept word, by its place in [`Walk::words`], and its settled vector.
type Kept = (usize, Vec<u32>);

pub(crate) struct Walk<'a> {
    pub direction: Direction,
    prime: Prime,
    solver: ModularSolver<'a>,
    /// `(from, to, weight)` for each symbol. Weights are multiplied by the number of symbols, so
    /// that every word of a uniform measure weighs the same.
    edges: Vec<Vec<(u32, u32, u32)>>,
    finish: Vec<(u32, u32)>,
    total: u32,
    pub basis: Echelon,
    /// The kept word that each one extends, and the symbol that it adds. The empty word is first.
    words: Vec<(usize, Symbol)>,
    shorter: Vec<Kept>,
    current: Vec<Kept>,
    /// The length of the words being met.
    pub length: usize,
    /// How many of them have been.
    met: usize,
}

impl<'a> Walk<'a> {
    /// `None` for a prime that divides a pivot.
    pub fn new(
        measure: &'a Measure,
        direction: Direction,
        prime: Prime,
        control: &Control,
    ) -> Result<Option<Self>> {
        let automaton = &measure.automaton;
        let Some(solver) = automaton
            .solver(direction, control)?
            .modulo(prime, control)?
        else {
            return Ok(None);
        };
        let residues =
            |vector: &[Int]| control.collect(vector.iter().map(|value| prime.residue(value)));
        let scale = prime.residue(&automaton.writing().len().into());
        let edges = automaton.writing().iter().map(|edges| {
            let edges = edges.iter().map(|edge| {
                (
                    direction.orient(edge.from, edge.to),
                    prime.residue(&edge.weight),
                )
            });
            control.collect(
                edges.map(|((from, to), weight)| (from, to, prime.multiply(weight, scale))),
            )
        });
        let mut basis = Echelon::new(prime, automaton.size);
        basis.insert(
            &residues(&automaton.unsettle(direction, measure.start(direction), control)?)?,
            control,
        )?;
        Ok(Some(Self {
            direction,
            prime,
            solver,
            edges: edges.collect::<Result<_>>()?,
            finish: (0..).zip(residues(measure.finish(direction))?).collect(),
            total: prime.residue(&measure.total),
            basis,
            words: vec![(0, Symbol(0))],
            shorter: vec![(0, residues(measure.start(direction))?)],
            current: Vec::new(),
            length: 1,
            met: 0,
        }))
    }

    /// Meets the next word. The walk may go on past a difference.
    pub fn step(&mut self, control: &Control) -> Result<Step> {
        control.check()?;
        if self.met == self.shorter.len() * self.edges.len() {
            self.shorter = std::mem::take(&mut self.current);
            (self.length, self.met) = (self.length + 1, 0);
        }
        if self.shorter.is_empty() {
            return Ok(Step::Closed);
        }
        let (kept, symbol) =
            self.direction
                .extension(self.met, self.shorter.len(), self.edges.len());
        self.met += 1;
        let (word, settled) = &self.shorter[kept];
        let mut fresh = vec![0; settled.len()];
        for &(from, to, weight) in &self.edges[symbol] {
            fresh[to as usize] =
                self.prime
                    .multiply_add(settled[from as usize], weight, fresh[to as usize]);
        }
        let extension = (*word, Symbol(symbol as u32));
        if self.basis.insert(&fresh, control)? {
            if self.basis.stored + (self.shorter.len() + self.current.len()) * fresh.len()
                > MAX_RESIDUES
            {
                return Err(Error::Limit(format!(
                    "comparing frequencies takes over {} vectors of {} entries, and the limit is 1 GiB; use a smaller machine",
                    thousands(self.words.len()),
                    thousands(fresh.len())
                )));
            }
            self.current
                .push((self.words.len(), self.solver.solve(&fresh)));
            self.words.push(extension);
        }
        let is_uniform = self.prime.sparse_dot(0, &self.finish, &fresh) == self.total;
        Ok(if is_uniform {
            Step::Agrees
        } else {
            Step::Differs(self.spell(extension))
        })
    }

    fn spell(&self, last: (usize, Symbol)) -> Vec<Symbol> {
        let extensions = std::iter::successors(Some(last), |&(word, _)| {
            (word != 0).then(|| self.words[word])
        });
        let mut word: Vec<Symbol> = extensions.map(|(_, symbol)| symbol).collect();
        if self.direction == Direction::Forward {
            word.reverse();
        }
        word
    }
}
