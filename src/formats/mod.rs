//! The files of other tools, and figures for papers.

pub(crate) mod decode;
pub(crate) mod diagnostic;
pub(crate) mod export;
mod format;
pub(crate) mod import;
pub(crate) mod line;
mod scanner;
pub(crate) mod typed;

pub(crate) use format::{Format, ImportOptions, Target, Zero, companion_path};

#[cfg(test)]
mod tests;
