//! The statistics of one component, in numbers or in formulas.

use super::answer::{Answer, Part};
use super::linear::LinearStatistics;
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
    /// `linear` has the figures of the machine's linear form, which are often closer.
    pub fn of(
        part: Part<'a>,
        options: &StatisticsOptions,
        linear: Option<&LinearStatistics>,
        control: &Control,
    ) -> Result<Self> {
        let remaining = linear.map(|it| it.left_to_find(options, part.component.states().len()));
        let options = remaining.as_ref().unwrap_or(options);
        let parametric = part.parametric_statistics(options, control)?;
        let mut numbers = match &parametric {
            None => Statistics::of(part.component, options, control)?,
            Some(found) => Statistics {
                levels: found.levels.clone(),
                skipped: found.skipped.clone(),
                ..Statistics::default()
            },
        };
        if let Some(linear) = linear {
            linear.sharpen(&mut numbers);
        }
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
        linear: Option<&LinearStatistics>,
        control: &Control,
    ) -> Result<Vec<Self>> {
        let each = |part| Self::of(part, options, linear, control);
        answer.writing_parts().map(each).collect()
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
