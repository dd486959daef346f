//! The commands that change the session.

use super::Workbench;
use super::document::edit::{self, Side, machine_of, natural_order};
use super::document::{Direction, lines};
use super::editor::{Item, List};
use super::notice::{Mistake, Outcome};
use crate::formats::line::{Line, Text};
use crate::machine::{Alphabet, Source, State, Transducer};
use crate::session::Session;
use crate::support::text::{count, nearest, quoted};

/// One of the two sets of states that a machine marks.
#[derive(Clone, Copy)]
pub(super) enum Role {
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
    machine.find_state(name).ok_or_else(|| {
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

impl Workbench {
    /// Runs `change` on a copy of the session, which becomes the next version unless it fails.
    /// It returns what it did, for the notice and for undo.
    pub(super) fn edit(
        &mut self,
        change: impl FnOnce(&mut Session) -> Result<String, Mistake>,
    ) -> Outcome {
        let mut session = self.document.session().clone();
        let summary = change(&mut session)?;
        let old = self.document.session();
        let lost_source = !old.source.is_uniform()
            && old.transducer.input().len() != session.transducer.input().len()
            && session.source == Source::default();
        let grew = |side: Side| side.of(&session.transducer).len() > side.of(&old.transducer).len();
        let is_weighty = lost_source || grew(Side::Input) || grew(Side::Output);
        let brief = summary.split(';').next().unwrap_or_default().to_owned();
        if !self.document.commit(brief, session) {
            self.inform("nothing changed");
            return Ok(());
        }
        self.document_changed();
        match (lost_source, is_weighty) {
            (true, _) => self.warn(format!("{summary}; the source is uniform again")),
            (_, true) => self.warn(summary),
            _ => self.inform(summary),
        }
        Ok(())
    }

    pub(super) fn travel(&mut self, direction: Direction) -> Outcome {
        let (verb, done) = match direction {
            Direction::Undo => ("undo", "Undone"),
            Direction::Redo => ("redo", "Redone"),
        };
        let travelled = self.document.travel(direction);
        let travelled = travelled.ok_or_else(|| Mistake::new(format!("nothing to {verb}")))?;
        self.document_changed();
        if let Some(place) = travelled
            .place
            .filter(|_| self.editor.list == List::Transitions)
        {
            self.editor.reveal(List::Transitions, place);
        }
        self.inform(format!("{done}: {}", travelled.summary));
        Ok(())
    }

    pub(super) fn selection(&self) -> Result<Item, Mistake> {
        let item = self.editor.item(self.machine());
        item.ok_or_else(|| Mistake::new("nothing is selected; a adds a transition"))
    }

    pub(super) fn selected_state(&self) -> Result<State, Mistake> {
        let state = self.editor.state(self.machine());
        state.ok_or_else(|| Mistake::new("select a state or a transition first"))
    }

    pub(super) fn selected_transition(&self) -> Result<usize, Mistake> {
        let place = self.editor.transition(self.machine());
        place.ok_or_else(|| Mistake::new("select a transition first"))
    }

    /// Takes typed lines as one edit, and selects the last transition among them.
    pub(super) fn enter_lines(&mut self, typed: &[Line], at: lines::Destination) -> Outcome {
        let mut last = None;
        self.edit(|session| {
            let entered = lines::enter(session, typed, at)?;
            last = entered.last_place;
            Ok(entered.summary)
        })?;
        if let Some(place) = last {
            self.editor.reveal(List::Transitions, place);
        }
        Ok(())
    }

    pub(super) fn delete_selection(&mut self) -> Outcome {
        match self.selection()? {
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

    pub(super) fn delete_named_state(&mut self, name: &str) -> Outcome {
        self.delete_state(match name {
            "" => self.selected_state()?,
            name => find_state(self.machine(), name)?,
        })
    }

    fn delete_state(&mut self, state: State) -> Outcome {
        let what = format!("state {}", quoted(self.machine().name(state)));
        let others = self.machine().states().filter(|&other| other != state);
        self.keep_only(&others.collect::<Vec<_>>(), &what)
    }

    pub(super) fn trim(&mut self) -> Outcome {
        let findings = self.require_subject()?.findings;
        let states = self.machine().states();
        let useful: Vec<State> = states
            .clone()
            .filter(|&s| findings.analysis.is_useful(s))
            .collect();
        let what = count(states.len() - useful.len(), "useless state");
        self.keep_only(&useful, &what)
    }

    fn keep_only(&mut self, kept: &[State], others: &str) -> Outcome {
        self.edit(|session| {
            let machine = machine_of(session);
            let before = machine.transitions().len();
            machine.keep_states(kept);
            let gone = count(before - machine.transitions().len(), "transition");
            Ok(format!("deleted {others} and {gone}"))
        })
    }

    pub(super) fn rename_selection(&mut self, name: &str) -> Outcome {
        let name = needed(name)?;
        if let Item::Symbol(side, symbol) = self.selection()? {
            return self.edit(|session| {
                let old = quoted(side.of(&session.transducer).name(symbol));
                edit::rename_symbol(machine_of(session), side, symbol, name)?;
                let (side, name) = (side.name(), quoted(name));
                Ok(format!("renamed {side} symbol {old} to {name}"))
            });
        }
        let state = self.selected_state()?;
        self.edit(|session| {
            let old = quoted(session.transducer.name(state));
            edit::rename_state(machine_of(session), state, name)?;
            Ok(format!("renamed state {old} to {}", quoted(name)))
        })
    }

    pub(super) fn add_state(&mut self, name: &str) -> Outcome {
        let name = needed(name)?;
        if self.machine().find_state(name).is_some() {
            let name = quoted(name);
            return Err(Mistake::new(format!("there is already a state {name}")));
        }
        let (text, span) = (name.into(), 0..name.len());
        self.enter_lines(&[Line::State(Text { text, span })], lines::Destination::End)?;
        (self.editor).reveal(List::States, self.machine().states().len() - 1);
        Ok(())
    }

    pub(super) fn toggle(&mut self, role: Role) -> Outcome {
        let state = self.selected_state()?;
        self.edit(|session| {
            let name = quoted(session.transducer.name(state));
            let flag = &mut role.flags(machine_of(session))[state.index()];
            *flag = !*flag;
            let now = if *flag { "now" } else { "no longer" };
            Ok(format!("state {name} is {now} {}", role.name()))
        })
    }

    pub(super) fn set_role(&mut self, role: Role, text: &str) -> Outcome {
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

    pub(super) fn set_alphabet(&mut self, side: Side, text: &str) -> Outcome {
        let alphabet = Alphabet::new(lines::symbols(side.of(self.machine()), text))?;
        self.edit(|session| {
            let symbols = count(alphabet.len(), "symbol");
            edit::set_alphabet(session, side, alphabet)?;
            Ok(format!("set the {} alphabet to {symbols}", side.name()))
        })
    }

    pub(super) fn set_source(&mut self, text: &str) -> Outcome {
        let source: Source = match text.trim().trim_matches('\'') {
            "" => Source::default(),
            text => text.parse()?,
        };
        source.check_fits(self.machine().input())?;
        self.edit(|session| {
            session.source = source;
            Ok("set the source".into())
        })
    }

    pub(super) fn set_text(
        &mut self,
        what: &str,
        field: fn(&mut Session) -> &mut String,
        text: &str,
    ) -> Outcome {
        self.edit(|session| {
            *field(session) = text.into();
            Ok(format!("set the {what}"))
        })
    }

    pub(super) fn sort(&mut self) -> Outcome {
        let list = self.editor.list;
        let selected = self.editor.transition(self.machine());
        let selected = selected.map(|place| self.machine().transitions()[place].clone());
        self.edit(|session| {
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
                    for side in [Side::Input, Side::Output] {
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
            self.editor.reveal(List::Transitions, place);
        }
        Ok(())
    }
}
