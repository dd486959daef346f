//! Everything that a user can ask for. One table feeds the keys, the hint bar, the palette, the
//! help and the documented key list.

mod dispatch;
pub(crate) mod hints;
#[cfg(test)]
mod manual;
mod table;

pub(crate) use self::table::GROUPS;
use super::cursor::Motion;
use super::document::Direction;
use super::document::edit::Side;
use super::key::Key;
use super::view::Tab;
use crate::machine::Selection;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Command {
    Go(Motion),
    NextPane,
    PreviousPane,
    Zoom,
    Show(Tab),
    Dismiss,

    Add,
    Edit,
    Delete,
    Duplicate,
    Filter,
    Sort,
    Travel(Direction),
    ToggleInitial,
    ToggleAccepting,
    Rename,
    AddState,
    DeleteState,
    SetInitial,
    SetAccepting,
    Trim,
    SetAlphabet(Side),
    SetSource,
    SetName,
    SetNotes,

    NextStep,
    PreviousStep,
    NextStage,
    PreviousStage,
    GoToStep,
    NextComponent,
    PreviousComponent,
    Read,
    Operand,
    Back,
    GoToCell,
    Decimals,

    Longer,
    Shorter,
    Block,
    RunOn,
    Advance,
    Leap,
    Play,
    Restart,

    Select(Selection),
    SelectByMachine(Selection),
    Compose,

    Save,
    SaveAs,
    Open,
    Reload,
    ForceReload,
    New,
    Recover,
    Export,
    Copy,

    Palette,
    Help,
    Quit,
    ForceQuit,
    SaveAndQuit,
    Suspend,
    Repaint,
}

/// Where a command's keys work. By name it works anywhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scope {
    Anywhere,
    /// While the editor has the focus.
    Editor,
    /// While any other pane has it.
    Results,
    /// While one of these is shown, whatever has the focus.
    Showing(&'static [Tab]),
}

/// What a command asks for when it is given nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Argument {
    /// A word in capitals, for the help.
    pub name: &'static str,
    /// What the prompt says about it.
    pub example: &'static str,
    /// The command has a meaning without it, and does not ask.
    pub is_optional: bool,
}

/// A row of the table.
#[derive(Debug)]
pub(crate) struct Entry {
    pub command: Command,
    /// The name in the palette, then its abbreviations.
    pub names: &'static [&'static str],
    pub keys: &'static [Key],
    pub scope: Scope,
    pub argument: Option<Argument>,
    pub summary: &'static str,
}

impl Entry {
    pub fn name(&self) -> &'static str {
        self.names[0]
    }

    pub fn key_names(&self) -> Vec<String> {
        self.keys.iter().map(Key::to_string).collect()
    }

    /// The name with its argument, as in `:open FILE`.
    pub fn usage(&self) -> String {
        match self.argument {
            Some(word) if word.is_optional => format!(":{} [{}]", self.name(), word.name),
            Some(word) => format!(":{} {}", self.name(), word.name),
            None => format!(":{}", self.name()),
        }
    }
}

pub(crate) struct Group {
    pub title: &'static str,
    pub entries: &'static [Entry],
}

pub(crate) fn entries() -> impl Iterator<Item = &'static Entry> {
    GROUPS.iter().flat_map(|group| group.entries)
}

impl Command {
    pub fn entry(self) -> &'static Entry {
        let entry = entries().find(|entry| entry.command == self);
        entry.expect("every command has a row in the table")
    }

    /// The command that a typed line names, and the text after the name. A space may stand for a
    /// hyphen, so that `save as` is not taken for saving to a file called `as`.
    pub fn split(line: &str) -> Option<(Self, &str)> {
        let ends: Vec<usize> = line
            .match_indices(' ')
            .map(|(at, _)| at)
            .chain([line.len()])
            .take(3)
            .collect();
        ends.into_iter().rev().find_map(|end| {
            let name = line[..end].replace(' ', "-");
            let entry = entries().find(|entry| entry.names.contains(&name.as_str()))?;
            Some((entry.command, &line[end..]))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn overlap(a: Scope, b: Scope) -> bool {
        match (a, b) {
            (Scope::Editor, Scope::Results) | (Scope::Results, Scope::Editor) => false,
            (Scope::Showing(a), Scope::Showing(b)) => a.iter().any(|tab| b.contains(tab)),
            _ => true,
        }
    }

    #[test]
    fn no_key_or_name_has_two_meanings() {
        for (index, a) in entries().enumerate() {
            for b in entries().skip(index + 1) {
                let share_key = a.keys.iter().any(|key| b.keys.contains(key));
                let share_name = a.names.iter().any(|name| b.names.contains(name));
                assert!(!(share_key && overlap(a.scope, b.scope)), "{a:?} {b:?}");
                assert!(!share_name && a.command != b.command, "{a:?} {b:?}");
            }
        }
    }
}
