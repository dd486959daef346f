//! All the figures of one component.

use std::panic::resume_unwind;
use std::sync::{Mutex, PoisonError};
use std::thread::{self, ScopedJoinHandle};

use num_rational::BigRational;

use super::autocorrelation::autocorrelation;
use super::cycle::Cycle;
use super::distance::{Distance, distance_bounds, distances};
use super::drift::{Drift, drift};
use super::entropy;
use super::levels::Levels;
use super::lossless::Collision;
use super::options::{Statistic, StatisticsOptions};
use super::output::{Output, too_costly};
use super::runs::{longest_runs, missing_block};
use super::spectrum::{Spectrum, spectrum};
use super::sum;
use crate::analysis::{Component, Precision};
use crate::circuit::linear::Corrector;
use crate::exact::Bounds;
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::lock::lock;
use crate::support::sort::Arrange;
use crate::support::tuning::statistics::{LEAST_STATES_FOR_THREADS, MAX_STATES_FOR_RATE};

/// How far a component's output is from normal.
///
/// A figure is `None` when it was not asked for, needs levels that there are not, or is
/// [`skipped`](Self::skipped).
///
/// ```
/// use borel::{Control, Session, Statistics, StatisticsOptions, analyse};
///
/// // Alternate mark inversion: each 1 is a pulse of the other sign than the last.
/// let ami = Session::from_ron(include_str!("../../assets/gallery/ami.ron"))?;
/// let control = Control::new();
/// let analysis = analyse(ami.transducer, &ami.source, &control)?;
/// let component = analysis.components().next().unwrap();
/// let figures = Statistics::of(component, &StatisticsOptions::default(), &control)?;
/// assert_eq!(figures.collision, Some(None));
/// assert_eq!(figures.spectrum.unwrap().to_string(), "(1 - c)/2");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The symbols written for each symbol read. It is exact unless it is also skipped.
    pub output_rate: Option<Bounds>,
    /// Two inputs with one output, or `Some(None)` for a lossless component.
    pub collision: Option<Option<Collision>>,
    /// Shannon's entropy, in bits for each output symbol.
    pub entropy: Option<Bounds>,
    /// The same for the likeliest blocks.
    pub min_entropy: Option<Bounds>,
    /// For a lossless component: the bits that its output could hold for each input symbol, less
    /// the source's entropy.
    pub redundancy: Option<Bounds>,
    /// For each length of block from 1.
    pub distance: Option<Vec<Distance>>,
    /// Bounds on the total distance for each length from 1, where the component is too large for the
    /// exact one, which is then skipped. The list is shorter than was asked if that passes a limit.
    pub distance_bounds: Option<Vec<Bounds>>,
    /// From the linear circuit that it was listed from, where a front end has one: its code, and where
    /// the search for a collision gave up, the bits that a period loses and those that it reads.
    pub(crate) corrector: Option<Corrector>,
    pub(crate) lost_bits: Option<[usize; 2]>,
    /// For each symbol; `None` where its runs have no bound.
    pub longest_run: Option<Vec<Option<usize>>>,
    /// For each symbol whose runs have no bound, a cycle that writes it and no other.
    pub run_cycles: Option<Vec<Option<Cycle>>>,
    /// The shortest block that never occurs, or `Some(None)` if every block does.
    pub missing_block: Option<Option<Vec<Symbol>>>,
    /// The levels that the figures below are of.
    pub levels: Option<Levels>,
    /// Of the sum of the levels, for each input symbol.
    pub mean: Option<BigRational>,
    /// Likewise.
    pub variance: Option<BigRational>,
    /// The range of the running sum of the levels, or `Some(None)` if it has no bound.
    pub digital_sum_variation: Option<Option<BigRational>>,
    /// Why that range has no bound, or `Some(None)` if it has one.
    pub drift: Option<Option<Drift>>,
    /// For each lag from 0, the mean product of two levels that far apart.
    pub autocorrelation: Option<Vec<BigRational>>,
    /// Of the levels.
    pub spectrum: Option<Spectrum>,
    /// The figures that are past a limit, each with the reason.
    pub skipped: Vec<(Statistic, String)>,
}

impl Statistics {
    /// The figures of a component that counts and writes.
    ///
    /// # Errors
    /// [`Error::Invalid`] for any other component, or for levels that do not fit its alphabet.
    pub fn of(
        component: Component,
        options: &StatisticsOptions,
        control: &Control,
    ) -> Result<Self> {
        Self::gather(component, options, control, &mut |_| {})
    }

    /// Shows what is known after each figure, and each time that a bound narrows.
    pub(crate) fn gather(
        component: Component,
        options: &StatisticsOptions,
        control: &Control,
        show: &mut (dyn FnMut(&Self) + Send),
    ) -> Result<Self> {
        let levels = options.levels_for(component)?;
        let (output, empty) = (
            Output::new(component),
            Self {
                levels,
                ..Self::default()
            },
        );
        let shared = Mutex::new((empty.clone(), show));
        let lane = |lane: usize| {
            let mut show = |part: &Self| {
                let (all, show) = &mut *lock(&shared);
                all.take_in(part.clone());
                show(all);
            };
            let mut found = empty.clone();
            for figure in Statistic::ALL
                .into_iter()
                .filter(|&it| it.lane() == lane && options.wants(it))
            {
                match found.add(figure, &output, options, control, &mut show) {
                    Err(Error::Limit(cause)) => found.skipped.push((figure, cause)),
                    other => other?,
                }
                show(&found);
            }
            Ok(())
        };
        if component.graph.size() < LEAST_STATES_FOR_THREADS {
            (0..3).try_for_each(lane)?;
        } else {
            // Not in the pool, where a long figure would hold up the verdict.
            thread::scope(|scope| {
                let others = [1, 2].map(|it| scope.spawn(move || lane(it)));
                let join = |it: ScopedJoinHandle<_>| {
                    it.join().unwrap_or_else(|cause| resume_unwind(cause))
                };
                [lane(0)]
                    .into_iter()
                    .chain(others.map(join))
                    .collect::<Result<()>>()
            })?;
        }
        Ok(shared
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner)
            .0)
    }

    /// Takes the figures that another has.
    fn take_in(&mut self, other: Self) {
        let old = std::mem::take(self);
        let mut skipped = [old.skipped, other.skipped].concat();
        skipped.arrange_by(Ord::cmp);
        skipped.dedup();
        *self = Self {
            output_rate: other.output_rate.or(old.output_rate),
            collision: other.collision.or(old.collision),
            entropy: other.entropy.or(old.entropy),
            min_entropy: other.min_entropy.or(old.min_entropy),
            redundancy: other.redundancy.or(old.redundancy),
            distance: other.distance.or(old.distance),
            distance_bounds: other.distance_bounds.or(old.distance_bounds),
            corrector: other.corrector.or(old.corrector),
            lost_bits: other.lost_bits.or(old.lost_bits),
            longest_run: other.longest_run.or(old.longest_run),
            run_cycles: other.run_cycles.or(old.run_cycles),
            missing_block: other.missing_block.or(old.missing_block),
            levels: old.levels,
            mean: other.mean.or(old.mean),
            variance: other.variance.or(old.variance),
            digital_sum_variation: other.digital_sum_variation.or(old.digital_sum_variation),
            drift: other.drift.or(old.drift),
            autocorrelation: other.autocorrelation.or(old.autocorrelation),
            spectrum: other.spectrum.or(old.spectrum),
            skipped,
        };
    }

    fn add(
        &mut self,
        figure: Statistic,
        output: &Output,
        options: &StatisticsOptions,
        control: &Control,
        show: &mut dyn FnMut(&Self),
    ) -> Result<()> {
        let (component, digits) = (output.component, options.digits);
        match (figure, self.levels.as_ref()) {
            (Statistic::OutputRate, _) => {
                let is_small = component.graph.size() <= MAX_STATES_FOR_RATE;
                let precision = if is_small {
                    Precision::Exact
                } else {
                    Precision::Readable
                };
                if self
                    .output_rate
                    .insert(component.output_rate_to(precision, control)?)
                    .exact()
                    .is_none()
                {
                    return Err(too_costly(
                        "its fraction is too long to find at this size; ask for it with the frequencies",
                    ));
                }
            }
            (Statistic::Lossless, _) => self.collision = Some(output.collision(control)?.cloned()),
            (Statistic::LongestRun, _) => {
                let runs = longest_runs(component, control)?.into_iter();
                let (lengths, cycles) =
                    runs.map(|it| (it.as_ref().ok().copied(), it.err())).unzip();
                (self.longest_run, self.run_cycles) = (Some(lengths), Some(cycles));
            }
            (Statistic::MissingBlock, _) if component.is_known_uniform(control)? => {
                self.missing_block = Some(None)
            }
            (Statistic::MissingBlock, _) => {
                self.missing_block = Some(missing_block(component, control)?)
            }
            (Statistic::Distance, _) => {
                let longest = options.length(component.output().len());
                if !component.is_known_uniform(control)?
                    && let Err(unsolved) = output.check_solvable(control)
                {
                    self.distance_bounds = Some(distance_bounds(component, longest, control)?);
                    return Err(too_costly(format!(
                        "only its bounds are known, since {unsolved}"
                    )));
                }
                self.distance = Some(distances(output, longest, control)?);
            }
            (Statistic::MinEntropy, _) => {
                entropy::min_entropy(output, digits, control, &mut |bounds| {
                    self.min_entropy = Some(bounds);
                    show(self);
                })?
            }
            (Statistic::Entropy, _) => {
                entropy::entropy(output, digits, control, &mut |bounds| {
                    self.entropy = Some(bounds);
                    show(self);
                })?;
                self.redundancy = entropy::redundancy(output, digits, control)?;
                // No block is likelier than the likeliest.
                if let (Some(entropy), Some(least)) = (&mut self.entropy, &mut self.min_entropy) {
                    entropy.lower = entropy.lower.clone().max(least.lower.clone());
                    least.upper = least.upper.clone().min(entropy.upper.clone());
                }
            }
            (_, None) => {}
            (Statistic::DigitalSumVariation, Some(levels)) => {
                self.digital_sum_variation =
                    Some(sum::variation(component.graph, levels, control)?);
            }
            (Statistic::Drift, _) if matches!(self.digital_sum_variation, Some(Some(_))) => {
                self.drift = Some(None)
            }
            (Statistic::Drift, Some(levels)) => {
                self.drift = Some(drift(component.graph, levels, control)?)
            }
            (Statistic::Mean, Some(levels)) => {
                self.mean = Some(sum::mean(output, levels, control)?)
            }
            (Statistic::Variance, Some(levels)) => {
                self.variance = Some(sum::variance(output, levels, control)?)
            }
            (Statistic::Autocorrelation, Some(levels)) => {
                self.autocorrelation = Some(autocorrelation(
                    output.process(control)?,
                    levels,
                    options.lags(),
                    control,
                )?);
            }
            (Statistic::Spectrum, Some(levels)) => {
                self.spectrum = Some(spectrum(output.process(control)?, levels, control)?)
            }
        }
        Ok(())
    }
}
