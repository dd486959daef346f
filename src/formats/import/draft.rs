//! A machine as a file gives it: an arc may read any word, and the alphabets may be unsaid.

use super::arcs::Arcs;
use super::finals::unjoin;
use super::fold::{Silent, fold};
use super::imported::Imported;
use super::limits::{MAX_ARCS, too_many};
use super::states::{Splitter, add_helper_state};
use super::tape::Tape;
use crate::formats::columns::Columns;
use crate::formats::diagnostic::{Read, ReadError, offset_in};
use crate::formats::{Dialect, Flag, Format, ImportOptions};
use crate::machine::{State, Transducer};
use crate::support::sort::Arrange;
use crate::support::text::{count, nearest, quoted};

#[derive(Debug)]
pub(super) struct Draft<'a> {
    pub text: &'a str,
    pub options: &'a ImportOptions,
    pub name: String,
    pub dialect: Option<Dialect>,
    /// A code table's.
    pub columns: Option<Columns>,
    pub input: Tape,
    pub output: Tape,
    /// Whether the states are numbers, to be put in their order.
    pub sorts_states: bool,
    /// The file's tool, when it takes a typed `λ` or `ε` for a symbol.
    pub literal_tool: Option<&'static str>,
    /// Only the states, until the draft is finished.
    machine: Transducer,
    arcs: Arcs,
    /// Those that the file does not have, and that need no notice.
    own_arcs: usize,
    /// The options that have had their say.
    heeded: Vec<Flag>,
    notices: Vec<String>,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str, options: &'a ImportOptions) -> Read<Self> {
        let tape = |side, given: &Option<Vec<_>>| Tape::new(side, given.as_deref());
        Ok(Self {
            text,
            options,
            name: String::new(),
            dialect: None,
            columns: None,
            literal_tool: None,
            heeded: vec![Flag::Alphabets],
            input: tape("input", &options.input_alphabet).map_err(ReadError::new)?,
            output: tape("output", &options.output_alphabet).map_err(ReadError::new)?,
            sorts_states: false,
            machine: Transducer::default(),
            arcs: Arcs::default(),
            own_arcs: 0,
            notices: Vec::new(),
        })
    }

    /// A draft with the same alphabets and nothing else, on which to try another reading.
    pub fn scratch(&self) -> Read<Self> {
        Ok(Self {
            input: self.input.clone(),
            output: self.output.clone(),
            ..Self::new(self.text, self.options)?
        })
    }

    /// An error at `part`, a slice of the file.
    pub fn fault(&self, part: &str, cause: impl ToString) -> ReadError {
        ReadError::on(self.text, part, cause)
    }

    /// Says something once, however often it is asked to.
    pub fn note(&mut self, notice: impl AsRef<str>) {
        if !self.notices.iter().any(|known| known == notice.as_ref()) {
            self.notices.push(notice.as_ref().into());
        }
    }

    /// Records that an option bears on this file. The others are reported as idle.
    pub fn heed(&mut self, flag: Flag) {
        if !self.heeded.contains(&flag) {
            self.heeded.push(flag);
        }
    }

    /// Whether the machine is said to have no outputs, for a file that may be read either way.
    pub fn is_said_to_be_acceptor(&mut self) -> bool {
        self.heed(Flag::Acceptor);
        self.options.acceptor
    }

    pub fn machine(&self) -> &Transducer {
        &self.machine
    }

    /// The state of this name. A new one is neither initial nor accepting.
    pub fn state(&mut self, name: &str) -> Read<State> {
        let known = self.machine.states().len();
        let state = self.machine.add_state(name);
        if state.index() == known {
            self.machine.accepting[known] = false;
        }
        match state.index() {
            MAX_ARCS => Err(ReadError::new(too_many("states", MAX_ARCS))),
            _ => Ok(state),
        }
    }

    /// A state that the file does not have, named after `kin`.
    pub fn new_state(&mut self, kin: State) -> State {
        add_helper_state(&mut self.machine, kin)
    }

    pub fn set_initial(&mut self, state: State) {
        self.machine.initial[state.index()] = true;
    }

    pub fn set_accepting(&mut self, state: State, accepting: bool) {
        self.machine.accepting[state.index()] = accepting;
    }

    /// Puts the initial state of the options in place of the file's, once every state is known.
    fn follow_given_start(&mut self) -> Read {
        let given = self.options.initial.as_deref();
        let Some(name) = given.filter(|_| !self.heeded.contains(&Flag::Initial)) else {
            return Ok(());
        };
        let state = self.machine.find_state(name).ok_or_else(|| {
            let nearest = nearest(name, self.machine.names.iter()).map(quoted);
            let hint = nearest.map(|known| format!("; the nearest is {known}"));
            let (name, hint) = (quoted(name), hint.unwrap_or_default());
            ReadError::new(format!("--initial: there is no state {name}{hint}"))
        })?;
        self.machine.initial.fill(false);
        self.set_initial(state);
        self.heed(Flag::Initial);
        Ok(())
    }

    /// For a file that has no way to say where runs start, or does not use it.
    pub fn start_at_first_state_unless_marked(&mut self) {
        if let Some(first) = self.machine.states().next()
            && !self.machine.initial.contains(&true)
            && self.options.initial.is_none()
        {
            self.set_initial(first);
            let name = quoted(self.machine.name(first));
            self.note(format!(
                "no state is marked initial, so the first, {name}, is (--initial names another)"
            ));
        }
    }

    /// A Moore machine writes the output of its initial state first, from a state before it.
    /// That state accepts when the initial one does, so acceptance must be settled by now.
    pub fn add_moore_starts(&mut self, output: impl Fn(State) -> String) -> Read {
        self.note("a Moore machine: each transition writes the output of the state that it enters");
        self.follow_given_start()?;
        for start in self.machine.initial_states().collect::<Vec<_>>() {
            let first = output(start);
            if !first.is_empty() {
                let before = self.new_state(start);
                self.machine.initial.swap(start.index(), before.index());
                self.set_accepting(before, self.machine.is_accepting(start));
                self.arc(self.text, (before, start), "", &first)?;
                self.own_arcs += 1;
                self.note("a new initial state writes the output of the old one first");
            }
        }
        Ok(())
    }

    /// Says what the file's final states mean here. With `all_by_default`, none means all.
    pub fn settle_acceptance(&mut self, all_by_default: bool) {
        let finals = self.machine.accepting.iter().filter(|&&is| is).count();
        if finals > 0 {
            let finals = count(finals, "final state");
            self.note(match self.options.finite_words {
                true => format!("the language is that of the words that lead to its {finals}"),
                false => format!(
                    "{finals} taken as Büchi accepting: a run must meet one infinitely often"
                ),
            });
        } else if all_by_default {
            self.machine.accepting.fill(true);
            self.note("the file marks no final states, so all states are accepting");
        } else {
            self.note("no state is final, so no input is accepted");
        }
    }

    /// Adds an arc found at `part`. Spaces separate the tokens of `read` and of `write`.
    pub fn arc(&mut self, part: &str, ends: (State, State), read: &str, write: &str) -> Read {
        let at = offset_in(self.text, part).unwrap_or(0);
        let pushed = self.arcs.push(
            at,
            ends,
            [(&mut self.input, read), (&mut self.output, write)],
        );
        pushed.map_err(|cause| self.fault(part, cause))
    }

    /// The transducer, in which every transition reads exactly one symbol.
    pub fn finish(mut self, format: Format) -> Read<Imported> {
        self.follow_given_start()?;
        let mut notices = Vec::new();
        self.machine.input = self.input.alphabet(&mut notices).map_err(ReadError::new)?;
        self.machine.output = self.output.alphabet(&mut notices).map_err(ReadError::new)?;
        self.note_typed_empty_words();
        let mut silent = self.add_transitions()?;
        let join = unjoin(&mut self.machine, &mut silent);
        if let Some(join) = join {
            let name = quoted(self.machine.name(join));
            self.note(format!("state {name} only joins the final states, so those before it are final in its place"));
        }
        notices.append(&mut self.notices);
        let mut machine = self.machine;
        let told = notices.len();
        let finite_words = self.options.finite_words;
        let mut kept = fold(self.text, &mut machine, &silent, finite_words, &mut notices)?;
        if silent.len() == self.own_arcs {
            notices.truncate(told);
        }
        kept.retain(|&state| Some(state) != join);
        if self.sorts_states {
            kept.arrange_by_key(|&state| machine.name(state).parse::<u64>().map_err(drop));
        }
        machine.keep_states(&kept);
        if !machine.initial.contains(&true) {
            notices.push("no state is initial, so no input is accepted".into());
        }
        notices.extend(self.options.idle_notices(&self.heeded));
        Ok(Imported {
            columns: self.columns,
            ..Imported::new(machine, self.name, format, notices).by_rules_of(self.dialect)
        })
    }

    fn note_typed_empty_words(&mut self) {
        let Some(tool) = self.literal_tool else {
            return;
        };
        let sides = [
            (&self.input, &self.machine.input),
            (&self.output, &self.machine.output),
        ];
        for (tape, alphabet) in sides {
            let (side, typed) = (tape.side, tape.typed_empty_words(alphabet));
            self.notices.extend(typed.map(|typed| format!(
                "`{typed}` in an {side} taken as the empty word, though {tool} takes it for a symbol; to keep it, list it in --{side}-alphabet"
            )));
        }
    }

    /// Turns the arcs that read into transitions, and returns the others.
    fn add_transitions(&mut self) -> Read<Vec<Silent>> {
        let mut splitter = Splitter {
            // A finite word that stops inside a label is not accepted.
            all_accept: !self.options.finite_words && !self.machine.accepting.contains(&false),
            ..Splitter::default()
        };
        let (arcs, tapes) = (std::mem::take(&mut self.arcs), [&self.input, &self.output]);
        let silent = arcs.add_to(&mut self.machine, tapes, &mut splitter, self.text)?;
        if splitter.labels > 0 {
            self.note(format!(
                "{} reading several symbols split, through {}",
                count(splitter.labels, "label"),
                count(splitter.next.len(), "new state")
            ));
        }
        Ok(silent)
    }
}
