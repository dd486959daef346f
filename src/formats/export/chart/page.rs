//! Charts on a page, one under another.

use super::axis::Spacing;
use super::content::Chart;
use crate::formats::Target;
use crate::formats::export::drawing::{Anchor, FONT_SIZE, Pen, Shape, Text, text_width};
use crate::formats::export::svg::{SANS, Svg};
use crate::formats::export::{Export, latex, tikz};
use crate::support::error::{Error, Result};

/// In centimetres: the axes, a tick, and the room between the axes of two charts.
const WIDTH: f64 = 10.0;
const HEIGHT: f64 = 4.0;
const TICK: f64 = 0.1;
const BETWEEN: f64 = 2.4;
const STEPS_ACROSS: usize = 8;
const STEPS_UP: usize = 6;
/// Names read upwards where they are crowded, and so many then fit.
const MOST_NAMES: usize = 32;
/// TeX holds a whole picture in its memory.
const MOST_STEMS_FOR_TEX: usize = 500;

/// SVG, or TikZ for any other target.
pub(crate) fn picture(charts: &[Chart], target: Target) -> Result<Export> {
    let mut shapes = Vec::new();
    for (index, chart) in charts.iter().enumerate() {
        let bottom = (charts.len() - 1 - index) as f64 * (HEIGHT + BETWEEN);
        draw(chart, bottom, &mut shapes);
    }
    if target == Target::Svg {
        let (mut svg, titles) = (
            Svg::default(),
            Vec::from_iter(charts.iter().map(Chart::title)),
        );
        shapes.iter().for_each(|it| svg.draw(it));
        Ok(svg.finish(&titles.join("; "), SANS).into())
    } else if charts.iter().any(|it| it.stems.len() > MOST_STEMS_FOR_TEX) {
        Err(Error::Limit(format!(
            "a TikZ figure has {MOST_STEMS_FOR_TEX} lags, lines or bars at most; write it as SVG or CSV"
        )))
    } else {
        Ok(latex::export(tikz::picture(&shapes)))
    }
}

fn draw(chart: &Chart, bottom: f64, shapes: &mut Vec<Shape>) {
    let has_bars = matches!(chart.across.spacing, Spacing::Named(_));
    let across = chart
        .across
        .within(if has_bars { MOST_NAMES } else { STEPS_ACROSS });
    let (up, top) = (chart.up.rounded(STEPS_UP), bottom + HEIGHT);
    let at = |x: f64, y: f64| [WIDTH * across.share(x), bottom + HEIGHT * up.share(y)];
    let level = |y: f64, pen| Shape::Line(across.ends.map(|x| at(x, y)).into(), pen);
    let text = |text: &str, at, anchor| Shape::Text(Text::new(text, at, anchor));

    for (height, label) in &up.ticks {
        let y = at(0.0, *height)[1];
        shapes.push(level(
            *height,
            if *height == 0.0 { Pen::Ink } else { Pen::Grid },
        ));
        shapes.push(Shape::Line(vec![[-TICK, y], [0.0, y]], Pen::Ink));
        shapes.push(text(label, [-2.0 * TICK, y], Anchor::End));
    }
    let widest = across
        .ticks
        .iter()
        .map(|it| text_width(&it.1))
        .fold(0.0, f64::max);
    let is_crowded = (widest + TICK) * across.ticks.len() as f64 > WIDTH;
    for (place, label) in &across.ticks {
        let (x, under) = (at(*place, 0.0)[0], bottom - 2.0 * TICK);
        shapes.push(Shape::Line(vec![[x, bottom - TICK], [x, bottom]], Pen::Ink));
        shapes.push(match is_crowded {
            true => Shape::Text(Text::new(label, [x, under], Anchor::End).turned()),
            false => text(label, [x, under - FONT_SIZE / 2.0], Anchor::Middle),
        });
    }
    shapes.push(Shape::Line(vec![[0.0, top], [0.0, bottom]], Pen::Ink));
    shapes.push(level(up.ends[0], Pen::Ink));
    let depth = 2.0 * TICK + FONT_SIZE + if is_crowded { widest } else { FONT_SIZE };
    shapes.push(text(
        &chart.across.name,
        [WIDTH / 2.0, bottom - depth],
        Anchor::Middle,
    ));
    shapes.push(text(
        &chart.up.name,
        [0.0, top + 1.5 * FONT_SIZE],
        Anchor::Start,
    ));

    if !chart.curve.is_empty() {
        let points = chart.curve.iter().map(|&(x, y)| at(x, y));
        shapes.push(Shape::Line(points.collect(), Pen::Curve));
    }
    let pen = if chart.curve.is_empty() {
        Pen::Curve
    } else {
        Pen::Accent
    };
    for &(x, y) in &chart.stems {
        if has_bars {
            shapes.push(Shape::Bar([at(x - 0.4, 0.0), at(x + 0.4, y)], pen));
        } else {
            shapes.extend([
                Shape::Line(vec![at(x, 0.0), at(x, y)], pen),
                Shape::Dot(at(x, y), pen),
            ]);
        }
    }

    // The legend is at the right, where it can cover nothing.
    let mut dots = chart.stems_name();
    if let Some(guide) = &chart.guide {
        let y = at(0.0, guide.height)[1];
        shapes.push(level(guide.height, Pen::Guide));
        shapes.push(text(guide.name, [WIDTH + 2.0 * TICK, y], Anchor::Start));
        shapes.extend(
            guide
                .marks
                .iter()
                .map(|&x| Shape::Dot(at(x, guide.height), Pen::Accent)),
        );
        dots = dots.or((!guide.marks.is_empty()).then_some("preserves"));
    }
    if let Some(name) = dots {
        let (x, y) = (
            WIDTH.max(text_width(&chart.up.name)) + 3.0 * TICK,
            top + 1.5 * FONT_SIZE,
        );
        shapes.push(Shape::Dot([x, y], Pen::Accent));
        shapes.push(text(name, [x + 2.0 * TICK, y], Anchor::Start));
    }
}
