//! Keys, in the few forms that the workbench tells apart.

use std::fmt;

use crossterm::event::KeyCode;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Char(char),
    Ctrl(char),
    /// A terminal sends the same for a character that closely follows `Esc`.
    Alt(char),
    Named(KeyCode),
    /// A named key with Ctrl or Alt, which acts on words in a prompt.
    CtrlNamed(KeyCode),
}

impl Key {
    pub const ENTER: Self = Self::Named(KeyCode::Enter);
    pub const ESC: Self = Self::Named(KeyCode::Esc);
    pub const TAB: Self = Self::Named(KeyCode::Tab);
    pub const BACK_TAB: Self = Self::Named(KeyCode::BackTab);
    pub const BACKSPACE: Self = Self::Named(KeyCode::Backspace);
    pub const UP: Self = Self::Named(KeyCode::Up);
    pub const DOWN: Self = Self::Named(KeyCode::Down);

    /// The name for the hint bar, where room is short.
    pub fn short_name(self) -> String {
        match self {
            Self::Ctrl(c) => format!("^{}", c.to_ascii_uppercase()),
            Self::BACKSPACE => "Bksp".into(),
            key => key.to_string(),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Char(' ') => f.write_str("Space"),
            Self::Char(c) => write!(f, "{c}"),
            Self::Ctrl(c) => write!(f, "Ctrl-{}", c.to_ascii_uppercase()),
            Self::Alt(c) => write!(f, "Alt-{c}"),
            Self::Named(KeyCode::BackTab) => f.write_str("Shift-Tab"),
            Self::Named(KeyCode::PageUp) => f.write_str("PgUp"),
            Self::Named(KeyCode::PageDown) => f.write_str("PgDn"),
            Self::Named(KeyCode::F(number)) => write!(f, "F{number}"),
            Self::Named(code) => write!(f, "{code:?}"),
            Self::CtrlNamed(code) => write!(f, "Ctrl-{code:?}"),
        }
    }
}

/// What a user sends.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Input {
    Key(Key),
    Paste(String),
}

impl Input {
    /// Whether it calls off the work that the keys are waiting for.
    pub fn is_stop(&self) -> bool {
        matches!(self, Self::Key(Key::ESC | Key::Ctrl('c')))
    }
}
