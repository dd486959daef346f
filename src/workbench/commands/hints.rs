//! The keys worth showing now, and what the marks on the screen mean.

use super::Command;
use crate::workbench::document::Direction;
use crate::workbench::document::edit::Side;
use crate::workbench::editor::List;
use crate::workbench::prompt::Purpose;
use crate::workbench::view::{Pane, Tab};
use crate::workbench::{Mode, Workbench};

/// Each mark, and its meaning.
pub(crate) const MARKS: &[(&str, &str)] = &[
    ("▶1", "An initial state"),
    (
        "1●",
        "An accepting state; the diagram gives it a double border",
    ),
    (
        "1+",
        "In the diagram, a state with transitions that are not drawn",
    ),
    (
        "•",
        "A transition behind the selected cell, or live in the run",
    ),
    ("useless", "On no accepting run"),
    (
        "no 1",
        "The state cannot read 1 inside its component, whose radius is below 1",
    ),
    (
        "lacks 7",
        "The same for 7 letters; Enter on the component names them",
    ),
    (
        "run 1",
        "On the first run of the ambiguity witness; likewise run 2 and both",
    ),
    (
        "✓ ✗ ○",
        "A component that preserves normality, does not, or is irrelevant",
    ),
    ("·", "Zero"),
    ("4/3*", "A cell that the last edit changed"),
    (
        "≈0.123",
        "Rounded, by choice or because the fraction is too long; Enter reads it whole",
    ),
    ("…", "Text that is cut short"),
];

pub(crate) struct Hint {
    pub keys: String,
    pub action: &'static str,
}

fn hint(commands: &[Command], action: &'static str) -> Hint {
    let keys = commands.iter().map(|c| c.entry().keys[0].short_name());
    Hint {
        keys: keys.collect::<Vec<_>>().join(" "),
        action,
    }
}

/// The keys that a first sitting needs, for the top of the help.
pub(crate) fn essentials() -> Vec<Hint> {
    use Command::*;
    vec![
        hint(&[NextPane], "next pane"),
        hint(&[PreviousStep, NextStep], "step"),
        hint(&[Add], "add"),
        hint(&[Edit], "edit"),
        hint(&[Delete], "delete"),
        hint(&[Travel(Direction::Undo)], "undo"),
        hint(&Tab::ALL.map(Show), "tabs"),
        hint(&[Zoom], "zoom"),
        hint(&[Save], "save"),
        hint(&[Open], "open"),
        hint(&[Palette], "commands"),
        hint(&[Quit], "quit"),
    ]
}

fn literal(hints: &[(&str, &'static str)]) -> Vec<Hint> {
    let hint = |&(keys, action): &(&str, _)| Hint {
        keys: keys.into(),
        action,
    };
    hints.iter().map(hint).collect()
}

impl Workbench {
    /// The hints that must be seen, and then others from the most useful down.
    pub fn hints(&self) -> (Vec<Hint>, Vec<Hint>) {
        let essential = match &self.mode {
            _ if self.files.can_cancel() => literal(&[("Esc", "cancel")]),
            Mode::Question(question) => literal(question.answers()),
            Mode::Help(_) => literal(&[("j k", "scroll"), ("Esc", "close")]),
            Mode::Reading(..) => literal(&[("j k", "scroll"), ("y", "copy"), ("Esc", "close")]),
            Mode::Prompt(prompt) => {
                let is_palette = matches!(prompt.purpose, Purpose::Palette);
                let take = ("Enter", if is_palette { "run" } else { "take" });
                match prompt.choices.list.is_empty() {
                    true => literal(&[take, ("Esc", "cancel")]),
                    false => literal(&[("Tab", "complete"), take, ("Esc", "cancel")]),
                }
            }
            Mode::Normal => {
                let always = [
                    hint(&[Command::Palette], "commands"),
                    hint(&[Command::Help], "help"),
                    hint(&[Command::Quit], "quit"),
                ];
                return (always.into(), self.possible_now());
            }
        };
        (essential, Vec::new())
    }

    fn possible_now(&self) -> Vec<Hint> {
        use Command::*;
        let mut hints = Vec::new();
        let mut offer = |is_possible: bool, commands: &[Command], action| {
            if is_possible && self.is_in(commands[0].entry().scope) {
                hints.push(hint(commands, action));
            }
        };
        let has_selection = self.editor.item(self.machine()).is_some();
        let alphabets = [Side::Input, Side::Output].map(SetAlphabet);
        let is_list = |list| has_selection && self.editor.list == list;
        let (undo, redo) = (Direction::Undo, Direction::Redo);
        let in_pane = |pane| self.focus == pane;

        offer(self.is_zoomed, &[Dismiss], "unzoom");
        offer(
            !self.is_zoomed && !self.editor.filter().is_empty(),
            &[Dismiss],
            "unfilter",
        );
        offer(true, &[Advance], "step");
        offer(
            true,
            &[Play],
            if self.is_playing() { "pause" } else { "play" },
        );
        offer(true, &[Leap], "leap");
        offer(self.tab == Tab::Run, &[RunOn], "input");
        offer(true, &[Longer, Shorter], "length");
        offer(self.tab == Tab::Blocks, &[Block], "block");
        offer(self.tab == Tab::Notes, &[SetNotes], "edit notes");
        offer(in_pane(Pane::Editor), &[Add], "add");
        offer(
            has_selection,
            &[Edit],
            if is_list(List::Transitions) {
                "edit"
            } else {
                "rename"
            },
        );
        offer(has_selection, &[Delete], "delete");
        offer(is_list(List::States), &[ToggleInitial], "initial");
        offer(is_list(List::States), &[ToggleAccepting], "accept");
        offer(
            in_pane(Pane::Editor) && self.editor.list == List::Symbols,
            &alphabets,
            "alphabets",
        );
        offer(true, &[PreviousStep, NextStep], "step");
        offer(self.document.can(undo), &[Travel(undo)], "undo");
        offer(self.document.is_modified(), &[Save], "save");
        offer(self.stepper.can_jump_back(), &[Back], "back");
        offer(
            in_pane(Pane::Inspector) && !self.operands().is_empty(),
            &[Operand],
            "operand",
        );
        offer(
            self.tab != Tab::Diagram || !in_pane(Pane::Inspector),
            &[Read],
            "read",
        );
        offer(true, &[NextPane], "pane");
        offer(!self.is_zoomed && !in_pane(Pane::Editor), &[Zoom], "zoom");
        offer(
            in_pane(Pane::Inspector) && matches!(self.tab, Tab::Steps | Tab::Blocks),
            &[Decimals],
            if self.in_decimals {
                "fractions"
            } else {
                "decimals"
            },
        );
        offer(self.document.can(redo), &[Travel(redo)], "redo");
        offer(in_pane(Pane::Verdict), &[SetSource], "source");
        offer(true, &[Open], "open");
        offer(!self.document.is_modified(), &[Save], "save");
        offer(
            is_list(List::Transitions),
            &[ToggleInitial, ToggleAccepting],
            "initial, accepting",
        );
        offer(in_pane(Pane::Editor), &[Filter], "filter");
        offer(true, &[Export, Copy], "export, copy");
        hints
    }
}
