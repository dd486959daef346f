//! Hiding the wait for memory on machines that outgrow the cache.
//!
//! A processor overlaps misses only within a few hundred instructions. Reading a batch of scattered
//! places in a bare loop brings them in together, before the longer loop that works on them.

/// Few enough to stay in the first-level cache.
pub(crate) const BATCH: usize = 128;

/// Makes the reads, and forgets what they gave.
#[inline]
pub(crate) fn warm<T>(reads: impl Iterator<Item = T>) {
    reads.for_each(|value| drop(std::hint::black_box(value)));
}
