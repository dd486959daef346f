//! An analysis with its formulas, if its source has parameters. The front ends show both kinds
//! through this, so that they need not tell them apart.

use std::sync::Arc;

use num_rational::BigRational;

use super::quantity::{Estimate, Quantity};
use super::{formulas, vacuity, wording};
use crate::analysis::weighted::WeightedAutomaton;
use crate::analysis::{
    Analysis, Bias, Component, ComponentVerdict, Precision, Verdict, decompose_against,
};
use crate::machine::{Source, Symbol, Transducer};
use crate::parametric::{Formula, ParametricAnalysis, ParametricComponent, SpecialValue};
use crate::statistics::{ParametricStatistics, Pattern, StatisticsOptions};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};

/// What is asked about an ambiguous machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Runs {
    /// Nothing: it gets no verdict.
    Unique,
    /// Whether every accepting run writes a normal output.
    Every,
}

#[derive(Clone, Debug)]
pub(crate) struct Answer {
    /// With parameters, it is at the source's point, and its numbers hold there alone.
    pub analysis: Arc<Analysis>,
    pub(super) formulas: Option<Arc<ParametricAnalysis>>,
}

/// One component of an [`Answer`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub component: Component<'a>,
    pub(super) formulas: Option<ParametricComponent<'a>>,
}

impl Answer {
    /// Finds the components, and leaves the verdict open.
    pub fn decompose(
        machine: Arc<Transducer>,
        source: &Source,
        target: &Source,
        runs: Runs,
        control: &Control,
    ) -> Result<Self> {
        if source.family().is_some() {
            ParametricAnalysis::check_source(source)?;
        }
        let mut analysis = decompose_against(machine, source, target, control)?;
        if runs == Runs::Every && analysis.ambiguity().is_some() {
            analysis = analysis.for_every_run(control)?;
        }
        let analysis = Arc::new(analysis);
        let formulas = |_| ParametricAnalysis::undecided(analysis.clone(), control).map(Arc::new);
        Ok(Self {
            formulas: source.family().map(formulas).transpose()?,
            analysis,
        })
    }

    /// With the source's parameters at another point. The formulas that are known are kept.
    pub fn moved_to(&self, point: &[BigRational], control: &Control) -> Result<Self> {
        Ok(Self {
            analysis: Arc::new(self.analysis.moved_to(point.to_vec(), control)?),
            formulas: self.formulas.clone(),
        })
    }

    pub fn has_parameters(&self) -> bool {
        self.formulas.is_some()
    }

    pub fn decide(&self, control: &Control) -> Result<()> {
        match &self.formulas {
            Some(formulas) => formulas.decide(control),
            None => self.analysis.decide(control).map(drop),
        }
    }

    /// Decides the verdict, and finds the exact witnesses.
    pub fn complete(self, control: &Control) -> Result<Self> {
        match &self.formulas {
            Some(formulas) => formulas.decide(control)?,
            None => self.analysis.complete(control)?,
        }
        Ok(self)
    }

    pub fn verdict(&self) -> Verdict {
        (self.formulas.as_ref()).map_or_else(|| self.analysis.verdict(), |it| it.verdict())
    }

    /// The verdict, and its reason with the mark that comes before it.
    pub fn summary(&self) -> [String; 2] {
        match &self.formulas {
            Some(formulas) => formulas::summary(formulas),
            None => [
                wording::headline(&self.analysis).into(),
                format!(": {}", wording::reason(&self.analysis)),
            ],
        }
    }

    /// What to say under the summary, as lower-case clauses.
    pub fn remarks(&self) -> Vec<String> {
        (self
            .parameter_remarks()
            .chain(vacuity::remarks(&self.analysis)))
        .collect()
    }

    /// Those of the remarks that are about the parameters.
    pub fn parameter_remarks(&self) -> impl Iterator<Item = String> {
        self.formulas.iter().flat_map(|it| formulas::remarks(it))
    }

    /// The formulas that the summary and the reasons quote, each with the words before it.
    pub fn quoted_formulas(&self) -> Vec<(&'static str, Formula)> {
        Vec::from_iter(self.formulas.iter().flat_map(|it| formulas::quoted(it)))
    }

    /// The values of the parameter at which a failing machine is known to preserve normality.
    pub fn special_values(&self) -> &[SpecialValue] {
        (self.formulas.as_ref())
            .and_then(|it| it.known_special_values())
            .unwrap_or_default()
    }

    /// The first component that fails, if it is known to in numbers.
    pub fn numeric_culprit(&self) -> Option<Component<'_>> {
        self.analysis.culprit().filter(|_| self.formulas.is_none())
    }

    pub fn part(&self, index: usize) -> Option<Part<'_>> {
        Some(Part {
            component: self.analysis.component(index)?,
            formulas: self.formulas.as_ref().and_then(|it| it.component(index)),
        })
    }

    pub fn parts(&self) -> impl Iterator<Item = Part<'_>> + Clone {
        (0..).map_while(|index| self.part(index))
    }

    /// The components that count and write, and so have frequencies.
    pub fn writing_parts(&self) -> impl Iterator<Item = Part<'_>> {
        self.parts().filter(|it| it.verdict().has_infinite_output())
    }

    /// The components that `check` lists. A source's memory makes some that have no cycle, and those
    /// are left out, but for the few of a Markov chain of order 1 in numbers.
    pub fn listed_parts(&self) -> impl Iterator<Item = Part<'_>> {
        let order = self.analysis.source().order();
        let lists_all = order == Some(0) || order == Some(1) && self.formulas.is_none();
        (self.parts()).filter(move |it| lists_all || it.component.has_cycle())
    }

    /// The first component that fails, once the verdict is decided.
    pub fn first_failure(&self) -> Option<Part<'_>> {
        self.parts().find(|it| it.verdict().is_failure())
    }

    /// The component that fails, else one that counts, else the first.
    pub fn deciding(&self) -> Option<Part<'_>> {
        (self.first_failure())
            .or_else(|| {
                self.parts()
                    .find(|it| it.verdict() != ComponentVerdict::Irrelevant)
            })
            .or_else(|| self.part(0))
    }

    /// `None` for an ambiguous machine, where it is not a sum over the initial states.
    pub fn domain_measure(&self, control: &Control) -> Result<Option<Quantity>> {
        Ok(Some(match &self.formulas {
            _ if self.analysis.ambiguity().is_some() => return Ok(None),
            Some(formulas) => formulas.domain_measure(control)?.clone().into(),
            None => self.analysis.domain_measure(control)?.into(),
        }))
    }
}

impl From<&Analysis> for Answer {
    fn from(analysis: &Analysis) -> Self {
        Self {
            analysis: Arc::new(analysis.clone()),
            formulas: None,
        }
    }
}

impl From<&ParametricAnalysis> for Answer {
    fn from(analysis: &ParametricAnalysis) -> Self {
        Self {
            analysis: analysis.shape().clone(),
            formulas: Some(Arc::new(analysis.clone())),
        }
    }
}

impl<'a> From<Component<'a>> for Part<'a> {
    fn from(component: Component<'a>) -> Self {
        Self {
            component,
            formulas: None,
        }
    }
}

impl<'a> From<ParametricComponent<'a>> for Part<'a> {
    fn from(formulas: ParametricComponent<'a>) -> Self {
        Self {
            component: formulas.shape,
            formulas: Some(formulas),
        }
    }
}

impl<'a> Part<'a> {
    pub fn verdict(self) -> ComponentVerdict {
        self.formulas
            .map_or_else(|| self.component.verdict(), ParametricComponent::verdict)
    }

    pub fn has_parameters(self) -> bool {
        self.formulas.is_some()
    }

    pub fn method(self) -> Option<&'static str> {
        (self.formulas).map_or_else(|| self.component.method(), ParametricComponent::method)
    }

    /// Bounds that prove a failure. With parameters there are none, only a [witness](Self::witness).
    pub fn bias(self) -> Option<&'a Bias> {
        self.component.bias().filter(|_| self.formulas.is_none())
    }

    /// Why it does not count, or what it does to normality, as a lower-case clause.
    pub fn reason(self) -> String {
        (self.formulas).map_or_else(
            || wording::component_reason(self.component),
            formulas::component_reason,
        )
    }

    /// Whether its radius is the same number for every value of the parameters. Otherwise it is an
    /// algebraic function of them, and below 1 unless the component has a diamond.
    pub fn has_plain_radius(self) -> bool {
        let component = self.component;
        self.formulas.is_none()
            || component.radius().is_one() && !component.may_have_diamond()
            || !component.has_cycle()
    }

    /// What follows `ρ`.
    pub fn radius(self) -> String {
        match self.has_plain_radius() {
            true => wording::radius(&self.component.radius()),
            false if self.component.may_have_diamond() => "not needed".into(),
            false => "< 1".into(),
        }
    }

    /// Its block, the block's frequency, and the target's.
    pub fn witness(self) -> Option<(&'a [Symbol], Quantity, Quantity)> {
        match self.formulas {
            Some(formulas) => (formulas.witness()).map(|it| {
                (
                    &it.block[..],
                    it.frequency.clone().into(),
                    it.expected_formula.clone().into(),
                )
            }),
            None => (self.component.witness()).map(|it| {
                (
                    &it.block[..],
                    it.frequency.clone().into(),
                    it.expected.clone().into(),
                )
            }),
        }
    }

    /// The frequency of a block under the target.
    pub fn expected(self, block: &Pattern, control: &Control) -> Result<Quantity> {
        Ok(match self.formulas {
            Some(formulas) => formulas.expected(block.places(), control)?.into(),
            None => (self
                .component
                .target()
                .frequency_with_gaps(block.places().iter().copied()))
            .into(),
        })
    }

    pub fn output_rate(self, control: &Control) -> Result<Quantity> {
        match self.formulas {
            Some(formulas) => formulas.output_rate(control).map(Quantity::from),
            None => self.component.output_rate(control).map(Quantity::from),
        }
    }

    pub fn frequency(self, block: &Pattern, control: &Control) -> Result<Quantity> {
        Ok(match self.formulas {
            Some(formulas) => block.formula(formulas, control)?.into(),
            None => block
                .frequency(self.component, Precision::Exact, control)?
                .lower
                .into(),
        })
    }

    pub fn output_rate_to(self, precision: Precision, control: &Control) -> Result<Estimate> {
        Ok(match self.formulas {
            Some(formulas) => Estimate::Formula(formulas.output_rate(control)?.into()),
            None => Estimate::Number(self.component.output_rate_to(precision, control)?),
        })
    }

    pub fn frequencies_to(
        self,
        blocks: &[Pattern],
        precision: Precision,
        control: &Control,
    ) -> Result<Vec<Estimate>> {
        let Some(formulas) = self.formulas else {
            let found = Pattern::frequencies(blocks, self.component, precision, control)?;
            return Ok(found.into_iter().map(Estimate::Number).collect());
        };
        let found = Pattern::formulas(blocks, formulas, control)?.into_iter();
        Ok(found.map(|it| Estimate::Formula(it.into())).collect())
    }

    /// The figures that are formulas. `None` for a source in numbers.
    pub fn parametric_statistics(
        self,
        options: &StatisticsOptions,
        control: &Control,
    ) -> Result<Option<ParametricStatistics>> {
        (self
            .formulas
            .map(|it| ParametricStatistics::of(it, options, control)))
        .transpose()
    }

    /// `None` when its formulas are out of reach.
    pub fn minimal_dimension(self, control: &Control) -> Result<Option<usize>> {
        match self.formulas {
            Some(formulas) => within_limits(formulas.minimal_dimension(control)),
            None => self.component.minimal_dimension(control).map(Some),
        }
    }

    /// [`Error::Limit`] under a source with parameters.
    pub fn minimal_automaton(self, control: &Control) -> Result<WeightedAutomaton> {
        match self.formulas {
            Some(formulas) => Err(Error::Limit(formulas.needs_numbers())),
            None => self.component.minimal_automaton(control),
        }
    }

    /// The probability of each output symbol, if the output is known to be Bernoulli.
    pub fn bernoulli(self, control: &Control) -> Result<Option<Vec<Quantity>>> {
        fn quantities(values: Vec<impl Into<Quantity>>) -> Vec<Quantity> {
            values.into_iter().map(Into::into).collect()
        }
        Ok(match self.formulas {
            _ if self.minimal_dimension(control)?.is_none() => None,
            Some(formulas) => formulas.bernoulli(control)?.map(quantities),
            None => self.component.bernoulli(control)?.map(quantities),
        })
    }
}
