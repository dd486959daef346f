//! The verdict and its reasons, in the words that every front end uses.
//!
//! Names are quoted as they are: whoever shows these sentences escapes them for its medium.

use num_traits::Signed;

use super::component::{Component, ComponentVerdict, Witness};
use super::number::{brief, decimal, is_brief};
use super::{Analysis, Verdict};
use crate::machine::{Alphabet, Symbol};
use crate::text::{count, thousands};

/// A longer word is cut in a sentence, and its length given.
const SENTENCE_SYMBOLS: usize = 24;

fn short_word(alphabet: &Alphabet, word: &[Symbol]) -> String {
    if word.len() <= SENTENCE_SYMBOLS {
        return alphabet.show(word);
    }
    format!(
        "{}… ({})",
        alphabet.spell(&word[..SENTENCE_SYMBOLS / 2]),
        count(word.len(), "symbol")
    )
}

fn describe(witness: &Witness, output: &Alphabet) -> String {
    let Witness {
        block,
        frequency,
        expected,
    } = witness;
    let mut found = brief(frequency);
    // Rounding must not hide the very difference that is reported.
    if !is_brief(frequency) && decimal(frequency, 6) == decimal(expected, 6) {
        let gap = frequency - expected;
        found = format!(
            "{} {} ≈{}",
            brief(expected),
            if gap.is_negative() { '−' } else { '+' },
            decimal(&gap.abs(), 3)
        );
    }
    let wanted = if is_brief(expected) {
        expected.to_string()
    } else {
        format!("1/{}^{}", output.len(), block.len())
    };
    format!(
        "block {} has frequency {found}, not {wanted}",
        short_word(output, block)
    )
}

impl Analysis {
    /// The verdict and its reason in one line, such as
    /// `Does not preserve normality: block 0 has frequency 3/5, not 1/2`.
    pub fn summary(&self) -> String {
        format!("{}: {}", self.headline(), self.reason())
    }

    /// The summary up to its colon.
    pub(crate) fn headline(&self) -> &'static str {
        match self.verdict() {
            Verdict::Ambiguous => "Ambiguous",
            Verdict::DoesNotPreserve => "Does not preserve normality",
            Verdict::Preserves if self.is_vacuous() => "Preserves normality vacuously",
            Verdict::Preserves => "Preserves normality",
        }
    }

    /// The summary after its colon.
    pub(crate) fn reason(&self) -> String {
        let machine = self.transducer();
        if let Some(ambiguity) = self.ambiguity() {
            let prefix = if ambiguity.prefix.is_empty() {
                String::new()
            } else {
                short_word(machine.input(), &ambiguity.prefix)
            };
            return format!(
                "the input {prefix}({})^ω has two accepting runs",
                short_word(machine.input(), &ambiguity.cycle)
            );
        }
        if self.is_vacuous() {
            return self.what_is_missing();
        }
        let relevant = self.outcome.as_ref().map_or(0, |found| found.relevant);
        let (reason, place) = match self.culprit() {
            Some(culprit) if relevant > 1 => (
                culprit.reason(),
                format!(" in component {}", culprit.name(3)),
            ),
            Some(culprit) => (culprit.reason(), String::new()),
            None => (uniform_reason(machine.output()), String::new()),
        };
        match (self.source.is_uniform(), place.is_empty()) {
            (true, _) => reason + &place,
            (false, true) => format!("{reason}, for almost every input"),
            (false, false) => format!("{reason}, for almost every input whose run ends{place}"),
        }
    }

    /// The machine's classes, and the theorem that applies: a line to show beside the verdict.
    /// `None` when nothing is accepted.
    pub(crate) fn class_sentence(&self) -> Option<String> {
        self.trim
            .is_useful
            .contains(&true)
            .then(|| match self.class.theorem {
                Some(theorem) => format!(
                    "{}; {}: {}",
                    self.class.describe(),
                    theorem.name(),
                    theorem.statement()
                ),
                None => self.class.describe(),
            })
    }

    fn what_is_missing(&self) -> String {
        let machine = self.transducer();
        let missing = if machine.transitions().is_empty() {
            "there is no transition"
        } else if machine.initial_states().next().is_none() {
            "there is no initial state"
        } else if !machine.accepting.contains(&true) {
            "there is no accepting state"
        } else if !self.trim.is_useful.contains(&true) {
            "no initial state reaches a cycle through an accepting state"
        } else if self.source.is_uniform() {
            return "no component has radius 1 and an accepting state, so no normal input is accepted".into();
        } else {
            return "no component has radius 1 and an accepting state, so almost every input is rejected".into();
        };
        format!("{missing}, so nothing is accepted")
    }
}

fn uniform_reason(output: &Alphabet) -> String {
    match output.len() {
        1 => "the output is infinite, and there is only one symbol".into(),
        symbols => format!("every block of length k has frequency 1/{symbols}^k"),
    }
}

impl Component<'_> {
    /// `{1, 2, 3}`, or `{1, 2, … 98 more}` past so many states.
    pub(crate) fn name(self, most: usize) -> String {
        let total = self.states().len();
        let mut names: Vec<String> = self
            .states()
            .take(if total > most + 1 { most } else { total })
            .map(String::from)
            .collect();
        if names.len() < total {
            names.push(format!("… {} more", thousands(total - names.len())));
        }
        format!("{{{}}}", names.join(", "))
    }

    /// Why it does not count, or what it does to normality, as a lower-case clause.
    pub(crate) fn reason(self) -> String {
        match (self.verdict(), self.witness()) {
            (_, Some(witness)) => describe(witness, self.output()),
            (ComponentVerdict::FiniteOutput, _) => {
                "the output is finite, since no transition that recurs writes anything".into()
            }
            (ComponentVerdict::Irrelevant, _) if self.radius().is_one() => {
                "it has no accepting state".into()
            }
            (ComponentVerdict::Irrelevant, _) if self.part.leaving(0).next().is_none() => {
                "it has no cycle, so runs only pass through".into()
            }
            (ComponentVerdict::Irrelevant, _) => {
                "its radius is below 1, so almost every input leaves it".into()
            }
            _ => uniform_reason(self.output()),
        }
    }
}
