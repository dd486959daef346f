//! foma: the arcs of an edge are `a <b:c> d`, each followed by a space or a line break.
//!
//! `0` is the empty word, `@` copies any other symbol and `?` is any other. The digit is `"0"`.

use foldhash::HashSet;

use crate::formats::diagnostic::Read;
use crate::formats::import::dot::brackets;
use crate::formats::import::dot::cutter::{Cutter, is_pair};
use crate::formats::import::dot::drawing::Drawing;
use crate::formats::import::dot::label::Label;
use crate::formats::import::dot::reading::{Pair, Reading, Start};
use crate::formats::import::draft::Draft;
use crate::formats::import::spaces::without_space;
use crate::formats::import::wildcard::{Side, flag_refusal, is_flag};

/// How far the end of a pair, or of a symbol with spaces, is looked for.
const MAX_WORDS: usize = 32;

pub(in crate::formats::import::dot) fn drew(drawing: &Drawing<'_>) -> bool {
    drawing.is_numbered("")
        && drawing.entries.is_empty()
        && drawing
            .states
            .iter()
            .all(|state| state.look.style().is_filled)
        && drawing
            .labels
            .iter()
            .all(|label| label.value.ends_with(' ') || label.value.ends_with("\\n"))
        && (drawing.graph.is_named("A") || !drawing.labels.iter().any(Label::has_output))
}

pub(super) fn read(drawing: &Drawing<'_>, draft: &mut Draft<'_>) -> Read<Reading> {
    let lines = drawing
        .labels
        .iter()
        .flat_map(|label| label.value.split("\\n"));
    let pairs = lines
        .flat_map(|line| items(line, |_| false))
        .filter_map(inside);
    let mut cutter = Cutter::new(':', pairs);
    let known: HashSet<&str> = cutter.symbols().collect();
    let reading = Reading::of_labels(drawing, draft, |draft, label| {
        let mut arcs = Vec::new();
        for line in label.value.split("\\n") {
            let is_symbol = |text: &str| known.contains(text) || draft.input.declares(text);
            for item in items(line, is_symbol) {
                let pair = inside(item).filter(|_| !draft.input.declares(item));
                let sides = pair.and_then(|pair| cutter.cut(draft, pair));
                arcs.push(arc(draft, sides.unwrap_or((item, item)))?);
            }
        }
        Ok(arcs)
    })?;
    Ok(reading.with_start(Start::Id("0")).with_drawn_finals_only())
}

/// What is between the brackets of `<in:out>`.
fn inside(item: &str) -> Option<&str> {
    let inside = item.strip_prefix('<')?.strip_suffix('>')?;
    is_pair(inside).then_some(inside)
}

/// The arcs of a line. A space in a symbol is not escaped, so it shows only inside a pair or
/// brackets, or in a symbol that is known from elsewhere.
fn items(mut line: &str, is_symbol: impl Fn(&str) -> bool) -> Vec<&str> {
    let mut items = Vec::new();
    while let Some(first) = line.chars().next() {
        let spaces = line
            .match_indices(' ')
            .map(|(at, _)| at)
            .filter(|&at| at >= first.len_utf8());
        let heads = spaces
            .chain([line.len()])
            .take(MAX_WORDS)
            .map(|end| &line[..end]);
        let shortest = heads.clone().next().unwrap_or(line);
        let opens_pair = first == '<' && (shortest != "<" || line.starts_with("< :"));
        let closed = heads.clone().find(|head| head.ends_with('>'));
        let may_open = shortest.contains(['(', '[', '{']);
        let is_bracketed =
            |head: &str| may_open && !head.contains('<') && brackets::tokens(head) == [head];
        let is_whole = |head: &&str| is_symbol(head) || is_bracketed(head);
        let item = (closed.filter(|head| opens_pair && inside(head).is_some()))
            .or_else(|| heads.filter(is_whole).last())
            .unwrap_or(shortest);
        items.push(item);
        line = line.get(item.len() + 1..).unwrap_or_default();
    }
    items
}

fn arc(draft: &Draft<'_>, (read, write): (&str, &str)) -> Result<Pair, String> {
    let side = |text: &str| match text {
        "0" => Ok(Side::EMPTY),
        "?" => Ok(Side::Unknown),
        // The symbol `@` is drawn the same way, but a wildcard is never one side of a pair.
        "@" if read == write && !draft.input.declares("@") => Ok(Side::Identity),
        "\"0\"" | "\"?\"" => Ok(Side::Word(text[1..2].to_string().into())),
        _ if is_flag(text) => Err(flag_refusal(text)),
        _ => Ok(Side::Word(without_space(text).into_owned().into())),
    };
    Ok([side(read)?, side(write)?])
}
