//! Keys, in the few forms that the workbench tells apart.

use std::fmt;

use crossterm::event::{KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Key {
    Char(char),
    Ctrl(char),
    Named(KeyCode),
    /// A named key with Ctrl, which moves by words in a prompt.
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

    /// The keys that a terminal's event stands for: none for a release, and two for Alt, which
    /// is how a key that closely follows `Esc` arrives.
    pub fn from_event(event: KeyEvent) -> Vec<Self> {
        let ctrl = event.modifiers.contains(KeyModifiers::CONTROL);
        let alt = event.modifiers.contains(KeyModifiers::ALT);
        let key = match event.code {
            _ if event.kind == KeyEventKind::Release => return Vec::new(),
            // AltGr
            KeyCode::Char(c) if ctrl && alt => return vec![Self::Char(c)],
            KeyCode::Char('j' | 'm') if ctrl => Self::ENTER,
            KeyCode::Char('h') if ctrl => Self::BACKSPACE,
            KeyCode::Char(c) if ctrl => Self::Ctrl(c.to_ascii_lowercase()),
            KeyCode::Char(c) => Self::Char(c),
            KeyCode::Tab if event.modifiers.contains(KeyModifiers::SHIFT) => Self::BACK_TAB,
            code @ (KeyCode::Left | KeyCode::Right | KeyCode::Backspace | KeyCode::Delete)
                if ctrl || alt =>
            {
                return vec![Self::CtrlNamed(code)];
            }
            code => Self::Named(code),
        };
        if alt { vec![Self::ESC, key] } else { vec![key] }
    }

    pub fn to_event(self) -> KeyEvent {
        match self {
            Self::Char(c) => KeyEvent::from(KeyCode::Char(c)),
            Self::Ctrl(c) => KeyEvent::new(KeyCode::Char(c), KeyModifiers::CONTROL),
            Self::Named(code) => KeyEvent::from(code),
            Self::CtrlNamed(KeyCode::Backspace) => Self::Ctrl('w').to_event(),
            Self::CtrlNamed(code) => KeyEvent::new(code, KeyModifiers::CONTROL),
        }
    }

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
            Self::Named(KeyCode::BackTab) => f.write_str("Shift-Tab"),
            Self::Named(KeyCode::PageUp) => f.write_str("PgUp"),
            Self::Named(KeyCode::PageDown) => f.write_str("PgDn"),
            Self::Named(KeyCode::F(number)) => write!(f, "F{number}"),
            Self::Named(code) => write!(f, "{code:?}"),
            Self::CtrlNamed(code) => write!(f, "Ctrl-{code:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn keys(c: char, modifiers: KeyModifiers) -> Vec<Key> {
        Key::from_event(KeyEvent::new(KeyCode::Char(c), modifiers))
    }

    #[test]
    fn alt_gr_is_text_and_alt_is_escape() {
        let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
        assert_eq!(keys('|', alt_gr), [Key::Char('|')]);
        assert_eq!(keys('q', KeyModifiers::ALT), [Key::ESC, Key::Char('q')]);
        assert_eq!(keys('j', KeyModifiers::CONTROL), [Key::ENTER]);
    }

    #[test]
    fn a_release_is_no_key() {
        let mut release = KeyEvent::from(KeyCode::Char('d'));
        release.kind = KeyEventKind::Release;
        assert_eq!(Key::from_event(release), []);
    }
}
