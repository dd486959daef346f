//! A chart, with its curve in braille.

use num_traits::ToPrimitive;
use ratatui::symbols::Marker;
use ratatui::widgets::{self, Axis, Dataset, GraphType};

use crate::formats::export::chart::{Chart, Scale};
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;

/// The least rows from the lowest tick to the highest, and those in which ticks skip a row.
pub(super) const LEAST_ROWS: usize = 3;
const ROOMY_ROWS: usize = 9;
/// The least columns from one tick to the next.
const STEP_COLUMNS: usize = 7;
const MOST_STEPS: usize = 10;

/// Where a chart's values go among the cells. Each tick of the height is in the middle of a row.
pub(super) struct Frame<'a> {
    chart: &'a Chart,
    up: Scale,
    /// The rows of the highest tick and of the lowest, which is that of the horizontal axis.
    top: usize,
    bottom: usize,
    /// The column of the vertical axis.
    pub left: usize,
}

impl<'a> Frame<'a> {
    /// Ticks are a whole number of rows apart, so some rows may be left over. The scale is the one
    /// that draws the chart tallest, with a little in favour of more ticks, and of one at its peak.
    pub fn new(canvas: &Canvas, chart: &'a Chart, rows: usize) -> Self {
        let bottom = rows.max(LEAST_ROWS) - 1;
        let most = (bottom / if rows < ROOMY_ROWS { 1 } else { 2 }).min(MOST_STEPS);
        let used = |scale: &Scale| bottom - bottom % (scale.ticks.len().max(2) - 1);
        let peak = chart.up.range[1].to_f64().unwrap_or_default();
        let merit = |scale: &Scale| {
            let is_tight = scale.share(peak) > 0.999;
            let bonus = 1.0 + 0.05 * scale.ticks.len() as f64 + if is_tight { 0.4 } else { 0.0 };
            used(scale) as f64 * bonus / (scale.ends[1] - scale.ends[0])
        };
        let scales = (2..most).map(|steps| chart.up.rounded(steps));
        let better = |best: Scale, other: Scale| {
            if merit(&other) > merit(&best) {
                other
            } else {
                best
            }
        };
        let up = scales.fold(chart.up.rounded(most), better);
        let widest = up.ticks.iter().map(|it| canvas.measure(&it.1)).max();
        Self {
            chart,
            top: bottom - used(&up),
            bottom,
            left: widest.unwrap_or(0) + 1,
            up,
        }
    }

    fn columns(&self, canvas: &Canvas) -> usize {
        canvas.width().saturating_sub(self.left + 1).max(2)
    }

    /// The horizontal scale, with room between its labels.
    fn across(&self, canvas: &Canvas) -> Scale {
        let (columns, axis) = (self.columns(canvas), &self.chart.across);
        let scale = axis.within((columns / STEP_COLUMNS).min(MOST_STEPS));
        match scale.ticks.iter().map(|it| canvas.measure(&it.1) + 3).max() {
            Some(needed) if needed > STEP_COLUMNS => {
                axis.within((columns / needed).min(MOST_STEPS))
            }
            _ => scale,
        }
    }

    fn column(&self, canvas: &Canvas, across: &Scale, value: f64) -> usize {
        self.left + 1 + (across.share(value) * (self.columns(canvas) - 1) as f64).round() as usize
    }

    fn row(&self, height: f64) -> usize {
        self.bottom - (self.up.share(height) * (self.bottom - self.top) as f64).round() as usize
    }

    /// The labels of the horizontal axis go in the row under it, if the canvas has one.
    pub fn draw(&self, canvas: &mut Canvas, slider: Option<f64>) {
        let (chart, across) = (self.chart, self.across(canvas));
        self.axes(canvas, &across);
        let slider = slider.map(|it| self.column(canvas, &across, it));
        for (x, y) in slider
            .into_iter()
            .flat_map(|x| (0..self.bottom).map(move |y| (x, y)))
        {
            canvas.put(x, y, "┊", Tone::Faint);
        }
        let dashes = "┄".repeat(self.columns(canvas));
        if self.up.ends[0] < 0.0 {
            canvas.put(self.left + 1, self.row(0.0), &dashes, Tone::Faint);
        }
        if let Some(guide) = &chart.guide {
            canvas.put(self.left + 1, self.row(guide.height), &dashes, Tone::Label);
        }
        self.curve(canvas, &across);
        for &(at, height) in &chart.stems {
            let (x, tip, foot) = (
                self.column(canvas, &across, at),
                self.row(height),
                self.row(0.0),
            );
            for y in (tip.min(foot)..=tip.max(foot)).filter(|&y| y != foot) {
                canvas.put(x, y, "│", Tone::Label);
            }
            canvas.put(x, tip, "●", Tone::Label);
        }
        if let Some(guide) = &chart.guide {
            for &mark in &guide.marks {
                canvas.put(
                    self.column(canvas, &across, mark),
                    self.row(guide.height),
                    "◆",
                    Tone::Good,
                );
            }
        }
        if let Some(x) = slider {
            canvas.put(x, self.bottom, "▲", Tone::Accent);
        }
    }

    fn axes(&self, canvas: &mut Canvas, across: &Scale) {
        for y in 0..self.bottom {
            canvas.put(self.left, y, "│", Tone::Faint);
        }
        for (height, label) in &self.up.ticks {
            let x = self.left - 1 - canvas.measure(label);
            canvas.put(x, self.row(*height), &format!("{label} ┤"), Tone::Faint);
        }
        let axis = format!("┼{}", "─".repeat(self.columns(canvas)));
        canvas.put(self.left, self.bottom, &axis, Tone::Faint);
        let mut free = 0;
        for (value, label) in &across.ticks {
            let (x, width) = (self.column(canvas, across, *value), canvas.measure(label));
            canvas.put(x, self.bottom, "┬", Tone::Faint);
            let start = x
                .saturating_sub(width / 2)
                .min(canvas.width().saturating_sub(width));
            if start >= free {
                free = canvas.put(start, self.bottom + 1, label, Tone::Faint) + 1;
            }
        }
    }

    /// A cell has two dots across and four down, and the ends of a scale are in the middle of theirs.
    fn curve(&self, canvas: &mut Canvas, across: &Scale) {
        let (columns, steps) = (self.columns(canvas), self.bottom - self.top);
        let (width, height) = (2.0 * (columns - 1) as f64, 4.0 * steps as f64);
        let dot = |&(x, y): &(f64, f64)| (width * across.share(x), height * self.up.share(y));
        let dots = Vec::from_iter(self.chart.curve.iter().map(dot));
        let line = Dataset::default().data(&dots).graph_type(GraphType::Line);
        let line = line
            .marker(Marker::Braille)
            .style(canvas.theme.style(Tone::Lit));
        let [x, y] =
            [[-0.5, width + 0.5], [-1.0, height + 2.0]].map(|it| Axis::default().bounds(it));
        let mut area = canvas.part(self.left + 1, self.top, columns, steps + 1);
        area.widget(widgets::Chart::new(vec![line]).x_axis(x).y_axis(y));
    }
}

/// With the names of its axes above and below, or both above where rows are few.
pub(super) fn draw(canvas: &mut Canvas, chart: &Chart) {
    let has_caption = canvas.height() >= LEAST_ROWS + 5;
    let rows = canvas.height().saturating_sub(2 + usize::from(has_caption));
    if rows < LEAST_ROWS {
        return;
    }
    let title = if has_caption {
        chart.up.name.clone()
    } else {
        chart.title()
    };
    let end = canvas.line(0, 0, &[span(title, Tone::Plain)]);
    let guide = chart.guide.as_ref().map(|it| format!("┄ {}", it.name));
    let legend = guide.or(chart.stems_name().map(|it| format!("● {it}")));
    if let Some(legend) = legend.filter(|it| end + 1 + canvas.measure(it) <= canvas.width()) {
        canvas.line_at_right(0, &[span(legend, Tone::Label)]);
    }
    let frame = Frame::new(canvas, chart, rows);
    frame.draw(&mut canvas.rows(1, rows + 1), None);
    let room = (canvas.width() + frame.left).saturating_sub(canvas.measure(&chart.across.name));
    canvas.line(room / 2, rows + 2, &[span(&chart.across.name, Tone::Faint)]);
}
