//! What is proved of a linear circuit, in words and in JSON.

pub(crate) mod json;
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
