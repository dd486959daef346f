//! What the workbench knows about the machine, each part computed in the background when it is
//! looked at.
//!
//! Every answer is filed under the generation of the machine that it is about. So an edit cancels
//! the work under way, and nothing from before it is ever current.

mod blocks;
mod findings;
mod navigate;
mod passages;
mod picture;
mod run;
pub(crate) mod sheet;
pub(crate) mod step;
mod stepper;
mod tables;

use std::sync::Arc;

pub(crate) use self::blocks::{Bar, Blocks};
pub(crate) use self::findings::{Findings, Remark};
pub(crate) use self::passages::Passage;
use self::picture::Pictured;
pub(crate) use self::run::{Run, Snapshot, Tape};
pub(crate) use self::stepper::{Page, Stepper};
use super::Workbench;
use super::cursor::{Cursor, Motion, Scroll};
use super::diagram::{Centre, Neighbourhood};
use super::job::{Activity, Memo, discard};
use super::notice::Mistake;
use super::view::Tab;
use crate::analysis::Component;
use crate::machine::{Source, Transducer};
use crate::session::Session;
use crate::support::control::Control;

/// Counts the versions of the machine and its source.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Generation(u64);

/// Names a [`Subject`].
type SubjectKey = (Generation, usize);

/// One component of one analysis.
#[derive(Clone)]
pub(crate) struct Subject {
    pub findings: Arc<Findings>,
    pub index: usize,
}

impl Subject {
    /// `None` when the machine has no component.
    pub fn component(&self) -> Option<Component<'_>> {
        self.findings.analysis.component(self.index)
    }

    fn key(&self) -> SubjectKey {
        (self.findings.generation, self.index)
    }
}

/// How the analysis of the machine on the screen stands.
pub(crate) enum Standing<'a> {
    Current(&'a Findings),
    Failed(String),
    /// With the findings from before the edit, if there are any.
    Computing(Option<Activity>, Option<&'a Findings>),
}

#[derive(Default)]
pub(crate) struct Results {
    generation: Generation,
    machine: Arc<Transducer>,
    source: Source,
    findings: Memo<Generation, Arc<Findings>>,
    /// The selected component of the last analysis, and of the one before it.
    latest: Option<Subject>,
    before: Option<Subject>,
    description: Memo<SubjectKey, Vec<String>>,
    diagram: Memo<(Pictured, Centre), Neighbourhood>,
    pub component: Cursor,
    /// Until the user picks a component, the one that decides the verdict is shown.
    pub is_component_chosen: bool,
    /// Of the verdict pane.
    pub scroll: Scroll,
}

impl Results {
    /// Outdates everything, unless the change was to the name or the notes alone. Says whether it did.
    pub(super) fn follow(&mut self, session: &Session) -> bool {
        let is_same =
            Arc::ptr_eq(&self.machine, &session.transducer) && self.source == session.source;
        if !is_same {
            (self.machine, self.source) = (session.transducer.clone(), session.source.clone());
            self.generation.0 += 1;
            self.findings.rest();
        }
        !is_same
    }

    /// For another document, which has nothing to be compared with.
    pub(super) fn forget(&mut self) {
        let generation = Generation(self.generation.0 + 1);
        let fresh = Self {
            generation,
            ..Self::default()
        };
        self.findings.rest();
        discard(std::mem::replace(self, fresh));
    }

    pub fn standing(&self) -> Standing<'_> {
        match self.findings.current() {
            Some(Ok(findings)) => Standing::Current(findings),
            Some(Err(error)) => Standing::Failed(error.to_string()),
            None => {
                let old = self.latest.as_ref().map(|latest| &*latest.findings);
                Standing::Computing(self.findings.activity(), old)
            }
        }
    }

    pub fn subject(&self) -> Option<Subject> {
        let findings = self.findings.value()?.clone();
        let index = self.component.within(findings.analysis.components().len());
        Some(Subject { findings, index })
    }

    /// The class of the machine, the theorem about it, and the law of its output.
    pub fn description(&self) -> &[String] {
        let is_current = self.findings.value().is_some();
        (self.description.value().filter(|_| is_current)).map_or(&[], Vec::as_slice)
    }

    /// Keeps the selection on the same states, wherever their component now is in the list.
    fn take_findings(&mut self) {
        let Some(findings) = self.findings.value() else {
            return;
        };
        match (&self.latest, self.is_component_chosen) {
            (_, false) => self.component.set(findings.deciding_component()),
            (Some(old), true) => self.component.set(findings.successor_of(old)),
            (None, true) => {}
        }
        discard(std::mem::replace(&mut self.before, self.latest.take()));
    }
}

impl Workbench {
    pub fn findings(&self) -> Option<&Findings> {
        self.results.findings.value().map(|findings| &**findings)
    }

    /// Whether the analysis is under way on a machine too large for it to end within a frame.
    pub fn is_analysing_at_length(&self) -> bool {
        self.results.findings.activity().is_some() && self.machine().transitions().len() > 2_000
    }

    pub(super) fn require_subject(&self) -> Result<Subject, Mistake> {
        let subject = self.results.subject();
        subject.ok_or_else(|| match self.results.standing() {
            Standing::Failed(cause) => Mistake::new(cause),
            _ => Mistake::new("the analysis is still running; try again when the verdict is in"),
        })
    }

    pub(super) fn move_component(&mut self, motion: Motion) {
        let count = self.findings().map(|it| it.analysis.components().len());
        self.results
            .component
            .go(motion, count.unwrap_or(usize::MAX));
        self.results.is_component_chosen = true;
    }

    /// The places of the transitions behind what the inspector shows, in order.
    pub fn lit(&self) -> &[usize] {
        match self.tab {
            Tab::Steps => self.stepper.account().map_or(&[], |it| &it.transitions),
            Tab::Run => self.run.live(),
            _ => &[],
        }
    }

    /// Says whether any work has finished.
    pub(super) fn update_results(&mut self) -> bool {
        let results = &mut self.results;
        let generation = results.generation;
        results.findings.want(generation, &self.waker, || {
            let (machine, source) = (results.machine.clone(), results.source.clone());
            move |control: &Control| {
                Findings::new(generation, machine, &source, control).map(Arc::new)
            }
        });
        let mut has_news = results.findings.poll();
        if has_news {
            results.take_findings();
        }
        has_news |= results.description.poll() | results.diagram.poll();
        let subject = results.subject();
        match subject.clone() {
            Some(subject) => {
                results.latest = Some(subject.clone());
                let describe =
                    |subject| move |control: &Control| findings::describe(&subject, control);
                (results.description).want(subject.key(), &self.waker, || describe(subject));
            }
            None => results.description.rest(),
        }
        let for_tab = |tab| subject.as_ref().filter(|_| self.tab == tab);
        let before = results.before.as_ref();
        has_news |= self.stepper.update(
            for_tab(Tab::Steps).or(for_tab(Tab::Diagram)),
            before,
            &self.waker,
        );
        has_news |= self.blocks.update(for_tab(Tab::Blocks), &self.waker);
        let length = self.blocks.length(results.machine.output());
        has_news |= self.run.update(for_tab(Tab::Run), length, &self.waker);
        self.want_picture();
        has_news
    }

    pub(super) fn activities(&self) -> impl Iterator<Item = Activity> {
        let results = &self.results;
        let own = [
            results.findings.activity(),
            results.description.activity(),
            results.diagram.activity(),
            self.blocks.activity(),
            self.run.activity(),
        ];
        own.into_iter().chain(self.stepper.activities()).flatten()
    }
}
