//! The text of a label, as Graphviz shows it.

use crate::formats::import::spaces::without_space;
use crate::formats::scanner::code_point;

/// The label of an edge.
pub(super) struct Label<'a> {
    /// Where the file first has it.
    pub place: &'a str,
    /// What is between its quotes, for the tools that escape nothing.
    pub value: String,
    /// Its lines, with escapes and entities left in and HTML tags taken out.
    pub text: String,
    pub is_html: bool,
    is_stacked: bool,
}

impl<'a> Label<'a> {
    pub fn new(place: &'a str, value: String, is_html: bool) -> Self {
        let text = with_line_breaks(&value, is_html);
        Self {
            place,
            value,
            text,
            is_html,
            is_stacked: false,
        }
    }

    /// The lines that are not blank.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        self.text.lines().filter(|line| !line.trim().is_empty())
    }

    /// The two parts of an HTML label that has inputs above an output: `a | b<br/>out`.
    pub fn stacked(&self) -> Option<(&str, &str)> {
        self.text
            .trim_start()
            .split_once('\n')
            .filter(|_| self.is_stacked)
    }

    /// Whether it is in the form `in/out`, or stacked.
    pub fn has_output(&self) -> bool {
        self.text.contains('/') || self.stacked().is_some()
    }
}

/// Decides for a whole drawing whether an HTML label of several lines is inputs above an output, or
/// has a transition on each line.
pub(super) fn settle_stacking(labels: &mut [Label<'_>]) {
    let has_lines = |label: &Label<'_>| label.is_html && label.text.trim_start().contains('\n');
    let (tall, flat): (Vec<_>, Vec<_>) = labels.iter().partition(|label| has_lines(label));
    let has_rows = |mark| {
        tall.iter()
            .all(|label| label.lines().all(|line| line.contains(mark)))
    };
    let are_stacked =
        !has_rows('/') && !has_rows(':') && flat.iter().all(|label| label.has_output());
    for label in labels {
        label.is_stacked = are_stacked && has_lines(label);
    }
}

/// The text that Graphviz shows for part of a label: its escapes and entities undone.
pub(super) fn shown(part: &str) -> String {
    let (mut text, mut rest) = (String::new(), part);
    while let Some(at) = rest.find(['\\', '&']) {
        text.push_str(&rest[..at]);
        rest = &rest[at..];
        let (c, length) = escape(rest)
            .or_else(|| entity(rest))
            .unwrap_or_else(|| (rest.as_bytes()[0].into(), 1));
        text.push(c);
        rest = &rest[length..];
    }
    text + rest
}

fn escape(text: &str) -> Option<(char, usize)> {
    match text.strip_prefix('\\')?.chars().next()? {
        'n' | 'l' | 'r' => Some(('\n', 2)),
        'u' => code_point(&text[2..]).map(|(c, length)| (c, length + 2)),
        c if c.is_ascii_punctuation() => Some((c, 2)),
        _ => None,
    }
}

/// The character of a leading entity, and the length of that.
pub(super) fn entity(text: &str) -> Option<(char, usize)> {
    let end = text.bytes().take(12).position(|byte| byte == b';')?;
    let c = match text[..end].strip_prefix('&')? {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        "nbsp" => ' ',
        "epsilon" => 'ε',
        "lambda" => 'λ',
        name => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        })?,
    };
    Some((c, end + 1))
}

/// A label's value with its lines parted by `\n`, and without HTML tags.
pub(super) fn with_line_breaks(value: &str, is_html: bool) -> String {
    let mut text = String::new();
    if is_html {
        for (index, piece) in value.split('<').enumerate() {
            let (tag, words) = piece
                .split_once('>')
                .filter(|_| index > 0)
                .unwrap_or(("", piece));
            let starts = |name: &str| {
                tag.get(..name.len())
                    .is_some_and(|head| head.eq_ignore_ascii_case(name))
            };
            if starts("br") || starts("tr") && !text.trim().is_empty() {
                text.push('\n');
            }
            text.push_str(&words.replace('\n', " ").replace('\\', "\\\\"));
        }
        return text;
    }
    let mut characters = value.chars();
    while let Some(c) = characters.next() {
        match (c, characters.clone().next()) {
            ('\\', Some('n' | 'l' | 'r')) => text.push('\n'),
            ('\\', Some(next)) => text.extend([c, next]),
            _ => {
                text.push(c);
                continue;
            }
        }
        characters.next();
    }
    text
}

/// One symbol, however many spaces it has.
pub(super) fn symbol(part: &str) -> String {
    without_space(shown(part).trim()).into_owned()
}

/// Puts names in place of `\N`, `\T` and their like, unless that takes more than `room` bytes.
pub(super) fn with_names<'n>(
    value: &str,
    room: usize,
    name: impl Fn(char) -> Option<&'n str>,
) -> Option<String> {
    let (mut text, mut characters) = (String::new(), value.chars());
    while let Some(c) = characters.next() {
        let escaped = (c == '\\').then(|| characters.next()).flatten();
        match escaped.and_then(&name) {
            Some(name) => text.push_str(name),
            None => text.extend([c].into_iter().chain(escaped)),
        }
        if text.len() > room {
            return None;
        }
    }
    Some(text)
}
