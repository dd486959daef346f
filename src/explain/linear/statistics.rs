//! The statistics of a linear circuit.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use super::source::Input;
use crate::circuit::linear::{Care, Corrector, LinearCircuit};
use crate::exact::Bounds;
use crate::explain::information::information_in_bits;
use crate::explain::statistics::{Row, corrector_rows, lost_bits, redundancy, with_decimal};
use crate::machine::Source;
use crate::statistics::{Statistic, Statistics, StatisticsOptions};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::tuning::statistics::MAX_SOLVED_STATES;

const UNLISTED: &str = "it needs the states, which are too many to list";

/// How far the output of a [`LinearCircuit`] is from normal. The fields mean what those of
/// [`Statistics`] do, and hold for every component.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinearStatistics {
    /// The symbols written for each input word.
    pub output_rate: BigRational,
    /// Whether the output tells the input.
    pub is_lossless: bool,
    /// Shannon's entropy, in bits for each output symbol.
    pub entropy: Option<Bounds>,
    /// The same for the likeliest blocks.
    pub min_entropy: Option<Bounds>,
    /// For a lossless circuit: the bits that it writes for each input word, less their entropy.
    pub redundancy: Option<Bounds>,
    /// Its code, if it maps each block by itself.
    pub corrector: Option<Corrector>,
    /// What could not be proved more closely, as a lower-case clause.
    pub caveat: Option<String>,
    /// The figures that were wanted and are missing, each with the reason.
    pub skipped: Vec<(Statistic, String)>,
    pub(super) symbol_bits: usize,
    /// In each period: the bits that are lost, and those that are read.
    lost: [usize; 2],
}

impl LinearStatistics {
    /// The bits of min-entropy that a corrector's word may lack, unless another loss is given: 0.001.
    pub fn usual_loss() -> BigRational {
        BigRational::new(1.into(), 1_000.into())
    }

    /// The figures under a source, with the input min-entropy that a corrector needs for `loss`. Of the
    /// options, `only` and `digits` count: the latter counts larger codes.
    ///
    /// # Errors
    /// [`Error::Invalid`] for a finite output, a source that does not fit or a loss that is not
    /// positive, and [`Error::Limit`] for a period that is too long for the memory.
    pub fn of(
        circuit: &LinearCircuit,
        source: &Source,
        options: &StatisticsOptions,
        loss: &BigRational,
        control: &Control,
    ) -> Result<Self> {
        let care = match options.digits {
            _ if !wants_entropies(options) => Care::Slight,
            None => Care::Usual,
            Some(_) => Care::Great,
        };
        Self::with_care(circuit, source, options, (loss, care), control)
    }

    fn with_care(
        circuit: &LinearCircuit,
        source: &Source,
        options: &StatisticsOptions,
        (loss, care): (&BigRational, Care),
        control: &Control,
    ) -> Result<Self> {
        let [read, written] = circuit.bits_per_period();
        if written == 0 {
            return Err(Error::Invalid(
                "the output is finite, and has no figures".into(),
            ));
        } else if !loss.is_positive() {
            return Err(Error::Invalid("the loss must be more than 0 bits".into()));
        }
        let (input, unfixed) = (
            Input::new(circuit, source, control)?,
            source.check_fixed("this figure").err(),
        );
        let noise = (unfixed.is_none() && wants_entropies(options))
            .then(|| input.noise(options.digits, control));
        let found = circuit.entropies(noise.transpose()?.as_ref(), loss, care, control)?;
        let (rank, symbol_bits) = (circuit.rank(control)?, circuit.symbol_width());
        let bits = BigRational::from_integer(symbol_bits.into());
        let [entropy, min_entropy] =
            [(0, Statistic::Entropy), (1, Statistic::MinEntropy)].map(|(place, figure)| {
                let per_bit = &found.per_bit.as_ref().filter(|_| options.wants(figure))?[place];
                Some(Bounds {
                    lower: &per_bit.lower * &bits,
                    upper: &per_bit.upper * &bits,
                })
            });
        let output_rate = circuit.output_rate();
        let wasted = |entropy: &Bounds| Bounds {
            lower: (&bits - &entropy.upper) * &output_rate,
            upper: (&bits - &entropy.lower) * &output_rate,
        };
        let skipped = |figure| match figure {
            _ if !options.wants(figure) => None,
            Statistic::OutputRate | Statistic::Lossless => None,
            Statistic::Entropy | Statistic::MinEntropy => {
                Some((figure, unfixed.as_ref()?.to_string()))
            }
            _ => Some((figure, UNLISTED.into())),
        };
        Ok(Self {
            is_lossless: rank == read,
            redundancy: entropy.as_ref().filter(|_| rank == read).map(wasted),
            corrector: found.corrector,
            caveat: found.caveat.map(String::from),
            skipped: Statistic::ALL.into_iter().filter_map(skipped).collect(),
            lost: [read - rank, read],
            entropy,
            min_entropy,
            output_rate,
            symbol_bits,
        })
    }

    /// For a circuit whose states are listed too: what [`sharpen`](Self::sharpen) needs, if it is quick
    /// to find and can add anything.
    pub(crate) fn beside_listing(
        circuit: Option<&LinearCircuit>,
        source: &Source,
        options: &StatisticsOptions,
        loss: Option<&BigRational>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let Some(circuit) = circuit.filter(|it| it.is_small() && it.bits_per_period()[1] > 0)
        else {
            return Ok(None);
        };
        let loss = loss.cloned().unwrap_or_else(Self::usual_loss);
        within_limits(Self::with_care(
            circuit,
            source,
            options,
            (&loss, Care::Slight),
            control,
        ))
    }

    /// The options for a listed machine of this size. A large one is spared its slow search for the
    /// entropies where these are close already.
    pub(crate) fn left_to_find(
        &self,
        options: &StatisticsOptions,
        states: usize,
    ) -> StatisticsOptions {
        let close = BigRational::new(1.into(), 1_000_000.into());
        let is_found = |figure| {
            let bounds = match figure {
                Statistic::Entropy => self.entropy.as_ref(),
                Statistic::MinEntropy => self.min_entropy.as_ref(),
                _ => None,
            };
            states > MAX_SOLVED_STATES && bounds.is_some_and(|it| it.width() < close)
        };
        let only = Vec::from_iter(
            Statistic::ALL
                .into_iter()
                .filter(|&it| options.wants(it) && !is_found(it)),
        );
        StatisticsOptions {
            // An empty list would ask for all.
            only: if only.is_empty() {
                vec![Statistic::OutputRate]
            } else {
                only
            },
            ..options.clone()
        }
    }

    /// Adds to the figures of a listed component those that they lack, and narrows their entropies.
    pub(crate) fn sharpen(&self, listed: &mut Statistics) {
        listed.corrector.clone_from(&self.corrector);
        listed.output_rate = Some(Bounds::exactly(self.output_rate.clone()));
        listed.lost_bits =
            (listed.skipped.iter().any(|it| it.0 == Statistic::Lossless)).then_some(self.lost);
        for (own, theirs) in [
            (&self.entropy, &mut listed.entropy),
            (&self.min_entropy, &mut listed.min_entropy),
            (&self.redundancy, &mut listed.redundancy),
        ] {
            let Some(own) = own else { continue };
            let theirs = theirs.get_or_insert_with(|| own.clone());
            theirs.lower = own.lower.clone().max(theirs.lower.clone());
            theirs.upper = own.upper.clone().min(theirs.upper.clone());
        }
        listed
            .skipped
            .retain(|it| self.skipped.iter().any(|own| own.0 == it.0));
    }

    /// What bounds on an entropy leave of a symbol's capacity.
    pub(crate) fn deficit(&self, bounds: &Bounds) -> Bounds {
        let bits = BigRational::from_integer(self.symbol_bits.into());
        Bounds {
            lower: (&bits - &bounds.upper).max(BigRational::zero()),
            upper: bits - &bounds.lower,
        }
    }

    /// The rows of the report.
    pub(crate) fn rows(&self, options: &StatisticsOptions) -> Vec<Row> {
        let mut rows = Vec::new();
        for (figure, bounds) in [
            (Statistic::Entropy, &self.entropy),
            (Statistic::MinEntropy, &self.min_entropy),
        ] {
            let value =
                |it| information_in_bits(it, &self.deficit(it), self.symbol_bits, options.digits);
            rows.extend(bounds.as_ref().map(|it| Row::new(figure, value(it))));
        }
        rows.extend(self.corrector.iter().flat_map(corrector_rows));
        if options.wants(Statistic::OutputRate) {
            rows.push(Row::new(
                Statistic::OutputRate,
                with_decimal(&self.output_rate),
            ));
        }
        if options.wants(Statistic::Lossless) {
            rows.push(Row::new(Statistic::Lossless, lost_bits(self.lost)));
        }
        if let (Some(bits), Some(entropy)) = (&self.redundancy, &self.entropy) {
            let rate = Bounds::exactly(self.output_rate.clone());
            rows.push(redundancy(bits, Some((entropy, &rate)), options.digits));
        }
        rows
    }

    /// What to say under the rows, as lower-case clauses: what is not proved, and what is missing.
    pub(crate) fn remarks(&self) -> Vec<String> {
        let (unlisted, unfixed): (Vec<_>, Vec<_>) =
            self.skipped.iter().partition(|it| it.1 == UNLISTED);
        let unfixed = unfixed
            .first()
            .map(|it| format!("the entropies are skipped: {}", it.1));
        let unlisted = (!unlisted.is_empty())
            .then(|| "the other figures need the states, which are too many to list".into());
        self.caveat
            .clone()
            .into_iter()
            .chain(unfixed)
            .chain(unlisted)
            .collect()
    }
}

fn wants_entropies(options: &StatisticsOptions) -> bool {
    options.wants(Statistic::Entropy) || options.wants(Statistic::MinEntropy)
}
