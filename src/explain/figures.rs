//! The statistics of one component, in numbers or in formulas.

use super::answer::{Answer, Part};
use super::statistics::{Row, formula_rows, rows};
use crate::analysis::Component;
use crate::machine::Transducer;
use crate::parametric::Formula;
use crate::statistics::{ParametricStatistics, Statistic, Statistics, StatisticsOptions};
use crate::support::control::Control;
use crate::support::error::Result;

pub(crate) struct Figures<'a> {
    pub component: Component<'a>,
    /// With parameters, this holds only the levels and what is skipped.
    pub numbers: Statistics,
    parametric: Option<ParametricStatistics>,
}

impl<'a> Figures<'a> {
    pub fn of(part: Part<'a>, options: &StatisticsOptions, control: &Control) -> Result<Self> {
        let parametric = part.parametric_statistics(options, control)?;
        let numbers = match &parametric {
            None => Statistics::of(part.component, options, control)?,
            Some(found) => Statistics {
                levels: found.levels.clone(),
                skipped: found.skipped.clone(),
                ..Statistics::default()
            },
        };
        Ok(Self {
            component: part.component,
            numbers,
            parametric,
        })
    }

    /// For each component that counts and writes.
    pub fn of_each(
        answer: &'a Answer,
        options: &StatisticsOptions,
        control: &Control,
    ) -> Result<Vec<Self>> {
        (answer
            .writing_parts()
            .map(|it| Self::of(it, options, control)))
        .collect()
    }

    pub fn rows(&self, machine: &Transducer, options: &StatisticsOptions) -> Vec<Row> {
        (self.parametric.as_ref())
            .map_or_else(|| rows(&self.numbers, machine, options), formula_rows)
    }

    /// The formulas of one figure: none, one, or one for each lag.
    pub fn formulas_of(&self, figure: Statistic) -> &[Formula] {
        (self.parametric.as_ref()).map_or(&[], |it| it.formulas_of(figure))
    }

    /// Why the figures that never have a formula are missing from the rows, if they are.
    pub fn why_others_are_skipped(&self) -> Option<&str> {
        let mut skipped = self.parametric.as_ref()?.skipped.iter();
        Some(
            &skipped
                .find(|it| !ParametricStatistics::FIGURES.contains(&it.0))?
                .1,
        )
    }
}
