//! The keys worth showing now.

use super::commands::Command;
use super::cursor::Motion;
use super::document::Direction;
use super::document::edit::Side;
use super::editor::List;
use super::mode::Mode;
use super::prompt::Purpose;
use super::router::Workbench;
use super::view::{Pane, Tab};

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

/// The hints that must be seen, and then others from the most useful down.
pub(crate) fn hints(workbench: &Workbench) -> (Vec<Hint>, Vec<Hint>) {
    let essential = match &workbench.mode {
        _ if workbench.files.can_cancel() => literal(&[("Esc", "cancel")]),
        Mode::Question(question) => literal(question.answers),
        Mode::Roles(list) => {
            let mut keys = vec![("j k", list.noun()), ("h l", "role")];
            keys.extend(list.own_key());
            keys.extend([("Enter", "open"), ("Esc", "cancel")]);
            literal(&keys)
        }
        Mode::Help(help) if help.search.is_some() => {
            literal(&[("Enter", "keep"), ("Esc", "clear")])
        }
        Mode::Help(_) => literal(&[("j k", "scroll"), ("/", "search"), ("Esc", "close")]),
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
            return (always.into(), possible_now(workbench));
        }
    };
    (essential, Vec::new())
}

fn possible_now(workbench: &Workbench) -> Vec<Hint> {
    use Command::*;
    let (inspector, mut hints) = (&workbench.inspector, Vec::new());
    let mut offer = |is_possible: bool, commands: &[Command], action| {
        if is_possible
            && commands[0]
                .entry()
                .scope
                .holds(workbench.focus, inspector.tab)
        {
            hints.push(hint(commands, action));
        }
    };
    let has_selection = workbench.editor.item(workbench.machine()).is_ok();
    let alphabets = [Side::Input, Side::Output].map(SetAlphabet);
    let is_list = |list| has_selection && workbench.editor.list == list;
    let (undo, redo) = (Direction::Undo, Direction::Redo);
    let in_pane = |pane| workbench.focus == pane;

    offer(
        workbench.is_zoomed && workbench.pattern().is_empty(),
        &[Dismiss],
        "unzoom",
    );
    offer(!workbench.pattern().is_empty(), &[Dismiss], "show all");
    let is_failing = inspector
        .results
        .decision()
        .is_some_and(|it| it.failing.len() > 1);
    offer(is_failing, &[NextFailure], "next failure");
    let pans = [
        Go(Motion::PageLeft),
        Pan(Motion::Down),
        Pan(Motion::Up),
        Go(Motion::PageRight),
    ];
    offer(
        inspector.tab == Tab::Diagram && inspector.diagram.overflows(),
        &pans,
        "pan",
    );
    let parameters = inspector.results.source().parameters().len();
    offer(parameters > 0, &[SlideDown, SlideUp], "slide");
    offer(parameters > 1, &[NextParameter], "parameter");
    let is_plotting = inspector.tab == Tab::Plot;
    offer(parameters > 0 && !is_plotting, &[Show(Tab::Plot)], "plot");
    let has_special = !inspector.results.special_values().is_empty();
    offer(
        is_plotting && has_special,
        &[Go(Motion::PageLeft), Go(Motion::PageRight)],
        "special value",
    );
    offer(true, &[Advance], "step");
    offer(
        true,
        &[Play],
        if inspector.is_playing() {
            "pause"
        } else {
            "play"
        },
    );
    offer(true, &[Leap], "leap");
    offer(inspector.tab == Tab::Run, &[RunOn], "input");
    offer(true, &[Longer, Shorter], "length");
    offer(
        inspector.tab == Tab::Blocks || is_plotting,
        &[Block],
        "block",
    );
    offer(
        inspector.tab == Tab::Blocks && in_pane(Pane::Inspector),
        &[Sort],
        "order",
    );
    offer(inspector.tab == Tab::Stats, &[SetLevels], "levels");
    offer(inspector.tab == Tab::Notes, &[SetNotes], "edit notes");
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
        in_pane(Pane::Editor) && workbench.editor.list == List::Symbols,
        &alphabets,
        "alphabets",
    );
    offer(true, &[PreviousStep, NextStep], "step");
    offer(workbench.document.can(undo), &[Travel(undo)], "undo");
    offer(workbench.document.needs_saving(), &[Save], "save");
    offer(inspector.stepper.can_jump_back(), &[Back], "back");
    offer(
        in_pane(Pane::Inspector) && !inspector.stepper.operands().is_empty(),
        &[Operand],
        "operand",
    );
    offer(
        inspector.tab != Tab::Diagram || !in_pane(Pane::Inspector),
        &[Read],
        "read",
    );
    offer(in_pane(Pane::Inspector), &[NextEntry], "non-zero");
    offer(true, &[NextPane], "pane");
    offer(
        in_pane(Pane::Inspector),
        &[Entries],
        if inspector.stepper.as_list {
            "grid"
        } else {
            "list"
        },
    );
    let tiling = &inspector.stepper.tiling;
    let is_pinned = tiling.is_pinned(inspector.stepper.place().step.kind);
    offer(
        tiling.room.get() > 1,
        &[Pin],
        if is_pinned { "unpin" } else { "pin" },
    );
    offer(
        tiling.room.get() > 1 || tiling.is_single,
        &[Tiles],
        if tiling.is_single { "tiles" } else { "alone" },
    );
    offer(
        !workbench.is_zoomed && !in_pane(Pane::Editor),
        &[Zoom],
        "zoom",
    );
    offer(
        in_pane(Pane::Inspector) && matches!(inspector.tab, Tab::Steps | Tab::Blocks),
        &[Decimals],
        if inspector.in_decimals {
            "fractions"
        } else {
            "decimals"
        },
    );
    offer(workbench.document.can(redo), &[Travel(redo)], "redo");
    offer(in_pane(Pane::Verdict), &[SetSource], "source");
    offer(true, &[Open], "open");
    offer(!workbench.document.needs_saving(), &[Save], "save");
    offer(
        is_list(List::Transitions),
        &[ToggleInitial, ToggleAccepting],
        "initial, accepting",
    );
    offer(true, &[Search], "search");
    offer(in_pane(Pane::Editor), &[AddLines], "add many");
    offer(true, &[Export, Copy], "export, copy");
    hints
}
