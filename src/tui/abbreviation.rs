//! Shortening names so that they can still be told apart.

use super::canvas::{Canvas, cells};

/// What all the long names of some set begin and end with, which is the first to go.
pub(super) struct Abbreviation {
    start: String,
    end: String,
}

/// Shorter names are seldom cut, and one of them must not hide what the others share.
const LONG: usize = 8;

impl Abbreviation {
    pub fn among(names: impl Iterator<Item = impl AsRef<str>>) -> Self {
        let mut long = names.filter(|name| name.as_ref().len() > LONG);
        let first = long.next().map_or(String::new(), |it| it.as_ref().into());
        let (mut start, mut end) = (first.as_str(), first.as_str());
        for name in long {
            let name = name.as_ref();
            let is_same = |pair: &((&str, usize), (&str, usize))| pair.0.0 == pair.1.0;
            let bytes = |pair: ((&str, usize), _)| pair.0.0.len();
            let before = cells(start).zip(cells(name)).take_while(is_same);
            start = &start[..before.map(bytes).sum()];
            let after = cells(end).rev().zip(cells(name).rev()).take_while(is_same);
            end = &end[end.len() - after.map(bytes).sum::<usize>()..];
        }
        Self {
            start: start.into(),
            end: end.into(),
        }
    }

    pub fn shorten(&self, canvas: &Canvas, name: &str, width: usize) -> String {
        let middle = (name.strip_prefix(&self.start)).and_then(|it| it.strip_suffix(&self.end));
        let Some(middle) = middle.filter(|_| canvas.measure(name) > width) else {
            return canvas.elide(name, width);
        };
        // What differs comes first, and then as much around it as fits.
        let (mut from, mut to) = (self.start.len(), self.start.len() + middle.len());
        let spell = |from: usize, to: usize| {
            let [before, after] = [from > 0, to < name.len()].map(|cut| if cut { "…" } else { "" });
            format!("{before}{}{after}", &name[from..to])
        };
        let fits = |from, to| canvas.measure(&spell(from, to)) <= width;
        if !fits(from, to) {
            return canvas.elide(&name[from..to], width);
        }
        loop {
            let next = to + cells(&name[to..]).next().map_or(0, |it| it.0.len());
            let previous = from - cells(&name[..from]).next_back().map_or(0, |it| it.0.len());
            let old = (from, to);
            to = if fits(from, next) { next } else { to };
            from = if fits(previous, to) { previous } else { from };
            if (from, to) == old {
                return spell(from, to);
            }
        }
    }
}
