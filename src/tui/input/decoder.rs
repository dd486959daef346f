//! From the bytes that a terminal sends to keys and pastes.
//!
//! `Esc` then `[` is two of the workbench's keys, and also the start of a terminal's sequences. So
//! bytes count as a sequence only if a terminal could have meant them as one, and are else keys.

use crossterm::event::KeyCode::{self, *};

use crate::workbench::key::{Input, Key};

const ESCAPE: u8 = 0x1b;
const PASTE_START: &[u8] = b"\x1b[200~";
const PASTE_END: &[u8] = b"\x1b[201~";
/// No key has a longer sequence.
const LONGEST: usize = 32;

/// What some bytes begin with.
enum Parsed {
    /// This many bytes, for a key or for something that the workbench has no use for.
    Whole(usize, Option<Key>),
    Partial,
    NoSequence,
}

#[derive(Default)]
pub(super) struct Decoder {
    pending: Vec<u8>,
    /// Within a paste: how many of the pending bytes are known not to begin its end.
    pasted: Option<usize>,
    /// The pending `Esc` came alone, so a character after it is no Alt key.
    is_escape_alone: bool,
}

impl Decoder {
    pub fn is_in_paste(&self) -> bool {
        self.pasted.is_some()
    }

    /// Whether the meaning of some bytes depends on what follows.
    pub fn is_waiting(&self) -> bool {
        !self.pending.is_empty() || self.is_in_paste()
    }

    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        self.is_escape_alone = self.pending == [ESCAPE];
        self.pending.extend_from_slice(bytes);
        self.decode(false)
    }

    /// Nothing has followed.
    pub fn give_up(&mut self) -> Vec<Input> {
        self.decode(true)
    }

    fn decode(&mut self, is_over: bool) -> Vec<Input> {
        let (mut inputs, mut at) = (Vec::new(), 0);
        while at < self.pending.len() || is_over && self.is_in_paste() {
            let rest = &self.pending[at..];
            if let Some(searched) = self.pasted {
                let mut windows = rest[searched..].windows(PASTE_END.len());
                let end = windows
                    .position(|it| it == PASTE_END)
                    .map(|end| searched + end);
                let Some(end) = end.or(is_over.then_some(rest.len())) else {
                    self.pasted = Some(rest.len().saturating_sub(PASTE_END.len()));
                    break;
                };
                inputs.push(Input::Paste(String::from_utf8_lossy(&rest[..end]).into()));
                (at, self.pasted) = (at + rest.len().min(end + PASTE_END.len()), None);
            } else if rest.starts_with(PASTE_START) {
                (at, self.pasted) = (at + PASTE_START.len(), Some(0));
            } else {
                let (length, key) = match parse(rest, !(at == 0 && self.is_escape_alone)) {
                    Parsed::Whole(length, key) => (length, key),
                    Parsed::Partial if !is_over => break,
                    _ => (1, (rest[0] == ESCAPE).then_some(Key::ESC)),
                };
                inputs.extend(key.map(Input::Key));
                at += length;
            }
        }
        self.pending.drain(..at);
        inputs
    }
}

fn parse(bytes: &[u8], may_be_alt: bool) -> Parsed {
    let named = |length, code| Parsed::Whole(length, Some(Key::Named(code)));
    match *bytes {
        [ESCAPE] | [ESCAPE, b'O'] | [ESCAPE, b'[', b'['] => Parsed::Partial,
        // The Linux console's function keys.
        [ESCAPE, b'[', b'[', letter @ b'A'..=b'E', ..] => named(4, F(letter - b'A' + 1)),
        [ESCAPE, b'[', ..] => control_sequence(&bytes[2..]),
        [ESCAPE, b'O', b'M', ..] => named(3, Enter),
        [ESCAPE, b'O', last, ..] => {
            by_letter(last).map_or(Parsed::NoSequence, |code| named(3, code))
        }
        [ESCAPE, ..] if !may_be_alt => Parsed::NoSequence,
        [ESCAPE, 0x7f | 0x08, ..] => Parsed::Whole(2, Some(Key::CtrlNamed(Backspace))),
        [ESCAPE, c @ b' '..=b'~', ..] => Parsed::Whole(2, Some(Key::Alt(c.into()))),
        [ESCAPE, ..] => Parsed::NoSequence,
        [b'\r' | b'\n', ..] => named(1, Enter),
        [b'\t', ..] => named(1, Tab),
        [0x7f | 0x08, ..] => named(1, Backspace),
        [code @ ..0x20, ..] => {
            let letter = char::from(code + b'@').to_ascii_lowercase();
            Parsed::Whole(1, Some(Key::Ctrl(letter)))
        }
        _ => character(&bytes[..bytes.len().min(4)]),
    }
}

fn character(bytes: &[u8]) -> Parsed {
    let first = (bytes.utf8_chunks().next()).and_then(|chunk| chunk.valid().chars().next());
    match (first, str::from_utf8(bytes)) {
        (Some(c), _) => Parsed::Whole(c.len_utf8(), Some(Key::Char(c))),
        (None, Err(error)) if error.error_len().is_none() => Parsed::Partial,
        _ => Parsed::NoSequence,
    }
}

fn by_letter(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => Up,
        b'B' => Down,
        b'C' => Right,
        b'D' => Left,
        b'E' => KeypadBegin,
        b'F' => End,
        b'H' => Home,
        b'Z' => BackTab,
        b'P'..=b'S' => F(letter - b'P' + 1),
        _ => return None,
    })
}

fn by_number(number: u32) -> Option<KeyCode> {
    Some(match number {
        1 | 7 => Home,
        3 => Delete,
        4 | 8 => End,
        5 => PageUp,
        6 => PageDown,
        11 => F(1),
        _ => return None,
    })
}

/// What follows `Esc [`: numbers between semicolons, and a last byte.
fn control_sequence(bytes: &[u8]) -> Parsed {
    let is_report = bytes.first().is_some_and(|first| b"<=>?".contains(first));
    let is_parameter = |byte: &&u8| byte.is_ascii_digit() || b";:".contains(byte);
    let start = usize::from(is_report);
    let end = start
        + bytes[start..]
            .iter()
            .take(LONGEST)
            .take_while(is_parameter)
            .count();
    let Some(&last) = bytes.get(end) else {
        return Parsed::Partial;
    };
    let parameters = String::from_utf8_lossy(&bytes[start..end]);
    let numbers: Vec<u32> = (parameters.split(';').map_while(|it| it.parse().ok())).collect();
    let code = match (&numbers[..], last) {
        ([], _) if end == 0 => match by_letter(last) {
            None => return Parsed::NoSequence,
            code => code,
        },
        ([_, _, ..], b'@'..=b'~') if is_report => None,
        (&[number, ..], b'~') => by_number(number),
        ([_, _, ..], b'@'..=b'~') => by_letter(last),
        ([_], b'^' | b'u') if numbers[0] > 9 => None,
        _ => return Parsed::NoSequence,
    };
    // The second number is 1 more than the sum of Shift (1), Alt (2) and Ctrl (4).
    let is_by_word = numbers
        .get(1)
        .is_some_and(|it| it.saturating_sub(1) & 6 != 0);
    let key = code.map(|code| match code {
        Left | Right | Delete if is_by_word => Key::CtrlNamed(code),
        _ => Key::Named(code),
    });
    Parsed::Whole(end + 3, key)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The keys for some reads, and then a silence.
    fn decoded(reads: &[&[u8]]) -> String {
        let mut decoder = Decoder::default();
        let mut inputs: Vec<Input> = reads.iter().flat_map(|it| decoder.feed(it)).collect();
        inputs.extend(decoder.give_up());
        assert!(!decoder.is_waiting());
        let spell = |input| match input {
            Input::Key(key) => key.to_string(),
            Input::Paste(text) => format!("{text:?}"),
        };
        inputs.into_iter().map(spell).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn sequences_are_keys_however_they_are_cut() {
        let bytes =
            "a\x1b[Aé\x1bOP\x1b[1;5D\x1b[3~\x1b[Z\x1b[200~状\x1b[A\r\x1b[201~\x13\x1f\r".as_bytes();
        let keys = r#"a Up é F1 Ctrl-Left Delete Shift-Tab "状\u{1b}[A\r" Ctrl-S Ctrl-_ Enter"#;
        for size in 1..=bytes.len() {
            assert_eq!(decoded(&bytes.chunks(size).collect::<Vec<_>>()), keys);
        }
    }

    #[test]
    fn what_no_terminal_means_is_taken_key_by_key() {
        for (bytes, keys) in [
            (&b"\x1b["[..], "Esc ["),
            (b"\x1b[j", "Esc [ j"),
            (b"\x1b[[[", "Esc [ [ ["),
            (b"\x1b[3j", "Esc [ 3 j"),
            (b"\x1b[>", "Esc [ >"),
            (b"\x1bO0", "Esc O 0"),
            (b"\x1b\x1b[B", "Esc Down"),
            (b"\xff\xc3j\xc3", "j"),
            (b"\x1b[200~cut", "\"cut\""),
        ] {
            assert_eq!(decoded(&[bytes]), keys);
        }
    }

    #[test]
    fn reports_and_unused_keys_type_nothing() {
        assert_eq!(decoded(&[b"\x1b[15~\x1b[?1;2c\x1b[<0;5;5M\x1b[97;5u"]), "");
    }

    #[test]
    fn alt_comes_in_one_read() {
        assert_eq!(decoded(&[b"\x1bd"]), "Alt-d");
        assert_eq!(decoded(&[b"\x1b", b"d"]), "Esc d");
    }
}
