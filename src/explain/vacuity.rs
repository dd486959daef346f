//! Why a pass is vacuous, and which declared symbols a machine leaves unused.
//!
//! Both are nearly always slips, in a file or in an edit. Each costs a pass over the transitions at
//! most. Names are quoted as they are: whoever shows these sentences escapes them for its medium.

use foldhash::HashSet;

use super::slips;
use crate::analysis::{Analysis, Component};
use crate::machine::{Alphabet, State, Symbol, Transducer};
use crate::support::text::thousands;

/// How many symbols a sentence lists.
const LISTED: usize = 6;

/// Why a machine accepts no normal input, or almost none from its source. The first of these that
/// holds is given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Vacuity {
    /// There is no transition.
    NoTransition,
    /// There is no initial state.
    NoInitialState,
    /// There is no accepting state.
    NoAcceptingState,
    /// No initial state reaches a cycle through an accepting state.
    NoAcceptingCycle,
    /// No transition reads these input symbols.
    NeverRead(Vec<Symbol>),
    /// No accepting run goes on from a state with a letter, in a component that runs cannot leave.
    #[non_exhaustive]
    MissingLetter {
        /// The state.
        state: State,
        /// The letter.
        letter: Symbol,
        /// Where the letter leads, if anywhere: a state that reaches no accepting cycle.
        dead_end: Option<State>,
    },
    /// The letters that would lead to acceptance have probability 0 where they are needed.
    AvoidedBySource,
}

impl Vacuity {
    /// `None` unless the analysis [is vacuous](Analysis::is_vacuous).
    pub(super) fn of(analysis: &Analysis) -> Option<Self> {
        let machine = analysis.transducer();
        Some(if !analysis.is_vacuous() {
            return None;
        } else if machine.transitions().is_empty() {
            Self::NoTransition
        } else if machine.initial_states().next().is_none() {
            Self::NoInitialState
        } else if !machine.accepting.contains(&true) {
            Self::NoAcceptingState
        } else if !analysis.accepts_something() {
            Self::NoAcceptingCycle
        } else {
            unread_letters(analysis)
                .or_else(|| missing_letter(analysis))
                .unwrap_or(Self::AvoidedBySource)
        })
    }

    /// What is wrong with the machine that was analysed, as a lower-case clause.
    pub fn cause(&self, machine: &Transducer) -> String {
        match *self {
            Self::NoTransition => "there is no transition".into(),
            Self::NoInitialState => "there is no initial state".into(),
            Self::NoAcceptingState => "there is no accepting state".into(),
            Self::NoAcceptingCycle => {
                "no initial state reaches a cycle through an accepting state".into()
            }
            Self::NeverRead(ref symbols) => never_read(machine, symbols),
            Self::MissingLetter {
                state,
                letter,
                dead_end,
            } => {
                let (state, letter) = (machine.name(state), machine.input().name(letter));
                match dead_end.map(|end| machine.name(end)) {
                    None => format!("state {state} has no transition that reads {letter}"),
                    Some(end) => format!(
                        "state {state} reads {letter} into state {end}, which reaches no accepting cycle"
                    ),
                }
            }
            Self::AvoidedBySource => {
                "acceptance needs letters to which the source gives probability 0".into()
            }
        }
    }

    /// What to change, as a lower-case clause.
    pub fn remedy(&self, machine: &Transducer) -> String {
        let lacks_letter = matches!(self, Self::NeverRead(_) | Self::MissingLetter { .. });
        match lacks_letter.then(|| slips::stray_input(machine)).flatten() {
            Some(slip) => format!("{slip}; otherwise {}", self.remedy_as_typed(machine)),
            None => self.remedy_as_typed(machine),
        }
    }

    fn remedy_as_typed(&self, machine: &Transducer) -> String {
        match *self {
            Self::NoTransition => "add one for each state and input symbol".into(),
            Self::NoInitialState => "make a state initial".into(),
            Self::NoAcceptingState => "make a state on a cycle accepting".into(),
            Self::NoAcceptingCycle => {
                "an infinite run must meet accepting states again and again: lead back to one, or make a state on a cycle accepting".into()
            }
            Self::NeverRead(ref symbols) => {
                let them = if symbols.len() == 1 { "it" } else { "them" };
                format!("add transitions that read {them}, or take {them} out of the input alphabet")
            }
            Self::MissingLetter {
                state,
                letter,
                dead_end: None,
            } => format!(
                "add a transition from {} that reads {}",
                machine.name(state),
                machine.input().name(letter)
            ),
            Self::MissingLetter {
                dead_end: Some(end),
                ..
            } => format!(
                "lead from {} back to an accepting cycle, or put it on one",
                machine.name(end)
            ),
            Self::AvoidedBySource => {
                "use another source, or accept the inputs that this one gives".into()
            }
        }
    }

    /// The cause and what follows from it.
    pub(crate) fn reason(&self, analysis: &Analysis) -> String {
        let consequence = if !analysis.accepts_something() {
            "nothing is accepted"
        } else if analysis.source().is_uniform() {
            "no normal input is accepted"
        } else {
            "almost every input is rejected"
        };
        format!("{}, so {consequence}", self.cause(analysis.transducer()))
    }
}

/// A letter that the source never gives need not be read.
fn unread_letters(analysis: &Analysis) -> Option<Vacuity> {
    let (machine, source) = (analysis.transducer(), analysis.source());
    let mut letters = unread(machine);
    if !source.is_uniform()
        && let Ok(generator) = source.generator(machine.input())
    {
        let given = HashSet::from_iter(generator.moves().map(|(_, it)| it.letter));
        letters.retain(|letter| given.contains(letter));
    }
    (!letters.is_empty()).then_some(Vacuity::NeverRead(letters))
}

/// A component of the trim machine that no transition leaves has an accepting state. If each of its
/// states read every letter inside it, its radius would be 1 and it would count. So one lacks a
/// letter, unless it is the source that keeps runs out of the component.
fn missing_letter(analysis: &Analysis) -> Option<Vacuity> {
    let (machine, trim) = (analysis.transducer(), analysis.trim());
    // No transition leads to a component of a larger number.
    let depth = |component: &Component<'_>| {
        let state = component.original_states().next()?;
        Some(trim.components.of[state.index()])
    };
    let last = analysis.components().filter_map(|c| depth(&c)).min();
    let lacks_in = |component: Component<'_>| {
        let mut states = component.original_states().enumerate();
        states.find_map(|(index, state)| {
            let is_lacking = |&letter: &Symbol| trim.reading(machine, state, letter).is_empty();
            let letters = component.missing_letters(index);
            Some((state, letters.into_iter().find(is_lacking)?))
        })
    };
    let mut components = analysis.components().filter(|c| depth(c) == last);
    let (state, letter) = components.find_map(lacks_in)?;
    let mut transitions = machine.transitions().iter();
    let wasted = transitions.find(|t| (t.from, t.read) == (state, letter));
    Some(Vacuity::MissingLetter {
        state,
        letter,
        dead_end: wasted.map(|transition| transition.to),
    })
}

/// The symbols of a machine's alphabets that none of its transitions has. One that is never read
/// makes a pass vacuous, and one that is never written makes every output fail.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnusedSymbols {
    /// The input symbols, in order.
    pub never_read: Vec<Symbol>,
    /// The output symbols, in order.
    pub never_written: Vec<Symbol>,
}

impl UnusedSymbols {
    /// Those of any machine, even a half-built one.
    pub fn of(machine: &Transducer) -> Self {
        let written = machine.transitions().iter().flat_map(|t| t.write());
        Self {
            never_read: unread(machine),
            never_written: absent(machine.output(), written.copied()),
        }
    }

    /// Whether a block is one symbol, which is never written.
    pub(crate) fn has_block(&self, block: &[Symbol]) -> bool {
        matches!(block, [symbol] if self.never_written.binary_search(symbol).is_ok())
    }
}

/// What to say under the summary, as lower-case clauses: the way out of a vacuous pass, and the
/// unused symbols that the summary does not name.
pub(crate) fn remarks(analysis: &Analysis) -> Vec<String> {
    let machine = analysis.transducer();
    let (vacuity, unused) = (Vacuity::of(analysis), UnusedSymbols::of(machine));
    let mut remarks = Vec::from_iter(vacuity.iter().map(|vacuity| vacuity.remedy(machine)));
    if vacuity == Some(Vacuity::NoTransition) {
        return remarks;
    }
    if !unused.never_read.is_empty() && !matches!(vacuity, Some(Vacuity::NeverRead(_))) {
        remarks.push(never_read(machine, &unused.never_read));
    }
    if analysis.culprit().is_some() {
        remarks.extend(slips::stray_output(machine));
    }
    if !unused.never_written.is_empty() {
        let symbols = subject("output", machine.output(), &unused.never_written);
        let remark = match analysis.culprit().and_then(|culprit| culprit.bias()) {
            None => format!("{symbols} never written"),
            Some(witness) => {
                let role = match unused.has_block(&witness.block) {
                    true => "the witness never occurs: ",
                    false => "",
                };
                format!(
                    "{role}{symbols} never written; if that is meant, shrink the output alphabet"
                )
            }
        };
        remarks.push(remark);
    }
    remarks
}

fn unread(machine: &Transducer) -> Vec<Symbol> {
    let letters = machine.transitions().iter().map(|t| t.read);
    absent(machine.input(), letters)
}

/// The symbols that are not among `used`, which is read only as far as need be.
fn absent(alphabet: &Alphabet, used: impl Iterator<Item = Symbol>) -> Vec<Symbol> {
    let (mut is_used, mut left) = (vec![false; alphabet.len()], alphabet.len());
    for symbol in used {
        left -= usize::from(!std::mem::replace(&mut is_used[symbol.index()], true));
        if left == 0 {
            break;
        }
    }
    let symbols = alphabet.symbols();
    symbols.filter(|symbol| !is_used[symbol.index()]).collect()
}

fn never_read(machine: &Transducer, symbols: &[Symbol]) -> String {
    format!("{} never read", subject("input", machine.input(), symbols))
}

/// `input symbol a is`, or `input symbols a, b and 7 more are`.
fn subject(side: &str, alphabet: &Alphabet, symbols: &[Symbol]) -> String {
    let names = symbols.iter().take(LISTED).map(|&s| alphabet.name(s));
    let names = names.collect::<Vec<_>>().join(", ");
    match symbols.len() {
        1 => format!("{side} symbol {names} is"),
        ..=LISTED => format!("{side} symbols {names} are"),
        all => format!(
            "{side} symbols {names} and {} more are",
            thousands(all - LISTED)
        ),
    }
}
