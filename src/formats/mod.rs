//! The files of other tools, and figures for papers.

pub(crate) mod decode;
pub(crate) mod diagnostic;
mod format;
pub(crate) mod line;
mod scanner;

pub(crate) use format::{Format, ImportOptions, Zero};
