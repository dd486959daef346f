//! A component's weighted automaton less a target's. The two stand side by side, and the target's
//! end vector is negated, so a block weighs its frequency less the target's.

use crate::analysis::automaton::{Automaton, Edge};
use crate::analysis::chain::UNIT;
use crate::analysis::direction::Direction;
use crate::analysis::measure::Measure;
use crate::analysis::target::Law;
use crate::exact::{Int, bits, lcm, longest, memory};
use crate::support::control::Control;
use crate::support::error::Result;

pub(super) struct Subtraction {
    automaton: Automaton,
    eigenvectors: [Vec<Int>; 2],
    /// What the empty word weighs in each of the two.
    total: Int,
}

impl Subtraction {
    /// The factors that give both one total are long, so they go on the side that is long already.
    pub fn new(measure: Measure, law: &Law, long: Direction, control: &Control) -> Result<Self> {
        let (own, size) = (measure.automaton, law.size() as u32);
        let denominator = lcm(own.denominator(), &law.denominator);
        let [own_factor, factor] =
            [own.denominator(), &law.denominator].map(|it| &denominator / it);
        let weights = [Int::ONE]
            .into_iter()
            .chain(own.weights[1..].iter().map(|it| it * &own_factor))
            .chain(law.weights.iter().map(|it| it * &factor));
        let first = own.size as u32;
        let mut edges = own.edges.clone();
        for (edges, moves) in edges[1..].iter_mut().zip(&law.moves) {
            edges.extend(moves.iter().map(|&(from, to, chance)| Edge {
                from: first + from,
                to: first + to,
                weight: own.weights.len() as u32 + chance,
            }));
        }
        let states = measure.eigenvector(long).len();
        let ends = own.ends.clone().map(|mut edges| {
            edges.extend((0..size).map(|state| Edge {
                from: states as u32 + state,
                to: first + state,
                weight: UNIT,
            }));
            edges
        });

        // `x` and `S` have each grown by `own_factor`.
        let own_total = measure.total * &own_factor * &own_factor;
        let law_total = &law.stationary.denominator * &denominator;
        let length = longest(measure.eigenvector(long)) + bits(&own_total) + bits(&law_total);
        control.allow(memory(states + law.size(), length), || {
            "the comparison with the target".into()
        })?;
        let law_ends = [
            law.stationary.numerators.clone(),
            vec![-Int::ONE; law.size()],
        ];
        let eigenvectors = Direction::BOTH.map(|side| {
            let [own, other] = [measure.eigenvector(side), &law_ends[side as usize]];
            match side == long {
                true => (own.iter().map(|it| it * &law_total))
                    .chain(other.iter().map(|it| it * &own_total))
                    .collect(),
                false => [own, other].concat(),
            }
        });
        Ok(Self {
            automaton: Automaton::new(own.size + law.size(), weights.collect(), edges, ends),
            eigenvectors,
            total: own_total * law_total,
        })
    }

    pub fn measure(&self) -> Measure<'_> {
        Measure {
            automaton: &self.automaton,
            eigenvectors: self.eigenvectors.each_ref().map(Vec::as_slice),
            total: &self.total,
            is_difference: true,
        }
    }
}
