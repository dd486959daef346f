//! AT&T text: numbered states, one start, and one output symbol on each arc.

use super::{Export, put};
use crate::explain::vacuity::UnusedSymbols;
use crate::formats::import::{EMPTY, is_reserved, numbers_first};
use crate::machine::{Alphabet, State, Symbol, Transducer, Transition};
use crate::support::error::{Error, Result};
use crate::support::text::{count, quoted};

/// For foma and HFST, whose empty word is `@0@`.
pub(crate) fn write(machine: &Transducer) -> Result<Export> {
    let mut writer = Writer::new(machine, EMPTY)?;
    writer.body();
    // These tools have no line for a state that is neither final nor on an arc.
    let lost = writer.lone_states().count();
    if lost > 0 {
        let lost = count(lost, "state");
        writer.notices.push(format!(
            "{lost} left out, with no transition and not accepting"
        ));
    }
    if !writer.has_empty_label || !labels_give_alphabets(machine) {
        writer.list_alphabets();
    }
    Ok(writer.finish(Vec::new()))
}

/// For OpenFst, with the two symbol tables that `fstcompile` needs.
pub(crate) fn write_openfst(machine: &Transducer) -> Result<Export> {
    let mut empty = String::from("<eps>");
    while [machine.input(), machine.output()]
        .iter()
        .any(|side| side.find(&empty).is_some())
    {
        empty.push('\'');
    }
    let mut writer = Writer::new(machine, &empty)?;
    writer.body();
    for state in writer.lone_states().collect::<Vec<_>>() {
        put!(writer.text, "{}\tInfinity", writer.numbers[state.index()]);
    }
    let table = |alphabet: &Alphabet, first: usize| {
        let symbols = alphabet.names().zip(first..);
        let entries = [(empty.as_str(), 0)].into_iter().chain(symbols);
        entries
            .map(|(name, number)| format!("{name}\t{number}\n"))
            .collect()
    };
    // Two equal tables may pass for one that both sides share, of which only the symbols read are inputs.
    let (input, output) = (machine.input(), machine.output());
    let seems_shared = input == output && !UnusedSymbols::of(machine).never_read.is_empty();
    let first_output = 1 + if seems_shared { input.len() } else { 0 };
    Ok(writer.finish(vec![
        ("isyms", table(input, 1)),
        ("osyms", table(output, first_output)),
    ]))
}

/// Whether a reader that sorts the symbols of the labels arrives at the declared alphabets.
fn labels_give_alphabets(machine: &Transducer) -> bool {
    let unused = UnusedSymbols::of(machine);
    let is_sorted = |side: &Alphabet| {
        side.names()
            .is_sorted_by(|a, b| numbers_first(a, b).is_le())
    };
    unused.never_read.is_empty()
        && unused.never_written.is_empty()
        && is_sorted(machine.input())
        && is_sorted(machine.output())
}

struct Writer<'a> {
    machine: &'a Transducer,
    empty: &'a str,
    /// The state that gets number 0, unless a new one must lead to the initial states.
    start: Option<State>,
    numbers: Vec<usize>,
    next_number: usize,
    has_empty_label: bool,
    text: String,
    notices: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(machine: &'a Transducer, empty: &'a str) -> Result<Self> {
        let mut symbols = machine.input().names().chain(machine.output().names());
        if let Some(symbol) = symbols.find(|name| is_reserved(name) || name.contains('\0')) {
            return Err(Error::Invalid(format!(
                "AT&T text has no way to spell the symbol {}; rename it, or write daut or DOT",
                quoted(symbol)
            )));
        }
        let start = match machine.initial_states().collect::<Vec<_>>()[..] {
            [] => {
                let cause = "AT&T text needs an initial state; mark one, or write daut or DOT";
                return Err(Error::Invalid(cause.into()));
            }
            // OpenFst's start is the state of the first line, so it must have an arc.
            [only] => Some(only).filter(|_| machine.transitions().iter().any(|t| t.from == only)),
            _ => None,
        };
        let number = |state: State| match start {
            Some(start) if state == start => 0,
            Some(start) if state > start => state.index(),
            _ => state.index() + 1,
        };
        let numbers: Vec<usize> = machine.states().map(number).collect();
        let mut notices = Vec::new();
        if let Some(state) = machine
            .states()
            .find(|&q| machine.name(q) != number(q).to_string())
        {
            notices.push(format!(
                "AT&T text has no names for states, so they are numbered in order from the start: {} is {}",
                quoted(machine.name(state)),
                number(state)
            ));
        }
        Ok(Self {
            machine,
            empty,
            start,
            next_number: numbers.len() + usize::from(start.is_none()),
            numbers,
            has_empty_label: false,
            text: String::new(),
            notices,
        })
    }

    fn arc(&mut self, from: usize, to: usize, read: Option<Symbol>, write: Option<Symbol>) {
        self.has_empty_label |= read.is_none() || write.is_none();
        let read = read.map_or(self.empty, |symbol| self.machine.input().name(symbol));
        let write = write.map_or(self.empty, |symbol| self.machine.output().name(symbol));
        put!(self.text, "{from}\t{to}\t{read}\t{write}");
    }

    fn new_state(&mut self) -> usize {
        self.next_number += 1;
        self.next_number - 1
    }

    fn body(&mut self) {
        let machine = self.machine;
        if self.start.is_none() {
            for state in machine.initial_states() {
                self.arc(0, self.numbers[state.index()], None, None);
            }
            self.notices
                .push("a new state 0 leads to the initial states by empty arcs".into());
        }
        let transitions = machine.transitions();
        let first = transitions
            .iter()
            .position(|t| Some(t.from) == self.start)
            .unwrap_or(0);
        let (before, after) = transitions.split_at(first);
        for transition in after
            .iter()
            .take(1)
            .chain(before)
            .chain(after.iter().skip(1))
        {
            self.transition(transition);
        }
        for state in machine
            .states()
            .filter(|&state| machine.is_accepting(state))
        {
            put!(self.text, "{}", self.numbers[state.index()]);
        }
    }

    /// A longer word goes on through new states, by arcs that read nothing.
    fn transition(&mut self, transition: &Transition) {
        let (mut from, mut read) = (self.numbers[transition.from.index()], Some(transition.read));
        let (last, others) = transition.write().split_last().unzip();
        for &symbol in others.unwrap_or_default() {
            let to = self.new_state();
            self.arc(from, to, read.take(), Some(symbol));
            from = to;
        }
        self.arc(
            from,
            self.numbers[transition.to.index()],
            read,
            last.copied(),
        );
    }

    fn lone_states(&self) -> impl Iterator<Item = State> + use<> {
        let mut is_named = self.machine.accepting.clone();
        let ends = self
            .machine
            .transitions()
            .iter()
            .flat_map(|t| [t.from, t.to]);
        for state in ends.chain(self.machine.initial_states()) {
            is_named[state.index()] = true;
        }
        self.machine
            .states()
            .filter(move |state| !is_named[state.index()])
    }

    /// The alphabets decide the verdict, and the format has no place for them but arcs. These
    /// also put an `@0@` in the file, which shows a reader that `0` is a digit.
    fn list_alphabets(&mut self) {
        let (from, to) = (self.new_state(), self.new_state());
        self.arc(from, to, None, None);
        for symbol in self.machine.input().symbols() {
            self.arc(from, to, Some(symbol), None);
        }
        for symbol in self.machine.output().symbols() {
            self.arc(from, to, None, Some(symbol));
        }
        self.notices.push(format!(
            "the alphabets are listed on the arcs of state {from}, which no run reaches"
        ));
    }

    fn finish(self, companions: Vec<(&'static str, String)>) -> Export {
        Export {
            text: self.text,
            companions,
            notices: self.notices,
        }
    }
}
