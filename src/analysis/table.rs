//! The rows of each stage. One row costs at most one sparse solve, so no matrix is ever held whole.

use num_rational::BigRational;

use super::automaton::Direction;
use super::component::{Component, ComponentVerdict};
use super::stage::Stage;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::exact::{Int, Vector, dot};
use crate::machine::Symbol;
use crate::text::thousands;

/// A row of exact numbers: `get(column)`, `support()` and `sum()`. Reading a long entry takes a gcd.
pub(crate) type Row = crate::exact::SparseVector;

/// The most cells that are made at once.
const MAX_CELLS: usize = 25_000_000;

impl Component<'_> {
    /// The stages that this component has, in the order of the algorithm.
    pub(crate) fn stages(self) -> Vec<Stage> {
        let mut stages = vec![Stage::M];
        if self.verdict() != ComponentVerdict::Irrelevant {
            stages.extend([Stage::Alpha, Stage::Pi, Stage::Stationary, Stage::P]);
        }
        if self.verdict().has_infinite_output() {
            stages.extend([Stage::E, Stage::EStar]);
            stages.extend(self.output().symbols().map(Stage::D));
            stages.extend(self.output().symbols().map(Stage::Mu));
            stages.extend([Stage::PHat, Stage::PiHat]);
        }
        stages
    }

    /// The numbers of rows and of columns. [`label`](Self::label) names both.
    pub(crate) fn shape(self, stage: Stage) -> (usize, usize) {
        let columns = match self.views() {
            Ok(views) if stage.is_normalized() => views.normalized_size,
            _ => self.part.size(),
        };
        (if stage.is_vector() { 1 } else { columns }, columns)
    }

    /// A whole matrix, by rows.
    ///
    /// # Errors
    /// [`Error::Invalid`] when the component has no such stage: an irrelevant one has only `M`, and
    /// one that writes nothing stops at `P`. [`Error::Limit`] past 25,000,000 cells.
    pub fn matrix(self, stage: Stage, control: &Control) -> Result<Vec<Vec<BigRational>>> {
        let (rows, columns) = self.shape(stage);
        if rows.saturating_mul(columns) > MAX_CELLS {
            return Err(Error::Limit(format!(
                "the matrix has {} rows, and the limit is {} cells; browse it in the workbench",
                thousands(rows),
                thousands(MAX_CELLS)
            )));
        }
        let dense = |row: Row| control.collect((0..columns).map(|column| row.get(column)));
        (0..rows)
            .map(|index| dense(self.row(stage, index, control)?))
            .collect()
    }

    pub(crate) fn row(self, stage: Stage, index: usize, control: &Control) -> Result<Row> {
        let has_symbol = !matches!(stage, Stage::D(symbol) | Stage::Mu(symbol) if symbol.index() >= self.output().len());
        if index >= self.shape(stage).0 || !has_symbol {
            return Err(Error::Invalid("the component has no such row".into()));
        }
        let (part, one) = (self.part, &self.part.chain.denominator);
        let alpha = || self.eigenvector(Direction::Backward, control);
        let pi = || self.eigenvector(Direction::Forward, control);
        let mass = || self.eigenvectors()?.mass(part, control);
        Ok(match stage {
            Stage::M => Row::new(
                part.leaving(index)
                    .map(|inner| (inner.to, inner.weight.clone())),
                one.clone(),
            ),
            Stage::Alpha => Row::new(
                (0..).zip(alpha()?.iter().cloned()),
                self.cut_weight(control)?.clone(),
            ),
            Stage::Pi => {
                let cut = self.cut_weight(control)?;
                Row::new((0..).zip(pi()?.iter().map(|value| value * cut)), mass()?)
            }
            Stage::Stationary => scaled(pi()?, alpha()?, mass()?, control)?,
            Stage::P => {
                let alpha = alpha()?;
                Row::new(
                    part.leaving(index)
                        .map(|inner| (inner.to, inner.weight * &alpha[inner.to as usize])),
                    one * &alpha[index],
                )
            }
            Stage::E => self.step_row(index, None, control)?,
            Stage::D(symbol) => self.step_row(index, Some(symbol), control)?,
            Stage::EStar | Stage::Mu(_) | Stage::PHat => self.star_row(stage, index, control)?,
            Stage::PiHat => {
                let (fresh, total) = self.stationary_start(control)?;
                scaled(
                    &fresh,
                    self.end(Direction::Backward, control)?,
                    total,
                    control,
                )?
            }
        })
    }

    /// `x S` and `x S α`: π̂ is the first, times α entry by entry, over the second.
    pub(super) fn stationary_start(self, control: &Control) -> Result<(Vec<Int>, Int)> {
        let fresh = self.automaton(control)?.unsettle(
            Direction::Forward,
            self.end(Direction::Forward, control)?,
            control,
        )?;
        let total = dot(&fresh, self.end(Direction::Backward, control)?, control)?;
        Ok((fresh, total))
    }

    fn step_row(self, index: usize, write: Option<Symbol>, control: &Control) -> Result<Row> {
        let alpha = self.end(Direction::Backward, control)?;
        let pieces = self
            .normalized(control)?
            .leaving(index)
            .filter(|piece| piece.write == write);
        let entries = pieces.map(|piece| {
            (
                piece.to,
                self.piece_weight(piece) * &alpha[piece.to as usize],
            )
        });
        Ok(Row::new(
            entries,
            &self.part.chain.denominator * &alpha[index],
        ))
    }

    fn star_row(self, stage: Stage, index: usize, control: &Control) -> Result<Row> {
        let (automaton, normalized) = (self.automaton(control)?, self.normalized(control)?);
        let alpha = self.end(Direction::Backward, control)?;
        let (silent, denominator) = if normalized.leaving(index).any(|piece| piece.write.is_none())
        {
            let mut unit = vec![Int::ZERO; automaton.size];
            unit[index] = Int::ONE;
            let settled = automaton.settle(Direction::Forward, Vector::whole(unit), control)?;
            (
                settled
                    .numerators
                    .into_iter()
                    .enumerate()
                    .filter(|(_, value)| !value.is_zero())
                    .collect(),
                settled.denominator,
            )
        } else {
            (vec![(index, Int::ONE)], automaton.denominator.clone())
        };
        let mut entries = Vec::new();
        for (state, weight) in silent {
            control.check()?;
            if stage == Stage::EStar {
                entries.push((
                    state as u32,
                    weight * &automaton.denominator * &alpha[state],
                ));
                continue;
            }
            let pieces = normalized.leaving(state).filter(|piece| {
                piece
                    .write
                    .is_some_and(|symbol| stage == Stage::PHat || stage == Stage::Mu(symbol))
            });
            entries.extend(pieces.map(|piece| {
                (
                    piece.to,
                    &weight * self.piece_weight(piece) * &alpha[piece.to as usize],
                )
            }));
        }
        Ok(Row::new(entries, denominator * &alpha[index]))
    }
}

/// The vector times α, entry by entry, over the denominator.
pub(super) fn scaled(
    vector: &[Int],
    alpha: &[Int],
    denominator: Int,
    control: &Control,
) -> Result<Row> {
    let products = vector.iter().zip(alpha).map(|(value, alpha)| value * alpha);
    Ok(Row::new((0..).zip(control.collect(products)?), denominator))
}
