//! Which blocks occur at all. Every path of a component has a positive frequency, so these are
//! questions about its graph.

use foldhash::{HashMap, HashSet};

use super::cycle::Cycle;
use super::output::too_costly;
use crate::analysis::Component;
use crate::analysis::graph::ComponentGraph;
use crate::analysis::normalization::Piece;
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;
use crate::support::tuning::statistics::{MAX_RUN_WORK, MAX_SET_WORK};

/// The length of the longest run, or a cycle that makes runs of any length.
type Run = std::result::Result<usize, Cycle>;

/// For each symbol.
pub(super) fn longest_runs(component: Component, control: &Control) -> Result<Vec<Run>> {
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
        let allowed = allowed.map(|&index| &pieces[index as usize]);
        longest_path(component.graph, size, allowed, control)
    };
    (0..symbols as u32).map(longest).collect()
}

/// The most symbols that a path over these pieces writes.
fn longest_path<'a>(
    graph: ComponentGraph,
    size: usize,
    pieces: impl Iterator<Item = &'a Piece> + Clone,
    control: &Control,
) -> Result<Run> {
    let arcs = pieces.clone().map(|piece| (piece.from, piece.to));
    let successors = CompressedRows::new(size, arcs, control)?;
    let components = successors.components(control)?;
    let (count, home) = (components.is_cyclic.len(), |state: u32| {
        components.of[state as usize]
    });
    let on_cycles =
        (pieces.clone()).filter(|it| it.write.is_some() && home(it.from) == home(it.to));
    // A loop is the plainest cause.
    let is_no_loop = |piece: &&Piece| piece.whole(graph).from != piece.whole(graph).to;
    if let Some(first) = on_cycles.min_by_key(is_no_loop) {
        return cycle_through(graph, first, pieces, &successors, control).map(Err);
    }
    let (mut between, mut entering) = (Vec::new(), vec![0u32; count]);
    for piece in pieces.filter(|it| home(it.from) != home(it.to)) {
        between.push((home(piece.from), (home(piece.to), piece.write.is_some())));
        entering[home(piece.to) as usize] += 1;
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
    Ok(Ok(longest.into_iter().max().unwrap_or(0)))
}

/// A shortest cycle of these pieces that takes `first`.
fn cycle_through<'a>(
    graph: ComponentGraph,
    first: &'a Piece,
    pieces: impl Iterator<Item = &'a Piece>,
    successors: &CompressedRows,
    control: &Control,
) -> Result<Cycle> {
    let mut states = vec![first.to];
    if first.to != first.from {
        states.extend(successors.path(first.to, |it| it == first.from, control)?);
    }
    let ends = states.windows(2).map(|it| (it[0], it[1]));
    let mut taken: HashMap<_, Option<&Piece>> = ends.clone().map(|it| (it, None)).collect();
    for piece in pieces {
        (taken.entry((piece.from, piece.to))).and_modify(|it| *it = it.or(Some(piece)));
    }
    let round = std::iter::once(first).chain(ends.filter_map(|it| taken[&it]));
    let steps = round.filter(|it| it.read.is_some());
    Ok(Cycle::of(graph, steps.map(|it| it.whole(graph)).collect()))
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
