//! The list in which a circuit's ports get their roles.

use std::mem::discriminant;
use std::path::PathBuf;

use crate::circuit::ports::{Port, Ports, Role};
use crate::circuit::roles::BitOrder;
use crate::formats::ImportOptions;
use crate::workbench::commands::Command;
use crate::workbench::cursor::Motion;
use crate::workbench::key::Key;

/// The most characters of a held value: 64 bits after `0b`.
const LONGEST_VALUE: usize = 66;

pub(crate) struct PortList {
    pub path: PathBuf,
    options: ImportOptions,
    pub ports: Ports,
    pub selected: usize,
    /// Why the last roles were refused.
    pub mistake: Option<String>,
    /// Whether the circuit is the one that is open.
    pub(super) is_open: bool,
    /// Whether a digit goes on with the held value, rather than start another.
    is_typing: bool,
}

/// What a key has done to the list.
pub(crate) enum Answer {
    Pending,
    Given,
    Dropped,
}

impl PortList {
    pub(super) fn new(path: PathBuf, options: ImportOptions, ports: Ports, is_open: bool) -> Self {
        Self {
            selected: ports.all.iter().position(|port| !port.is_idle).unwrap_or(0),
            path,
            options,
            ports,
            mistake: None,
            is_open,
            is_typing: false,
        }
    }

    pub(crate) fn options(&self) -> ImportOptions {
        (self.options).with_roles(self.ports.roles(&self.options.roles()))
    }

    /// A port's role in words.
    pub fn describe(&self, port: &Port) -> String {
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
        let (last, was_typing) = (self.ports.all.len().saturating_sub(1), self.is_typing);
        self.is_typing = false;
        let held = self
            .ports
            .all
            .get_mut(self.selected)
            .filter(|port| port.is_input);
        match (key, command, held) {
            (Key::ENTER, ..) => return Answer::Given,
            (Key::Char(c), _, Some(port))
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
                _,
                Some(Port {
                    role: Role::Hold(value),
                    ..
                }),
            ) => {
                value.pop();
                self.is_typing = true;
            }
            (Key::ESC | Key::Ctrl('c') | Key::Char('q'), ..) => return Answer::Dropped,
            (Key::Char('s'), ..) => {
                self.options.serial = match self.options.serial {
                    None => Some(BitOrder::Msb),
                    Some(BitOrder::Msb) => Some(BitOrder::Lsb),
                    Some(BitOrder::Lsb) => None,
                }
            }
            (Key::Char(' '), ..) | (_, Some(Command::Go(Motion::Right)), _) => self.turn(true),
            (_, Some(Command::Go(Motion::Left)), _) => self.turn(false),
            (Key::TAB, ..) => self.selected = (self.selected + 1) % (last + 1),
            (_, Some(Command::Go(motion)), _) => {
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

    /// Gives the selected port its next role, or the one before.
    fn turn(&mut self, is_forward: bool) {
        let Some(port) = self.ports.all.get(self.selected) else {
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
        let place = roles
            .iter()
            .position(|role| *role == port.role)
            .unwrap_or(2);
        let role =
            roles.swap_remove((place + if is_forward { 1 } else { roles.len() - 1 }) % roles.len());
        if matches!(role, Role::Valid(_) | Role::Ready(_)) {
            let is_alike = |port: &&mut Port| discriminant(&port.role) == discriminant(&role);
            let others = self.ports.all.iter_mut().filter(is_alike);
            others.for_each(|port| port.role = Role::None);
        }
        self.ports.all[self.selected].role = role;
    }
}
