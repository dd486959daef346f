//! An analysis, indexed for the editor's marks.

use std::sync::{Arc, Mutex};

use foldhash::HashMap;
use num_traits::Zero;

use super::walk::Walk;
use crate::analysis::{Component, Verdict};
use crate::explain::{Answer, Runs};
use crate::machine::{Source, State, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::lock::lock;
use crate::workbench::editor::Item;

/// Counts the versions of the machine, its source, and the values of the parameters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Generation(pub(super) u64);

/// What the analysis has to say about a line of the editor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    Useless,
    /// The letters on which the state must leave its component.
    Missing(Vec<Symbol>),
    FirstRun,
    SecondRun,
    BothRuns,
}

pub(crate) struct Findings {
    pub generation: Generation,
    pub answer: Answer,
    /// The first component that counts, else the first.
    pub(super) usual: usize,
    /// Each state's component, and its number there. Under a source with memory, the widest radius wins.
    homes: Vec<Option<(u32, u32)>>,
    /// The transitions of each run of the ambiguity witness, in order of place.
    runs: [Vec<usize>; 2],
    walks: Mutex<HashMap<usize, Arc<Walk>>>,
}

impl Findings {
    pub(super) fn new(
        generation: Generation,
        machine: Arc<Transducer>,
        source: &Source,
        target: &Source,
        control: &Control,
    ) -> Result<Self> {
        let ask = |runs| Answer::decompose(machine.clone(), source, target, runs, control);
        // Two runs are still worth showing where the search for a diamond is out of reach.
        let answer = within_limits(ask(Runs::Every))?.map_or_else(|| ask(Runs::Unique), Ok)?;
        Self::of(generation, answer, control)
    }

    /// With the source's parameters at another point. The formulas that are known are kept.
    pub(super) fn moved_to(
        &self,
        generation: Generation,
        source: &Source,
        control: &Control,
    ) -> Result<Self> {
        let answer = self.answer.moved_to(source.point(), control)?;
        Self::of(generation, answer, control)
    }

    fn of(generation: Generation, answer: Answer, control: &Control) -> Result<Self> {
        let analysis = &answer.analysis;
        let mut homes = vec![None; analysis.transducer().states().len()];
        for component in analysis.components() {
            control.check()?;
            for (state, number) in component.original_states().zip(0..) {
                let home = &mut homes[state.index()];
                if home.is_none() || component.radius().is_one() {
                    *home = Some((component.index() as u32, number));
                }
            }
        }
        let mut runs = analysis
            .ambiguity()
            .map(|it| it.runs.clone())
            .unwrap_or_default();
        runs.iter_mut().for_each(|run| run.sort_unstable());
        Ok(Self {
            generation,
            usual: answer.deciding().map_or(0, |it| it.component.index()),
            answer,
            homes,
            runs,
            walks: Mutex::default(),
        })
    }

    pub fn is_unambiguous(&self) -> bool {
        self.answer.analysis.ambiguity().is_none()
    }

    /// An ambiguous machine has one on every run, unless it has a diamond.
    pub fn has_verdict(&self) -> bool {
        self.answer.analysis.verdict() != Verdict::Ambiguous
    }

    pub fn remark(&self, item: Item) -> Option<Remark> {
        let place = match item {
            Item::Transition(place) => place,
            Item::State(state) if !self.answer.analysis.is_useful(state) => {
                return Some(Remark::Useless);
            }
            Item::State(state) => return self.missing_letters(state),
            Item::Symbol(..) => return None,
        };
        let transition = &self.answer.analysis.transducer().transitions()[place];
        let is_useful = [transition.from, transition.to].map(|s| self.answer.analysis.is_useful(s));
        match self
            .runs
            .each_ref()
            .map(|run| run.binary_search(&place).is_ok())
        {
            [true, true] => Some(Remark::BothRuns),
            [true, false] => Some(Remark::FirstRun),
            [false, true] => Some(Remark::SecondRun),
            _ if is_useful.contains(&false) => Some(Remark::Useless),
            _ => self.missing_letters(transition.from),
        }
    }

    /// A component with no cycle misses every letter, which is not worth saying.
    fn missing_letters(&self, state: State) -> Option<Remark> {
        let (component, number) = self.homes[state.index()]?;
        let component = self.answer.analysis.component(component as usize)?;
        let radius = component.radius();
        if radius.is_one() || radius.upper.is_zero() {
            return None;
        }
        let letters = component.missing_letters(number as usize);
        (!letters.is_empty()).then_some(Remark::Missing(letters))
    }

    /// The component that has the first state of a component of another version of the machine.
    pub(super) fn counterpart(&self, other: Component, machine: &Transducer) -> Option<usize> {
        let same = self.answer.analysis.component(other.index());
        if same.is_some_and(|same| same.states().next() == other.states().next()) {
            return Some(other.index());
        }
        let name = machine.name(other.original_states().next()?);
        let (component, _) =
            self.homes[self.answer.analysis.transducer().find_state(name)?.index()]?;
        Some(component as usize)
    }

    /// The equivalence of one component, as far as anyone has followed it.
    pub(super) fn walk(&self, component: usize) -> Arc<Walk> {
        let mut walks = lock(&self.walks);
        walks.entry(component).or_default().clone()
    }
}
