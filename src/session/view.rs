//! Where the user was looking when the session was saved.

use std::ops::Not;

use serde::{Deserialize, Serialize};

/// Where the workbench returns to when the session is opened.
///
/// No value is an error: a name that is not known gives the default, and a number out of range
/// the nearest place. Numbers count from 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct View {
    /// The pane with the focus.
    pub pane: String,
    /// What the inspector shows.
    pub tab: String,
    pub component: usize,
    pub step: String,
    /// The row and column in the step's table.
    pub cursor: (usize, usize),
    /// The editor's list, and the selected line in it.
    pub list: String,
    pub line: usize,
    pub zoom: bool,
    pub decimals: bool,
    /// The stages that are pinned, unless they are the usual ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tiles: Option<Vec<String>>,
    /// Whether a step is shown without the other tiles.
    #[serde(skip_serializing_if = "Not::not")]
    pub single: bool,
    /// Whether a matrix is shown as a list of its entries.
    #[serde(skip_serializing_if = "Not::not")]
    pub entries: bool,
    /// The numbers that the output symbols stand for in sums and spectra, unless they are their own.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub levels: String,
    /// The values of the source's parameters at which numbers are shown, once they have been moved.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub at: String,
    /// The blocks whose frequencies were asked for, newest first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub blocks: Vec<String>,
    /// Of the blocks in the chart and the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<usize>,
    /// The block that is plotted against a parameter, unless it is the witness.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub plotted: Option<String>,
    /// What the run reads, as it is typed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub run: Option<String>,
    /// The `--length`, `--lags` and `--digits` of the statistics.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stats_length: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lags: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub digits: Option<u32>,
}

impl View {
    /// The first version of the session file that can hold it.
    pub(super) fn version(&self) -> u64 {
        let numbers = [self.length, self.stats_length, self.lags];
        if numbers.iter().any(Option::is_some)
            || self.digits.is_some()
            || !self.blocks.is_empty()
            || self.plotted.is_some()
            || self.run.is_some()
        {
            3
        } else if self.tiles.is_some()
            || self.single
            || self.entries
            || !self.levels.is_empty()
            || !self.at.is_empty()
        {
            2
        } else {
            1
        }
    }
}
