//! Which of the steps a component has.

use super::subject::Subject;
use crate::explain::outline::{self, Kind, Step};
use crate::machine::Alphabet;

/// The steps that one component has.
pub(crate) struct Course {
    kinds: Vec<Kind>,
    symbols: usize,
    /// Known once the equivalence has been followed to its end.
    words: Option<usize>,
}

impl Course {
    /// Every step, for a machine whose analysis is not in yet.
    pub fn whole(output: &Alphabet) -> Self {
        Self {
            kinds: Kind::all().collect(),
            symbols: output.len(),
            words: None,
        }
    }

    pub fn of(subject: &Subject) -> Self {
        let findings = &subject.findings;
        let mut course = Self::whole(findings.answer.analysis.transducer().output());
        let last = match subject.component() {
            None if findings.is_unambiguous() => Kind::Trim,
            None => Kind::Ambiguity,
            Some(component) => outline::kinds(component).last().unwrap_or(Kind::M),
        };
        let concludes = |kind| kind == Kind::Verdict && findings.has_verdict();
        course.kinds.retain(|&kind| kind <= last || concludes(kind));
        course.words = findings.walk(subject.index).length();
        course
    }

    /// How many steps of a kind are counted. The words of the equivalence count as one.
    pub(super) fn repeats(&self, kind: Kind) -> usize {
        if kind.is_by_symbol() { self.symbols } else { 1 }
    }

    pub(super) fn has(&self, kind: Kind) -> bool {
        self.kinds.contains(&kind)
    }

    pub(super) fn last_of(&self, kind: Kind) -> Step {
        let index = match (kind, self.words) {
            (Kind::Words, None) => usize::MAX,
            (Kind::Words, Some(words)) => words - 1,
            _ => self.repeats(kind).saturating_sub(1),
        };
        Step { kind, index }
    }

    /// The step itself if the component has it, else the last one before it.
    pub fn nearest(&self, wanted: Step) -> Step {
        let kind = self.kinds.iter().rfind(|&&kind| kind <= wanted.kind);
        wanted.min(self.last_of(kind.copied().unwrap_or(Kind::Trim)))
    }

    /// The first step of the stage after this one, or before it.
    pub fn other_stage(&self, step: Step, is_forwards: bool) -> Option<Step> {
        let mut kinds = self.kinds.iter().copied();
        let kind = match is_forwards {
            true => kinds.find(|&kind| kind > step.kind),
            false => kinds.rfind(|&kind| kind < step.kind),
        };
        kind.map(Step::from)
    }

    pub fn other_step(&self, step: Step, is_forwards: bool) -> Option<Step> {
        let index = match (is_forwards, step.index) {
            (true, _) if step == self.last_of(step.kind) => return self.other_stage(step, true),
            (true, index) => index + 1,
            (false, 0) => return Some(self.last_of(self.other_stage(step, false)?.kind)),
            // The last word is still being looked for.
            (false, usize::MAX) => 0,
            (false, index) => index - 1,
        };
        Some(Step { index, ..step })
    }

    pub fn steps(&self) -> impl Iterator<Item = Step> + Clone {
        let of_kind = |&kind: &Kind| (0..self.repeats(kind)).map(move |index| Step { kind, index });
        self.kinds.iter().flat_map(of_kind)
    }

    /// The place of a step among [`steps`](Self::steps), and their number.
    pub fn place(&self, step: Step) -> (usize, usize) {
        let count = |is_counted: &dyn Fn(Kind) -> bool| {
            let kinds = self.kinds.iter().filter(|&&kind| is_counted(kind));
            kinds.map(|&kind| self.repeats(kind)).sum::<usize>()
        };
        let within = step.index.min(self.repeats(step.kind).saturating_sub(1));
        (count(&|kind| kind < step.kind) + within, count(&|_| true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_step_comes_back_from_its_saved_name_and_its_stage() {
        let course = Course::whole(&Alphabet::new(["a", "b"]).unwrap());
        for (place, step) in course.steps().enumerate() {
            assert_eq!(Step::from_saved_name(&step.saved_name()), Some(step));
            assert_eq!(step.stage().map_or(step, Step::from), step);
            assert_eq!(course.place(step), (place, 20));
        }
        assert_eq!(Step::from_saved_name("Q:x"), None);
    }
}
