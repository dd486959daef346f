//! The files of other tools, and figures for papers.

pub(crate) mod columns;
pub(crate) mod decode;
pub(crate) mod diagnostic;
pub(crate) mod export;
pub(crate) mod flags;
mod format;
pub(crate) mod import;
pub(crate) mod line;
pub(crate) mod options;
mod scanner;
pub(crate) mod typed;

pub(crate) use format::companion_path;
pub use format::{Format, Target};
pub(crate) use options::Flag;
pub use options::{Dialect, ImportOptions, SymbolTable, Zero};

#[cfg(test)]
mod tests;
