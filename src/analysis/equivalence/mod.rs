//! Whether every block has its uniform frequency, and if not, the first that has not (step II.3).
//!
//! The paper's algorithm is in `schutzenberger`, where people can follow it. `search` reaches the
//! same answer sooner, by trying these in turn:
//!
//! | Test | Needs the hard eigenvector | Settles |
//! |---|---|---|
//! | `dimension_one` | no | Selectors and their like (Lemmas 16 and 19) |
//! | `scan` | no | Machines that fail on a short block, which most do |
//! | `closed`, by `closure` or `short_vectors` | no | Machines whose words span a small space from the easy end |
//! | The same three, after `shorten` | no | Machines behind a selector, or padded |
//! | `levels` | yes | Machines whose output soon tells their state, such as scramblers |
//! | `race` | yes | Every machine, in cubic time at worst |
//! | `mixture` | yes | The verdict alone, when the first witness is out of reach |

mod bias;
mod closed;
mod closure;
mod dimension_one;
mod first;
mod invariant;
mod levels;
mod mixture;
mod race;
mod residues;
mod scan;
mod schutzenberger;
mod search;
mod short_vectors;
mod walk;

pub use bias::Bias;
pub(super) use invariant::span_of_words;
pub(crate) use schutzenberger::{Fate, Schutzenberger, WordStep};
pub(super) use search::{Effort, Opening, find_bias, opening, seems_biased};
