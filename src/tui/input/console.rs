//! Reading a console that reports keys as events, as Windows does.

use std::io;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use crate::workbench::key::{Input, Key};

/// Hands over the inputs as they come, and `None` for a change of the window.
pub(in crate::tui) fn read(mut deliver: impl FnMut(Option<Input>)) -> io::Result<()> {
    loop {
        deliver(match event::read()? {
            Event::Key(event) if event.kind != KeyEventKind::Release => {
                Some(Input::Key(key(event)))
            }
            Event::Paste(text) => Some(Input::Paste(text)),
            _ => None,
        });
    }
}

fn key(event: KeyEvent) -> Key {
    use KeyCode::*;
    let [ctrl, alt] =
        [KeyModifiers::CONTROL, KeyModifiers::ALT].map(|it| event.modifiers.contains(it));
    match event.code {
        // AltGr is both.
        Char(c) if ctrl == alt => Key::Char(c),
        Char(c) if alt => Key::Alt(c),
        Char(c) => Key::Ctrl(c.to_ascii_lowercase()),
        code @ (Left | Right | Backspace | Delete) if ctrl || alt => Key::CtrlNamed(code),
        code => Key::Named(code),
    }
}

#[test]
fn alt_gr_is_text() {
    let with = |modifiers| key(KeyEvent::new(KeyCode::Char('|'), modifiers));
    assert_eq!(
        with(KeyModifiers::CONTROL | KeyModifiers::ALT),
        Key::Char('|')
    );
    assert_eq!(with(KeyModifiers::ALT), Key::Alt('|'));
}
