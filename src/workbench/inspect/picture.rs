//! Which automaton the diagram shows, and around what.

use std::sync::Arc;

use super::sheet::Sheet;
use super::step::Step;
use super::{Generation, SubjectKey};
use crate::support::control::Control;
use crate::workbench::Workbench;
use crate::workbench::diagram::{Centre, Neighbourhood};
use crate::workbench::editor::Item;
use crate::workbench::view::{Pane, Tab};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pictured {
    Machine(Generation),
    /// The automaton that a step has made.
    Step(SubjectKey, Step),
}

pub(crate) struct Picture<'a> {
    pub graph: &'a Neighbourhood,
    /// What it shows, when that is not the user's machine.
    pub caption: Option<&'static str>,
    pub selected: Option<usize>,
    pub lit: &'a [usize],
    pub is_current: bool,
}

impl Workbench {
    /// The sheet whose automaton is drawn in place of the machine, while the inspector has the keys.
    pub(in crate::workbench) fn pictured_sheet(&self) -> Option<&Arc<Sheet>> {
        let sheet = self
            .stepper
            .sheet()
            .filter(|_| self.focus == Pane::Inspector);
        sheet.filter(|sheet| sheet.table.automaton().is_some())
    }

    pub fn picture(&self) -> Option<Picture<'_>> {
        let (&(pictured, _), graph) = self.results.diagram.latest()?;
        let mut picture = Picture {
            graph,
            caption: None,
            selected: None,
            lit: &[],
            is_current: false,
        };
        match pictured {
            Pictured::Step((generation, _), step) => {
                picture.caption = Some(step.about());
                picture.selected = Some(self.stepper.place().row);
                picture.is_current = generation == self.results.generation;
            }
            Pictured::Machine(generation) if generation == self.results.generation => {
                (picture.lit, picture.is_current) = (self.lit(), true);
                picture.selected = self.editor.transition(self.machine());
            }
            Pictured::Machine(_) => {}
        }
        Some(picture)
    }

    pub(super) fn want_picture(&mut self) {
        let (place, subject) = (self.stepper.place(), self.results.subject());
        if let Some((sheet, subject)) = self.pictured_sheet().cloned().zip(subject) {
            let centre = Centre::Transition(place.row);
            let key = (Pictured::Step(subject.key(), place.step), centre);
            return self.results.diagram.want(key, &self.waker, || {
                move |control: &Control| {
                    let automaton = sheet.table.automaton();
                    Neighbourhood::new(
                        automaton.expect("the sheet was chosen for it"),
                        centre,
                        control,
                    )
                }
            });
        }
        // The lit transitions lead while they are being studied, and else the selection does.
        let follows_lit = self.focus != Pane::Editor || self.tab == Tab::Run;
        let lit = self.lit().first().filter(|_| follows_lit);
        let centre = match (lit, self.editor.item(self.machine())) {
            (Some(&place), _) | (None, Some(Item::Transition(place))) => Centre::Transition(place),
            (None, Some(Item::State(state))) => Centre::State(state.index()),
            _ => Centre::State(0),
        };
        let machine = self.results.machine.clone();
        let key = (Pictured::Machine(self.results.generation), centre);
        self.results.diagram.want(key, &self.waker, || {
            move |control: &Control| Neighbourhood::new(&*machine, centre, control)
        });
    }
}
