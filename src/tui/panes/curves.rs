//! A block's frequency and the rate against a parameter, one above the other, over the slider.

use num_traits::ToPrimitive;

use super::common::{shorten, waiting};
use super::plot::{Frame, LEAST_ROWS};
use crate::explain::formulas;
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::inspect::sheet::Value;

/// Of the frequency and of the rate.
const UNITS: [&str; 2] = ["per symbol written", "written per symbol read"];

pub(super) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let (curves, results) = (&workbench.inspector.curves, &workbench.inspector.results);
    let mut inside = pane.inside();
    let mut canvas = inside.padded();
    let Some(sketch) = curves.sketch() else {
        return waiting(&mut canvas, workbench, curves.failure(), curves.activity());
    };
    let (source, parameter) = (results.source(), results.parameter());
    let (value, special) = (&source.point()[parameter], results.special_values());
    let charts = sketch.charts(special);
    // Each chart has a title. Under the second are the labels, and a row parts the two.
    let gap = usize::from(canvas.height() >= 2 * LEAST_ROWS + 4);
    let room = canvas.height().saturating_sub(3 + gap);
    // An odd number of rows has one in the middle, for a uniform frequency of 1/2.
    let upper = ((room * 5 / 9) | 1)
        .min(room.saturating_sub(LEAST_ROWS))
        .max(LEAST_ROWS);
    let heights = [upper, room.saturating_sub(upper)];
    let mut frames = [0, 1].map(|it| Frame::new(&canvas, &charts[it], heights[it]));
    let left = frames[0].left.max(frames[1].left);
    let names = [
        format!("Frequency of {}", canvas.elide(&sketch.block, 12)),
        "Rate".into(),
    ];
    let mut top = 0;
    for (index, (name, frame)) in names.into_iter().zip(&mut frames).enumerate() {
        let reading = curves.readings().map(|it| &it[index]);
        let mut title = title(&canvas, name, reading, workbench.inspector.in_decimals);
        let unit = format!("  {}", UNITS[index]);
        if canvas.measure_line(&title) + canvas.measure(&unit) <= canvas.width() {
            title.push(span(unit, Tone::Faint));
        }
        canvas.line(0, top, &title);
        frame.left = left;
        if heights[index] >= LEAST_ROWS {
            frame.draw(
                &mut canvas.rows(top + 1, heights[index] + index),
                value.to_f64(),
            );
        }
        top += 1 + heights[index] + gap;
    }

    let guide = charts[0].guide.as_ref().map(|it| format!("┄ {}", it.name));
    let mut legend = Vec::from_iter(guide.map(|it| span(it, Tone::Label)));
    legend.extend((!special.is_empty()).then(|| span("  ◆ preserves", Tone::Good)));
    let place = format!(
        "▲ {} = {}",
        source.parameters()[parameter],
        formulas::signed(value)
    );
    let place = pane.elide(
        &place,
        pane.width().saturating_sub(pane.measure_line(&legend) + 6),
    );
    pane.footnote(true, &legend);
    pane.footnote(false, &[span(place, Tone::Accent)]);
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
