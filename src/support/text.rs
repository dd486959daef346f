//! Small helpers for messages that quote users' text.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// Names are compared in this form.
#[inline]
pub(crate) fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) {
        Cow::Borrowed(text)
    } else {
        Cow::Owned(text.nfc().collect())
    }
}

/// Whether it has no character but `0` and `1`.
pub(crate) fn is_bit_string(text: &str) -> bool {
    text.bytes().all(|digit| matches!(digit, b'0' | b'1'))
}

/// Whether a terminal would obey the character rather than show it.
pub(crate) fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Spells out the hidden characters.
pub(crate) fn visible(text: &str) -> Cow<'_, str> {
    if !text.contains(is_hidden) {
        return Cow::Borrowed(text);
    }
    let mut shown = String::with_capacity(text.len() + 8);
    for c in text.chars() {
        if is_hidden(c) {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    Cow::Owned(shown)
}

/// The first `most` characters, and `…` if there are more.
pub(crate) fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.into(),
    }
}

/// A name inside a message: visible, in backquotes, and short.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", visible(&shortened(text, 60)))
}

/// Gives a clause its capital, unless it opens with a file's name or a formula.
pub(crate) fn sentence(clause: &str) -> String {
    let word = clause.split(' ').next().unwrap_or_default();
    let is_word = !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_lowercase());
    match is_word {
        true => clause[..1].to_ascii_uppercase() + &clause[1..],
        false => clause.into(),
    }
}

/// The known name that is nearest to a wrong one.
pub(crate) fn nearest<'a>(
    wrong: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    // Edit distance is quadratic, and names can be as long as the file.
    let head = |name: &str| name.chars().take(32).collect::<String>().to_lowercase();
    let wrong = head(wrong);
    known
        .into_iter()
        .take(200_000)
        .min_by_key(|name| strsim::osa_distance(&wrong, &head(name)))
}

/// `1234567` as `1,234,567`.
pub(crate) fn thousands(number: impl ToString) -> String {
    let digits = number.to_string();
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(',');
        }
        grouped.push(digit);
    }
    grouped
}

/// `1 state`, `2,000 states`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    let plural = if number == 1 { "" } else { "s" };
    format!("{} {noun}{plural}", thousands(number))
}

/// Digits, raised: `²³`.
pub(crate) fn superscript(digits: impl ToString) -> String {
    let raised = |digit: char| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit.to_digit(10)? as usize);
    digits.to_string().chars().filter_map(raised).collect()
}

/// `a`, `a and b`, `a, b and c`.
pub(crate) fn listed(items: &[String]) -> String {
    match items {
        [others @ .., last] if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// The same for at most `most` of the items: `a, b and 3 more`.
pub(crate) fn listed_up_to(most: usize, items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(most);
    let more = (more > 0).then(|| format!("{} more", thousands(more)));
    listed(&Vec::from_iter(items.take(most).chain(more)))
}

/// Names between commas, cut short when they are many.
pub(crate) fn listing(names: impl ExactSizeIterator<Item = String>) -> String {
    const LISTED: usize = 24;
    let more = names.len().saturating_sub(LISTED);
    let listed = names.take(LISTED).collect::<Vec<_>>().join(", ");
    match more {
        _ if listed.is_empty() => "none".into(),
        0 => listed,
        _ => format!("{listed} and {} more", thousands(more)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(visible("a\u{1b}[2J\n\u{202e}é"), "a\\u{1b}[2J\\n\\u{202e}é");
    }

    #[test]
    fn counts_are_grouped_and_agree() {
        assert_eq!(count(1, "state"), "1 state");
        assert_eq!(count(1_234_567, "state"), "1,234,567 states");
        assert_eq!(count(100, "state"), "100 states");
    }

    #[test]
    fn nearest_name_forgives_case_and_swaps() {
        assert_eq!(nearest("Strat", ["stop", "start"]), Some("start"));
        assert_eq!(nearest("x", []), None);
    }
}
