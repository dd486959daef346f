//! Every change to one transition that mends a machine. Each is tried, and the engine decides it.

use std::sync::Arc;

use foldhash::HashSet;
use rayon::prelude::*;

use crate::analysis::{Analysis, Verdict, decompose_against};
use crate::explain::answer::{Answer, Runs};
use crate::machine::{State, Symbol, Transducer, Word};
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::tuning::why::{MEND_WORK, MENDS_AT_ONCE};

/// What a [`Mend`] does to its transition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// It writes this word instead.
    Write(Vec<Symbol>),
    /// It enters this state instead.
    To(State),
}

/// A change to one transition.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mend {
    /// The place of the transition among [`Transducer::transitions`].
    pub transition: usize,
    /// What it does instead.
    pub change: Change,
}

impl Mend {
    /// Makes the change in the machine that it was found for.
    ///
    /// # Panics
    /// In another machine, which lacks that transition.
    pub fn apply(&self, machine: &mut Transducer) {
        let transition = &mut machine.transitions[self.transition];
        match &self.change {
            Change::Write(word) => transition.write = Word::from_slice(word),
            Change::To(state) => transition.to = *state,
        }
    }

    fn works(&self, analysis: &Analysis, control: &Control) -> Result<bool> {
        let (source, target) = (analysis.source(), analysis.target());
        let mut changed = analysis.transducer().clone();
        self.apply(&mut changed);
        let changed = Arc::new(changed);
        // With parameters, failing at one point is enough, and far quicker to see than formulas.
        let at_point = decompose_against(changed.clone(), source, target, control)?;
        if at_point.decide(control)? != Verdict::Preserves || at_point.is_vacuous() {
            return Ok(false);
        } else if source.parameters().is_empty() {
            return Ok(true);
        }
        let answer = Answer::decompose(changed, source, target, Runs::Unique, control)?;
        answer.decide(control)?;
        Ok(answer.verdict() == Verdict::Preserves)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Mends {
    pub found: Vec<Mend>,
    /// How many changes were decided.
    pub tried: usize,
    pub is_complete: bool,
}

impl Mends {
    /// A machine that preserves normality has none.
    pub fn find(answer: &Answer, control: &Control) -> Result<Self> {
        answer.decide(control)?;
        let machine = answer.analysis.transducer();
        let mut mends = Self {
            found: Vec::new(),
            tried: 0,
            is_complete: true,
        };
        if answer.verdict() == Verdict::Preserves {
            return Ok(mends);
        }
        // A failing component keeps its fault whatever is written outside it.
        let failing = answer
            .first_failure()
            .filter(|_| answer.analysis.ambiguity().is_none());
        let failing = failing.map(|part| HashSet::from_iter(part.component.original_states()));
        let mut changes = changes(machine, |state| {
            failing.as_ref().is_none_or(|it| it.contains(&state))
        });
        let size = machine
            .transitions()
            .iter()
            .map(|it| 1 + it.write().len())
            .sum::<usize>();
        // Each try follows the source too.
        let pairs = answer
            .analysis
            .chain()
            .map_or(0, |it| it.machine.transitions().len());
        let size = if answer.analysis.source().order().is_some_and(|it| it <= 1) {
            size
        } else {
            size.max(pairs)
        };
        let most = MEND_WORK / (size + machine.output().len() + machine.states().len());
        let (quiet, mut taken) = (control.quiet(), 0);
        control.begin("trying each change to a transition", 0);
        loop {
            let batch = Vec::from_iter(changes.by_ref().take(MENDS_AT_ONCE.min(most - taken)));
            if batch.is_empty() {
                mends.is_complete &= changes.next().is_none();
                return Ok(mends);
            }
            taken += batch.len();
            let outcomes = batch
                .par_iter()
                .map(|it| within_limits(it.works(&answer.analysis, &quiet)));
            for (outcome, mend) in outcomes.collect::<Result<Vec<_>>>()?.into_iter().zip(batch) {
                mends.is_complete &= outcome.is_some();
                mends.tried += usize::from(outcome.is_some());
                mends.found.extend((outcome == Some(true)).then_some(mend));
            }
            control.reach(taken as u64)?;
        }
    }
}

/// For each transition, the other words by length and alphabet, and then the other targets. A word
/// has at most two symbols, or as many as the machine's longest. Words are tried only between states
/// that `may_fail`: those of the failing component, or all in an ambiguous machine.
fn changes(machine: &Transducer, may_fail: impl Fn(State) -> bool) -> impl Iterator<Item = Mend> {
    let transitions = machine.transitions();
    let longest = transitions
        .iter()
        .map(|it| it.write().len())
        .fold(2, usize::max);
    let symbols = machine.output().len() as u32;
    transitions
        .iter()
        .enumerate()
        .flat_map(move |(place, transition)| {
            let first = (may_fail(transition.from) && may_fail(transition.to)).then(Vec::new);
            let words = std::iter::successors(first, move |word| next_word(word, symbols));
            let words = words.take_while(move |word| word.len() <= longest);
            let words = words
                .filter(|word| word != transition.write())
                .map(Change::Write);
            let targets = machine.states().filter(|&state| state != transition.to);
            (words.chain(targets.map(Change::To))).map(move |change| Mend {
                transition: place,
                change,
            })
        })
}

fn next_word(word: &[Symbol], symbols: u32) -> Option<Vec<Symbol>> {
    let mut next = vec![Symbol(0); word.len()];
    match word.iter().rposition(|symbol| symbol.0 + 1 < symbols) {
        Some(place) => {
            next[..=place].copy_from_slice(&word[..=place]);
            next[place].0 += 1;
        }
        None => next.push(Symbol(0)),
    }
    (symbols > 0).then_some(next)
}
