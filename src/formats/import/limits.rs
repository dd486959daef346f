//! How large an imported machine may grow.

use crate::machine::transducer::MAX_TRANSITIONS;
use crate::support::text::thousands;

/// Chains that spell out words take more arcs and states than the machine that they fold to.
pub(super) const MAX_ARCS: usize = 2 * MAX_TRANSITIONS;
/// One label can stand for many arcs, so the size of the file does not bound their words.
pub(super) const MAX_SYMBOLS: usize = 64_000_000;

/// The same for the text of the labels, counted once for each arc or state that has it.
pub(super) const MAX_LABEL_BYTES: usize = 300_000_000;

pub(super) fn too_many(things: &str, limit: usize) -> String {
    let limit = thousands(limit);
    format!("the machine passes the limit of {limit} {things}; split it, or import a part")
}

pub(super) fn too_many_symbols() -> String {
    format!(
        "the labels pass the limit of {} symbols, or {} different ones; shorten them",
        thousands(MAX_SYMBOLS),
        thousands(MAX_TRANSITIONS)
    )
}
