//! Walnut's transitions: `inputs -> targets`, and in a transducer `/ output`.

use std::collections::BTreeMap;

use super::header::{Tracks, tuples};
use super::syntax::{elements, integer};
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::too_many;
use crate::machine::State;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::support::sort::Arrange;
use crate::support::text::{count, quoted};

/// Where a file has its outputs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// On the transitions.
    Transducer,
    /// On the states.
    WordAutomaton,
    /// The same file, as the set of the words whose output is not 0.
    Acceptor,
}

struct Rule<'a> {
    line: &'a str,
    to: State,
    /// `None` in an acceptor, which writes what it reads.
    output: Option<i64>,
}

/// The transitions of one state, held back because a later line may replace an earlier one.
pub(super) struct Rules<'a> {
    kind: Kind,
    tracks: Tracks,
    /// The output of each state, if states have them.
    outputs: &'a [i64],
    by_input: BTreeMap<String, Vec<Rule<'a>>>,
    expanded: usize,
    replaced: usize,
}

impl<'a> Rules<'a> {
    pub fn new(kind: Kind, tracks: Tracks, outputs: &'a [i64]) -> Self {
        Self {
            kind,
            tracks,
            outputs,
            by_input: BTreeMap::new(),
            expanded: 0,
            replaced: 0,
        }
    }

    pub fn add(&mut self, draft: &mut Draft<'_>, line: &'a str) -> Read {
        let (inputs, rest) = line.split_once("->").unwrap_or_default();
        let (targets, written) = match (rest.split_once('/'), self.kind) {
            (Some((targets, output)), Kind::Transducer) => {
                let fault = || draft.fault(output, "expected one integer to write");
                (targets, Some(integer(output).ok_or_else(fault)?))
            }
            (None, Kind::Transducer) => {
                return Err(draft.fault(line, "this transition has no `/ output`"));
            }
            (Some(_), _) => {
                let cause = "the states have outputs, so a transition has none; in a transducer, leave each state alone on its line";
                return Err(draft.fault(line, cause));
            }
            (None, _) => (rest, None),
        };
        let mut targets = declared(draft, targets)?;
        if self.kind == Kind::Transducer && targets.len() > 1 {
            draft.note("a transition with several targets enters only the first, as in Walnut");
            targets.truncate(1);
        }
        for input in self.inputs(draft, line, inputs)? {
            self.expanded += targets.len();
            if self.expanded > MAX_TRANSITIONS {
                return Err(draft.fault(line, too_many("transitions", MAX_TRANSITIONS)));
            }
            let rules = self.by_input.entry(input).or_default();
            if self.kind == Kind::Transducer {
                self.replaced += rules.drain(..).count();
            }
            for &to in &targets {
                let output = match self.kind {
                    Kind::WordAutomaton if rules.first().is_some_and(|rule| rule.to != to) => {
                        let cause = "an input leads to two states, so it has no one output; have Walnut determinize the automaton, or say --acceptor";
                        return Err(draft.fault(line, cause));
                    }
                    Kind::WordAutomaton => Some(self.outputs[to.index()]),
                    Kind::Transducer | Kind::Acceptor => written,
                };
                rules.push(Rule { line, to, output });
            }
        }
        Ok(())
    }

    /// The symbols that a digit or a star for each track stands for.
    fn inputs(&self, draft: &Draft<'_>, line: &str, inputs: &str) -> Read<Vec<String>> {
        if elements(inputs).count() != self.tracks.len() {
            let tracks = count(self.tracks.len(), "track");
            return Err(draft.fault(
                line,
                format!("expected a digit or `*` for each of {tracks}"),
            ));
        }
        let mut choices = Vec::new();
        for (input, digits) in elements(inputs).zip(&self.tracks) {
            let digit = integer(input);
            choices.push(
                match digits.iter().position(|&known| Some(known) == digit) {
                    Some(place) => &digits[place..=place],
                    None if input == "*" => &digits[..],
                    None => {
                        let cause = format!("{} is not a digit of its track", quoted(input));
                        return Err(draft.fault(line, cause));
                    }
                },
            );
        }
        Ok(tuples(choices.into_iter()))
    }

    /// Adds the transitions so far, which leave `from`, in the order of their lines.
    pub fn flush(&mut self, draft: &mut Draft<'_>, from: State) -> Read {
        let by_input = std::mem::take(&mut self.by_input);
        let rules = by_input
            .iter()
            .flat_map(|(input, rules)| rules.iter().map(move |rule| (input, rule)));
        let mut rules: Vec<_> = rules.collect();
        rules.arrange_by_key(|(_, rule)| rule.line.as_ptr());
        for (input, rule) in rules {
            let output = rule.output.map(|output| output.to_string());
            draft.arc(
                rule.line,
                (from, rule.to),
                input,
                output.as_ref().unwrap_or(input),
            )?;
        }
        Ok(())
    }

    pub fn finish(self, draft: &mut Draft<'_>) {
        if self.replaced > 0 {
            let replaced = count(self.replaced, "transition");
            draft.note(format!(
                "{replaced} replaced by a later line for the same input, as in Walnut"
            ));
        }
    }
}

/// The states that a transition names as its targets: one at least.
fn declared(draft: &Draft<'_>, targets: &str) -> Read<Vec<State>> {
    if targets.trim().is_empty() {
        return Err(draft.fault(targets, "expected the state that this transition enters"));
    }
    let state = |target: &str| {
        let number = target.parse::<u64>().ok();
        let state = number.and_then(|number| draft.machine().find_state(&number.to_string()));
        state.ok_or_else(|| {
            draft.fault(
                target,
                format!("state {} is never declared", quoted(target)),
            )
        })
    };
    targets
        .split_whitespace()
        .take(MAX_TRANSITIONS + 1)
        .map(state)
        .collect()
}
