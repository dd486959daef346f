//! The exact frequencies that a run's observed ones tend to.

use num_rational::BigRational;

use crate::analysis::{Analysis, Precision, Verdict};
use crate::circuit::linear::LinearCircuit;
use crate::exact::Bounds;
use crate::explain::linear::LinearVerdict;
use crate::explain::wording::component_name;
use crate::machine::{Runner, Source, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};

#[derive(Default)]
pub(super) struct Expected {
    /// Where the frequencies come from, or why there are none.
    pub heading: String,
    pub frequencies: Option<Vec<Bounds>>,
    /// The limit that they are past. The run has been made, so it is reported even without them.
    pub omission: Option<String>,
}

impl Expected {
    /// Those of the component that the run has reached.
    pub fn of_machine(
        analysis: &Analysis,
        runner: &Runner,
        blocks: &[Vec<Symbol>],
        precision: Precision,
        control: &Control,
    ) -> Result<Self> {
        let mut expected = Self::default();
        let Some(component) =
            (analysis.destination(runner)).filter(|it| it.verdict().has_infinite_output())
        else {
            expected.heading = "There are no exact frequencies: the run has not settled in a component that counts and writes.".into();
            return Ok(expected);
        };
        let name = component_name(component, 6);
        expected.heading = format!("Observed against the exact frequencies of component {name}:");
        match component.frequencies_to(blocks, precision, control) {
            Err(Error::Limit(reason)) => expected.omission = Some(reason),
            found => expected.frequencies = Some(found?),
        }
        Ok(expected)
    }

    /// For a circuit that is too wide to list, they are known only where they are uniform.
    pub fn of_circuit(
        circuit: &LinearCircuit,
        source: &Source,
        blocks: usize,
        control: &Control,
    ) -> Result<Self> {
        let found = within_limits(LinearVerdict::of(circuit, source, control))?;
        let is_normal = found.is_some_and(|it| it.verdict() == Verdict::Preserves);
        let uniform = Bounds::exactly(BigRational::new(1.into(), blocks.into()));
        Ok(Self {
            heading: match is_normal {
                true => "Observed against the exact frequencies:".into(),
                false => "There are no exact frequencies: they need the states, unless the output is normal.".into(),
            },
            frequencies: is_normal.then(|| vec![uniform; blocks]),
            omission: None,
        })
    }
}
