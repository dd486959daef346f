//! A row of the command table.

use crate::workbench::key::Key;
use crate::workbench::view::{Pane, Tab};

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

impl Scope {
    pub fn holds(self, focus: Pane, tab: Tab) -> bool {
        match self {
            Self::Anywhere => true,
            Self::Editor => focus == Pane::Editor,
            Self::Results => focus != Pane::Editor,
            Self::Showing(tabs) => tabs.contains(&tab),
        }
    }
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
pub(crate) struct Entry<Command> {
    pub command: Command,
    /// The name in the palette, then its abbreviations.
    pub names: &'static [&'static str],
    pub keys: &'static [Key],
    pub scope: Scope,
    pub argument: Option<Argument>,
    pub summary: &'static str,
}

impl<Command: Copy> Entry<Command> {
    pub(super) const fn only(mut self, scope: Scope) -> Self {
        self.scope = scope;
        self
    }

    pub(super) const fn asks(mut self, name: &'static str, example: &'static str) -> Self {
        self.argument = Some(Argument {
            name,
            example,
            is_optional: false,
        });
        self
    }

    pub(super) const fn takes(mut self, name: &'static str) -> Self {
        self.argument = Some(Argument {
            name,
            example: "",
            is_optional: true,
        });
        self
    }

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

pub(super) const fn row<Command>(
    command: Command,
    names: &'static [&'static str],
    keys: &'static [Key],
    summary: &'static str,
) -> Entry<Command> {
    Entry {
        command,
        names,
        keys,
        scope: Scope::Anywhere,
        argument: None,
        summary,
    }
}
