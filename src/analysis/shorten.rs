//! A smaller machine whose output has the same frequencies, without the steps on which it idles.
//!
//! The weights of the outputs from each state are the one solution of linear equations, in which
//! output words are labels. A weak lumping keeps that solution, so it keeps the law of the output,
//! though not its rate. The same holds of the machine read backwards. The first way removes an
//! oblivious selector, or padding, from the front of another machine. The second removes a group.

use std::sync::Arc;

use foldhash::HashMap;

use super::chain::Chain;
use super::direction::Direction;
use super::eigenvectors::Eigenvectors;
use super::graph::ComponentGraph;
use crate::exact::{Equations, Int, MAX_WEIGHT, SILENT, Term, WeakQuotient};
use crate::machine::trim::Trim;
use crate::machine::{Alphabet, State, Symbol, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::Groups;

/// For a component that counts and writes. It has one component, with at most two thirds of the
/// states. `None` if there is no such lumping.
pub(super) fn shorten(
    graph: ComponentGraph,
    eigenvectors: &Eigenvectors,
    control: &Control,
) -> Result<Option<(Chain, Eigenvectors)>> {
    let root = u64::try_from(&graph.chain.denominator).unwrap_or(u64::MAX);
    let is_ever_silent = || {
        graph
            .transitions()
            .any(|it| it.transition.write().is_empty())
    };
    if root > MAX_WEIGHT || !is_ever_silent() {
        return Ok(None);
    }
    control.begin("leaving out idle steps", 0);
    let (leaving, words) = labelled(graph, control)?;
    let turn = |target, term: Term| (term.target, Term { target, ..term });
    let entering = leaving.turned(graph.size(), turn, control)?;
    let quotient = |terms, uses| {
        WeakQuotient::new(
            Equations { root, terms, uses },
            2 * graph.size() / 3,
            control,
        )
    };
    let (forward, backward) = rayon::join(
        || quotient(&leaving, &entering),
        || quotient(&entering, &leaving),
    );
    let found = Direction::BOTH.into_iter().zip([forward?, backward?]);
    let found = found.filter_map(|(direction, quotient)| Some((direction, quotient?)));
    let Some((direction, quotient)) = found.min_by_key(|(_, it)| it.terms.len()) else {
        return Ok(None);
    };
    let chain = chain_of(graph, direction, &quotient.terms, &words, control)?;
    // The classes may be too uneven for a vector that was easy to be found again.
    let mut known = Vec::new();
    for side in [eigenvectors.easy, eigenvectors.easy.opposite()] {
        if eigenvectors.is_at_hand(side) {
            let vector = eigenvectors.vector(graph, side, control)?;
            known.push(match side == direction {
                true => (side, quotient.left_eigenvector(vector, control)?),
                false => (side, quotient.right_eigenvector(vector, control)?),
            });
        }
    }
    let eigenvectors = Eigenvectors::given(ComponentGraph::new(&chain, 0), known, control)?;
    Ok(Some((chain, eigenvectors)))
}

/// Each state's transitions, and the output word of each label.
fn labelled<'a>(
    graph: ComponentGraph<'a>,
    control: &Control,
) -> Result<(Groups<Term>, Vec<&'a [Symbol]>)> {
    let mut words: Vec<&[Symbol]> = vec![&[]];
    let (mut labels, mut terms) = (HashMap::from_iter([(words[0], SILENT)]), Groups::default());
    for state in 0..graph.size() {
        control.check()?;
        terms.push(graph.leaving(state).map(|local| {
            Term {
                label: *labels
                    .entry(local.transition.write())
                    .or_insert_with_key(|word| {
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

/// Its letters only stand for weights.
fn chain_of(
    graph: ComponentGraph,
    direction: Direction,
    terms: &Groups<Term>,
    words: &[&[Symbol]],
    control: &Control,
) -> Result<Chain> {
    let mut weights = Vec::from_iter(terms.iter().flatten().map(|term| term.weight));
    weights.sort_unstable();
    weights.dedup();
    let letters = Alphabet::new(weights.iter().map(u64::to_string))?;
    let mut machine = Transducer::new(letters, graph.output().clone());
    for (terms, class) in terms.iter().zip(0u32..) {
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
        control,
    )
}
