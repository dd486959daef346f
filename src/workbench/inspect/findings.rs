//! An analysis, indexed for the editor's marks.

use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;
use num_traits::Zero;

use super::tables::Walk;
use super::{Generation, Subject};
use crate::analysis::{Analysis, ComponentVerdict, Verdict, analyse};
use crate::explain::number::brief;
use crate::explain::{Stage, table, wording};
use crate::formats::export::options::ExportOptions;
use crate::machine::{Source, State, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::workbench::editor::Item;

/// Past this size the output's law is worked out only when its step is visited.
const MOST_STATES_FOR_LAW: usize = 150;
const MOST_LISTED: usize = 8;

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
    pub analysis: Analysis,
    /// The analysis's reason, which is slow to word when its fraction is long.
    pub reason: String,
    /// The witness of the first component that fails, with every digit.
    pub whole_witness: Option<String>,
    /// Each state's component, and its number there. Under a Markov source, the widest radius wins.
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
        control: &Control,
    ) -> Result<Self> {
        let mut homes = vec![None; machine.states().len()];
        let analysis = analyse(machine, source, control)?;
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
        let witness = analysis.culprit().and_then(|culprit| culprit.witness());
        let whole_witness = witness.map(|witness| {
            let block = analysis.transducer().output().show(&witness.block);
            let (found, expected) = (&witness.frequency, &witness.expected);
            format!("Block {block} has frequency {found}, not {expected}")
        });
        Ok(Self {
            generation,
            reason: wording::reason(&analysis),
            whole_witness,
            analysis,
            homes,
            runs,
            walks: Mutex::default(),
        })
    }

    pub fn is_unambiguous(&self) -> bool {
        self.analysis.verdict() != Verdict::Ambiguous
    }

    pub fn remark(&self, item: Item) -> Option<Remark> {
        let place = match item {
            Item::Transition(place) => place,
            Item::State(state) if !self.analysis.is_useful(state) => return Some(Remark::Useless),
            Item::State(state) => return self.missing_letters(state),
            Item::Symbol(..) => return None,
        };
        let transition = &self.analysis.transducer().transitions()[place];
        let is_useful = [transition.from, transition.to].map(|s| self.analysis.is_useful(s));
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
        let component = self.analysis.component(component as usize)?;
        let radius = component.radius();
        if radius.is_one() || radius.upper.is_zero() {
            return None;
        }
        let letters = component.missing_letters(number as usize);
        (!letters.is_empty()).then_some(Remark::Missing(letters))
    }

    /// The component that fails, else one that counts, else the first.
    pub(super) fn deciding_component(&self) -> usize {
        let component = ExportOptions::default().component(&self.analysis);
        component.map_or(0, |component| component.index())
    }

    /// The component that has the first state of a component from before an edit.
    pub(super) fn successor_of(&self, old: &Subject) -> usize {
        let moved = || {
            let (old_machine, component) = (old.findings.analysis.transducer(), old.component()?);
            let same = self.analysis.component(old.index);
            if same.is_some_and(|same| same.states().next() == component.states().next()) {
                return None;
            }
            let name = old_machine.name(component.original_states().next()?);
            self.homes[self.analysis.transducer().find_state(name)?.index()]
        };
        moved().map_or(old.index, |(component, _)| component as usize)
    }

    /// The equivalence of one component, as far as anyone has followed it.
    pub(super) fn walk(&self, component: usize) -> Arc<Walk> {
        let mut walks = self.walks.lock().unwrap_or_else(PoisonError::into_inner);
        walks.entry(component).or_default().clone()
    }
}

/// Sentences to go beside the verdict.
pub(super) fn describe(subject: &Subject, control: &Control) -> Result<Vec<String>> {
    let class = wording::class_sentence(&subject.findings.analysis);
    let mut sentences = Vec::from_iter(class.map(|class| format!("Class: {class}.")));
    let is_quick = subject.component().is_some_and(|component| {
        component.verdict() == ComponentVerdict::DoesNotPreserve
            && table::shape(component, Stage::PHat).1 <= MOST_STATES_FOR_LAW
    });
    if is_quick {
        sentences.extend(output_law(subject, control)?);
    }
    Ok(sentences)
}

/// Says that the output is Bernoulli, and how, if it is.
pub(super) fn output_law(subject: &Subject, control: &Control) -> Result<Option<String>> {
    let Some(component) = subject.component() else {
        return Ok(None);
    };
    let analysis = &subject.findings.analysis;
    Ok(component.bernoulli(control)?.map(|chances| {
        let each = analysis.transducer().output().names().zip(&chances);
        let each = each.filter(|(_, chance)| chances.len() <= MOST_LISTED || !chance.is_zero());
        let each = each.map(|(symbol, chance)| format!("Pr({symbol}) = {}", brief(chance)));
        let mut listed: Vec<String> = each.take(MOST_LISTED + 1).collect();
        if let Some(extra) = listed.get_mut(MOST_LISTED) {
            *extra = "…".into();
        }
        let place = match analysis.components().len() {
            1 => String::new(),
            _ => format!(" of component {}", wording::component_name(component, 3)),
        };
        format!("The output{place} is Bernoulli: {}.", listed.join(", "))
    }))
}
