//! Block frequencies as bars against the line of the uniform frequency, or of the target's.

use std::cmp::Ordering;

use super::common::{NO_MATCH, mark_selected, note_search, place_among, shorten, waiting};
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::inspect::Bar;
use crate::workbench::view::Pane;

/// Lower than a cell, so that neighbouring bars stay apart.
const BAR: &str = "▆";

pub(super) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let (blocks, in_decimals) = (&workbench.inspector.blocks, workbench.inspector.in_decimals);
    let mut inside = pane.inside();
    let chart = match blocks.chart() {
        Some(Ok(chart)) => chart,
        other => {
            let failure = other.and_then(|result| result.as_ref().err());
            return waiting(&mut inside.padded(), workbench, failure, blocks.activity());
        }
    };
    let (bars, listing) = (&chart.bars, &blocks.listing);
    let count = listing.row_count(bars.len());
    let (selected, length) = (
        listing.cursor.within(count),
        blocks.length(workbench.machine().output()),
    );
    let is_uniform = bars.first().is_none_or(|bar| bar.is_against_uniform);
    let order = match (blocks.is_in_alphabet_order, is_uniform) {
        (true, _) => "in order",
        (false, true) => "least uniform first",
        (false, false) => "most off target first",
    };
    let title = [
        span(format!("Blocks of length {length}"), Tone::Strong),
        span(format!(", {order}"), Tone::Plain),
    ];
    inside.padded().line(0, 0, &title);
    if count == 0 {
        inside
            .padded()
            .paragraph(2, &[span(NO_MATCH, Tone::Faint)], 3);
        return note_search(pane, listing);
    }
    let top = 2 + usize::from(inside.height() >= 12);
    let window = (listing.cursor).window(count, inside.height().saturating_sub(top + 3).max(1));

    let visible: Vec<&Bar> = window
        .clone()
        .map(|row| &bars[listing.place(row)])
        .collect();
    let widest = |text: &dyn Fn(&Bar) -> &str| {
        let widths = visible.iter().map(|bar| inside.measure(text(bar)));
        widths.max().unwrap_or(0).min((inside.width() / 4).max(12))
    };
    let name_width = widest(&|bar| &bar.block);
    let number_width = widest(&|bar| bar.frequency.spelled(in_decimals));
    let left = name_width + number_width + 6;
    let largest = bars[chart.asked..]
        .iter()
        .map(|bar| bar.ratio)
        .fold(2.0, f64::max);
    let scale = Scale::new(inside.width().saturating_sub(left + 2), largest);
    let legend = [span(
        if is_uniform { "uniform" } else { "target" },
        Tone::Label,
    )];
    inside.line((left + scale.uniform).saturating_sub(3), top - 1, &legend);

    for (y, (index, bar)) in window.clone().zip(visible).enumerate() {
        let mut row = inside.rows(top + y, 1);
        let is_asked = listing.place(index) < chart.asked;
        let name = row.elide(&bar.block, name_width);
        row.put(2, 0, &name, if is_asked { Tone::Lit } else { Tone::Label });
        row.put(1, 0, if is_asked { "?" } else { " " }, Tone::Lit);
        let number = shorten(&row, &bar.frequency, in_decimals, number_width);
        row.part(0, 0, left - 2, 1)
            .line_at_right(0, &[span(number, Tone::Plain)]);
        scale.draw(&mut row.part(left, 0, usize::MAX, 1), bar);
        if index == selected {
            mark_selected(
                &mut row.part(0, 0, left - 1, 1),
                workbench.focus == Pane::Inspector,
            );
        }
    }
    if let Some(bar) = blocks.selected() {
        let text = [span(describe(&inside, bar, in_decimals), Tone::Plain)];
        inside.padded().paragraph(top + window.len() + 1, &text, 3);
    }
    note_search(pane, listing);
    if window.len() < count {
        pane.footnote(true, &[span(place_among(selected, count), Tone::Faint)]);
    }
}

fn describe(canvas: &Canvas, bar: &Bar, in_decimals: bool) -> String {
    let [frequency, expected] =
        [&bar.frequency, &bar.expected].map(|it| shorten(canvas, it, in_decimals, 24));
    let (whose, same) = match bar.is_against_uniform {
        true => ("the uniform", "the uniform one"),
        false => ("the target's", "the target's"),
    };
    let comparison = match bar.comparison {
        None => format!("too near {whose} {expected} to tell without its fraction"),
        Some(Ordering::Less) => format!("below {whose} {expected}"),
        Some(Ordering::Equal) => format!("exactly {same}"),
        Some(Ordering::Greater) => format!("above {whose} {expected}"),
    };
    let block = canvas.elide(&bar.block, 24);
    format!("Block {block} has frequency {frequency}, {comparison}.")
}

/// Puts the uniform frequency on the edge of a cell, so that a uniform bar ends just at the line.
struct Scale {
    width: usize,
    uniform: usize,
}

impl Scale {
    fn new(width: usize, largest_ratio: f64) -> Self {
        let uniform = ((width as f64 / largest_ratio) as usize).max(1);
        Self { width, uniform }
    }

    /// Lengths are rounded away from the line, so that only a uniform bar ends at it.
    fn draw(&self, canvas: &mut Canvas, bar: &Bar) {
        let rounded = (bar.ratio * self.uniform as f64).round() as usize;
        let (length, tone) = match bar.comparison {
            None => (self.uniform, Tone::Faint),
            Some(Ordering::Less) => (rounded.min(self.uniform - 1), Tone::Warning),
            Some(Ordering::Equal) => (self.uniform, Tone::Good),
            Some(Ordering::Greater) => (rounded.max(self.uniform + 1), Tone::Warning),
        };
        let shown = length.min(self.width);
        canvas.put(0, 0, &BAR.repeat(shown.min(self.uniform)), tone);
        let after = canvas.put(self.uniform, 0, "│", Tone::Label);
        canvas.put(
            after,
            0,
            &BAR.repeat(shown.saturating_sub(self.uniform)),
            tone,
        );
        if length > shown {
            canvas.put(self.width + 1, 0, "›", Tone::Strong);
        }
    }
}
