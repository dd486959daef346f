//! A curve and stems, in braille.

use ratatui::symbols::Marker;
use ratatui::widgets::{Axis, Chart, Dataset, GraphType};

use crate::formats::export::plot::{Points, label};
use crate::tui::canvas::{Canvas, span};
use crate::tui::theme::Tone;

/// Joined points within the bounds of each axis.
pub(super) fn curve(canvas: &mut Canvas, points: &[(f64, f64)], bounds: [[f64; 2]; 2], tone: Tone) {
    let line = Dataset::default().data(points).graph_type(GraphType::Line);
    let line = line.marker(Marker::Braille).style(canvas.theme.style(tone));
    let [across, up] = bounds.map(|bounds| Axis::default().bounds(bounds));
    canvas.widget(Chart::new(vec![line]).x_axis(across).y_axis(up));
}

/// With its heights at the left, and under it a title between the ends of its axis.
pub(super) fn draw(canvas: &mut Canvas, points: &Points, title: &str) {
    let ([least, most], rows) = (points.range, canvas.height().saturating_sub(1));
    if rows < 2 {
        return;
    }
    let labels = [label(most), label(least)];
    let left = labels.iter().map(String::len).max().unwrap_or(0) + 1;
    for (y, text) in [0, rows - 1].into_iter().zip(labels) {
        canvas
            .part(0, y, left - 1, 1)
            .line_at_right(0, &[span(text, Tone::Faint)]);
    }
    let mut area = canvas.part(left, 0, usize::MAX, rows);
    let row = |height: f64| ((most - height) / (most - least) * (rows - 1) as f64).round() as usize;
    curve(
        &mut area,
        &points.curve,
        [[0.0, points.width], points.range],
        Tone::Lit,
    );
    for x in (0..area.width()).filter(|_| points.curve.is_empty()) {
        area.put(x, row(0.0), "┄", Tone::Faint);
    }
    for &(at, height) in &points.stems {
        let x = (at / points.width * area.width().saturating_sub(1) as f64).round() as usize;
        for y in row(height).min(row(0.0))..=row(height).max(row(0.0)) {
            area.put(x, y, if y == row(height) { "●" } else { "│" }, Tone::Label);
        }
    }
    let mut axis = canvas.part(left, rows, usize::MAX, 1);
    axis.put(0, 0, "0", Tone::Faint);
    axis.line_at_right(0, &[span(points.width.to_string(), Tone::Faint)]);
    axis.put(
        axis.width().saturating_sub(axis.measure(title)) / 2,
        0,
        title,
        Tone::Plain,
    );
}
