//! What is asked for.

use super::levels::Levels;
use crate::analysis::Component;
use crate::support::error::Result;

/// One of the figures of [`Statistics`](crate::Statistics).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(
    feature = "cli",
    derive(clap::ValueEnum),
    value(rename_all = "snake_case")
)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Statistic {
    OutputRate,
    Lossless,
    LongestRun,
    DigitalSumVariation,
    Mean,
    Variance,
    Distance,
    Autocorrelation,
    MissingBlock,
    Spectrum,
    MinEntropy,
    Entropy,
    Drift,
}

impl Statistic {
    /// Those that are quickest first.
    pub(crate) const ALL: [Self; 13] = [
        Self::OutputRate,
        Self::Lossless,
        Self::LongestRun,
        Self::DigitalSumVariation,
        Self::Drift,
        Self::Mean,
        Self::Variance,
        Self::Distance,
        Self::Autocorrelation,
        Self::MissingBlock,
        Self::Spectrum,
        Self::MinEntropy,
        Self::Entropy,
    ];

    /// Figures of one lane share their slow steps, and lanes can go side by side.
    pub(super) fn lane(self) -> usize {
        match self {
            Self::Lossless | Self::MinEntropy | Self::Entropy => 1,
            Self::Distance | Self::MissingBlock => 2,
            _ => 0,
        }
    }

    /// Its key in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::OutputRate => "output_rate",
            Self::Lossless => "lossless",
            Self::LongestRun => "longest_run",
            Self::DigitalSumVariation => "digital_sum_variation",
            Self::Mean => "mean",
            Self::Variance => "variance",
            Self::Distance => "distance",
            Self::Autocorrelation => "autocorrelation",
            Self::MissingBlock => "missing_block",
            Self::Spectrum => "spectrum",
            Self::MinEntropy => "min_entropy",
            Self::Entropy => "entropy",
            Self::Drift => "drift",
        }
    }

    pub(crate) fn needs_levels(self) -> bool {
        use Statistic::*;
        matches!(
            self,
            DigitalSumVariation | Drift | Mean | Variance | Autocorrelation | Spectrum
        )
    }
}

/// What [`Statistics::of`](crate::Statistics::of) works out.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct StatisticsOptions {
    /// By default the symbols' own values, if they have any.
    pub levels: Option<Levels>,
    /// The longest blocks whose distance from uniform is found. By default there are at most 256.
    pub length: Option<usize>,
    /// The greatest lag of the autocorrelation; 8 by default.
    pub lags: Option<usize>,
    /// Spends more effort on the entropies, until their bounds are `10⁻ⁿ` apart or it runs out.
    pub digits: Option<u32>,
    /// The figures that are wanted. With none, all are.
    pub only: Vec<Statistic>,
}

impl StatisticsOptions {
    pub(crate) fn length(&self, symbols: usize) -> usize {
        let usual = (1..=8)
            .take_while(|&length| symbols.saturating_pow(length) <= 256)
            .count();
        self.length.unwrap_or(usual.max(1))
    }

    /// The levels to use, for a component that counts and writes.
    pub(crate) fn levels_for(&self, component: Component) -> Result<Option<Levels>> {
        component.output_steps()?;
        let levels = self
            .levels
            .clone()
            .or_else(|| Levels::of(component.output()));
        levels
            .iter()
            .try_for_each(|it| it.check_fits(component.output()))?;
        Ok(levels)
    }

    pub(crate) fn lags(&self) -> usize {
        self.lags.unwrap_or(8)
    }

    pub(crate) fn wants(&self, figure: Statistic) -> bool {
        let is_cause = figure == Statistic::Drift && self.wants(Statistic::DigitalSumVariation);
        self.only.is_empty() || self.only.contains(&figure) || is_cause
    }
}
