//! The fault of the first component that fails, and a shortest run that shows it.

use foldhash::HashSet;

use super::shares::{Share, shares};
use super::watcher::Watcher;
use crate::analysis::{Component, Precision};
use crate::explain::answer::{Answer, Part};
use crate::explain::quantity::Quantity;
use crate::machine::{Symbol, Transducer};
use crate::statistics::Pattern;
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};

/// A wrong frequency, told as a wrong chance of the next symbol.
#[derive(Clone, Debug)]
pub(crate) struct Skew {
    /// The witness without its last symbol.
    pub after: Vec<Symbol>,
    /// By symbol.
    pub next: Vec<Quantity>,
    /// `after` and the next symbol that most exceeds its share: a block that comes too often.
    pub block: Vec<Symbol>,
    /// The chance that the target gives that symbol.
    pub expected: Quantity,
    /// The transitions that complete that block, the largest share first. It is empty past a limit.
    pub shares: Vec<Share>,
}

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    /// `None` for a component that writes nothing.
    pub skew: Option<Skew>,
    /// The places of the transitions of a shortest run from the start that writes the block inside
    /// the component, or that enters a silent one and takes a step there.
    pub run: Vec<usize>,
}

impl Fault {
    pub fn find(answer: &Answer, control: &Control) -> Result<Option<Self>> {
        answer.decide(control)?;
        let Some(part) = answer.first_failure() else {
            return Ok(None);
        };
        let skew = Skew::of(answer, part, control)?;
        let block = skew.as_ref().map_or(&[][..], |skew| &skew.block);
        let run = shortest_run(part.component, block, control)?;
        Ok(Some(Self { skew, run }))
    }

    pub fn input(&self, machine: &Transducer) -> Vec<Symbol> {
        let transitions = self.run.iter().map(|&place| &machine.transitions()[place]);
        transitions.map(|transition| transition.read).collect()
    }

    pub fn output(&self, machine: &Transducer) -> Vec<Symbol> {
        let transitions = self.run.iter().map(|&place| &machine.transitions()[place]);
        transitions
            .flat_map(|transition| transition.write())
            .copied()
            .collect()
    }
}

impl Skew {
    fn of(answer: &Answer, part: Part, control: &Control) -> Result<Option<Self>> {
        if !part.has_parameters() {
            part.component.find_witness(control)?;
        }
        let Some(([after @ .., _], ..)) = part.witness() else {
            return Ok(None);
        };
        let output = part.component.output();
        let blocks = Vec::from_iter(output.symbols().map(|next| [after, &[next]].concat()));
        let patterns = Vec::from_iter(blocks.iter().cloned().map(Pattern::from));
        let frequencies = part.frequencies_to(&patterns, Precision::Exact, control)?;
        let frequencies = Vec::from_iter(frequencies.into_iter().map(Quantity::from));
        // The witness is a shortest block with a wrong frequency, so `after` has the target's.
        let before = part.expected(&after.to_vec().into(), control)?;
        let next = frequencies.iter().map(|it| it.over(&before, control));
        let expected = patterns.iter().map(|it| part.expected(it, control));
        let expected = expected.collect::<Result<Vec<_>>>()?;
        let point = answer.analysis.source().point();
        // A formula may be fair just at the point, and then any block that can be written will do.
        let likeliest = (0..blocks.len())
            .rev()
            .filter(|&it| !frequencies[it].is_zero())
            .max_by_key(|&it| frequencies[it].at(point) - expected[it].at(point));
        let likeliest = likeliest.unwrap_or_default();
        let (block, frequency) = (blocks[likeliest].clone(), frequencies[likeliest].at(point));
        Ok(Some(Self {
            after: after.to_vec(),
            expected: expected[likeliest].over(&before, control)?,
            next: next.collect::<Result<_>>()?,
            shares: within_limits(shares(
                &answer.analysis,
                part.component,
                &block,
                &frequency,
                control,
            ))?
            .unwrap_or_default(),
            block,
        }))
    }
}

/// A search, breadth first, over pairs of a state and how much of the block has just been written.
fn shortest_run(component: Component, block: &[Symbol], control: &Control) -> Result<Vec<usize>> {
    let (chain, watcher) = (component.graph.chain, Watcher::new(block));
    let starts = chain.trim.starts(&chain.machine);
    // Each is a state, the symbols matched, and the pair and transition that it was reached by.
    let mut reached = Vec::from_iter(starts.map(|start| (start, 0, None)));
    let mut seen = HashSet::from_iter(reached.iter().map(|it| (it.0, it.1)));
    for current in 0.. {
        control.check()?;
        let Some(&(state, matched, _)) = reached.get(current) else {
            break;
        };
        for &place in chain.trim.leaving(state) {
            let transition = chain.transition(place);
            let is_inside =
                [state, transition.to].map(|it| chain.home(it).0) == [component.index(); 2];
            let along = || watcher.along(matched, transition.write());
            if is_inside && (block.is_empty() || along().any(|it| it == block.len())) {
                let steps = std::iter::successors(Some((current, place)), |it| reached[it.0].2);
                let mut run = Vec::from_iter(steps.map(|(_, place)| chain.original_place(place)));
                run.reverse();
                return Ok(run);
            }
            let matched = if is_inside {
                along().last().unwrap_or(matched)
            } else {
                0
            };
            if seen.insert((transition.to, matched)) {
                reached.push((transition.to, matched, Some((current, place))));
            }
        }
    }
    Err(Error::Unconfirmed("a run that shows the fault"))
}
