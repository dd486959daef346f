//! The lines of the help.

use super::canvas::{Canvas, Span, span};
use super::footer::hint_spans;
use super::theme::Tone;
use crate::workbench::commands::{Command, Entry, GROUPS, Guide, MARKS, PROMPT_KEYS};
use crate::workbench::hints::{Hint, hint};

fn padded(page: &Canvas, text: &str, width: usize) -> String {
    let gap = width.saturating_sub(page.measure(text)).max(1);
    format!("{text}{}", " ".repeat(gap))
}

pub(super) fn of_pane(page: &Canvas, guide: &Guide) -> Vec<Vec<Span>> {
    let tips = guide.tips.iter().filter(|tip| !tip.2.is_empty());
    let tips: Vec<Hint> = tips.map(|tip| hint(tip.0, tip.2)).collect();
    let width = tips.iter().map(|it| page.measure(&it.keys) + 2).max();
    let line = |tip: &Hint| {
        let keys = span(padded(page, &tip.keys, width.unwrap_or(0)), Tone::Accent);
        page.wrap(&[keys, span(tip.action, Tone::Plain)], 3)
    };
    let mut lines: Vec<Vec<Span>> = tips.iter().flat_map(line).collect();
    if !guide.legend.is_empty() {
        lines.push(Vec::new());
        lines.extend(page.wrap(&[span(guide.legend, Tone::Plain)], 3));
    }
    lines.extend([Vec::new(), vec![span("Everywhere", Tone::Strong)]]);
    for row in guide.everywhere {
        let hints = Vec::from_iter(row.iter().map(|&(commands, action)| hint(commands, action)));
        lines.extend(page.wrap(&hint_spans(&hints), 3));
    }
    lines
}

/// Every key, command and mark that fits the pattern.
pub(super) fn whole(page: &Canvas, pattern: &str) -> Vec<Vec<Span>> {
    const KEYS: usize = 19;
    const SUMMARY: usize = 51;
    let (pattern, words) = (pattern.trim(), pattern.to_lowercase());
    // One character is a key, and more are words.
    let matches = |keys: &str, text: &str| match pattern.chars().count() {
        1 => keys.split(' ').any(|key| key == pattern),
        _ => (words.split_whitespace())
            .all(|word| format!("{keys} {text}").to_lowercase().contains(word)),
    };
    let mut lines: Vec<Vec<Span>> = Vec::new();
    let mut section = |title: &str, rows: Vec<Vec<Span>>| {
        if !rows.is_empty() {
            lines.push(vec![span(title, Tone::Strong)]);
            lines.extend(rows.into_iter().chain([Vec::new()]));
        }
    };
    for group in GROUPS {
        let row = |entry: &Entry<Command>| {
            let (keys, usage) = match entry.keys {
                [] => (format!(":{}", entry.name()), String::new()),
                _ => (entry.key_names().join(" "), entry.usage()),
            };
            let mut line = vec![
                span(padded(page, &format!(" {keys}"), KEYS), Tone::Accent),
                span(entry.summary, Tone::Plain),
            ];
            if page.width() >= KEYS + SUMMARY + 22 {
                line[1].0 = padded(page, entry.summary, SUMMARY);
                line.push(span(&usage, Tone::Faint));
            }
            matches(&keys, &format!("{} {usage}", entry.summary)).then_some(line)
        };
        section(group.title, group.entries.iter().filter_map(row).collect());
    }
    for (title, table, width) in [("In a prompt", PROMPT_KEYS, KEYS), ("Marks", MARKS, 10)] {
        let rows = table
            .iter()
            .filter(|(keys, text)| matches(keys, &format!("{text} {title}")));
        let rows = rows.flat_map(|(keys, text)| {
            let keys = span(padded(page, &format!(" {keys}"), width), Tone::Accent);
            page.wrap(&[keys, span(*text, Tone::Plain)], 3)
        });
        section(title, rows.collect());
    }
    match lines.pop() {
        Some(_) => lines,
        None => vec![vec![span("Nothing matches.", Tone::Faint)]],
    }
}
