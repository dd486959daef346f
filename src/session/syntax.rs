//! The tokens of RON, for what its parser does not tell: whether a file has comments, and where
//! a field is, even in a file that does not parse.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Comment,
    Quoted,
    Word,
    Mark,
}

/// Whether saving the session again would drop comments.
pub(super) fn has_comments(text: &str) -> bool {
    let has_opener = |at: usize| matches!(text.as_bytes().get(at + 1), Some(b'/' | b'*'));
    memchr::memchr_iter(b'/', text.as_bytes()).any(has_opener)
        && tokens(text).any(|(kind, _)| kind == Token::Comment)
}

/// The first token of the value of a field that lies inside so many brackets.
pub(super) fn find_field<'a>(
    text: &'a str,
    name: &str,
    brackets: usize,
) -> Option<(Token, &'a str)> {
    let mut depth = 0_usize;
    let mut code = tokens(text).filter(|(kind, _)| *kind != Token::Comment);
    while let Some(token) = code.next() {
        match token {
            (Token::Mark, "(" | "[" | "{") => depth += 1,
            (Token::Mark, ")" | "]" | "}") => depth = depth.saturating_sub(1),
            (Token::Word, word) if depth == brackets && word == name => return code.nth(1),
            _ => {}
        }
    }
    None
}

/// Splits any text; what is left open runs to the end.
fn tokens(mut text: &str) -> impl Iterator<Item = (Token, &str)> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let first = text.chars().next()?;
        let (kind, length) = if text.starts_with("//") {
            (Token::Comment, text.find('\n'))
        } else if text.starts_with("/*") {
            (Token::Comment, block_comment_length(text))
        } else if first == '"' {
            (Token::Quoted, string_length(text))
        } else if text.starts_with("r\"") || text.starts_with("r#") {
            (Token::Quoted, raw_string_length(text))
        } else if is_word(first) {
            (Token::Word, text.find(|c| !is_word(c)))
        } else {
            (Token::Mark, Some(first.len_utf8()))
        };
        let token;
        (token, text) = text.split_at(length.unwrap_or(text.len()));
        Some((kind, token))
    })
}

fn block_comment_length(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 2);
    while depth > 0 {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
    Some(at)
}

fn string_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

fn raw_string_length(text: &str) -> Option<usize> {
    let open = text.len() - text[1..].trim_start_matches('#').len();
    let Some(body) = text[open..].strip_prefix('"') else {
        return Some(open);
    };
    let close = format!("\"{}", &text[1..open]);
    Some(open + 1 + body.find(&close)? + close.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slashes_in_strings_are_not_comments() {
        assert!(!has_comments(r###"(a: "x \" // y", b: r#"" /* "#)"###));
        assert!(has_comments(r#"(a: "\\" /* /* nested */ */)"#));
        assert!(has_comments("() // last"));
    }
}
