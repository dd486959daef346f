//! The keys worth showing now.

use super::commands::{Command, Tip};
use super::cursor::Motion;
use super::document::Direction;
use super::mode::Mode;
use super::prompt::Purpose;
use super::router::Workbench;
use super::view::{Pane, Tab};

/// So many of a pane's tips come before undoing, saving and leaving the pane.
const LEADING_TIPS: usize = 4;

pub(crate) struct Hint {
    pub keys: String,
    pub action: &'static str,
}

/// A command that has no key is given by its name.
pub(crate) fn hint(commands: &[Command], action: &'static str) -> Hint {
    let keys = commands.iter().map(|it| match it.entry().keys {
        [key, ..] => key.short_name(),
        [] => format!(":{}", it.entry().name()),
    });
    Hint {
        keys: keys.collect::<Vec<_>>().join(" "),
        action,
    }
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
        Mode::Help(help) if help.is_whole() => {
            literal(&[("j k", "scroll"), ("/", "search"), ("Esc", "close")])
        }
        Mode::Help(_) => literal(&[("?", "all keys"), ("/", "search"), ("Esc", "close")]),
        Mode::Reading(..) => literal(&[("j k", "scroll"), ("y", "copy"), ("Esc", "close")]),
        Mode::Prompt(prompt) => {
            let is_palette = matches!(prompt.purpose, Purpose::Palette);
            let take = ("Enter", if is_palette { "run" } else { "take" });
            match prompt.choices.list.is_empty() {
                true if prompt.is_offer => literal(&[("← →", "edit"), take, ("Esc", "cancel")]),
                true => literal(&[take, ("Esc", "cancel")]),
                false => literal(&[("Tab", "complete"), take, ("Esc", "cancel")]),
            }
        }
        Mode::Normal
            if let Some(why) = &workbench.why
                && workbench.focus == Pane::Verdict =>
        {
            let enter = if why.selected().is_some() {
                "take it"
            } else {
                "read"
            };
            let keys = [
                ("j k", "try a mend on"),
                ("Enter", enter),
                ("[ ]", "step"),
                ("Esc", "close"),
            ];
            literal(&keys[usize::from(why.found().is_empty())..])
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

/// What the moment calls for, then what the pane is for, and then the rest.
fn possible_now(workbench: &Workbench) -> Vec<Hint> {
    use Command::*;
    let (inspector, document) = (&workbench.inspector, &workbench.document);
    let (is_narrowed, in_editor) = (
        !workbench.pattern().is_empty(),
        workbench.focus == Pane::Editor,
    );
    let decision = inspector.results.decision();
    let parameters = match workbench.is_unlisted() {
        true => 0,
        false => inspector.results.source().parameters().len(),
    };
    let pans = [
        Go(Motion::PageLeft),
        Pan(Motion::Down),
        Pan(Motion::Up),
        Go(Motion::PageRight),
    ];
    let first: [(bool, &[Command], _); _] = [
        (workbench.is_zoomed && !is_narrowed, &[Dismiss], "unzoom"),
        (is_narrowed, &[Dismiss], "show all"),
        (
            decision.is_some_and(|it| it.failing.len() > 1),
            &[NextFailure],
            "next failure",
        ),
        (
            inspector.tab == Tab::Diagram && inspector.diagram.overflows(),
            &pans,
            "pan",
        ),
        (parameters > 0, &[SlideDown, SlideUp], "slide"),
        (parameters > 1, &[NextParameter], "parameter"),
        (
            parameters > 0 && inspector.tab == Tab::Steps,
            &[Show(Tab::Plot)],
            "plot",
        ),
    ];
    let last: [(bool, &[Command], _); _] = [
        (
            document.can(Direction::Undo),
            &[Travel(Direction::Undo)],
            "undo",
        ),
        (document.needs_saving(), &[Save], "save"),
        (true, &[NextPane], "pane"),
        (
            !in_editor && !is_narrowed && !workbench.is_zoomed,
            &[Dismiss],
            "editor",
        ),
        (
            document.can(Direction::Redo),
            &[Travel(Direction::Redo)],
            "redo",
        ),
    ];
    let possible = |&(is_possible, commands, action): &(bool, &[Command], _)| {
        is_possible.then(|| hint(commands, action))
    };
    let tips = workbench.guide().tips.iter();
    let mut own = tips.filter_map(|tip| Some(hint(tip.0, word_now(workbench, tip)?)));
    let mut hints = Vec::from_iter(first.iter().filter_map(possible));
    hints.extend(own.by_ref().take(LEADING_TIPS));
    hints.extend(last.iter().filter_map(possible).chain(own));
    hints
}

/// The footer's word for a tip, if it has one and its keys would do something.
fn word_now(workbench: &Workbench, &(commands, word, _): &Tip) -> Option<&'static str> {
    use Command::*;
    let (inspector, stepper) = (&workbench.inspector, &workbench.inspector.stepper);
    let is_possible = match commands[0] {
        Play if inspector.is_playing() => return Some("pause"),
        Decimals if inspector.in_decimals => return Some("fractions"),
        Entries if stepper.as_list => return Some("grid"),
        Tiles if stepper.tiling.is_single => return Some("tiles"),
        Tiles => stepper.tiling.room.get() > 1,
        Edit | Delete | ToggleInitial => workbench.editor.item(workbench.machine()).is_ok(),
        Back => stepper.can_jump_back(),
        Operand => !stepper.operands().is_empty(),
        Zoom => !workbench.is_zoomed,
        Go(Motion::PageLeft) => !inspector.results.special_values().is_empty(),
        _ => true,
    };
    Some(word).filter(|word| is_possible && !word.is_empty())
}
