//! What the labels of nodes and edges say, in each tool's manner.

use super::lexer::Token;
use crate::formats::import::tape::without_space;
use crate::formats::scanner::code_point;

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

fn entity(text: &str) -> Option<(char, usize)> {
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

/// The lines of a label, with escapes and entities left in and HTML tags taken out.
pub(super) fn lines(label: Token<'_>) -> String {
    let (value, mut text) = (label.value(), String::new());
    if label.is_html() {
        for (index, piece) in value.split('<').enumerate() {
            let (tag, words) = piece
                .split_once('>')
                .filter(|_| index > 0)
                .unwrap_or(("", piece));
            if tag
                .get(..2)
                .is_some_and(|name| name.eq_ignore_ascii_case("br"))
            {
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

/// A Moore state's name and output: `0 / a` from AutomataLib, or `{ A | init }` from AALpy.
pub(super) fn moore_state(label: &str) -> Option<(&str, &str)> {
    let label = label.trim();
    let record = label
        .strip_prefix('{')
        .and_then(|inside| inside.strip_suffix('}'));
    let label = record.unwrap_or(label);
    label.split_once('|').or_else(|| label.split_once('/'))
}
