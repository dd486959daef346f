//! A block's frequency and the rate against a parameter, one above the other, over the slider.

use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::common::{shorten, waiting};
use super::plot::curve;
use crate::explain::formulas;
use crate::explain::number::brief;
use crate::formats::export::plot::label;
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::inspect::sheet::Value;

/// For the heights at the left.
const MARGIN: usize = 8;

fn float(number: &BigRational) -> f64 {
    number.to_f64().unwrap_or_default()
}

/// The horizontal axis that both charts share.
struct Axis {
    ends: [f64; 2],
    slider: f64,
    special: Vec<f64>,
}

pub(super) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let (curves, results) = (&workbench.inspector.curves, &workbench.inspector.results);
    let mut inside = pane.inside();
    let mut canvas = inside.padded();
    let Some(sketch) = curves.sketch() else {
        return waiting(&mut canvas, workbench, curves.failure(), curves.activity());
    };
    let (source, parameter) = (results.source(), results.parameter());
    let axis = Axis {
        ends: sketch.range.each_ref().map(float),
        slider: float(&source.point()[parameter]),
        special: results
            .special_values()
            .iter()
            .map(|it| it.bounds.middle())
            .collect(),
    };
    // Each chart has a title. Under them are the axis and its labels.
    let room = canvas.height().saturating_sub(4);
    // An odd number of rows has one in the middle, for a uniform frequency of 1/2.
    let upper = ((room * 3 / 5) | 1).min(room);
    let heights = [upper, room - upper];
    let names = [
        format!("Frequency of {}", canvas.elide(&sketch.block, 12)),
        "Rate".into(),
    ];
    let mut top = 0;
    for (index, (name, height)) in names.into_iter().zip(heights).enumerate() {
        let reading = curves.readings().map(|it| &it[index]);
        let title = title(&canvas, name, reading, workbench.inspector.in_decimals);
        canvas.line(0, top, &title);
        let uniform = (index == 0).then_some(&sketch.uniform);
        axis.chart(
            &mut canvas.rows(top + 1, height),
            &sketch.curves[index],
            uniform,
        );
        top += height + 1;
    }
    let mut under = canvas.part(MARGIN, top, usize::MAX, 2);
    axis.draw(&mut under);
    let [lower, upper] = sketch
        .range
        .each_ref()
        .map(|end| [span(brief(end), Tone::Faint)]);
    under.line(0, 1, &lower);
    under.line_at_right(1, &upper);
    let name = &source.parameters()[parameter];
    let place = format!("{name} = {}", formulas::signed(&source.point()[parameter]));
    let place = under.elide(&place, under.width() / 2);
    let x = under.width().saturating_sub(under.measure(&place)) / 2;
    under.put(x, 1, &place, Tone::Accent);

    let mut legend = vec![span("┄ uniform", Tone::Label)];
    legend.extend((!axis.special.is_empty()).then(|| span("  ◆ preserves", Tone::Good)));
    pane.footnote(true, &legend);
}

/// `Rate  p(1 − p) = 2/9`. The formula gives way to its value.
fn title(canvas: &Canvas, name: String, reading: Option<&Value>, in_decimals: bool) -> Vec<Span> {
    let room = canvas.width().saturating_sub(canvas.measure(&name) + 2);
    let mut line = vec![span(name + "  ", Tone::Strong)];
    if let Some(reading) = reading {
        let number = shorten(canvas, reading.number(), in_decimals, 14);
        if let Value::Formula { brief, .. } = reading {
            let formula = canvas.elide(brief, room.saturating_sub(canvas.measure(&number) + 3));
            let sign = if number.starts_with('≈') {
                " "
            } else {
                " = "
            };
            line.push(span(formula + sign, Tone::Plain));
        }
        line.push(span(number, Tone::Accent));
    }
    line
}

impl Axis {
    fn column(&self, value: f64, width: usize) -> usize {
        let share = (value - self.ends[0]) / (self.ends[1] - self.ends[0]);
        ((share * width as f64) as usize).min(width.saturating_sub(1))
    }

    /// From 0 up to the greatest value, and at least up to twice the uniform one.
    fn chart(&self, canvas: &mut Canvas, points: &[(f64, f64)], uniform: Option<&BigRational>) {
        let rows = canvas.height();
        if rows < 2 {
            return;
        }
        let least_top = uniform.map_or(f64::MIN_POSITIVE, |it| (2.0 * float(it)).min(1.0));
        let mut top = points.iter().map(|it| it.1).fold(least_top, f64::max);
        // The uniform line is drawn through the middle of a row, so the scale must put it there.
        if let Some(uniform) = uniform.map(float) {
            let middle = (rows as f64 * uniform / top + 0.501).floor() - 0.5;
            top = top.max(uniform * rows as f64 / middle);
        }
        let row = |height: f64| (((1.0 - height / top) * rows as f64) as usize).min(rows - 1);
        let mut heights = vec![
            (0, label(top), Tone::Faint),
            (rows - 1, "0".into(), Tone::Faint),
        ];
        if let Some(uniform) = uniform {
            heights.retain(|it| it.0 != row(float(uniform)));
            let text = Some(uniform.to_string()).filter(|it| it.len() < MARGIN);
            heights.push((
                row(float(uniform)),
                text.unwrap_or_else(|| label(float(uniform))),
                Tone::Label,
            ));
        }
        for (y, text, tone) in heights {
            (canvas.part(0, y, MARGIN - 1, 1)).line_at_right(0, &[span(text, tone)]);
        }
        let mut area = canvas.part(MARGIN, 0, usize::MAX, rows);
        let width = area.width();
        for y in 0..rows {
            area.put(self.column(self.slider, width), y, "┊", Tone::Faint);
        }
        if let Some(uniform) = uniform {
            area.put(0, row(float(uniform)), &"┄".repeat(width), Tone::Label);
        }
        curve(&mut area, points, [self.ends, [0.0, top]], Tone::Lit);
        for (&value, uniform) in self.special.iter().zip(uniform.into_iter().cycle()) {
            area.put(
                self.column(value, width),
                row(float(uniform)),
                "◆",
                Tone::Good,
            );
        }
    }

    fn draw(&self, canvas: &mut Canvas) {
        let width = canvas.width();
        canvas.put(0, 0, &"─".repeat(width), Tone::Faint);
        for &value in &self.special {
            canvas.put(self.column(value, width), 0, "◆", Tone::Good);
        }
        canvas.put(self.column(self.slider, width), 0, "▲", Tone::Accent);
    }
}
