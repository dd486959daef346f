//! What the figures of one component share, each made when it is first needed.

use num_rational::BigRational;

use super::hidden::HiddenChain;
use super::lossless::{Collision, collision};
use crate::analysis::Component;
use crate::analysis::process::Process;
use crate::exact::{Bounds, Int};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::lazy::Lazy;
use crate::support::text::thousands;
use crate::support::tuning::statistics::{MAX_MINIMISED_STATES, MAX_SOLVED_STATES};

pub(super) struct Output<'a> {
    pub component: Component<'a>,
    collision: Lazy<Result<Option<Collision>>>,
    law: Lazy<Option<Vec<BigRational>>>,
    process: Lazy<Process<'a>>,
    hidden: Lazy<Result<HiddenChain>>,
    /// Of a source with hidden states.
    pub source_entropy: Lazy<Bounds>,
}

pub(super) fn too_costly(what: impl Into<String>) -> Error {
    Error::Limit(what.into())
}

/// Work that passes its limit is not done twice.
fn once<T>(kept: &Lazy<Result<T>>, work: impl FnOnce() -> Result<T>) -> Result<&T> {
    let found = kept.get(|| match work() {
        Err(Error::Cancelled) => Err(Error::Cancelled),
        found => Ok(found),
    })?;
    found.as_ref().map_err(Clone::clone)
}

impl<'a> Output<'a> {
    pub fn new(component: Component<'a>) -> Self {
        Self {
            component,
            collision: Lazy::default(),
            law: Lazy::default(),
            process: Lazy::default(),
            hidden: Lazy::default(),
            source_entropy: Lazy::default(),
        }
    }

    pub fn collision(&self, control: &Control) -> Result<Option<&Collision>> {
        once(&self.collision, || collision(self.component.graph, control)).map(Option::as_ref)
    }

    pub fn hidden_chain(&self, control: &Control) -> Result<&HiddenChain> {
        once(&self.hidden, || {
            HiddenChain::of(self.process(control)?, control)
        })
    }

    /// Whether it is known to be lossless.
    pub fn is_lossless(&self, control: &Control) -> Result<bool> {
        match self.collision(control) {
            Err(Error::Limit(_)) => Ok(false),
            found => Ok(found?.is_none()),
        }
    }

    pub fn check_solvable(&self, control: &Control) -> Result<()> {
        match self.component.graph.size() <= MAX_SOLVED_STATES
            || self.component.steps()?.is_unsolved_side_free(control)
        {
            true => Ok(()),
            false => Err(too_costly(format!(
                "it needs the exact stationary vector, whose limit here is {} states",
                thousands(MAX_SOLVED_STATES)
            ))),
        }
    }

    /// π and α.
    pub fn eigenvectors(&self, control: &Control) -> Result<[&'a [Int]; 2]> {
        self.check_solvable(control)?;
        let steps = self.component.steps()?;
        Ok([steps.pi(control)?, steps.alpha(control)?])
    }

    /// The probability of each symbol, where the output is seen to be Bernoulli at little cost.
    pub fn law(&self, control: &Control) -> Result<Option<&[BigRational]>> {
        let component = self.component;
        let law = self.law.get(|| {
            let symbols = component.output().len();
            if component.is_known_uniform(control)? {
                return Ok(Some(vec![
                    BigRational::new(1.into(), symbols.into());
                    symbols
                ]));
            }
            let is_small = component
                .normalized_size()
                .is_some_and(|it| it <= MAX_MINIMISED_STATES);
            if is_small {
                component.bernoulli(control)
            } else {
                Ok(None)
            }
        })?;
        Ok(law.as_deref())
    }

    pub fn process(&self, control: &Control) -> Result<&Process<'a>> {
        self.process.get(|| match self.law(control)? {
            Some(chances) => Ok(Process::bernoulli(chances)),
            None => {
                self.check_solvable(control)?;
                Process::of(self.component.steps()?, control)
            }
        })
    }
}
