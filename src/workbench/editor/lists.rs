//! The editor's three lists, the selection in each, and the filter.

use super::filter::matching_transitions;
use crate::machine::{State, Symbol, Transducer};
use crate::workbench::cursor::Motion;
use crate::workbench::document::edit::Side;
use crate::workbench::listing::Listing;
use crate::workbench::notice::Mistake;
use crate::workbench::view::neighbour;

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

#[derive(Default)]
pub(crate) struct Editor {
    pub list: List,
    /// Only the one that is shown has a filter.
    listings: [Listing; 3],
}

impl Editor {
    pub fn listing(&self) -> &Listing {
        &self.listings[self.list as usize]
    }

    fn listing_mut(&mut self) -> &mut Listing {
        &mut self.listings[self.list as usize]
    }

    pub fn row_count(&self, machine: &Transducer) -> usize {
        self.listing().row_count(self.list.len(machine))
    }

    pub fn selected(&self, machine: &Transducer) -> Option<usize> {
        self.listing().selected(self.list.len(machine))
    }

    pub fn item(&self, machine: &Transducer) -> Result<Item, Mistake> {
        let item = self.selected(machine).map(|it| self.list.item(machine, it));
        item.ok_or_else(|| Mistake::new("nothing is selected; a adds a transition"))
    }

    pub fn transition(&self, machine: &Transducer) -> Result<usize, Mistake> {
        match self.item(machine) {
            Ok(Item::Transition(place)) => Ok(place),
            _ => Err(Mistake::new("select a transition first")),
        }
    }

    /// The selected state, or the one that the selected transition leaves.
    pub fn state(&self, machine: &Transducer) -> Result<State, Mistake> {
        match self.item(machine) {
            Ok(Item::Transition(place)) => Ok(machine.transitions()[place].from),
            Ok(Item::State(state)) => Ok(state),
            _ => Err(Mistake::new("select a state or a transition first")),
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
            let length = self.list.len(machine);
            self.listing_mut().go(motion, length);
        }
    }

    /// Selects a place, dropping the filter if that hides it.
    pub fn reveal(&mut self, list: List, place: usize, machine: &Transducer) {
        self.refilter(machine);
        if list != self.list {
            self.set_filter("", machine);
        }
        self.list = list;
        self.listing_mut().reveal(place);
    }

    /// The selection stays on its line, or goes to the next one that passes.
    pub fn set_filter(&mut self, text: &str, machine: &Transducer) {
        let place = self.selected(machine).unwrap_or(0);
        self.listing_mut().set_pattern(text);
        self.refilter(machine);
        self.listing_mut().select(place);
    }

    /// To be called after each change of the machine.
    pub fn refilter(&mut self, machine: &Transducer) {
        let (list, listing) = (self.list, self.listing_mut());
        if list == List::Transitions && !listing.pattern().is_empty() {
            return listing.show(Some(matching_transitions(machine, listing.pattern())));
        }
        listing.filter(list.len(machine), |place, text| {
            match list.item(machine, place) {
                Item::State(state) => machine.name(state).contains(text),
                Item::Symbol(side, symbol) => side.of(machine).name(symbol).contains(text),
                Item::Transition(_) => true,
            }
        });
    }
}
