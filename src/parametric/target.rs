//! The measure that the output is compared with, whose entries may have the source's parameters.

use super::chances::chances;
use crate::analysis::{Chain, uniform_frequency};
use crate::exact::symbolic::{Budget, Elimination, Function, FunctionEchelon, FunctionVector};
use crate::machine::source::Family;
use crate::machine::{Source, Symbol};
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Debug, Default)]
pub(super) struct Target {
    symbols: usize,
    /// By symbol: the state left, the state entered, and the chance. None for the uniform measure.
    moves: Vec<Vec<(u32, u32, Function)>>,
    stationary: FunctionVector,
}

impl Target {
    pub fn new(chain: &Chain, target: &Source, family: &Family, control: &Control) -> Result<Self> {
        let (symbols, budget) = (chain.target.symbols, &Budget::new(control));
        let Some(law) = &chain.target.law else {
            return Ok(Self {
                symbols,
                ..Self::default()
            });
        };
        let chances = chances(
            &target.generator(chain.machine.output())?,
            target,
            family,
            control,
        )?;
        let with_formula =
            |&(from, to, chance): &(_, _, u32)| (from, to, chances[chance as usize].clone());
        let moves = Vec::from_iter(
            law.moves
                .iter()
                .map(|it| Vec::from_iter(it.iter().map(with_formula))),
        );
        // The stationary vector counts the visits to each state between two visits to state 0.
        let mut rows = vec![FunctionVector::default(); law.size()];
        for (from, to, chance) in moves.iter().flatten().filter(|it| it.1 != 0) {
            rows[*to as usize].add(*from, chance.clone(), budget)?;
        }
        let visits = Elimination::new(rows, budget)?.solve(FunctionVector::unit(0), budget)?;
        Ok(Self {
            stationary: visits.scaled(&visits.sum(budget)?.inverse()?, budget)?,
            symbols,
            moves,
        })
    }

    pub fn frequency(&self, block: &[Symbol], budget: &Budget) -> Result<Function> {
        self.frequency_with_gaps(block.iter().copied().map(Some), budget)
    }

    /// `None` is any symbol.
    pub fn frequency_with_gaps(
        &self,
        block: impl Iterator<Item = Option<Symbol>>,
        budget: &Budget,
    ) -> Result<Function> {
        if self.moves.is_empty() {
            return Ok((&uniform_frequency(self.symbols, block.flatten().count())).into());
        }
        (self.across(self.stationary.clone(), block, true, budget)?).sum(budget)
    }

    /// Puts a word's vector in the target after the late columns of its vector in the machine. The
    /// word's frequency says as much where the target has no memory.
    pub fn append(
        &self,
        vector: &mut FunctionVector,
        word: &[Symbol],
        is_past: bool,
        budget: &Budget,
    ) -> Result<()> {
        if self.stationary.len() <= 1 {
            return Ok(());
        }
        let symbols = word.iter().copied().map(Some);
        let ones = self.stationary.map(|_, _| Ok(Function::one()))?;
        let own = match is_past {
            true => self.across(self.stationary.clone(), symbols, true, budget)?,
            false => self.across(ones, symbols.rev(), false, budget)?,
        };
        (own.iter()).try_for_each(|(state, it)| {
            vector.add(FunctionEchelon::LATE + 1 + state, it.clone(), budget)
        })
    }

    fn across(
        &self,
        start: FunctionVector,
        mut block: impl Iterator<Item = Option<Symbol>>,
        is_forward: bool,
        budget: &Budget,
    ) -> Result<FunctionVector> {
        block.try_fold(start, |vector, symbol| {
            let lists = symbol.map_or(&self.moves[..], |it| &self.moves[it.index()..=it.index()]);
            let mut next = FunctionVector::default();
            for &(from, to, ref chance) in lists.iter().flatten() {
                let (from, to) = if is_forward { (from, to) } else { (to, from) };
                if let Some(value) = vector.get(from) {
                    next.add(to, value.times(chance, budget)?, budget)?;
                }
            }
            Ok(next)
        })
    }
}
