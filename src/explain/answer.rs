//! An analysis with its formulas, if its source has parameters. The front ends show both kinds
//! through this, so that they need not tell them apart.

use std::sync::Arc;

use num_rational::BigRational;

use super::quantity::Quantity;
use super::{formulas, vacuity, wording};
use crate::analysis::{Analysis, Component, ComponentVerdict, Verdict, decompose_at_point};
use crate::machine::{Source, Symbol, Transducer};
use crate::parametric::{ParametricAnalysis, ParametricComponent};
use crate::support::control::Control;
use crate::support::error::Result;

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
    pub formulas: Option<Arc<ParametricAnalysis>>,
}

/// One component of an [`Answer`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub component: Component<'a>,
    pub formulas: Option<ParametricComponent<'a>>,
}

impl Answer {
    /// Finds the components, and leaves the verdict open.
    pub fn decompose(
        machine: Arc<Transducer>,
        source: &Source,
        runs: Runs,
        control: &Control,
    ) -> Result<Self> {
        if source.family().is_some() {
            ParametricAnalysis::check_source(source)?;
        }
        let mut analysis = decompose_at_point(machine, source, control)?;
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
        let of_formulas = self.formulas.iter().flat_map(|it| formulas::remarks(it));
        of_formulas
            .chain(vacuity::remarks(&self.analysis))
            .collect()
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

    /// The component that fails, else one that counts, else the first.
    pub fn deciding(&self) -> Option<Part<'_>> {
        (self.parts().find(|it| it.verdict().is_failure()))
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

    /// Its block, the block's frequency, and the uniform one.
    pub fn witness(self) -> Option<(&'a [Symbol], Quantity, &'a BigRational)> {
        match self.formulas {
            Some(formulas) => (formulas.witness())
                .map(|it| (&it.block[..], it.frequency.clone().into(), &it.expected)),
            None => (self.component.witness())
                .map(|it| (&it.block[..], it.frequency.clone().into(), &it.expected)),
        }
    }

    pub fn output_rate(self, control: &Control) -> Result<Quantity> {
        match self.formulas {
            Some(formulas) => formulas.output_rate(control).map(Quantity::from),
            None => self.component.output_rate(control).map(Quantity::from),
        }
    }

    /// `None` when it is out of reach.
    pub fn minimal_dimension(self, control: &Control) -> Result<Option<usize>> {
        match self.formulas {
            Some(formulas) => formulas.minimal_dimension(control),
            None => self.component.minimal_dimension(control).map(Some),
        }
    }

    /// The probability of each output symbol, if the output is known to be Bernoulli.
    pub fn bernoulli(self, control: &Control) -> Result<Option<Vec<Quantity>>> {
        if self.minimal_dimension(control)? != Some(1) {
            return Ok(None);
        }
        let symbols = Vec::from_iter(self.component.output().symbols().map(|it| vec![it]));
        Ok(Some(match self.formulas {
            Some(formulas) => (formulas
                .frequencies(&symbols, control)?
                .into_iter()
                .map(Quantity::from))
            .collect(),
            None => (self
                .component
                .frequencies(1, control)?
                .into_iter()
                .map(Quantity::from))
            .collect(),
        }))
    }
}
