//! The list in which a circuit's ports, or a table's columns, get their roles.

use std::mem::discriminant;
use std::path::PathBuf;

use crate::circuit::ports::{Port, Role};
use crate::circuit::roles::BitOrder;
use crate::formats::ImportOptions;
use crate::formats::columns::{Column, Part};
use crate::workbench::commands::Command;
use crate::workbench::cursor::Motion;
use crate::workbench::document::Assignment;
use crate::workbench::key::Key;
use crate::workbench::view::neighbour;

/// The most characters of a held value: 64 bits after `0b`.
const LONGEST_VALUE: usize = 66;

pub(crate) struct RoleList {
    pub path: PathBuf,
    options: ImportOptions,
    assignment: Assignment,
    pub selected: usize,
    /// Why the last roles were refused.
    pub mistake: Option<String>,
    /// Whether the file is the one that is open.
    pub(super) is_open: bool,
    /// Whether a digit goes on with the held value, rather than start another.
    is_typing: bool,
}

/// A port or a column, in words.
pub(crate) struct Entry {
    /// `in` or `out`, or the column's number.
    pub side: String,
    pub name: String,
    pub role: String,
    pub has_role: bool,
    pub is_data: bool,
    /// A column's first cells.
    pub sample: String,
}

/// What a key has done to the list.
pub(crate) enum Answer {
    Pending,
    Given,
    Dropped,
}

impl RoleList {
    pub(super) fn new(path: PathBuf, options: ImportOptions, assignment: Assignment) -> Self {
        Self {
            selected: match &assignment {
                Assignment::Ports(ports) => {
                    ports.all.iter().position(|it| !it.is_idle).unwrap_or(0)
                }
                Assignment::Columns(_) => 0,
            },
            path,
            options,
            assignment,
            mistake: None,
            is_open: false,
            is_typing: false,
        }
    }

    pub(crate) fn options(&self) -> ImportOptions {
        match &self.assignment {
            Assignment::Ports(ports) => self.options.with_roles(ports.roles(&self.options.roles())),
            Assignment::Columns(columns) => ImportOptions {
                columns: Some(columns.spelled()),
                ..self.options.clone()
            },
        }
    }

    /// What an entry is called.
    pub fn noun(&self) -> &'static str {
        match self.assignment {
            Assignment::Ports(_) => "port",
            Assignment::Columns(_) => "column",
        }
    }

    pub fn advice(&self) -> &'static str {
        match self.assignment {
            Assignment::Ports(_) => {
                "One symbol is read on each clock. Check the roles: those that no flag gave are guessed from the names."
            }
            Assignment::Columns(_) => {
                "A table needs an input and an output, and with states, the state and the next. Check the roles: those that no flag gave are guessed from the headings."
            }
        }
    }

    /// The key that only the selected entry takes, and what it does.
    pub fn own_key(&self) -> Option<(&'static str, &'static str)> {
        match &self.assignment {
            Assignment::Ports(ports) if ports.all.get(self.selected)?.is_input => {
                Some(("0-9", "hold"))
            }
            Assignment::Ports(_) => Some(("s", "serial")),
            Assignment::Columns(_) => None,
        }
    }

    pub fn entries(&self) -> Vec<Entry> {
        let port = |port: &Port| Entry {
            side: if port.is_input { "in" } else { "out" }.into(),
            name: port.label(),
            role: self.describe(port),
            has_role: port.role != Role::None,
            is_data: port.role == Role::Data,
            sample: String::new(),
        };
        let column = |(place, column): (usize, &Column)| Entry {
            side: format!("#{}", place + 1),
            name: column.heading.clone(),
            role: match column.part {
                Some(Part::Next) => "next state",
                Some(part) => part.names()[0],
                None => "ignored",
            }
            .into(),
            has_role: column.part.is_some(),
            is_data: matches!(column.part, Some(Part::Input | Part::Output)),
            sample: column.sample.join(", "),
        };
        match &self.assignment {
            Assignment::Ports(ports) => ports.all.iter().map(port).collect(),
            Assignment::Columns(columns) => columns.0.iter().enumerate().map(column).collect(),
        }
    }

    /// A port's role in words.
    fn describe(&self, port: &Port) -> String {
        match (&port.role, self.options.serial) {
            (Role::None, _) if port.is_idle => "a clock, or unused".into(),
            (Role::None, _) if port.is_input => "no role".into(),
            (Role::None, _) => "ignored".into(),
            (Role::Data, _) if port.is_input => "data in".into(),
            (Role::Data, None) => "data out".into(),
            (Role::Data, Some(BitOrder::Msb)) => "data out, bit by bit from the top".into(),
            (Role::Data, Some(BitOrder::Lsb)) => "data out, bit by bit from the bottom".into(),
            (Role::Valid(level), _) => format!("valid when {}", u8::from(*level)),
            (Role::Ready(level), _) => format!("takes the input when {}", u8::from(*level)),
            (Role::Reset(level), _) => format!("reset when {}", u8::from(*level)),
            (Role::Hold(value), _) => format!("held at {value}"),
        }
    }

    pub fn press(&mut self, key: Key, command: Option<Command>) -> Answer {
        if self.set_port(key) {
            return Answer::Pending;
        }
        let last = self.entries().len().saturating_sub(1);
        match (key, command) {
            (Key::ENTER, _) => return Answer::Given,
            (Key::ESC | Key::Ctrl('c') | Key::Char('q'), _) => return Answer::Dropped,
            (Key::Char(' '), _) | (_, Some(Command::Go(Motion::Right))) => self.turn(true),
            (_, Some(Command::Go(Motion::Left))) => self.turn(false),
            (Key::TAB, _) => self.selected = (self.selected + 1) % (last + 1),
            (_, Some(Command::Go(motion))) => {
                self.selected = match motion {
                    Motion::Up => self.selected.saturating_sub(1),
                    Motion::Down => (self.selected + 1).min(last),
                    Motion::PageUp => self.selected.saturating_sub(10),
                    Motion::PageDown => (self.selected + 10).min(last),
                    Motion::Top => 0,
                    Motion::Bottom => last,
                    _ => self.selected,
                }
            }
            _ => {}
        }
        Answer::Pending
    }

    /// Takes the keys that only a circuit has, and says whether this was one.
    fn set_port(&mut self, key: Key) -> bool {
        let was_typing = std::mem::take(&mut self.is_typing);
        let Assignment::Ports(ports) = &mut self.assignment else {
            return false;
        };
        let held = ports.all.get_mut(self.selected).filter(|it| it.is_input);
        match (key, held) {
            (Key::Char(c), Some(port))
                if c.is_ascii_digit() || was_typing && (c.is_ascii_hexdigit() || c == 'x') =>
            {
                match &mut port.role {
                    Role::Hold(value) if was_typing => {
                        value.extend((value.len() < LONGEST_VALUE).then_some(c))
                    }
                    role => *role = Role::Hold(c.into()),
                }
                self.is_typing = port.width > 1;
            }
            (
                Key::BACKSPACE,
                Some(Port {
                    role: Role::Hold(value),
                    ..
                }),
            ) => {
                value.pop();
                self.is_typing = true;
            }
            (Key::Char('s'), _) => {
                self.options.serial = match self.options.serial {
                    None => Some(BitOrder::Msb),
                    Some(BitOrder::Msb) => Some(BitOrder::Lsb),
                    Some(BitOrder::Lsb) => None,
                }
            }
            _ => return false,
        }
        true
    }

    /// Gives the selected entry its next role, or the one before.
    fn turn(&mut self, is_forward: bool) {
        match &mut self.assignment {
            Assignment::Ports(ports) => turn_port(&mut ports.all, self.selected, is_forward),
            Assignment::Columns(columns) => {
                let mut parts = vec![None];
                parts.extend(Part::ALL.map(Some));
                if let Some(column) = columns.0.get_mut(self.selected) {
                    column.part = neighbour(&parts, column.part, is_forward);
                }
            }
        }
    }
}

fn turn_port(ports: &mut [Port], selected: usize, is_forward: bool) {
    let Some(port) = ports.get(selected) else {
        return;
    };
    let mut roles = vec![Role::None, Role::Data];
    if port.is_input {
        roles.extend(["0", "1"].map(|value| Role::Hold(value.into())));
        roles.extend(
            [false, true]
                .map(Role::Reset)
                .into_iter()
                .filter(|_| port.width == 1),
        );
    } else if port.width == 1 {
        roles.extend([true, false].map(Role::Valid));
        roles.extend([true, false].map(Role::Ready));
    }
    // An input that is held at any other value turns as one that is held at 0.
    let current = roles
        .iter()
        .find(|role| **role == port.role)
        .or(roles.get(2));
    let role = neighbour(&roles, current.cloned().unwrap_or(Role::None), is_forward);
    if matches!(role, Role::Valid(_) | Role::Ready(_)) {
        let is_alike = |port: &&mut Port| discriminant(&port.role) == discriminant(&role);
        let others = ports.iter_mut().filter(is_alike);
        others.for_each(|port| port.role = Role::None);
    }
    ports[selected].role = role;
}
