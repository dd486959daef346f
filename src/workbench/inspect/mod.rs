//! What the workbench knows about the machine, each part computed in the background when it is
//! looked at.
//!
//! Every answer is filed under the generation of the machine that it is about. So an edit cancels
//! the work under way, and nothing from before it is ever current.

mod blocks;
pub(crate) mod course;
mod curves;
mod decision;
mod description;
mod entries;
mod exact;
mod figures;
mod findings;
mod inspector;
mod passages;
mod picture;
mod results;
mod run;
pub(crate) mod sheet;
mod slider;
mod stepper;
mod subject;
pub(crate) mod tables;
mod tile;
mod tiling;
mod walk;
mod window;

pub(crate) use self::blocks::{Bar, Chart};
pub(crate) use self::findings::{Findings, Remark};
pub(crate) use self::inspector::Inspector;
pub(crate) use self::passages::{Passage, Readout, passage, passages};
pub(crate) use self::results::Standing;
pub(crate) use self::run::{Feed, Snapshot, Tape};
pub(crate) use self::tile::Page;
