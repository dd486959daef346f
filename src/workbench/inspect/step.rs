//! The steps of the algorithm, and which of them a component has.

use super::Subject;
use crate::analysis::ComponentVerdict;
use crate::explain::Stage;
use crate::formats::export::matrix::key;
use crate::machine::{Alphabet, Symbol};

/// In the order of the algorithm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    Trim,
    Ambiguity,
    M,
    Alpha,
    Pi,
    Stationary,
    P,
    Normalized,
    E,
    EStar,
    D,
    Mu,
    PHat,
    PiHat,
    Weighted,
    Minimal,
    Words,
    Verdict,
}

/// Each kind, its name in a session file and for typing, and what it is.
const KINDS: [(Kind, &str, &str); 18] = [
    (Kind::Trim, "trim", "useful and useless states"),
    (
        Kind::Ambiguity,
        "ambiguity",
        "two accepting runs on one input",
    ),
    (Kind::M, "M", "the adjacency matrix"),
    (Kind::Alpha, "alpha", "the measure of each state's future"),
    (Kind::Pi, "pi", "the left eigenvector"),
    (
        Kind::Stationary,
        "stationary",
        "the time spent in each state",
    ),
    (Kind::P, "P", "the Markov chain"),
    (Kind::Normalized, "normalized", "the normalized transducer"),
    (Kind::E, "E", "the silent transitions"),
    (Kind::EStar, "E_star", "the silent runs"),
    (Kind::D, "D", "the transitions that write a symbol"),
    (
        Kind::Mu,
        "mu",
        "the weighted automaton's matrix for a symbol",
    ),
    (Kind::PHat, "P_hat", "the chain of written symbols"),
    (Kind::PiHat, "pi_hat", "the initial weights"),
    (Kind::Weighted, "weighted", "the trimmed weighted automaton"),
    (Kind::Minimal, "minimal", "the minimal weighted automaton"),
    (
        Kind::Words,
        "equivalence",
        "the comparison with the uniform measure",
    ),
    (Kind::Verdict, "verdict", "the conclusion"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Step {
    pub kind: Kind,
    /// The symbol of `D` or `μ`, or the word of the equivalence.
    pub index: usize,
}

impl Default for Step {
    fn default() -> Self {
        Kind::M.into()
    }
}

impl From<Kind> for Step {
    fn from(kind: Kind) -> Self {
        Self { kind, index: 0 }
    }
}

impl From<Stage> for Step {
    fn from(stage: Stage) -> Self {
        let index = match stage {
            Stage::D(symbol) | Stage::Mu(symbol) => symbol.index(),
            _ => 0,
        };
        let mut steps = KINDS.iter().map(|&(kind, ..)| Self { kind, index });
        steps
            .find(|step| step.stage() == Some(stage))
            .unwrap_or_default()
    }
}

impl Step {
    pub fn stage(self) -> Option<Stage> {
        let symbol = Symbol(self.index as u32);
        Some(match self.kind {
            Kind::M => Stage::M,
            Kind::Alpha => Stage::Alpha,
            Kind::Pi => Stage::Pi,
            Kind::Stationary => Stage::Stationary,
            Kind::P => Stage::P,
            Kind::E => Stage::E,
            Kind::EStar => Stage::EStar,
            Kind::D => Stage::D(symbol),
            Kind::Mu => Stage::Mu(symbol),
            Kind::PHat => Stage::PHat,
            Kind::PiHat => Stage::PiHat,
            _ => return None,
        })
    }

    fn word(self) -> &'static str {
        KINDS[self.kind as usize].1
    }

    pub fn about(self) -> &'static str {
        KINDS[self.kind as usize].2
    }

    /// As the paper writes it.
    pub fn name(self, output: &Alphabet) -> String {
        (self.stage()).map_or_else(|| self.word().into(), |stage| stage.name(output))
    }

    /// As it is typed: `E_star`, `mu_0`.
    pub fn typed_name(self, output: &Alphabet) -> String {
        (self.stage()).map_or_else(|| self.word().into(), |stage| key(stage, output))
    }

    /// As a session file has it: `E_star`, `mu:1`.
    pub fn saved_name(self) -> String {
        match self.index {
            0 => self.word().into(),
            index => format!("{}:{index}", self.word()),
        }
    }

    pub fn from_saved_name(name: &str) -> Option<Self> {
        let (word, index) = name.split_once(':').unwrap_or((name, "0"));
        let &(kind, ..) = KINDS.iter().find(|&&(_, own, _)| own == word)?;
        let index = index.parse().ok()?;
        Some(Self { kind, index })
    }
}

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
            kinds: KINDS.iter().map(|&(kind, ..)| kind).collect(),
            symbols: output.len(),
            words: None,
        }
    }

    pub fn of(subject: &Subject) -> Self {
        let findings = &subject.findings;
        let mut course = Self::whole(findings.analysis.transducer().output());
        let last = match subject.component().map(|component| component.verdict()) {
            None if findings.is_unambiguous() => Kind::Trim,
            None => Kind::Ambiguity,
            Some(ComponentVerdict::Irrelevant) => Kind::M,
            Some(ComponentVerdict::FiniteOutput) => Kind::P,
            Some(_) => Kind::Verdict,
        };
        let concludes = |kind| kind == Kind::Verdict && findings.is_unambiguous();
        course.kinds.retain(|&kind| kind <= last || concludes(kind));
        course.words = findings.walk(subject.index).length();
        course
    }

    /// How many steps of a kind are counted. The words of the equivalence count as one.
    fn repeats(&self, kind: Kind) -> usize {
        match kind {
            Kind::D | Kind::Mu => self.symbols,
            _ => 1,
        }
    }

    fn last_of(&self, kind: Kind) -> Step {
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
