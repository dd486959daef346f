//! What is proved of a linear circuit, with its wording.

mod source;
mod statistics;
#[cfg(test)]
mod tests;
mod verdict;
mod wording;

pub(crate) use source::check_no_target;
pub use statistics::LinearStatistics;
pub use verdict::LinearVerdict;
pub(crate) use wording::description;
