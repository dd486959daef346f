//! Where `in:out` is cut, when the tool lets a symbol hold the separator without an escape.

use foldhash::HashSet;

use super::brackets;
use crate::formats::import::draft::Draft;
use crate::support::sort::Arrange;
use crate::support::text::quoted;

/// How many separators of one label are tried.
const MAX_CUTS: usize = 64;

type Cut<'t> = (&'t str, &'t str);

/// Chooses by the declared alphabets, then by brackets, then by the symbols that other labels show.
pub(super) struct Cutter<'t> {
    separator: char,
    inputs: HashSet<&'t str>,
    outputs: HashSet<&'t str>,
    /// Whether the last separator is taken when nothing else decides, rather than the first.
    pub prefers_last: bool,
    /// Whether nothing after the separator is the empty word.
    pub allows_no_output: bool,
    has_warned: bool,
}

impl<'t> Cutter<'t> {
    /// A cutter that learns symbols from those `labels` that can be cut in one way only.
    pub fn new(separator: char, labels: impl IntoIterator<Item = &'t str>) -> Self {
        let sure = |label| {
            let mut cuts = cuts(label, separator);
            cuts.next().filter(|_| cuts.next().is_none())
        };
        let (inputs, outputs) = labels.into_iter().filter_map(sure).unzip();
        Self {
            separator,
            inputs,
            outputs,
            prefers_last: false,
            allows_no_output: false,
            has_warned: false,
        }
    }

    /// The symbols that the labels are known to have.
    pub fn symbols(&self) -> impl Iterator<Item = &'t str> {
        self.inputs.union(&self.outputs).copied()
    }

    /// The input and the output of `text`, if it has both. A doubt is reported, once.
    pub fn cut<'l>(&mut self, draft: &mut Draft<'_>, text: &'l str) -> Option<Cut<'l>> {
        let mut cuts: Vec<Cut<'l>> = cuts(text, self.separator).collect();
        let silent = text
            .strip_suffix(self.separator)
            .filter(|read| self.allows_no_output && !read.is_empty());
        cuts.extend(silent.map(|read| (read, "")));
        if cuts.len() < 2 {
            return cuts.pop();
        } else if self.prefers_last {
            cuts.reverse();
        }
        let outside = brackets::outside(text, |c| c == self.separator);
        let rank = |&(read, write): &Cut<'_>| {
            let declared =
                u8::from(draft.input.declares(read)) + u8::from(draft.output.declares(write));
            let seen = (self.inputs.contains(read), self.outputs.contains(write));
            (declared, outside.binary_search(&read.len()).is_ok(), seen)
        };
        cuts.arrange_by_key(|cut| std::cmp::Reverse(rank(cut)));
        let [best, next] = [0, 1].map(|place| rank(&cuts[place]));
        if (best.0, best.1) == (next.0, next.1) && !std::mem::replace(&mut self.has_warned, true) {
            draft.note(format!(
                "the label {} is taken to read {}, though it might read {}; --input-alphabet or --isymbols says which",
                quoted(text),
                quoted(cuts[0].0),
                quoted(cuts[1].0)
            ));
        }
        Some(cuts[0])
    }
}

/// The ways to cut `text` into two sides that are not empty.
fn cuts(text: &str, separator: char) -> impl Iterator<Item = Cut<'_>> {
    let cuts = text
        .match_indices(separator)
        .map(|(at, _)| (&text[..at], &text[at + 1..]));
    cuts.filter(|(read, write)| !read.is_empty() && !write.is_empty())
        .take(MAX_CUTS)
}

/// Whether `text` can be cut as `in:out`.
pub(super) fn is_pair(text: &str) -> bool {
    cuts(text, ':').next().is_some()
}

/// What is before a trailing `/weight`, and the weight. A product of weights has commas.
pub(super) fn split_weight(text: &str) -> Option<(&str, &str)> {
    let is_number = |part: &str| {
        let has_digit = part.contains(|c: char| c.is_ascii_digit());
        has_digit && part.parse::<f64>().is_ok() || ["Infinity", "-Infinity"].contains(&part)
    };
    let is_weight = |weight: &str| weight.trim().split(',').all(is_number);
    text.rsplit_once('/')
        .filter(|(rest, weight)| !rest.is_empty() && is_weight(weight))
}

/// Like [`split_weight`], unless the number ends a declared symbol, as in `a:1/2`.
pub(super) fn take_weight<'t>(draft: &Draft<'_>, text: &'t str) -> (&'t str, Option<&'t str>) {
    let mut outputs = cuts(text, ':').map(|cut| cut.1).chain([text]);
    match split_weight(text) {
        Some((rest, weight))
            if !outputs.any(|output| draft.output.declares(output))
                && !draft.input.declares(text) =>
        {
            (rest, Some(weight))
        }
        _ => (text, None),
    }
}
