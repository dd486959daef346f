//! The answer for a whole transducer, for every value of the parameters at once.

use std::sync::Arc;

use num_rational::BigRational;

use super::component::{Cache, ParametricComponent};
use super::domain::domain_measure;
use super::formula::Formula;
use super::special::{Crossing, Exceptions, SpecialValue, exceptions};
use super::weights::Weights;
use crate::analysis::{Analysis, ComponentVerdict, Verdict, decompose_at_point};
use crate::exact::symbolic::{Budget, MAX_VARIABLES};
use crate::machine::source::Family;
use crate::machine::{Ambiguity, Class, Diamond, Runner, Source, State, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::{Error, FIX_A_PARAMETER, Result, within_limits};
use crate::support::lazy::Lazy;

/// What is known about a transducer, for every value of its source's parameters. Clones share what
/// any of them computes.
#[derive(Clone, Debug)]
pub struct ParametricAnalysis {
    /// At one point of the region.
    shape: Arc<Analysis>,
    family: Arc<Family>,
    /// `None` when there is no verdict to give.
    weights: Option<Arc<Weights>>,
    caches: Arc<[Cache]>,
    exceptions: Arc<Lazy<Exceptions>>,
    leading_bias: Arc<Lazy<LeadingBias>>,
    domain: Arc<Lazy<Formula>>,
}

/// How a witness's frequency leaves the uniform one near the fair source: by
/// `coefficient · (parameter − at)^order`, and terms of higher order.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LeadingBias {
    /// The witness of the first component that fails.
    pub block: Vec<Symbol>,
    /// The value of the parameter at which every letter is equally likely.
    pub at: BigRational,
    /// It is 0 when the block is wrong even there.
    pub order: usize,
    /// It is not 0.
    pub coefficient: BigRational,
}

/// Decides whether a transducer preserves normality for every value of a source's parameters.
///
/// ```
/// use borel::{Control, Session, Source, Verdict, analyse_parametric};
/// # let text = include_str!("../../assets/gallery/von-neumann.ron");
///
/// let (extractor, control) = (Session::from_ron(text)?.transducer, Control::new());
/// let coin = Source::with_parameters("p,1-p")?;
/// let analysis = analyse_parametric(extractor.clone(), &coin, &control)?;
/// assert_eq!(analysis.verdict(), Verdict::Preserves);
/// let rate = analysis.components().next().unwrap().output_rate(&control)?;
/// assert_eq!(rate.readable(), "p(1 − p)");
/// assert_eq!(rate.at(&["1/3".parse()?]), Some("2/9".parse()?));
///
/// // A source that tends to repeat itself defeats it, unless it does not tend to.
/// let sticky = Source::with_parameters("a,1-a;1-a,a")?;
/// let analysis = analyse_parametric(extractor, &sticky, &control)?;
/// let witness = analysis.components().find_map(|it| it.witness()).unwrap();
/// assert_eq!(witness.frequency.to_string(), "1/(2*(2*a + 1))");
/// let special = analysis.preserves_at(&control)?;
/// assert_eq!(special[0].bounds.exact(), Some(&"1/2".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As for [`analyse`](crate::analyse). [`Error::Invalid`] too for a source with no parameter, and
/// [`Error::Limit`] for more than 8 or when the formulas grow too large.
pub fn analyse_parametric(
    machine: impl Into<Arc<Transducer>>,
    source: &Source,
    control: &Control,
) -> Result<ParametricAnalysis> {
    ParametricAnalysis::check_source(source)?;
    let shape = decompose_at_point(machine.into(), source, control)?;
    let analysis = ParametricAnalysis::undecided(Arc::new(shape), control)?;
    analysis.decide(control)?;
    Ok(analysis)
}

impl ParametricAnalysis {
    /// An error unless formulas can be had for its parameters.
    pub(crate) fn check_source(source: &Source) -> Result<&Arc<Family>> {
        let cause = "the source has no parameter, so `analyse` is for it";
        let family = source
            .family()
            .ok_or_else(|| Error::Invalid(cause.into()))?;
        match family.names.len() {
            ..=MAX_VARIABLES => Ok(family),
            count => Err(Error::Limit(format!(
                "the source has {count} parameters, and the limit for formulas is {MAX_VARIABLES}; {FIX_A_PARAMETER}"
            ))),
        }
    }

    /// From the analysis at one point. Formulas need no more than this.
    pub(crate) fn undecided(shape: Arc<Analysis>, control: &Control) -> Result<Self> {
        let family = Self::check_source(shape.source())?.clone();
        let weights = |chain| Weights::new(chain, &shape, &family, control);
        Ok(Self {
            weights: shape.chain().map(weights).transpose()?.map(Arc::new),
            caches: shape.components().map(|_| Cache::default()).collect(),
            exceptions: Arc::default(),
            leading_bias: Arc::default(),
            domain: Arc::default(),
            shape,
            family,
        })
    }

    /// Proves the verdict, and finds what its summary tells, as far as that is within reach.
    pub(crate) fn decide(&self, control: &Control) -> Result<()> {
        self.components().try_for_each(|it| it.decide(control))?;
        if self.may_have_special_values() {
            within_limits(self.find_leading_bias(control))?;
            within_limits(self.preserves_at(control))?;
        } else if self.verdict() == Verdict::Preserves {
            for component in self
                .components()
                .filter(|it| it.verdict().has_infinite_output())
            {
                within_limits(component.output_rate(control))?;
            }
        }
        Ok(())
    }

    /// As [`Analysis::for_every_run`], and decided.
    ///
    /// # Errors
    /// As for [`analyse_parametric`].
    pub fn for_every_run(&self, control: &Control) -> Result<Self> {
        let analysis = Self::undecided(Arc::new(self.shape.for_every_run(control)?), control)?;
        analysis.decide(control).map(|()| analysis)
    }

    /// As [`Analysis::against`], and decided. The target may have the source's parameters, so that
    /// `p,1-p` for both asks whether every coin keeps its law.
    ///
    /// # Errors
    /// As for `Analysis::against`. [`Error::Invalid`] too for a target with a parameter that the
    /// source lacks, or with an entry that is not positive on the source's whole region.
    pub fn against(&self, target: &Source, control: &Control) -> Result<Self> {
        let analysis = Self::undecided(Arc::new(self.shape.against(target, control)?), control)?;
        analysis.decide(control).map(|()| analysis)
    }

    pub(crate) fn shape(&self) -> &Arc<Analysis> {
        &self.shape
    }

    pub(crate) fn family(&self) -> &Family {
        &self.family
    }

    /// The transducer that was analysed.
    pub fn transducer(&self) -> &Transducer {
        self.shape.transducer()
    }

    /// It is [`Preserves`](Verdict::Preserves) when that holds on the whole region.
    pub fn verdict(&self) -> Verdict {
        let has = |verdict| self.components().any(|it| it.verdict() == verdict);
        match self.shape.verdict() {
            Verdict::Ambiguous => Verdict::Ambiguous,
            _ if has(ComponentVerdict::Undecided) => Verdict::Undecided,
            _ if self.failing().next().is_some() => Verdict::DoesNotPreserve,
            _ => Verdict::Preserves,
        }
    }

    /// As [`Analysis::class`].
    pub fn class(&self) -> Class {
        self.shape.class()
    }

    /// As [`Analysis::useless_states`].
    pub fn useless_states(&self) -> impl Iterator<Item = State> {
        self.shape.useless_states()
    }

    /// As [`Analysis::runner`].
    ///
    /// # Errors
    /// [`Error::Invalid`] for an ambiguous transducer.
    pub fn runner(&self) -> Result<Runner> {
        self.shape.runner()
    }

    /// Whether it preserves normality only because almost every input is rejected.
    pub fn is_vacuous(&self) -> bool {
        self.shape.is_vacuous()
    }

    /// Two accepting runs on one input, if there are such.
    pub fn ambiguity(&self) -> Option<&Ambiguity> {
        self.shape.ambiguity()
    }

    /// As [`Analysis::diamond`].
    pub fn diamond(&self) -> Option<&Diamond> {
        self.shape.diamond()
    }

    /// As [`Analysis::components`].
    pub fn components(&self) -> impl ExactSizeIterator<Item = ParametricComponent<'_>> + Clone {
        (0..self.caches.len()).map(|index| self.component(index).expect("the index is in range"))
    }

    /// As [`Analysis::component`].
    pub fn component(&self, index: usize) -> Option<ParametricComponent<'_>> {
        Some(ParametricComponent {
            shape: self.shape.component(index)?,
            cache: &self.caches[index],
            weights: self.weights.as_ref()?,
            family: &self.family,
        })
    }

    pub(crate) fn failing(&self) -> impl Iterator<Item = ParametricComponent<'_>> {
        self.components().filter(|it| it.verdict().is_failure())
    }

    /// The probability that an input of the source is accepted.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an ambiguous transducer, and [`Error::Limit`] when the formula is too
    /// large.
    pub fn domain_measure(&self, control: &Control) -> Result<&Formula> {
        self.domain.get(|| {
            let chain = self.shape.unambiguous_chain()?;
            let weights = self.weights.as_ref().expect("a chain has weights");
            let counting = |index| self.component(index)?.markov().ok();
            let measure = domain_measure(chain, weights, counting, control)?;
            Ok(Formula::new(measure, &self.family))
        })
    }

    /// Whether [`preserves_at`](Self::preserves_at) has a meaning.
    pub(crate) fn may_have_special_values(&self) -> bool {
        self.family.names.len() == 1 && self.verdict() == Verdict::DoesNotPreserve
    }

    /// Every value of the parameter at which a failing machine preserves normality all the same, in
    /// increasing order.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless there is one parameter and the machine fails, and [`Error::Limit`]
    /// when the formulas grow too large.
    pub fn preserves_at(&self, control: &Control) -> Result<&[SpecialValue]> {
        if !self.may_have_special_values() {
            let cause = "special values are those of a machine that fails, under one parameter";
            return Err(Error::Invalid(cause.into()));
        }
        let find = || exceptions(&self.shape, &Vec::from_iter(self.failing()), control);
        Ok(&self.exceptions.get(find)?.special)
    }

    /// What [`preserves_at`](Self::preserves_at) has found.
    pub(crate) fn known_special_values(&self) -> Option<&[SpecialValue]> {
        self.exceptions.peek().map(|found| &found.special[..])
    }

    /// The other values at which the first witness has its uniform frequency.
    pub(crate) fn known_crossings(&self) -> Option<&[Crossing]> {
        self.exceptions.peek().map(|found| &found.crossings[..])
    }

    /// How the first witness leaves the uniform frequency near the fair source. `None` unless there
    /// is a witness and one parameter, at some value of which every letter is equally likely.
    pub fn leading_bias(&self) -> Option<&LeadingBias> {
        self.leading_bias.peek()
    }

    fn find_leading_bias(&self, control: &Control) -> Result<()> {
        let witness = self.failing().next().and_then(|it| it.witness());
        if let Some((witness, at)) = witness.zip(self.shape.source().fair_value())
            && self.shape.target().is_uniform()
        {
            let bias = witness.bias(control)?;
            let (order, coefficient) = bias.leading_term(&at, &Budget::new(control))?;
            self.leading_bias.set(LeadingBias {
                block: witness.block.clone(),
                at,
                order,
                coefficient,
            });
        }
        Ok(())
    }
}
