//! Common denominators for the rows of `E* = d S⁻¹`, from the shape of the silent graph.
//!
//! They say how many primes prove an equality, so a tight one is worth a pass: where a machine only
//! skips letters it is 1, though `det S` has a bit for each silent state.
//!
//! The strongly connected components are taken from the last to the first. For a component `C`,
//!
//! `S[C,C] · E*[C,·] = d · I[C,·] + E[C,exits] · E*[exits,·]`.
//!
//! So `det S[C,C]`, times a common denominator of the exits' rows, serves for every row of `C`. For
//! a single state this is one division, and whatever cancels is cancelled. The determinant of a
//! large component is not computed. It is at most `d` to the size of `C`, as for any M-matrix, and
//! no path meets `C` twice, so it is enough to multiply every row's denominator by it once.

use crate::exact::{Int, Matrix, bits, gcd, lcm, log2_above};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::tuning::equivalence::{MAX_DENOMINATOR_BITS, MAX_DETERMINANT_SIZE};

/// Row `p` of `E*`, times `known[p]` and one integer of at most `2^unknown_bits`, is whole.
pub(super) struct RowDenominators {
    pub known: Vec<Int>,
    pub unknown_bits: f64,
}

/// From `S`. `None` when they grow long.
pub(super) fn row_denominators(
    matrix: &Matrix,
    denominator: &Int,
    control: &Control,
) -> Result<Option<RowDenominators>> {
    let components = matrix.graph().components(control)?;
    let nodes = components.of.iter().copied().zip(0..);
    let members: CompressedRows = CompressedRows::new(components.is_cyclic.len(), nodes, control)?;
    let (mut known, mut unknown_bits) = (vec![Int::ONE; matrix.size()], 0.0);
    for (members, component) in members.iter().zip(0..) {
        control.check()?;
        let entries = members.iter().flat_map(|&node| matrix.row(node as usize));
        let exits = entries.filter(|entry| components.of[entry.0 as usize] != component);
        let exits = exits.map(|(exit, weight)| (&known[*exit as usize], weight));
        let common = if let [node] = *members {
            let pivot = matrix.get(node as usize, node as usize);
            let reduced = |below: Int, above: &Int| &below / gcd(&below, above);
            let own = reduced(pivot.clone(), denominator);
            exits.fold(own, |common, (below, weight)| {
                lcm(&common, &reduced(below * pivot, weight))
            })
        } else {
            let onward = exits.fold(Int::ONE, |common, (below, _)| lcm(&common, below));
            if members.len() <= MAX_DETERMINANT_SIZE {
                onward * matrix.minor(members)
            } else {
                unknown_bits += members.len() as f64 * log2_above(denominator);
                onward
            }
        };
        if bits(&common) > MAX_DENOMINATOR_BITS {
            return Ok(None);
        }
        for &node in members {
            known[node as usize] = common.clone();
        }
    }
    Ok(Some(RowDenominators {
        known,
        unknown_bits,
    }))
}
