//! The commands that change the session.

use super::doubt::{Doubt, Taken, reading};
use super::lists::{Editor, Item, List};
use crate::formats::line::{Line, Text};
use crate::machine::{Alphabet, Source, State, Transducer};
use crate::session::Session;
use crate::support::text::{count, nearest, quoted};
use crate::workbench::document::edit::{self, Side, machine_of, natural_order};
use crate::workbench::document::labels::Typed;
use crate::workbench::document::lines::{self, Destination};
use crate::workbench::document::{Direction, Document, states};
use crate::workbench::notice::{Mistake, Notice};

type Edited = Result<Notice, Mistake>;

/// One of the two sets of states that a machine marks.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    Initial,
    Accepting,
}

impl Role {
    fn name(self) -> &'static str {
        match self {
            Self::Initial => "initial",
            Self::Accepting => "accepting",
        }
    }

    fn flags(self, machine: &mut Transducer) -> &mut Vec<bool> {
        match self {
            Self::Initial => &mut machine.initial,
            Self::Accepting => &mut machine.accepting,
        }
    }
}

fn find_state(machine: &Transducer, name: &str) -> Result<State, Mistake> {
    let whole = machine.names.completed(name).unwrap_or(name);
    machine.find_state(whole).ok_or_else(|| {
        let hint = match nearest(name, machine.names.iter()) {
            Some(known) => format!("; the nearest is {}", quoted(known)),
            None => String::new(),
        };
        Mistake::new(format!("there is no state {}{hint}", quoted(name)))
    })
}

fn needed(name: &str) -> Result<&str, Mistake> {
    let name = Some(name.trim()).filter(|name| !name.is_empty());
    name.ok_or_else(|| Mistake::new("type a name, or press Esc"))
}

/// A document, and the editor whose selection says what in it is meant.
pub(crate) struct Editing<'a> {
    pub editor: &'a mut Editor,
    pub document: &'a mut Document,
}

impl Editing<'_> {
    fn machine(&self) -> &Transducer {
        self.document.machine()
    }

    fn edit(&mut self, change: impl FnOnce(&mut Session) -> Result<String, Mistake>) -> Edited {
        self.document.edit(|session, _| change(session))
    }

    fn reveal(&mut self, list: List, place: usize) {
        self.editor.reveal(list, place, self.document.machine());
    }

    pub fn travel(&mut self, direction: Direction) -> Edited {
        let (verb, done) = match direction {
            Direction::Undo => ("undo", "Undone"),
            Direction::Redo => ("redo", "Redone"),
        };
        let travelled = self.document.travel(direction);
        let travelled = travelled.ok_or_else(|| Mistake::new(format!("nothing to {verb}")))?;
        if let (Some(place), List::Transitions) = (travelled.place, self.editor.list) {
            self.reveal(List::Transitions, place);
        }
        Ok(Notice::info(format!("{done}: {}", travelled.summary)))
    }

    /// Takes typed lines as one edit, unless it must ask what a word in them means.
    pub fn take(&mut self, typed: Typed, destination: Destination) -> Result<Taken, Mistake> {
        match typed.doubtful_word(self.machine()) {
            None => self.enter(typed, destination).map(Taken::Done),
            Some((side, word)) => Ok(Doubt::Word {
                side,
                word,
                typed,
                destination,
            }
            .ask(self.machine())),
        }
    }

    pub fn answer(&mut self, doubt: Doubt, letter: char) -> Result<Taken, Mistake> {
        match doubt {
            Doubt::Word {
                side,
                word,
                mut typed,
                destination,
            } => {
                typed.settle(side, &word, reading(letter));
                self.take(typed, destination)
            }
            Doubt::Merge { state, into } => {
                let notice = self.edit(|session| Ok(states::merge(session, state, into)))?;
                if self.editor.list == List::States {
                    self.reveal(List::States, into.index() - usize::from(state < into));
                }
                Ok(Taken::Done(notice))
            }
        }
    }

    /// Selects the last transition among the lines.
    fn enter(&mut self, typed: Typed, destination: Destination) -> Edited {
        let mut last = None;
        let notice = self.document.edit(|session, guests| {
            let entered = lines::enter(session, guests, typed, destination)?;
            last = entered.last_place;
            Ok(entered.summary)
        })?;
        if let Some(place) = last {
            self.reveal(List::Transitions, place);
        }
        Ok(notice)
    }

    pub fn delete_selection(&mut self) -> Edited {
        match self.editor.item(self.machine())? {
            Item::State(state) => self.delete_state(state),
            Item::Transition(place) => self.edit(|session| {
                let line = lines::spell(&session.transducer, place);
                machine_of(session).transitions.remove(place);
                Ok(format!("deleted {line}"))
            }),
            Item::Symbol(side, symbol) => self.edit(|session| {
                let name = quoted(side.of(&session.transducer).name(symbol));
                let before = session.transducer.transitions().len();
                edit::delete_symbol(session, side, symbol)?;
                let gone = count(
                    before - session.transducer.transitions().len(),
                    "transition",
                );
                Ok(format!("deleted {} symbol {name} and {gone}", side.name()))
            }),
        }
    }

    /// The state of this name, or with none the selected one.
    fn meant_state(&self, name: &str) -> Result<State, Mistake> {
        match name {
            "" => self.editor.state(self.machine()),
            name => find_state(self.machine(), name),
        }
    }

    pub fn delete_named_state(&mut self, name: &str) -> Edited {
        self.delete_state(self.meant_state(name)?)
    }

    pub fn duplicate_state(&mut self, name: &str) -> Edited {
        let state = self.meant_state(name)?;
        let notice = self.edit(|session| Ok(states::duplicate(session, state)?))?;
        let list = self.editor.list;
        if list != List::Symbols {
            self.reveal(list, list.len(self.machine()).saturating_sub(1));
        }
        Ok(notice)
    }

    /// Splits the target off for the selected transition alone, or a state for all that enter it.
    pub fn split_state(&mut self, name: &str) -> Edited {
        let machine = self.machine();
        let selected = self
            .editor
            .transition(machine)
            .ok()
            .filter(|_| name.is_empty());
        let state = match selected {
            Some(place) => machine.transitions()[place].to,
            None => self.meant_state(name)?,
        };
        let places = 0..machine.transitions().len();
        let mut entering: Vec<usize> = places
            .filter(|&at| machine.transitions()[at].to == state)
            .collect();
        // The state itself is kept for the start of a run, or else for its first transition.
        let kept = usize::from(!machine.is_initial(state));
        if entering.len() <= kept {
            let name = quoted(machine.name(state));
            return Err(Mistake::new(format!(
                "there are not two ways into {name} to split it for; :duplicate-state copies it"
            )));
        }
        entering = selected.map_or_else(|| entering.split_off(kept), |place| vec![place]);
        self.edit(|session| Ok(states::split(session, state, &entering)?))
    }

    /// Takes the machine that merging equivalent states has made of this one.
    pub fn take_merged(&mut self, merged: Transducer) -> Edited {
        let (before, after) = (self.machine().states().len(), merged.states().len());
        if before == after {
            return Ok(Notice::info("no two states are equivalent"));
        }
        self.edit(|session| {
            session.transducer = merged.into();
            Ok(format!(
                "merged {} into {}",
                count(before, "state"),
                count(after, "state")
            ))
        })
    }

    fn delete_state(&mut self, state: State) -> Edited {
        let what = format!("state {}", quoted(self.machine().name(state)));
        let others = self.machine().states().filter(|&other| other != state);
        self.keep_only(&others.collect::<Vec<_>>(), &what)
    }

    pub fn trim(&mut self, is_useful: impl Fn(State) -> bool) -> Edited {
        let states = self.machine().states();
        let useful: Vec<State> = states.clone().filter(|&it| is_useful(it)).collect();
        let what = count(states.len() - useful.len(), "useless state");
        self.keep_only(&useful, &what)
    }

    fn keep_only(&mut self, kept: &[State], others: &str) -> Edited {
        self.edit(|session| {
            let machine = machine_of(session);
            let before = machine.transitions().len();
            machine.keep_states(kept);
            let gone = count(before - machine.transitions().len(), "transition");
            Ok(format!("deleted {others} and {gone}"))
        })
    }

    /// The name of another state is an offer to merge the two.
    pub fn rename_selection(&mut self, name: &str) -> Result<Taken, Mistake> {
        let (name, machine) = (needed(name)?, self.machine());
        if let Item::Symbol(side, symbol) = self.editor.item(machine)? {
            let renamed = self.edit(|session| {
                let old = side.of(&session.transducer).name(symbol).to_owned();
                edit::rename_symbol(machine_of(session), side, symbol, name)?;
                let (law, quoted_old) = (side.law(session), quoted(&old));
                *law = law.renamed(&old, name)?;
                let (side, name) = (side.name(), quoted(name));
                Ok(format!("renamed {side} symbol {quoted_old} to {name}"))
            });
            return renamed.map(Taken::Done);
        }
        let state = self.editor.state(machine)?;
        if let Some(into) = find_state(machine, name).ok().filter(|&it| it != state) {
            return Ok(Doubt::Merge { state, into }.ask(machine));
        }
        let renamed = self.edit(|session| {
            let old = quoted(session.transducer.name(state));
            edit::rename_state(machine_of(session), state, name)?;
            Ok(format!("renamed state {old} to {}", quoted(name)))
        });
        renamed.map(Taken::Done)
    }

    pub fn add_state(&mut self, name: &str) -> Edited {
        let name = needed(name)?;
        if self.machine().find_state(name).is_some() {
            let name = quoted(name);
            return Err(Mistake::new(format!("there is already a state {name}")));
        }
        let (text, span) = (name.into(), 0..name.len());
        let typed = Typed::new(vec![Line::State(Text { text, span })]);
        let notice = self.enter(typed, Destination::End)?;
        self.reveal(List::States, self.machine().states().len() - 1);
        Ok(notice)
    }

    pub fn toggle(&mut self, role: Role) -> Edited {
        let state = self.editor.state(self.machine())?;
        self.edit(|session| {
            let name = quoted(session.transducer.name(state));
            let flag = &mut role.flags(machine_of(session))[state.index()];
            *flag = !*flag;
            let now = if *flag { "now" } else { "no longer" };
            Ok(format!("state {name} is {now} {}", role.name()))
        })
    }

    pub fn set_role(&mut self, role: Role, text: &str) -> Edited {
        let machine = self.machine();
        let is_all = text.trim() == "*" && machine.find_state("*").is_none();
        let mut flags = vec![is_all; machine.states().len()];
        for (span, name) in lines::names(if is_all { "" } else { text })? {
            let state = find_state(machine, &name).map_err(|no| Mistake::at(span, no.message))?;
            flags[state.index()] = true;
        }
        let marked = flags.iter().filter(|&&flag| flag).count();
        self.edit(|session| {
            *role.flags(machine_of(session)) = flags;
            let states = count(marked, &format!("{} state", role.name()));
            Ok(format!("set {states}"))
        })
    }

    pub fn set_alphabet(&mut self, side: Side, text: &str) -> Edited {
        let alphabet = Alphabet::new(lines::symbols(side.of(self.machine()), text))?;
        self.document.edit(|session, guests| {
            guests.declare(side);
            let symbols = count(alphabet.len(), "symbol");
            edit::set_alphabet(session, side, alphabet)?;
            Ok(format!("set the {} alphabet to {symbols}", side.name()))
        })
    }

    /// Sets the source, or for the output the target.
    pub fn set_law(&mut self, side: Side, law: Source) -> Edited {
        law.check_fits(side.of(self.machine()))
            .map_err(side.rewording())?;
        self.document.edit(|session, guests| {
            // A probability for each letter says what the letters are.
            if law != Source::default() {
                guests.declare(side);
            }
            *side.law(session) = law;
            Ok(format!(
                "set the {}",
                if side == Side::Input {
                    "source"
                } else {
                    "target"
                }
            ))
        })
    }

    pub fn set_text(
        &mut self,
        what: &str,
        field: fn(&mut Session) -> &mut String,
        text: &str,
    ) -> Edited {
        self.edit(|session| {
            *field(session) = text.into();
            Ok(format!("set the {what}"))
        })
    }

    pub fn sort(&mut self) -> Edited {
        let list = self.editor.list;
        let selected = self.editor.transition(self.machine()).ok();
        let selected = selected.map(|place| self.machine().transitions()[place].clone());
        let notice = self.edit(|session| {
            let machine = machine_of(session);
            match list {
                List::Transitions => (machine.transitions)
                    .sort_by(|a, b| (a.from, a.read, a.to, a).cmp(&(b.from, b.read, b.to, b))),
                List::States => {
                    let mut states: Vec<State> = machine.states().collect();
                    states.sort_by(|&a, &b| natural_order(machine.name(a), machine.name(b)));
                    machine.keep_states(&states);
                }
                List::Symbols => {
                    for side in Side::BOTH {
                        let mut names: Vec<&str> = side.of(&session.transducer).names().collect();
                        names.sort_by(|a, b| natural_order(a, b));
                        let alphabet = Alphabet::new(names)?;
                        edit::set_alphabet(session, side, alphabet)?;
                    }
                }
            }
            Ok(format!("sorted the {}", list.name()))
        })?;
        let mut transitions = self.machine().transitions().iter();
        if let Some(place) = transitions.position(|t| Some(t) == selected.as_ref()) {
            self.reveal(List::Transitions, place);
        }
        Ok(notice)
    }
}
