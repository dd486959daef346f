//! A comparison of two machines, in words, as two outputs one above the other, and in JSON.

mod alignment;
mod json;
mod ports;
mod wording;

use crate::circuit::trace::Trace;
use crate::machine::compare::{CompareError, CompareOptions, Comparison, compare};
use crate::support::control::Control;
use crate::support::error::Error;
pub(crate) use ports::Party;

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
    /// Whole sentences: the change under which they do agree, or what the verdict leaves out.
    pub remarks: Vec<String>,
    names: [String; 2],
    /// For each machine that is a circuit, its ports on the input that shows the difference.
    traces: [Option<Trace>; 2],
}

impl Account {
    /// Compares two machines, whose `names` are safe to print.
    pub fn of(
        parties: [Party; 2],
        names: [String; 2],
        options: &CompareOptions,
        control: &Control,
    ) -> Result<Self, Refusal> {
        let [first, second] = parties.map(|party| party.0.clone());
        let mut comparison =
            compare(first, second, options, control).map_err(|error| match error {
                CompareError::Ambiguous(side, runs) => {
                    Refusal::Ambiguous(wording::ambiguous(&names[side], parties[side].0, &runs))
                }
                CompareError::Refused(error) => error.into(),
            })?;
        Ok(Self {
            remarks: wording::remarks(&comparison, &names),
            traces: ports::traces(&mut comparison, parties, control)?,
            names,
            comparison,
        })
    }

    /// `Equal` or `Not equal`, or whether the round trip holds.
    pub fn headline(&self) -> &'static str {
        wording::headline(&self.comparison)
    }

    /// A lower-case clause.
    pub fn reason(&self) -> String {
        wording::reason(&self.comparison, &self.names)
    }

    /// The input and both outputs, and then each circuit's ports, in lines of at most this width.
    pub fn picture(&self, width: usize) -> Vec<String> {
        let mut lines = alignment::lines(&self.comparison, &self.names, width);
        for (trace, name) in self.traces.iter().zip(&self.names) {
            if let Some(trace) = trace.as_ref().filter(|trace| trace.clocks() > 0) {
                lines.extend([String::new(), format!("The ports of {name}:")]);
                lines.extend(ports::lines(trace, width));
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
            wording::reason(self, &names)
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
