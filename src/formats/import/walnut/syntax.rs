//! The small pieces of Walnut's lines.

/// The lines that are neither blank nor comments, trimmed.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    let lines = text.lines().map(str::trim);
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// Walnut allows a space after the sign.
pub(super) fn integer(text: &str) -> Option<i64> {
    let text = text.trim();
    match text.strip_prefix(['-', '+']) {
        Some(digits) => format!("{}{}", &text[..1], digits.trim_start())
            .parse()
            .ok(),
        None => text.parse().ok(),
    }
}

/// The integers and stars of an input. Only digits need a space between them.
pub(super) fn elements(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        text = text.trim_start();
        let first = text.chars().next()?;
        let rest = match first {
            '-' | '+' => text[1..].trim_start(),
            _ => &text[first.len_utf8()..],
        };
        let rest = rest.trim_start_matches(|c: char| first != '*' && c.is_alphanumeric());
        let element = &text[..text.len() - rest.len()];
        text = rest;
        Some(element)
    })
}

/// A state's line: its number, and its output if it has one.
pub(super) fn declaration(line: &str) -> Option<(u64, Option<i64>)> {
    Some(match line.split_once(char::is_whitespace) {
        Some((number, output)) => (number.parse().ok()?, Some(integer(output)?)),
        None => (line.parse().ok()?, None),
    })
}

/// A numeration system without its direction: `msd_fib`, `lsdfib` and `fib` give `fib`.
pub(super) fn system(name: &str) -> &str {
    match name.strip_prefix("msd").or(name.strip_prefix("lsd")) {
        Some("") => "2",
        Some(system) => system.strip_prefix('_').unwrap_or(system),
        None => name,
    }
}

/// Whether a text starts as Walnut's do, even under a header such as `2`, which daut also allows.
pub(in crate::formats::import) fn is_walnut(text: &str) -> bool {
    let mut lines = lines(text);
    let header = lines.next().unwrap_or_default();
    let is_name = |c: char| c.is_ascii_alphanumeric() || c.is_whitespace() || "_{},+-".contains(c);
    let Some((_, output)) = lines.next().and_then(declaration) else {
        return matches!(header, "true" | "false") && lines.next().is_none();
    };
    let are_numbers =
        |text: &str| elements(text).all(|part| part == "*" || integer(part).is_some());
    let rule = lines.find(|line| declaration(line).is_none());
    let is_rule = |(inputs, rest): (&str, &str)| {
        let (targets, written) = rest.split_once('/').unzip();
        written.and_then(integer).is_some() != output.is_some()
            && are_numbers(inputs)
            && are_numbers(targets.unwrap_or(rest))
    };
    header.chars().all(is_name)
        && rule
            .and_then(|rule| rule.split_once("->"))
            .is_some_and(is_rule)
}
