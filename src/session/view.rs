//! Where the user was looking when the session was saved.

use serde::{Deserialize, Serialize};

/// Where the workbench returns to when the session is opened.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct View {
    pub pane: String,
    pub component: usize,
    pub step: String,
    pub cursor: (usize, usize),
}
