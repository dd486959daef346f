//! A comparison of two machines, in words, as two outputs one above the other, and in JSON.

mod alignment;
mod hex;
mod json;
mod linear;
mod traces;
mod wording;

use std::sync::Arc;

use super::ports;
use crate::circuit::trace::{KeptCircuit, Trace};
use crate::machine::Transducer;
use crate::machine::compare::{CompareError, CompareOptions, Comparison, compare};
use crate::support::control::Control;
use crate::support::error::Error;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    /// It names the machine, and an input with two runs.
    #[error("{0}")]
    Ambiguous(String),
    #[error(transparent)]
    Other(#[from] Error),
}

/// A comparison as it is shown. Its text is safe to print.
pub(crate) struct Account {
    pub comparison: Comparison,
    /// With its wide words in hexadecimal.
    shown: Comparison,
    /// Whole sentences: the change under which they do agree, or what the verdict leaves out.
    pub remarks: Vec<String>,
    names: [String; 2],
    /// For each machine that is a circuit, its ports on the input that shows the difference.
    traces: [Option<Trace>; 2],
}

impl Account {
    /// Compares two machines, whose `names` are safe to print.
    pub fn of(
        machines: [(&Arc<Transducer>, &KeptCircuit); 2],
        names: [String; 2],
        options: &CompareOptions,
        control: &Control,
    ) -> Result<Self, Refusal> {
        let is_unlisted = machines.map(|(machine, gates)| gates.unlisted(machine).is_some());
        let linear = machines.map(|(_, gates)| gates.linear());
        let parties = machines.map(|(machine, gates)| (machine, gates.tracer.as_deref()));
        let listed = (is_unlisted == [false; 2]).then(|| {
            let [first, second] = parties.map(|party| party.0.clone());
            compare(first, second, options, control)
        });
        let (remarks, mut traces, comparison) = match (listed, linear) {
            (Some(Ok(mut found)), _) => (
                wording::remarks(&found, &names),
                traces::of_machines(&mut found, parties, control)?,
                found,
            ),
            (
                None | Some(Err(CompareError::Refused(Error::Limit(_)))),
                [Some(first), Some(second)],
            ) => {
                let found = first.compare(second, options, control)?;
                (
                    wording::remarks(&found, &names),
                    traces::of_linear_circuits(&found, parties),
                    found,
                )
            }
            (Some(Err(CompareError::Refused(error))), _) => return Err(error.into()),
            (Some(Err(CompareError::Ambiguous(side, runs))), _) => {
                let cause = wording::ambiguous(&names[side], parties[side].0, &runs);
                return Err(Refusal::Ambiguous(cause));
            }
            (None, _) => {
                let wide = usize::from(is_unlisted[1]);
                return Err(Refusal::Other(Error::Limit(format!(
                    "{} is too wide to list, so it can be compared only with another linear circuit, and {} is none; give that as Verilog or AIGER, or compare a narrower version",
                    names[wide],
                    names[1 - wide]
                ))));
            }
        };
        traces::end_at_difference(&mut traces, &comparison);
        Ok(Self {
            shown: hex::compacted(&comparison),
            comparison,
            remarks,
            names,
            traces,
        })
    }

    /// `Equal` or `Not equal`, or whether the round trip holds.
    pub fn headline(&self) -> &'static str {
        wording::headline(&self.comparison)
    }

    /// A lower-case clause.
    pub fn reason(&self) -> String {
        wording::reason(&self.shown, &self.names)
    }

    /// The input and both outputs, and then each circuit's ports, in lines of at most this width.
    pub fn picture(&self, width: usize) -> Vec<String> {
        let mut lines = alignment::lines(&self.shown, &self.names, width);
        for (trace, name) in self.traces.iter().zip(&self.names) {
            if let Some(trace) = trace.as_ref().filter(|trace| trace.clocks() > 0) {
                lines.extend([String::new(), format!("The ports of {name}:")]);
                lines.extend(ports::lines(trace, width).iter().map(|line| line.concat()));
            }
        }
        lines
    }

    pub fn json(&self, json: &mut super::json::Json) -> std::io::Result<()> {
        json::comparison(json, &self.comparison, &self.traces)
    }
}

impl Comparison {
    /// The answer and its reason in one line, such as `Not equal: on the input 01, bit 1 is 0
    /// from the first machine and 1 from the second`.
    pub fn summary(&self) -> String {
        let names = ["the first machine", "the second"].map(String::from);
        format!(
            "{}: {}",
            wording::headline(self),
            wording::reason(&hex::compacted(self), &names)
        )
    }

    /// The object that `borel compare --json` prints, without the keys about files and ports.
    pub fn to_json(&self) -> String {
        let mut bytes = Vec::new();
        // Writing to memory does not fail.
        let _ = super::json::Json::line(&mut bytes, |it| json::comparison(it, self, &[None, None]));
        String::from_utf8_lossy(&bytes).trim_end().into()
    }
}
