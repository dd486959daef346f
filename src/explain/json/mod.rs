//! The JSON of `check`, `why`, `show`, `freq` and `stats`, for the commands and the library alike. Each
//! function writes the keys of one object, so that a command can put `file` before them.

mod ambiguity;
mod fit;
mod frequencies;
pub(crate) mod linear;
mod parameters;
mod stages;
mod statistics;
mod verdict;
mod why;
mod writer;

pub(crate) use fit::fit;
pub(crate) use frequencies::{first_occurrences, frequencies};
pub(crate) use stages::show;
pub(crate) use statistics::statistics;
pub(crate) use verdict::check;
pub(crate) use why::why;
pub(crate) use writer::{Interrupted, Json};
