//! Moving and searching in the pane that has the focus.

use crate::workbench::commands::{Command, Guide};
use crate::workbench::cursor::Motion;
use crate::workbench::notice::Outcome;
use crate::workbench::view::{Pane, Searched, Tab};

use super::Workbench;

impl Workbench {
    /// Puts what a command has acted on in view. A tab that it brings up takes the focus, so that
    /// the next key is not meant for one pane and taken by another.
    pub(super) fn bring_up(&mut self, command: Command) {
        use Command::*;
        let is_alone = self.is_zoomed || self.is_cramped.get();
        if let Some(tab) = command.tab(self.inspector.tab) {
            let is_new = std::mem::replace(&mut self.inspector.tab, tab) != tab;
            let is_aimed = matches!(
                command,
                Show(_) | Operand | GoToCell | NextEntry | PreviousEntry
            );
            if is_alone || is_new || is_aimed {
                self.focus = Pane::Inspector;
            }
        } else if is_alone
            && self.focus != Pane::Inspector
            && matches!(command, NextComponent | PreviousComponent | NextFailure)
        {
            self.focus = Pane::Components;
        }
    }

    pub(super) fn go(&mut self, motion: Motion) {
        let is_on_diagram = self.inspector.tab == Tab::Diagram;
        match self.focus {
            Pane::Inspector if is_on_diagram && motion.is_sideways() => {
                self.inspector.diagram.pan(motion)
            }
            Pane::Editor
                if is_on_diagram && matches!(motion, Motion::PageLeft | Motion::PageRight) =>
            {
                self.inspector.diagram.pan(motion)
            }
            Pane::Inspector if self.inspector.go(motion) => {}
            Pane::Inspector | Pane::Editor => self.editor.go(motion, self.document.machine()),
            _ if motion.is_sideways() => {}
            Pane::Components => self.inspector.results.go(motion),
            Pane::Verdict => self.inspector.results.scroll.go(motion),
        }
    }

    pub fn guide(&self) -> Guide {
        match self.is_unlisted() {
            true => Guide::UNLISTED,
            false => Guide::of(self.focus, self.editor.list, self.inspector.tab),
        }
    }

    pub(super) fn searched(&self) -> Searched {
        match self.is_unlisted() {
            true => Searched::Equations,
            false => Searched::of(self.focus, self.inspector.tab),
        }
    }

    /// The text that the list with the focus is narrowed by.
    pub fn pattern(&self) -> &str {
        match self.searched() {
            Searched::Editor => self.editor.listing().pattern(),
            Searched::Components => self.inspector.results.components.pattern(),
            Searched::Blocks => self.inspector.blocks.listing.pattern(),
            Searched::Run => self.inspector.run.listing.pattern(),
            Searched::Figures => self.inspector.figures.listing.pattern(),
            Searched::Equations => self.unlisted.listing.pattern(),
            Searched::Table => "",
        }
    }

    pub(super) fn filter(&mut self, text: &str) {
        match self.searched() {
            Searched::Editor => self.editor.set_filter(text, self.document.machine()),
            Searched::Components => self.inspector.results.search(text),
            Searched::Blocks => self.inspector.blocks.search(text),
            Searched::Run => self.inspector.run.search(text),
            Searched::Figures => self.inspector.figures.search(text),
            Searched::Equations => self.unlisted.search(text),
            Searched::Table => {}
        }
    }

    pub(super) fn search(&mut self, text: &str) -> Outcome {
        self.filter(text);
        match self.searched() {
            _ if text.is_empty() => {}
            Searched::Table => self.inspector.stepper.search(text)?,
            Searched::Editor | Searched::Equations => self.focus = Pane::Editor,
            _ => {}
        }
        Ok(())
    }

    pub(super) fn dismiss(&mut self) {
        match self.pattern() {
            "" if self.is_zoomed => self.is_zoomed = false,
            "" => self.focus = Pane::Editor,
            _ => self.filter(""),
        }
    }
}
