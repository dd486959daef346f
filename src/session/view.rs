//! Where the user was looking when the session was saved.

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
}
