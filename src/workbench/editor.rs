//! The editor's three lists, the selection in each, and the filter.

use foldhash::HashMap;

use super::cursor::{Cursor, Motion};
use super::document::edit::Side;
use super::view::neighbour;
use crate::machine::{State, Symbol, Transducer, Transition};
use crate::support::text::nfc;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum List {
    #[default]
    Transitions,
    States,
    Symbols,
}

impl List {
    pub const ALL: [Self; 3] = [Self::Transitions, Self::States, Self::Symbols];

    pub fn name(self) -> &'static str {
        match self {
            Self::Transitions => "transitions",
            Self::States => "states",
            Self::Symbols => "symbols",
        }
    }

    pub fn len(self, machine: &Transducer) -> usize {
        match self {
            Self::Transitions => machine.transitions().len(),
            Self::States => machine.states().len(),
            Self::Symbols => machine.input().len() + machine.output().len(),
        }
    }

    /// The input symbols come before the output symbols.
    pub fn item(self, machine: &Transducer, place: usize) -> Item {
        match (self, place.checked_sub(machine.input().len())) {
            (Self::Transitions, _) => Item::Transition(place),
            (Self::States, _) => Item::State(State(place as u32)),
            (Self::Symbols, None) => Item::Symbol(Side::Input, Symbol(place as u32)),
            (Self::Symbols, Some(place)) => Item::Symbol(Side::Output, Symbol(place as u32)),
        }
    }
}

/// A line of the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Item {
    Transition(usize),
    State(State),
    Symbol(Side, Symbol),
}

/// What a transition reads and writes, as text.
pub(crate) fn label<'a>(machine: &'a Transducer, transition: &Transition) -> (&'a str, String) {
    // No screen shows more of one word.
    const MOST_SYMBOLS: usize = 4096;
    let word = transition.write();
    let mut write = machine.output().show(&word[..word.len().min(MOST_SYMBOLS)]);
    if word.len() > MOST_SYMBOLS {
        write.push('…');
    }
    (machine.input().name(transition.read), write)
}

#[derive(Default)]
pub(crate) struct Editor {
    pub list: List,
    /// Over the rows that pass the filter.
    cursors: [Cursor; 3],
    filter: String,
    /// The places that pass the filter, in order, when there is one.
    matches: Option<Vec<usize>>,
}

impl Editor {
    pub fn cursor(&self) -> &Cursor {
        &self.cursors[self.list as usize]
    }

    pub fn filter(&self) -> &str {
        &self.filter
    }

    pub fn row_count(&self, machine: &Transducer) -> usize {
        (self.matches.as_ref()).map_or(self.list.len(machine), Vec::len)
    }

    /// The place in the whole list of a row on the screen.
    pub fn place(&self, row: usize) -> usize {
        self.matches.as_ref().map_or(row, |matches| matches[row])
    }

    /// The row on the screen of a place in the whole list, or of the next one that is shown.
    pub fn row(&self, place: usize) -> usize {
        let before = |matches: &Vec<usize>| matches.partition_point(|&other| other < place);
        self.matches.as_ref().map_or(place, before)
    }

    pub fn selected(&self, machine: &Transducer) -> Option<usize> {
        let rows = self.row_count(machine);
        (rows > 0).then(|| self.place(self.cursor().within(rows)))
    }

    pub fn item(&self, machine: &Transducer) -> Option<Item> {
        Some(self.list.item(machine, self.selected(machine)?))
    }

    pub fn transition(&self, machine: &Transducer) -> Option<usize> {
        (self.selected(machine)).filter(|_| self.list == List::Transitions)
    }

    /// The selected state, or the one that the selected transition leaves.
    pub fn state(&self, machine: &Transducer) -> Option<State> {
        match self.item(machine)? {
            Item::Transition(place) => Some(machine.transitions()[place].from),
            Item::State(state) => Some(state),
            Item::Symbol(..) => None,
        }
    }

    pub fn go(&mut self, motion: Motion, machine: &Transducer) {
        if motion.is_sideways() {
            self.set_filter("", machine);
            self.list = match motion {
                Motion::Leftmost => List::Transitions,
                Motion::Rightmost => List::Symbols,
                Motion::Left | Motion::PageLeft => neighbour(&List::ALL, self.list, false),
                _ => neighbour(&List::ALL, self.list, true),
            };
        } else {
            let rows = self.row_count(machine);
            self.cursors[self.list as usize].go(motion, rows);
        }
    }

    /// Selects a place, dropping the filter if that hides it.
    pub fn reveal(&mut self, list: List, place: usize) {
        let shows_it = |matches: &Vec<usize>| matches.binary_search(&place).is_ok();
        if list != self.list || !self.matches.as_ref().is_some_and(shows_it) {
            (self.filter, self.matches) = (String::new(), None);
        }
        self.list = list;
        let row = self.row(place);
        self.cursors[list as usize].set(row);
    }

    /// The selection stays on its line, or goes to the next one that passes.
    pub fn set_filter(&mut self, text: &str, machine: &Transducer) {
        let place = self.selected(machine).unwrap_or(0);
        self.filter = nfc(text.trim()).into();
        self.refilter(machine);
        let row = self.row(place);
        self.cursors[self.list as usize].set(row);
    }

    /// To be called after each change of the machine.
    pub fn refilter(&mut self, machine: &Transducer) {
        let text = self.filter.as_str();
        let places = 0..self.list.len(machine);
        let passes = |&place: &usize| match self.list.item(machine, place) {
            Item::State(state) => machine.name(state).contains(text),
            Item::Symbol(side, symbol) => side.of(machine).name(symbol).contains(text),
            Item::Transition(_) => true,
        };
        self.matches = (!text.is_empty()).then(|| match self.list {
            List::Transitions => matching_transitions(machine, text),
            _ => places.filter(passes).collect(),
        });
    }
}

/// `1 -> 2 0|1` with any part left out, or else words that each match an end or the label.
fn matching_transitions(machine: &Transducer, text: &str) -> Vec<usize> {
    let containing = |part: &str| -> Vec<bool> {
        (machine.states().map(|s| machine.name(s).contains(part))).collect()
    };
    let named = |name: &str| match machine.find_state(name) {
        Some(state) if !name.is_empty() => machine.states().map(|s| s == state).collect(),
        _ => containing(name),
    };
    let transitions = machine.transitions();
    let mut places: Vec<usize> = (0..transitions.len()).collect();
    let mut words: Vec<&str> = text.split_whitespace().collect();
    if let Some((from, rest)) = text.split_once("->") {
        words = rest.split_whitespace().collect();
        let has_target = words.first().is_some_and(|word| !word.contains('|'));
        let to = named(if has_target { words.remove(0) } else { "" });
        let from = named(from.trim());
        places.retain(|&at| from[transitions[at].from.index()] && to[transitions[at].to.index()]);
    }
    for word in words {
        let ends = containing(word);
        let is_name = ends.contains(&true);
        let mut labels = HashMap::default();
        places.retain(|&at| {
            let t = &transitions[at];
            if is_name {
                return ends[t.from.index()] || ends[t.to.index()];
            }
            *labels.entry((t.read, t.write())).or_insert_with(|| {
                let (read, write) = label(machine, t);
                format!("{read}|{write}").contains(word)
            })
        });
    }
    places
}
