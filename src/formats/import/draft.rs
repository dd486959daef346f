//! A machine as a file gives it: an arc may read any word, and the alphabets may be unsaid.

use super::Import;
use super::fold::{Silent, fold};
use super::limits::{MAX_ARCS, MAX_LABEL_BYTES, MAX_SYMBOLS, too_many, too_many_symbols};
use super::states::{Splitter, add_helper_state};
use super::tape::{Tape, is_long};
use crate::formats::diagnostic::{ReadError, offset_in};
use crate::formats::{Format, ImportOptions};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{State, Transducer, Transition};
use crate::support::text::{count, quoted};

pub(super) type Read<T = ()> = Result<T, ReadError>;

#[derive(Debug)]
struct Arc {
    from: State,
    to: State,
    /// Where the file has it.
    at: u32,
    /// Its tokens in the pool: the input's start where the previous arc's end.
    read_end: u32,
    write_end: u32,
}

#[derive(Debug)]
pub(super) struct Draft<'a> {
    pub text: &'a str,
    pub name: String,
    pub input: Tape,
    pub output: Tape,
    /// Whether the states are numbers, to be put in their order.
    pub sorts_states: bool,
    /// Only the states, until the draft is finished.
    machine: Transducer,
    arcs: Vec<Arc>,
    reading_arcs: usize,
    /// Those that the file does not have, and that need no notice.
    own_arcs: usize,
    pool: Vec<u32>,
    label_bytes: usize,
    notices: Vec<String>,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str, options: &ImportOptions) -> Read<Self> {
        let tape = |side, given: &Option<Vec<_>>| Tape::new(side, given.as_deref());
        Ok(Self {
            text,
            name: String::new(),
            input: tape("input", &options.input_alphabet).map_err(ReadError::new)?,
            output: tape("output", &options.output_alphabet).map_err(ReadError::new)?,
            sorts_states: false,
            machine: Transducer::default(),
            arcs: Vec::new(),
            reading_arcs: 0,
            own_arcs: 0,
            pool: Vec::new(),
            label_bytes: 0,
            notices: Vec::new(),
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

    pub fn set_accepting(&mut self, state: State) {
        self.machine.accepting[state.index()] = true;
    }

    /// For a file that has no way to say where runs start, or does not use it.
    pub fn start_at_first_state_unless_marked(&mut self) {
        if let Some(first) = self.machine.states().next()
            && !self.machine.initial.contains(&true)
        {
            self.set_initial(first);
            let name = quoted(self.machine.name(first));
            self.note(format!(
                "no state is marked initial, so the first, {name}, is"
            ));
        }
    }

    /// A Moore machine writes the output of its initial state first, from a state before it.
    pub fn add_moore_starts(&mut self, output: impl Fn(State) -> String) -> Read {
        self.note("a Moore machine: each transition writes the output of the state that it enters");
        for start in self.machine.initial_states().collect::<Vec<_>>() {
            let first = output(start);
            if !first.is_empty() {
                let before = self.new_state(start);
                self.machine.initial.swap(start.index(), before.index());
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
            self.note(format!(
                "{finals} taken as Büchi accepting: a run must meet one infinitely often"
            ));
        } else if all_by_default {
            self.machine.accepting.fill(true);
            self.note("the file marks no final states, so all states are accepting");
        } else {
            self.note("no state is final, so no input is accepted");
        }
    }

    /// Adds an arc found at `part`. Spaces separate the tokens of `read` and of `write`.
    pub fn arc(&mut self, part: &str, ends: (State, State), read: &str, write: &str) -> Read {
        self.label_bytes += read.len() + write.len();
        if read.len() + write.len() > MAX_SYMBOLS || self.label_bytes > MAX_LABEL_BYTES {
            return Err(self.fault(part, too_many_symbols()));
        }
        let start = self.pool.len();
        let read_end = add_tokens(&mut self.pool, &mut self.input, read);
        let write_end = add_tokens(&mut self.pool, &mut self.output, write);
        self.reading_arcs += usize::from(read_end > start);
        if self.reading_arcs > MAX_TRANSITIONS {
            return Err(self.fault(part, too_many("transitions", MAX_TRANSITIONS)));
        } else if self.arcs.len() == MAX_ARCS {
            return Err(self.fault(part, too_many("arcs", MAX_ARCS)));
        } else if write_end > MAX_SYMBOLS
            || self.input.tokens.len().max(self.output.tokens.len()) > MAX_TRANSITIONS
        {
            return Err(self.fault(part, too_many_symbols()));
        }
        self.arcs.push(Arc {
            from: ends.0,
            to: ends.1,
            at: offset_in(self.text, part).unwrap_or(0) as u32,
            read_end: read_end as u32,
            write_end: write_end as u32,
        });
        Ok(())
    }

    /// The transducer, in which every transition reads exactly one symbol.
    pub fn finish(mut self, format: Format) -> Read<Import> {
        let mut notices = Vec::new();
        self.machine.input = self.input.alphabet(&mut notices).map_err(ReadError::new)?;
        self.machine.output = self.output.alphabet(&mut notices).map_err(ReadError::new)?;
        let silent = self.add_transitions()?;
        notices.append(&mut self.notices);
        let mut machine = self.machine;
        let told = notices.len();
        let mut kept = fold(self.text, &mut machine, &silent, &mut notices)?;
        if silent.len() == self.own_arcs {
            notices.truncate(told);
        }
        if self.sorts_states {
            kept.sort_by_cached_key(|&state| machine.name(state).parse::<u64>().map_err(drop));
        }
        machine.keep_states(&kept);
        if !machine.initial.contains(&true) {
            notices.push("no state is initial, so no input is accepted".into());
        }
        let states = count(machine.states().len(), "state");
        let transitions = count(machine.transitions.len(), "transition");
        let title = format.title();
        notices.insert(0, format!("read as {title}: {states}, {transitions}"));
        Ok(Import {
            transducer: machine,
            name: self.name,
            notices,
        })
    }

    /// Turns the arcs that read into transitions, and returns the others.
    fn add_transitions(&mut self) -> Read<Vec<Silent>> {
        let (arcs, pool) = (
            std::mem::take(&mut self.arcs),
            std::mem::take(&mut self.pool),
        );
        let (mut read, mut write) = (Vec::new(), Vec::new());
        let (mut silent, mut splitter) = (Vec::new(), Splitter::default());
        let (mut start, mut symbols) = (0, 0);
        splitter.all_accept = !self.machine.accepting.contains(&false);
        self.machine.transitions.reserve_exact(self.reading_arcs);
        for arc in arcs {
            let fault = |cause| ReadError::at(self.text, arc.at as usize, cause);
            let (middle, end) = (arc.read_end as usize, arc.write_end as usize);
            for (tape, alphabet, tokens, word) in [
                (&self.input, &self.machine.input, start..middle, &mut read),
                (&self.output, &self.machine.output, middle..end, &mut write),
            ] {
                word.clear();
                for &token in &pool[tokens] {
                    let resolved = tape.resolve(token, alphabet, word);
                    resolved.map_err(|error| fault(error.to_string()))?;
                }
            }
            (start, symbols) = (end, symbols + read.len() + write.len());
            if symbols > MAX_SYMBOLS {
                return Err(fault(too_many_symbols()));
            } else if self.machine.transitions.len() + read.len() > MAX_TRANSITIONS {
                return Err(fault(too_many("transitions", MAX_TRANSITIONS)));
            }
            let (from, to, write) = (arc.from, arc.to, write[..].into());
            match read.split_last() {
                None => silent.push(Silent {
                    from,
                    write,
                    to,
                    at: arc.at,
                }),
                Some((&read, prefix)) => {
                    let from = splitter.after(&mut self.machine, from, prefix);
                    self.machine.transitions.push(Transition {
                        from,
                        read,
                        write,
                        to,
                    });
                }
            }
        }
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

/// Appends the tokens of `label`, stopping once past a limit, and returns the pool's length.
fn add_tokens(pool: &mut Vec<u32>, tape: &mut Tape, label: &str) -> usize {
    let label = label.trim();
    for token in label.split_whitespace() {
        if pool.len() > MAX_SYMBOLS || tape.tokens.len() > MAX_TRANSITIONS {
            break;
        }
        tape.has_spaced_long_token |= is_long(token) && token.len() < label.len();
        pool.push(tape.tokens.intern(token));
    }
    pool.len()
}
