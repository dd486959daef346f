//! A line of text with a cursor, edited with readline's keys.

use std::ops::Range;

use crossterm::event::KeyCode;
use unicode_segmentation::UnicodeSegmentation;

use crate::workbench::key::Key;

/// How many changes can be taken back.
const MOST_UNDONE: usize = 100;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Deed {
    #[default]
    Other,
    Typed,
    Killed,
}

#[derive(Default)]
pub(crate) struct Line {
    text: String,
    /// In bytes.
    cursor: usize,
    earlier: Vec<(String, usize)>,
    /// A run of typing is undone at once, and a run of kills is yanked at once.
    last: Deed,
}

impl Line {
    pub fn new(text: String) -> Self {
        Self {
            cursor: text.len(),
            text,
            ..Self::default()
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn before_cursor(&self) -> &str {
        &self.text[..self.cursor]
    }

    pub fn set_cursor(&mut self, at: usize) {
        if self.text.is_char_boundary(at) {
            self.cursor = at;
        }
    }

    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        if self.earlier.len() == MOST_UNDONE {
            self.earlier.remove(0);
        }
        self.earlier.push((self.text.clone(), self.cursor));
        (self.cursor, self.last) = (range.start + text.len(), Deed::Other);
        self.text.replace_range(range, text);
    }

    pub fn insert(&mut self, text: &str) {
        self.replace(self.cursor..self.cursor, text);
    }

    pub fn set_text(&mut self, text: &str) {
        self.replace(0..self.text.len(), text);
    }

    fn previous(&self, at: usize) -> usize {
        at - self.text[..at]
            .graphemes(true)
            .next_back()
            .map_or(0, str::len)
    }

    fn next(&self, at: usize) -> usize {
        at + self.text[at..].graphemes(true).next().map_or(0, str::len)
    }

    fn word_start(&self, is_in_word: fn(char) -> bool) -> usize {
        let before = self.before_cursor().trim_end_matches(|c| !is_in_word(c));
        before.trim_end_matches(is_in_word).len()
    }

    fn word_end(&self) -> usize {
        let after = self.text[self.cursor..].trim_start_matches(|c: char| !c.is_alphanumeric());
        self.text.len() - after.trim_start_matches(char::is_alphanumeric).len()
    }

    /// `killed` is what the last kills took, in any prompt.
    pub fn press(&mut self, key: Key, killed: &mut String) {
        use Key::{Alt, Char, Ctrl, CtrlNamed, Named};
        use KeyCode::{Backspace, Delete, End, Home, Left, Right};
        let (here, end, last) = (self.cursor, self.text.len(), std::mem::take(&mut self.last));
        let mut kill = |line: &mut Self, range: Range<usize>| {
            if range.is_empty() {
                return;
            }
            if last != Deed::Killed {
                killed.clear();
            }
            let at = if range.start < here { 0 } else { killed.len() };
            killed.insert_str(at, &line.text[range.clone()]);
            line.replace(range, "");
            line.last = Deed::Killed;
        };
        match key {
            Char(c) => {
                if last == Deed::Typed {
                    self.text.insert(here, c);
                    self.cursor += c.len_utf8();
                } else {
                    self.insert(c.encode_utf8(&mut [0; 4]));
                }
                self.last = Deed::Typed;
            }
            Named(Left) | Ctrl('b') => self.cursor = self.previous(here),
            Named(Right) | Ctrl('f') => self.cursor = self.next(here),
            CtrlNamed(Left) | Alt('b') => self.cursor = self.word_start(char::is_alphanumeric),
            CtrlNamed(Right) | Alt('f') => self.cursor = self.word_end(),
            Named(Home) | Ctrl('a') => self.cursor = 0,
            Named(End) | Ctrl('e') => self.cursor = end,
            Named(Backspace) if here > 0 => self.replace(self.previous(here)..here, ""),
            Named(Delete) | Ctrl('d') if here < end => self.replace(here..self.next(here), ""),
            Ctrl('w') => kill(self, self.word_start(|c| !c.is_whitespace())..here),
            CtrlNamed(Backspace) => kill(self, self.word_start(char::is_alphanumeric)..here),
            CtrlNamed(Delete) | Alt('d') => kill(self, here..self.word_end()),
            Ctrl('u') => kill(self, 0..here),
            Ctrl('k') => kill(self, here..end),
            Ctrl('y') => self.insert(killed),
            Ctrl('t') => {
                let stop = self.next(here);
                let (middle, start) = (self.previous(stop), self.previous(self.previous(stop)));
                let swapped = [&self.text[middle..stop], &self.text[start..middle]].concat();
                self.replace(start..stop, &swapped);
            }
            Ctrl('_') => {
                if let Some(earlier) = self.earlier.pop() {
                    (self.text, self.cursor) = earlier;
                }
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workbench::driver::keys;

    /// The text, with `¦` at the cursor.
    fn after(script: &str) -> String {
        let (mut line, mut killed) = (Line::new("q1 -> q2 0|10".into()), String::new());
        keys(script)
            .into_iter()
            .for_each(|key| line.press(key, &mut killed));
        format!("{}¦{}", line.before_cursor(), &line.text[line.cursor..])
    }

    #[test]
    fn keys_do_what_they_do_in_readline() {
        for (script, result) in [
            ("<^a><M-d>", "¦ -> q2 0|10"),
            ("<^a><M-f><M-f>", "q1 -> q2¦ 0|10"),
            ("<M-b><M-b><^k>", "q1 -> q2 ¦"),
            ("<M-b><^u>", "¦10"),
            ("<^w><^w><^a><^y>", "q2 0|10¦q1 -> "),
            ("<^t>", "q1 -> q2 0|01¦"),
            ("<^a><^d><^f><^t>", " 1¦-> q2 0|10"),
            ("abc<^w><^_><^_>", "q1 -> q2 0|10¦"),
            ("e\u{301}<^b><^d>", "q1 -> q2 0|10¦"),
        ] {
            assert_eq!(after(script), result, "{script}");
        }
    }
}
