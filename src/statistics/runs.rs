//! Which blocks occur at all. Every path of a component has a positive frequency, so these are
//! questions about its graph.

use foldhash::HashSet;

use super::output::too_costly;
use crate::analysis::Component;
use crate::analysis::normalization::Piece;
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;
use crate::support::tuning::statistics::{MAX_RUN_WORK, MAX_SET_WORK};

/// For each symbol, its longest run, or `None` where there is no longest.
pub(super) fn longest_runs(component: Component, control: &Control) -> Result<Vec<Option<usize>>> {
    let (size, symbols) = (
        component.normalized_size().unwrap_or(0),
        component.output().len(),
    );
    if size.saturating_mul(symbols) > MAX_RUN_WORK {
        return Err(too_costly(format!(
            "symbols times states pass the limit of {}",
            thousands(MAX_RUN_WORK)
        )));
    }
    let pieces = &component.normalized(control)?.pieces;
    let label = |piece: &Piece| piece.write.map_or(symbols, Symbol::index) as u32;
    let by_label = CompressedRows::new(symbols + 1, pieces.iter().map(label).zip(0u32..), control)?;
    control.begin("finding the longest runs", symbols as u64);
    let longest = |symbol: u32| {
        control.reach(symbol.into())?;
        let allowed = by_label
            .of(symbol)
            .iter()
            .chain(by_label.of(symbols as u32));
        longest_path(size, allowed.map(|&index| &pieces[index as usize]), control)
    };
    (0..symbols as u32).map(longest).collect()
}

/// The most symbols that a path over these pieces writes.
fn longest_path<'a>(
    size: usize,
    pieces: impl Iterator<Item = &'a Piece> + Clone,
    control: &Control,
) -> Result<Option<usize>> {
    let arcs = pieces.clone().map(|piece| (piece.from, piece.to));
    let components = CompressedRows::new(size, arcs, control)?.components(control)?;
    let (count, home) = (components.is_cyclic.len(), |state: u32| {
        components.of[state as usize]
    });
    let (mut between, mut entering) = (Vec::new(), vec![0u32; count]);
    for piece in pieces {
        if home(piece.from) != home(piece.to) {
            between.push((home(piece.from), (home(piece.to), piece.write.is_some())));
            entering[home(piece.to) as usize] += 1;
        } else if piece.write.is_some() {
            return Ok(None);
        }
    }
    let leaving = CompressedRows::new(count, between.iter().copied(), control)?;
    let mut ready: Vec<u32> = (0..count as u32)
        .filter(|&it| entering[it as usize] == 0)
        .collect();
    let mut longest = vec![0; count];
    while let Some(from) = ready.pop() {
        for &(to, writes) in leaving.of(from) {
            let to = to as usize;
            longest[to] = longest[to].max(longest[from as usize] + usize::from(writes));
            entering[to] -= 1;
            ready.extend((entering[to] == 0).then_some(to as u32));
        }
    }
    Ok(Some(longest.into_iter().max().unwrap_or(0)))
}

/// The shortest block that never occurs, and the least of that length.
///
/// A word is missing when no state is left that it can lead to, so sets of states are followed,
/// breadth first, from the set of them all.
pub(super) fn missing_block(
    component: Component,
    control: &Control,
) -> Result<Option<Vec<Symbol>>> {
    let (size, normalized) = (
        component.normalized_size().unwrap_or(0),
        component.normalized(control)?,
    );
    control.begin("looking for a block that never occurs", 0);
    let everywhere: Box<[u32]> = (0..size as u32).collect();
    // Each set, with the one before it and the symbol between them.
    let mut sets = vec![(everywhere.clone(), None::<(usize, Symbol)>)];
    let (mut seen, mut work) = (HashSet::from_iter([everywhere]), 0);
    let (mut images, mut marks, mut mark) = (
        vec![Vec::new(); component.output().len()],
        vec![0usize; size],
        0,
    );
    for index in 0.. {
        let Some((set, _)) = sets.get_mut(index) else {
            break;
        };
        control.reach(index as u64)?;
        for piece in std::mem::take(set)
            .iter()
            .flat_map(|&it| normalized.leaving(it as usize))
        {
            work += 1;
            if let Some(symbol) = piece.write {
                images[symbol.index()].push(piece.to);
            }
        }
        for (symbol, image) in component.output().symbols().zip(&mut images) {
            if image.is_empty() {
                let back = std::iter::successors(Some((index, symbol)), |&(at, _)| sets[at].1);
                let mut word: Vec<Symbol> = back.map(|(_, symbol)| symbol).collect();
                word.reverse();
                return Ok(Some(word));
            }
            let mut closed = Vec::new();
            mark += 1;
            while let Some(state) = image.pop() {
                if std::mem::replace(&mut marks[state as usize], mark) != mark {
                    closed.push(state);
                    let silent = normalized
                        .leaving(state as usize)
                        .filter(|it| it.write.is_none());
                    image.extend(silent.map(|it| it.to));
                }
            }
            closed.sort_unstable();
            work += 2 * closed.len() + 16;
            if seen.insert(closed.as_slice().into()) {
                sets.push((closed.into(), Some((index, symbol))));
            }
        }
        if work > MAX_SET_WORK + 8 * size {
            let checked = std::iter::successors(sets[index].1, |&(at, _)| sets[at].1).count();
            return Err(too_costly(format!(
                "every block of up to {checked} symbols occurs, and the search stops there"
            )));
        }
    }
    Ok(None)
}
