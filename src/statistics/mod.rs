//! How far a component's output is from normal: a file for each figure. `occurrence` is about the
//! first time that a block is written, and `fit` makes a source from a capture.
//!
//! Every figure is exact or a proved bound. Each has its own limit on work, so one that is too
//! costly is left out and never holds up the others.

mod autocorrelation;
mod cycle;
mod distance;
mod drift;
mod entropy;
mod figures;
mod fit;
mod formulas;
mod hidden;
mod levels;
mod lines;
mod lossless;
mod occurrence;
mod options;
mod output;
mod pattern;
mod runs;
mod spectrum;
mod sum;
#[cfg(test)]
mod tests;

pub use cycle::Cycle;
pub use distance::Distance;
pub use drift::Drift;
pub(crate) use entropy::capacity;
pub use figures::Statistics;
pub use fit::Fit;
pub(crate) use fit::NOT_TEXT;
pub use formulas::ParametricStatistics;
pub use levels::Levels;
pub use lines::SpectralLine;
pub use lossless::Collision;
pub use occurrence::FirstOccurrence;
pub use options::{Statistic, StatisticsOptions};
pub use pattern::Pattern;
pub use spectrum::Spectrum;
