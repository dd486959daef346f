//! Opening the reason for a failure, and trying its mends on before one is taken.

use super::Workbench;
use crate::analysis::Verdict;
use crate::explain::why::mend_line;
use crate::formats::export::vcd::vcd;
use crate::workbench::commands::Command;
use crate::workbench::cursor::Motion;
use crate::workbench::document::edit::machine_of;
use crate::workbench::notice::{Mistake, Outcome};
use crate::workbench::view::Pane;
use crate::workbench::why::Why;

impl Workbench {
    /// Whether the verdict is one that has a reason to give.
    pub fn can_say_why(&self) -> bool {
        let results = &self.inspector.results;
        let fails = results
            .decision()
            .is_some_and(|it| it.verdict == Verdict::DoesNotPreserve);
        (fails || results.two_runs().is_some())
            && results.findings().is_some()
            && self
                .files
                .doubt(&self.document)
                .is_none_or(|it| !it.is_certain)
    }

    /// Whether Enter would open the reason, and not read the verdict or a difference whole.
    pub(super) fn is_on_failure(&self) -> bool {
        let is_open = self.why.is_some() || self.compared.differs();
        self.focus == Pane::Verdict && !is_open && self.can_say_why()
    }

    pub(super) fn open_why(&mut self) -> Outcome {
        if self.why.is_none() {
            let answer = self
                .inspector
                .results
                .findings()
                .filter(|_| self.can_say_why());
            let answer = answer.map(|it| it.answer.clone()).ok_or_else(|| {
                Mistake::new(if self.is_busy() {
                    "the verdict is not in yet"
                } else {
                    "nothing fails here"
                })
            })?;
            self.why = Some(Why::new(answer, self.document.gates().tracer, &self.waker));
        }
        self.focus = Pane::Verdict;
        Ok(())
    }

    /// Carries out a command that means something else while the reason is open, and says whether
    /// it was one. A command that does more than look closes the reason first, so that nothing is
    /// ever saved or exported from a mend that is only being tried on.
    pub(super) fn intercept(&mut self, command: Command) -> Result<bool, Mistake> {
        use Command::*;
        let is_here = self.focus == Pane::Verdict;
        match (command, self.why.is_some()) {
            (_, false) => return Ok(false),
            (Go(motion), _) if is_here && !motion.is_sideways() => self.try_on(motion),
            (Read, _) if is_here && self.is_previewing() => self.take_mend()?,
            (Dismiss, _) => self.close_why(),
            (
                Go(_) | NextPane | PreviousPane | Zoom | Show(_) | NextStep | PreviousStep
                | NextStage | PreviousStage | NextComponent | PreviousComponent | Read | Operand
                | Back | Tiles | Decimals | Pan(_) | Help | Palette | Repaint | Suspend | Why
                | Waveform,
                _,
            ) => return Ok(false),
            _ => {
                self.close_why();
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether the results on the screen are those of a mend that has not been taken.
    pub fn is_previewing(&self) -> bool {
        self.why
            .as_ref()
            .is_some_and(|why| why.selected().is_some())
    }

    fn try_on(&mut self, motion: Motion) {
        let Some(why) = &mut self.why else { return };
        let (before, mut session) = (why.row(), self.document.session().clone());
        why.go(motion);
        if let Some(mend) = why.selected() {
            mend.apply(machine_of(&mut session));
        }
        if why.row() != before {
            self.inspector.follow(&session);
        }
    }

    fn take_mend(&mut self) -> Outcome {
        let mend = self
            .why
            .as_ref()
            .and_then(|why| Some((why.selected()?.clone(), why.machine())));
        let Some((mend, machine)) = mend else {
            return Ok(());
        };
        let [transition, instead] = mend_line(machine, &mend);
        self.close_why();
        let notice = self.document.edit(|session, _| {
            mend.apply(machine_of(session));
            Ok(format!("made {transition} {instead}; u undoes it"))
        })?;
        self.say(notice);
        Ok(())
    }

    pub(super) fn close_why(&mut self) {
        self.why = None;
        self.inspector.follow(self.document.session());
    }

    pub(super) fn export_waveform(&mut self, text: &str) -> Outcome {
        let told = self
            .why
            .as_ref()
            .and_then(|why| why.told()?.as_ref().ok()?.as_ref());
        let trace = told.and_then(|it| it.trace.clone());
        let trace = trace.ok_or_else(|| {
            Mistake::new("there is no trace; :why gives one for a circuit that fails")
        })?;
        let path = self.files.places.resolve(text.trim());
        (self.files).export(
            path,
            "the trace".into(),
            move |_| Ok(vcd(&trace)),
            &self.document,
        )
    }
}
