//! A smaller machine whose output has the same frequencies: a quotient by probabilistic bisimulation.
//!
//! The weights of the outputs from each state are the one solution of linear equations, in which
//! output words are labels. A bisimulation quotient keeps that solution, and so the law of the output.
//! A *weak* one also leaves out silent steps within a class (stuttering), and so changes the rate.
//! Forwards, that takes an oblivious selector or padding off the front of another machine. On the
//! reversed machine it takes off a group selector.
//!
//! A *strong* one keeps the input letters too, as the minimal transducer does. That restores the
//! symmetry of a group with some states split in two, which a coarser quotient could spoil.

use std::sync::Arc;

use foldhash::HashMap;
use rayon::prelude::*;

use super::chain::Chain;
use super::direction::Direction;
use super::eigenvectors::Eigenvectors;
use super::graph::ComponentGraph;
use crate::exact::{Equations, Int, MAX_WEIGHT, SILENT, Term, WeakQuotient};
use crate::machine::trim::Trim;
use crate::machine::{Alphabet, State, Symbol, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::tuning::equivalence::{QUOTIENT_SHARE, STATES_PER_UNEVEN};

/// For a component that counts and writes. The quotient has one component. `None` if none is found
/// that is worth having.
pub(super) fn quotient(
    graph: ComponentGraph,
    eigenvectors: &Eigenvectors,
    control: &Control,
) -> Result<Option<(Chain, Eigenvectors)>> {
    let Ok(root @ ..=MAX_WEIGHT) = u64::try_from(&graph.chain.denominator) else {
        return Ok(None);
    };
    control.begin("looking for a bisimulation quotient", 0);
    let search = |is_weak, directions: &[Direction], most| {
        let (leaving, words) = labelled(graph, is_weak, control)?;
        let turn = |target, term: Term| (term.target, Term { target, ..term });
        let entering = leaving.transposed(graph.size(), turn, control)?;
        let find = |&direction: &Direction| {
            let (terms, uses) = direction.orient(&leaving, &entering);
            let found = WeakQuotient::new(Equations { root, terms, uses }, most, control)?;
            Ok(found.map(|it| (direction, it)))
        };
        let found = directions
            .par_iter()
            .map(find)
            .collect::<Result<Vec<_>>>()?;
        let smallest = found
            .into_iter()
            .flatten()
            .min_by_key(|(_, it)| it.terms.len());
        Ok(smallest.map(|it| (it, words)))
    };
    let [above, below] = QUOTIENT_SHARE;
    let (mut found, few_states) = (None, above * graph.size() / below);
    if graph
        .transitions()
        .any(|it| it.transition.write().is_empty())
    {
        found = search(true, &Direction::BOTH, few_states)?;
    }
    // This direction keeps the known Perron vector as it is.
    let unsolved = eigenvectors.known.opposite();
    let is_nearly_uniform =
        STATES_PER_UNEVEN * eigenvectors.uneven_states(unsolved) <= graph.size();
    if found.is_none() && is_nearly_uniform && !eigenvectors.is_free(graph, unsolved, control) {
        found = search(false, &[unsolved], graph.size() - 1)?;
    }
    let Some(((direction, quotient), words)) = found else {
        return Ok(None);
    };
    let chain = chain_of(graph, direction, &quotient.terms, &words, control)?;
    // A vector of ones may become uneven on the classes, so it is carried over, not solved for again.
    let mut vectors = Vec::new();
    for side in [eigenvectors.known, eigenvectors.known.opposite()] {
        if eigenvectors.is_at_hand(side) {
            let vector = eigenvectors.vector(graph, side, control)?;
            vectors.push(match side == direction {
                true => (side, quotient.left_eigenvector(vector, control)?),
                false => (side, quotient.right_eigenvector(vector, control)?),
            });
        }
    }
    let eigenvectors = Eigenvectors::given(ComponentGraph::new(&chain, 0), vectors, control)?;
    let size = quotient.terms.len();
    if size > few_states && !eigenvectors.is_uniform(unsolved) {
        return Ok(None);
    }
    log::debug!("bisimulation: {} states become {size}", graph.size());
    Ok(Some((chain, eigenvectors)))
}

/// Each state's transitions, and the output word of each label. Unless `is_weak`, a label also holds
/// the letter that is read, and none is silent.
fn labelled<'a>(
    graph: ComponentGraph<'a>,
    is_weak: bool,
    control: &Control,
) -> Result<(CompressedRows<Term>, Vec<&'a [Symbol]>)> {
    let mut words: Vec<&[Symbol]> = vec![&[]];
    let (mut labels, mut terms) = (
        HashMap::from_iter([((None, words[0]), SILENT)]),
        CompressedRows::default(),
    );
    for state in 0..graph.size() {
        control.check()?;
        terms.push(graph.leaving(state).map(|local| {
            Term {
                label: *labels
                    .entry((
                        (!is_weak).then_some(local.transition.read),
                        local.transition.write(),
                    ))
                    .or_insert_with_key(|&(_, word)| {
                        words.push(word);
                        words.len() as u32 - 1
                    }),
                target: local.to,
                weight: u64::try_from(local.weight).expect("the weights add up within a word"),
            }
        }));
    }
    Ok((terms, words))
}

/// The quotient as a machine, with one input letter for each weight that occurs.
fn chain_of(
    graph: ComponentGraph,
    direction: Direction,
    terms: &CompressedRows<Term>,
    words: &[&[Symbol]],
    control: &Control,
) -> Result<Chain> {
    // Transitions are a set, so those that differed only in their letters become one.
    let (mut merged, mut row) = (CompressedRows::default(), Vec::new());
    let key = |term: &Term| (term.target, words[term.label as usize]);
    for terms in terms.iter() {
        control.check()?;
        terms.clone_into(&mut row);
        row.sort_unstable_by_key(key);
        let alike = row.chunk_by(|left, right| key(left) == key(right));
        merged.push(alike.map(|alike| Term {
            weight: alike.iter().map(|term| term.weight).sum(),
            ..alike[0]
        }));
    }
    let mut weights = Vec::from_iter(merged.iter().flatten().map(|term| term.weight));
    weights.sort_unstable();
    weights.dedup();
    let letters = Alphabet::new(weights.iter().map(u64::to_string))?;
    let mut machine = Transducer::new(letters, graph.output().clone());
    for (terms, class) in merged.iter().zip(0u32..) {
        control.check()?;
        machine.set_initial(&class.to_string(), class == 0);
        machine.transitions.extend(terms.iter().map(|term| {
            let (from, to) = direction.orient(State(class), State(term.target));
            let read = Symbol(weights.partition_point(|&it| it < term.weight) as u32);
            let write = words[term.label as usize].into();
            Transition {
                from,
                read,
                write,
                to,
            }
        }));
    }
    let trim = Arc::new(Trim::new(&machine, control)?);
    let (weights, denominator) = (weights.into_iter().map(Int::from), &graph.chain.denominator);
    Chain::weighted(
        &Arc::new(machine),
        &trim,
        weights.collect(),
        denominator.clone(),
        graph.chain.target.clone(),
        control,
    )
}
