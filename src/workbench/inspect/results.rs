//! The analysis of the machine on the screen, and which of its components is selected.

use std::sync::Arc;

use super::description::describe;
use super::findings::{Findings, Generation};
use super::subject::{Subject, SubjectKey};
use crate::explain::wording;
use crate::machine::{Source, Transducer};
use crate::session::Session;
use crate::support::control::Control;
use crate::support::text::thousands;
use crate::workbench::cursor::{Motion, Scroll};
use crate::workbench::job::{Activity, Memo, Waker, discard};
use crate::workbench::listing::Listing;
use crate::workbench::notice::{Mistake, Notice};

/// How the analysis of the machine on the screen stands.
pub(crate) enum Standing<'a> {
    Current(&'a Findings),
    Failed(String),
    /// With the findings from before the edit, if there are any.
    Computing(Option<Activity>, Option<&'a Findings>),
}

#[derive(Default)]
pub(crate) struct Results {
    pub(super) generation: Generation,
    pub(super) machine: Arc<Transducer>,
    source: Source,
    findings: Memo<Generation, Arc<Findings>>,
    /// The selected component of the last analysis, and of the one before it.
    latest: Option<Subject>,
    pub(super) before: Option<Subject>,
    description: Memo<SubjectKey, Vec<String>>,
    /// Until the user picks a component, the one that decides the verdict is shown.
    chosen: Option<usize>,
    pub components: Listing,
    /// Of the verdict pane.
    pub scroll: Scroll,
}

impl Results {
    /// For another document, which has nothing to be compared with.
    pub(super) fn successor(&mut self) -> Self {
        self.findings.rest();
        Self {
            generation: Generation(self.generation.0 + 1),
            ..Self::default()
        }
    }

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

    pub fn findings(&self) -> Option<&Findings> {
        self.findings.value().map(|findings| &**findings)
    }

    pub fn subject(&self) -> Option<Subject> {
        let findings = self.findings.value()?.clone();
        let count = findings.analysis.components().len();
        let index = self.selected().min(count.saturating_sub(1));
        Some(Subject { findings, index })
    }

    /// The subject, or while there is none the one from before the edit.
    pub fn last_subject(&self) -> Option<Subject> {
        self.subject().or_else(|| self.latest.clone())
    }

    pub fn require_subject(&self) -> Result<Subject, Mistake> {
        self.subject().ok_or_else(|| match self.standing() {
            Standing::Failed(cause) => Mistake::new(cause),
            _ => Mistake::new("the analysis is still running; try again when the verdict is in"),
        })
    }

    /// The class of the machine, the theorem about it, and the law of its output.
    pub fn description(&self) -> &[String] {
        let is_current = self.findings.value().is_some();
        (self.description.value().filter(|_| is_current)).map_or(&[], Vec::as_slice)
    }

    /// Whether the analysis is under way on a machine too large for it to end within a frame.
    pub fn is_analysing_at_length(&self) -> bool {
        self.findings.activity().is_some() && self.machine.transitions().len() > 2_000
    }

    pub(super) fn activities(&self) -> [Option<Activity>; 2] {
        [self.findings.activity(), self.description.activity()]
    }

    /// The number of the selected component, which may be past the last.
    pub(super) fn selected(&self) -> usize {
        let deciding = || Some(self.findings.latest()?.1.deciding);
        self.chosen.or_else(deciding).unwrap_or(0)
    }

    pub(super) fn choose(&mut self, index: usize) {
        self.chosen = Some(index);
        self.components.reveal(index);
    }

    fn count(&self) -> usize {
        let findings = self.findings.latest();
        findings.map_or(usize::MAX, |(_, it)| it.analysis.components().len())
    }

    pub fn go(&mut self, motion: Motion) {
        self.components.go(motion, self.count());
        self.chosen = self.components.selected(self.count()).or(self.chosen);
    }

    /// Leaves the components that have a state with this text in its name.
    pub fn search(&mut self, text: &str) {
        self.components.set_pattern(text);
        self.refilter();
    }

    fn refilter(&mut self) {
        let Some((_, findings)) = self.findings.latest() else {
            return;
        };
        let (analysis, selected) = (&findings.analysis, self.selected());
        self.components
            .filter(analysis.components().len(), |index, text| {
                (analysis.component(index))
                    .is_some_and(|it| it.states().any(|name| name.contains(text)))
            });
        self.components.select(selected);
        if !self.components.pattern().is_empty() {
            self.chosen = self.components.selected(self.count()).or(self.chosen);
        }
    }

    pub fn next_failure(&mut self) -> Result<Notice, Mistake> {
        let subject = self.require_subject()?;
        let failing = &subject.findings.failing;
        if failing.is_empty() {
            return Err(Mistake::new("no component fails"));
        }
        let next = failing.partition_point(|&it| it <= subject.index) % failing.len();
        self.choose(failing[next]);
        let (place, total) = (thousands(next + 1), thousands(failing.len()));
        let reason = subject
            .findings
            .analysis
            .component(failing[next])
            .map(wording::component_reason);
        Ok(Notice::info(format!(
            "failing component {place} of {total}: {}",
            reason.unwrap_or_default()
        )))
    }

    /// Says whether any work has finished.
    pub(super) fn update(&mut self, waker: &Waker) -> bool {
        let generation = self.generation;
        self.findings.want(generation, waker, || {
            let (machine, source) = (self.machine.clone(), self.source.clone());
            move |control: &Control| {
                Findings::new(generation, machine, &source, control).map(Arc::new)
            }
        });
        let has_findings = self.findings.poll();
        if let Some(findings) = self.findings.value().filter(|_| has_findings) {
            // The selection stays on its states, wherever their component now is in the list.
            if let (Some(old), Some(chosen)) = (&self.latest, &mut self.chosen) {
                *chosen = old.within(findings).index;
            }
            discard(std::mem::replace(&mut self.before, self.latest.take()));
            self.refilter();
        }
        let has_news = has_findings | self.description.poll();
        match self.subject() {
            Some(subject) => {
                self.latest = Some(subject.clone());
                (self.description).want(subject.key(), waker, || {
                    move |control: &Control| describe(&subject, control)
                });
            }
            None => self.description.rest(),
        }
        has_news
    }
}
