//! The frequencies of some blocks in one component's output, with its output rate.

use super::answer::Answer;
use super::quantity::Estimate;
use crate::analysis::{Component, Precision};
use crate::statistics::Pattern;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};

pub(crate) struct Frequencies<'a> {
    pub component: Component<'a>,
    /// `None` where it is out of reach, though the frequencies are not.
    pub rate: Option<Estimate>,
    /// One for each block.
    pub values: Vec<Estimate>,
}

/// For each component that counts and writes.
pub(crate) fn frequencies<'a>(
    answer: &'a Answer,
    blocks: &[Pattern],
    precision: Precision,
    control: &Control,
) -> Result<Vec<Frequencies<'a>>> {
    let each = answer.writing_parts().map(|part| {
        Ok(Frequencies {
            component: part.component,
            values: part.frequencies_to(blocks, precision, control)?,
            rate: within_limits(part.output_rate_to(precision, control))?,
        })
    });
    each.collect()
}
