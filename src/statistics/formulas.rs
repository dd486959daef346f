//! The figures that are formulas when the source has parameters.

use super::levels::Levels;
use super::options::{Statistic, StatisticsOptions};
use crate::parametric::{Formula, ParametricComponent};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// Each lag adds to the degree, so the budget would run out long before.
const MAX_LAGS: usize = 1_000;

/// As [`Statistics`](crate::Statistics), for every value of the parameters. The other figures need a
/// source in numbers, and are among the [`skipped`](Self::skipped).
///
/// ```
/// use borel::{Control, ParametricStatistics, Session, Source, analyse_parametric};
///
/// let ami = Session::from_ron(include_str!("../../assets/gallery/ami.ron"))?;
/// let (ones, control) = (Source::with_parameters("1-p,p")?, Control::new());
/// let analysis = analyse_parametric(ami.transducer, &ones, &control)?;
/// let component = analysis.components().next().unwrap();
/// let figures = ParametricStatistics::of(component, &Default::default(), &control)?;
/// assert_eq!(figures.autocorrelation.unwrap()[1].readable(), "−p²");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParametricStatistics {
    /// The symbols written for each symbol read.
    pub output_rate: Option<Formula>,
    /// The levels that the figures below are of.
    pub levels: Option<Levels>,
    /// Of the sum of the levels, for each input symbol.
    pub mean: Option<Formula>,
    /// Likewise.
    pub variance: Option<Formula>,
    /// For each lag from 0, the mean product of two levels that far apart.
    pub autocorrelation: Option<Vec<Formula>>,
    /// The figures that have no formula or are past a limit, each with the reason.
    pub skipped: Vec<(Statistic, String)>,
}

impl ParametricStatistics {
    /// Those that have formulas.
    pub(crate) const FIGURES: [Statistic; 4] = [
        Statistic::OutputRate,
        Statistic::Mean,
        Statistic::Variance,
        Statistic::Autocorrelation,
    ];

    /// The figures of a component that counts and writes.
    ///
    /// # Errors
    /// As for [`Statistics::of`](crate::Statistics::of).
    pub fn of(
        component: ParametricComponent,
        options: &StatisticsOptions,
        control: &Control,
    ) -> Result<Self> {
        let mut found = Self {
            levels: options.levels_for(component.shape)?,
            ..Self::default()
        };
        for figure in Statistic::ALL.into_iter().filter(|&it| options.wants(it)) {
            match found.add(figure, component, options.lags(), control) {
                Err(Error::Limit(cause)) => found.skipped.push((figure, cause)),
                other => other?,
            }
        }
        Ok(found)
    }

    fn add(
        &mut self,
        figure: Statistic,
        component: ParametricComponent,
        lags: usize,
        control: &Control,
    ) -> Result<()> {
        match (figure, self.levels.as_ref().map(Levels::values)) {
            (Statistic::OutputRate, _) => self.output_rate = Some(component.output_rate(control)?),
            (_, None) if figure.needs_levels() => {}
            (Statistic::Mean, Some(levels)) => self.mean = Some(component.mean(levels, control)?),
            (Statistic::Variance, Some(levels)) => {
                self.variance = Some(component.variance(levels, control)?)
            }
            (Statistic::Autocorrelation, _) if lags > MAX_LAGS => {
                return Err(Error::Limit(format!(
                    "the limit for formulas is {MAX_LAGS} lags"
                )));
            }
            (Statistic::Autocorrelation, Some(levels)) => {
                self.autocorrelation = Some(component.autocorrelation(levels, lags, control)?);
            }
            _ => return Err(Error::Limit(component.needs_numbers())),
        }
        Ok(())
    }

    /// The formulas of one figure: none, one, or one for each lag.
    pub(crate) fn formulas_of(&self, figure: Statistic) -> &[Formula] {
        match figure {
            Statistic::OutputRate => self.output_rate.as_slice(),
            Statistic::Mean => self.mean.as_slice(),
            Statistic::Variance => self.variance.as_slice(),
            Statistic::Autocorrelation => self.autocorrelation.as_deref().unwrap_or_default(),
            _ => &[],
        }
    }
}
