//! The analysis of the machine on the screen, and which of its components is selected.

use std::sync::Arc;

use super::decision::Decision;
use super::description::{at_point, describe};
use super::findings::{Findings, Generation};
use super::slider::Slider;
use super::subject::{Subject, SubjectKey};
use crate::explain::{Part, wording};
use crate::machine::{Source, Transducer};
use crate::parametric::SpecialValue;
use crate::session::Session;
use crate::support::control::Control;
use crate::support::text::thousands;
use crate::workbench::cursor::{Motion, Scroll};
use crate::workbench::job::{Activity, Memo, Waker, discard};
use crate::workbench::listing::Listing;
use crate::workbench::notice::{Mistake, Notice, Outcome};

/// How the analysis of the machine on the screen stands.
pub(crate) enum Standing<'a, T> {
    Current(&'a T),
    Failed(String),
    /// With the result from before the edit, if there is one.
    Computing(Option<Activity>, Option<&'a T>),
}

#[derive(Default)]
pub(crate) struct Results {
    pub(super) generation: Generation,
    /// The generation of the last edit. Later ones differ only in the values of the parameters.
    pub(super) edition: Generation,
    /// As it is shown, with its states under a heading, and as the session has it.
    pub machine: Arc<Transducer>,
    saved_machine: Arc<Transducer>,
    /// As the session has it, and at the slider.
    saved_source: Source,
    source: Source,
    target: Source,
    slider: Slider,
    at_point: Memo<Generation, String>,
    findings: Memo<Generation, Arc<Findings>>,
    decision: Memo<Generation, Arc<Decision>>,
    /// The selected component of the last analysis, and of the one before it.
    latest: Option<Subject>,
    pub(super) before: Option<Subject>,
    description: Memo<SubjectKey, Vec<String>>,
    /// Until the user picks a component, the one that decides the verdict is shown.
    chosen: Option<usize>,
    deciding: usize,
    pub components: Listing,
    /// Of the verdict pane.
    pub scroll: Scroll,
}

impl Results {
    /// For another document, which has nothing to be compared with.
    pub(super) fn successor(&mut self) -> Self {
        self.findings.rest();
        self.decision.rest();
        Self {
            generation: Generation(self.generation.0 + 1),
            edition: Generation(self.generation.0 + 1),
            ..Self::default()
        }
    }

    /// Outdates everything, unless the change was to the name or the notes alone. Says whether it did.
    pub(super) fn follow(&mut self, session: &Session) -> bool {
        let is_same_machine = Arc::ptr_eq(&self.saved_machine, &session.transducer);
        let is_same =
            is_same_machine && self.saved_source == session.source && self.target == session.target;
        if !is_same_machine {
            let mut shown = Session::new(session.transducer.clone());
            shown.abridge_names();
            (self.machine, self.saved_machine) = (shown.transducer, session.transducer.clone());
        }
        if !is_same {
            (self.saved_source, self.target) = (session.source.clone(), session.target.clone());
            self.outdate_numbers();
            self.edition = self.generation;
            self.decision.rest();
            self.description.rest();
        }
        !is_same
    }

    fn outdate_numbers(&mut self) {
        self.source = self.slider.apply(&self.saved_source);
        self.generation.0 += 1;
        self.findings.rest();
        self.at_point.rest();
    }

    /// Lets `change` move the slider, given the source where it is now. The formulas stay.
    pub(super) fn slide(
        &mut self,
        change: impl FnOnce(&mut Slider, &Source) -> Outcome,
    ) -> Outcome {
        change(&mut self.slider, &self.source)?;
        if self.slider.apply(&self.saved_source) != self.source {
            self.outdate_numbers();
        }
        Ok(())
    }

    /// At the slider.
    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The place of the parameter that the keys move.
    pub fn parameter(&self) -> usize {
        self.slider.parameter(&self.source)
    }

    pub(super) fn saved_point(&self) -> String {
        self.slider.saved(&self.source)
    }

    /// The findings on this machine and source, wherever the slider was then.
    pub fn edition_findings(&self) -> Option<&Arc<Findings>> {
        let latest = self.findings.latest();
        latest.filter(|it| *it.0 >= self.edition).map(|it| it.1)
    }

    /// Why the machine is ambiguous, once it is known to be.
    pub fn two_runs(&self) -> Option<String> {
        wording::two_runs(&self.edition_findings()?.answer.analysis)
    }

    /// Those that are known.
    pub fn special_values(&self) -> &[SpecialValue] {
        (self.edition_findings()).map_or(&[], |it| it.answer.special_values())
    }

    /// The verdict at the slider, in a sentence.
    pub fn at_point(&self) -> Option<&str> {
        self.at_point.value().map(String::as_str)
    }

    /// Of the components and their matrices, which need no verdict.
    pub fn standing(&self) -> Standing<'_, Findings> {
        match self.findings.current() {
            Some(Ok(findings)) => Standing::Current(findings),
            Some(Err(error)) => Standing::Failed(error.to_string()),
            None => {
                let old = self.latest.as_ref().map(|latest| &*latest.findings);
                Standing::Computing(self.findings.activity(), old)
            }
        }
    }

    pub fn verdict(&self) -> Standing<'_, Decision> {
        match (self.findings.failure(), self.decision.current()) {
            (Some(error), _) | (_, Some(Err(error))) => Standing::Failed(error.to_string()),
            (_, Some(Ok(decision))) => Standing::Current(decision),
            (None, None) => Standing::Computing(
                self.findings.activity().or(self.decision.activity()),
                self.decision.latest().map(|it| &**it.1),
            ),
        }
    }

    pub fn decision(&self) -> Option<&Decision> {
        self.decision.value().map(|it| &**it)
    }

    pub fn findings(&self) -> Option<&Findings> {
        self.findings.value().map(|findings| &**findings)
    }

    pub fn subject(&self) -> Option<Subject> {
        let findings = self.findings.value()?.clone();
        let count = findings.answer.analysis.components().len();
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
            _ => Mistake::new("the analysis is still running; try again in a moment"),
        })
    }

    /// The class of the machine, the theorem about it, and the law of its output.
    pub fn description(&self) -> &[String] {
        self.description.value().map_or(&[], Vec::as_slice)
    }

    /// Whether the analysis is under way on a machine too large for it to end within a frame.
    pub fn is_analysing_at_length(&self) -> bool {
        matches!(self.verdict(), Standing::Computing(..))
            && self.machine.transitions().len() > 2_000
    }

    pub(super) fn activities(&self) -> [Option<Activity>; 4] {
        [
            self.findings.activity(),
            self.decision.activity(),
            self.description.activity(),
            self.at_point.activity(),
        ]
    }

    /// The number of the selected component, which may be past the last.
    pub(super) fn selected(&self) -> usize {
        self.chosen.unwrap_or(self.deciding)
    }

    pub(super) fn choose(&mut self, index: usize) {
        self.chosen = Some(index);
        self.components.reveal(index);
    }

    fn count(&self) -> usize {
        let findings = self.findings.latest();
        findings.map_or(usize::MAX, |(_, it)| it.answer.analysis.components().len())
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
        let (analysis, selected) = (&findings.answer.analysis, self.selected());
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
        let failing = match self.verdict() {
            Standing::Current(decision) => decision.failing.clone(),
            Standing::Failed(cause) => return Err(Mistake::new(cause)),
            Standing::Computing(..) => return Err(Mistake::new("the verdict is not in yet")),
        };
        if failing.is_empty() {
            return Err(Mistake::new("no component fails"));
        }
        let next = failing.partition_point(|&it| it <= subject.index) % failing.len();
        self.choose(failing[next]);
        let (place, total) = (thousands(next + 1), thousands(failing.len()));
        let reason = subject
            .findings
            .answer
            .part(failing[next])
            .map(Part::reason);
        Ok(Notice::info(format!(
            "failing component {place} of {total}: {}",
            reason.unwrap_or_default()
        )))
    }

    /// Says whether any work has finished.
    pub(super) fn update(&mut self, waker: &Waker) -> bool {
        let (generation, earlier) = (self.generation, self.edition_findings().cloned());
        self.findings.want(generation, waker, || {
            let (machine, source) = (self.machine.clone(), self.source.clone());
            let target = self.target.clone();
            move |control: &Control| {
                let findings = match earlier {
                    Some(earlier) => earlier.moved_to(generation, &source, control),
                    None => Findings::new(generation, machine, &source, &target, control),
                };
                findings.map(Arc::new)
            }
        });
        let has_findings = self.findings.poll();
        if let Some(findings) = self.findings.value().filter(|_| has_findings) {
            // The selection stays on its states, wherever their component now is in the list.
            let moved = self.latest.as_ref().map(|old| old.within(findings).index);
            self.chosen = self.chosen.map(|chosen| moved.unwrap_or(chosen));
            // Until the verdict is in, the component that decided the last one is the best guess.
            self.deciding = moved.unwrap_or(findings.usual);
            discard(std::mem::replace(&mut self.before, self.latest.take()));
        }
        if let Some(findings) = self.findings.value().cloned() {
            let analysis = findings.answer.analysis.clone();
            if findings.answer.has_parameters() && findings.has_verdict() {
                (self.at_point).want(generation, waker, || {
                    move |control: &Control| at_point(&analysis, control)
                });
            }
            self.decision.want(self.edition, waker, || {
                move |control: &Control| Decision::of(&findings.answer, control).map(Arc::new)
            });
        }
        let has_verdict = self.decision.poll();
        if let Some(findings) = self.findings.value().filter(|_| has_verdict) {
            let culprit = self.decision().and_then(|it| it.failing.first());
            self.deciding = culprit.copied().unwrap_or(findings.usual);
        }
        if has_findings || has_verdict {
            self.refilter();
        }
        let has_news = has_findings | has_verdict | self.description.poll() | self.at_point.poll();
        let subject = self.subject();
        self.latest = subject.clone().or(self.latest.take());
        // A slide leaves the description as it is, and an edit has put it to rest.
        if let Some((subject, decision)) = subject.zip(self.decision.value().cloned()) {
            (self.description).want((self.edition, subject.index), waker, || {
                move |control: &Control| describe(&subject, &decision, control)
            });
        }
        has_news
    }
}
