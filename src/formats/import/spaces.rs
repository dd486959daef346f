//! Other tools allow white space in a symbol. Here it separates symbols, so a sign stands for it.

use std::borrow::Cow;

pub(super) fn without_space(symbol: &str) -> Cow<'_, str> {
    if !symbol.contains(char::is_whitespace) {
        return Cow::Borrowed(symbol);
    }
    let sign = |c: char| match c {
        '\t' => '␉',
        '\n' => '␊',
        _ if c.is_whitespace() => '␣',
        _ => c,
    };
    Cow::Owned(symbol.chars().map(sign).collect())
}
