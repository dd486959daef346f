//! An SVG file on a white ground, cut to the size of what is drawn on it.

use super::drawing::{Anchor, FONT_SIZE, Pen, Point, Shape, Text};
use super::put;
use crate::support::text::visible;

/// Pixels in a centimetre.
const SCALE: f64 = 48.0;
const MARGIN: f64 = 0.3;
const ARROW_LENGTH: f64 = 0.2;

pub(super) const SANS: &str = "Helvetica, Arial, sans-serif";
/// Text in it has a known width, so that a box can be made to fit.
pub(super) const TYPEWRITER: &str = "Menlo, Consolas, 'DejaVu Sans Mono', monospace";

#[derive(Default)]
pub(super) struct Svg {
    body: String,
    /// The least and the greatest corner.
    extent: Option<[Point; 2]>,
}

fn colour(pen: Pen) -> &'static str {
    match pen {
        Pen::Ink => "#222222",
        Pen::Grid => "#dddddd",
        Pen::Guide => "#555555",
        Pen::Curve => "#0060a8",
        Pen::Accent => "#c04a00",
    }
}

fn stroke(pen: Pen) -> String {
    let (width, dashes) = match pen {
        Pen::Curve | Pen::Accent => (2.0, ""),
        Pen::Guide => (1.2, r#" stroke-dasharray="6 4""#),
        Pen::Ink | Pen::Grid => (1.2, ""),
    };
    format!(
        r#"fill="none" stroke="{}" stroke-width="{width}"{dashes}"#,
        colour(pen)
    )
}

/// XML has no way to write U+FFFE and U+FFFF.
fn escaped(text: &str) -> String {
    let text = (visible(text).replace('\u{fffe}', "\\u{fffe}")).replace('\u{ffff}', "\\u{ffff}");
    quick_xml::escape::escape(text).into()
}

impl Svg {
    /// A point in pixels. The picture grows to hold it.
    fn place(&mut self, [x, y]: Point) -> Point {
        // Subtracting, since a minus sign would make -0.0 of 0.
        let point = [SCALE * x, 0.0 - SCALE * y];
        let [least, most] = self.extent.get_or_insert([point; 2]);
        for axis in 0..2 {
            least[axis] = least[axis].min(point[axis]);
            most[axis] = most[axis].max(point[axis]);
        }
        point
    }

    fn points(&mut self, points: &[Point]) -> String {
        let placed = points.iter().map(|&it| self.place(it));
        Vec::from_iter(placed.map(|[x, y]| format!("{x:.1},{y:.1}"))).join(" ")
    }

    fn rectangle(&mut self, corners: [Point; 2], style: &str) {
        let [[left, top], [right, bottom]] = corners.map(|it| self.place(it));
        let (x, y) = (left.min(right), top.min(bottom));
        let (width, height) = ((right - left).abs(), (bottom - top).abs());
        put!(
            self.body,
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" {style}/>"#
        );
    }

    pub fn draw(&mut self, shape: &Shape) {
        match shape {
            Shape::Line(points, pen) => {
                let points = self.points(points);
                put!(
                    self.body,
                    r#"<polyline points="{points}" {}/>"#,
                    stroke(*pen)
                );
            }
            Shape::Dot(at, pen) => {
                let [x, y] = self.place(*at);
                put!(
                    self.body,
                    r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{}"/>"#,
                    colour(*pen)
                );
            }
            Shape::Bar(corners, pen) => {
                self.rectangle(*corners, &format!(r#"fill="{}""#, colour(*pen)))
            }
            Shape::Text(text) => self.write(text),
        }
    }

    pub fn write(&mut self, text: &Text) {
        let [_, _, [x, y]] =
            [text.corners()[0], text.corners()[1], text.at].map(|it| self.place(it));
        let anchor = match text.anchor {
            Anchor::Start => "start",
            Anchor::Middle => "middle",
            Anchor::End => "end",
        };
        let turn = match text.is_turned {
            true => format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#),
            false => String::new(),
        };
        let (baseline, text) = (y + 0.35 * SCALE * FONT_SIZE, escaped(&text.text));
        put!(
            self.body,
            r#"<text x="{x:.1}" y="{baseline:.1}" text-anchor="{anchor}"{turn}>{text}</text>"#
        );
    }

    /// The outline of a box with round ends, given half its width and height.
    pub fn capsule(&mut self, [x, y]: Point, [across, up]: Point) {
        let style = format!(r#"rx="{:.1}" {}"#, SCALE * up, stroke(Pen::Ink));
        self.rectangle([[x - across, y - up], [x + across, y + up]], &style);
    }

    /// A cubic Bézier curve with a head.
    pub fn arrow(&mut self, [from, first, second, to]: [Point; 4]) {
        let (sin, cos) = (to[1] - second[1]).atan2(to[0] - second[0]).sin_cos();
        let behind = |back: f64, aside: f64| {
            [
                to[0] - ARROW_LENGTH * (back * cos + aside * sin),
                to[1] - ARROW_LENGTH * (back * sin - aside * cos),
            ]
        };
        let (start, rest) = (
            self.points(&[from]),
            self.points(&[first, second, behind(0.7, 0.0)]),
        );
        put!(
            self.body,
            r#"<path d="M{start} C{rest}" {}/>"#,
            stroke(Pen::Ink)
        );
        let head = self.points(&[to, behind(1.0, 0.4), behind(0.7, 0.0), behind(1.0, -0.4)]);
        put!(self.body, r#"<polygon points="{head}"/>"#);
    }

    /// `title` is for those who cannot see the picture.
    pub fn finish(self, title: &str, font: &str) -> String {
        let ([least, most], margin) = (self.extent.unwrap_or_default(), SCALE * MARGIN);
        let [x, y] = least.map(|it| (it - margin).floor());
        let (width, height) = ((most[0] + margin - x).ceil(), (most[1] + margin - y).ceil());
        format!(
            r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" role="img" width="{width}" height="{height}" viewBox="{x} {y} {width} {height}" font-family="{font}" font-size="{:.1}" fill="{}" stroke-linejoin="round" xml:space="preserve">
<title>{}</title>
<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="white"/>
{}</svg>
"#,
            SCALE * FONT_SIZE,
            colour(Pen::Ink),
            escaped(title),
            self.body
        )
    }
}
