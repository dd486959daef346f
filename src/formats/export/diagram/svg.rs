//! A state diagram in SVG. Lengths are in centimetres, and angles in degrees.

use super::circle::{Circle, NODE_RADIUS, Pair};
use super::graph::{Diagram, Edge};
use crate::formats::export::drawing::{Anchor, FONT_SIZE, Point, Text, text_width};
use crate::formats::export::svg::{Svg, TYPEWRITER};

const LINE_HEIGHT: f64 = 1.25 * FONT_SIZE;
/// Around a label, and between the two outlines of an accepting state.
const PADDING: f64 = 0.07;
const LEAST_EDGE: f64 = 1.3;
const ENTRY_LENGTH: f64 = 0.7;
/// A loop's ends are so far to either side of its middle, and its control points so far out.
const LOOP_SPREAD: f64 = 28.0;
const LOOP_REACH: f64 = 1.05;

/// A box with round ends.
#[derive(Clone, Copy)]
struct Outline {
    centre: Point,
    half_width: f64,
}

/// Lines of text, and the width and height of their box.
struct Label {
    lines: Vec<String>,
    size: Point,
}

fn moved([x, y]: Point, angle: f64, length: f64) -> Point {
    let (sin, cos) = angle.to_radians().sin_cos();
    [x + length * cos, y + length * sin]
}

/// The last share from 0 to 1 for which `holds` does, given that it holds up to some share.
fn last_share(holds: impl Fn(f64) -> bool) -> f64 {
    let halves = (1..=20).map(|it| 0.5f64.powi(it));
    halves.fold(0.0, |share, half| {
        if holds(share + half) {
            share + half
        } else {
            share
        }
    })
}

impl Outline {
    fn holds(self, [x, y]: Point) -> bool {
        let past_straight = (x - self.centre[0]).abs() - (self.half_width - NODE_RADIUS);
        past_straight.max(0.0).hypot(y - self.centre[1]) <= NODE_RADIUS
    }

    /// Where a ray leaves it that starts in the round end which faces `side`.
    fn border(self, side: f64, angle: f64) -> Point {
        let facing = side.to_radians().cos();
        let straight = if facing.abs() < 0.05 {
            0.0
        } else {
            self.half_width - NODE_RADIUS
        };
        let start = [self.centre[0] + facing.signum() * straight, self.centre[1]];
        let at = |share: f64| moved(start, angle, 2.0 * self.half_width * share);
        at(last_share(|share| self.holds(at(share))))
    }
}

impl Label {
    fn new(lines: Vec<String>) -> Self {
        let width = lines.iter().map(|it| text_width(it)).fold(0.0, f64::max);
        let size = [width, LINE_HEIGHT * lines.len() as f64].map(|it| it + 2.0 * PADDING);
        Self { lines, size }
    }

    fn of(edge: &Edge) -> Self {
        Self::new(edge.lines().map(|it| it.join(", ")).collect())
    }

    /// Its centre, when it lies just beyond a point in this direction.
    fn beyond(&self, [x, y]: Point, angle: f64) -> Point {
        let [right, up] = moved([0.0; 2], angle, 1.5).map(|it| it.clamp(-1.0, 1.0));
        [x + right * self.size[0] / 2.0, y + up * self.size[1] / 2.0]
    }

    fn draw(&self, svg: &mut Svg, [x, y]: Point) {
        let top = y + LINE_HEIGHT * (self.lines.len() as f64 - 1.0) / 2.0;
        for (row, line) in self.lines.iter().enumerate() {
            svg.write(&Text::new(
                line,
                [x, top - LINE_HEIGHT * row as f64],
                Anchor::Middle,
            ));
        }
    }
}

pub(super) fn picture(diagram: &Diagram) -> String {
    let half_width = |name: &str| (text_width(name) / 2.0 + 3.0 * PADDING).max(NODE_RADIUS);
    let widest_node = diagram.nodes.iter().map(|it| 2.0 * half_width(&it.name));
    let between = diagram.edges.iter().filter(|(ends, _)| ends.0 != ends.1);
    let largest_label = between.map(|(_, edge)| Label::of(edge).size.iter().sum());
    let gap = LEAST_EDGE + widest_node.fold(0.0, f64::max) + largest_label.fold(0.0, f64::max);
    let (mut circle, mut svg) = (diagram.circle(gap), Svg::default());

    let mut outlines = Vec::new();
    for (index, node) in diagram.nodes.iter().enumerate() {
        let (centre, half_width) = (circle.centre(index), half_width(&node.name));
        let (outline, half) = (Outline { centre, half_width }, [half_width, NODE_RADIUS]);
        svg.capsule(centre, half);
        if node.is_accepting {
            svg.capsule(centre, half.map(|it| it - PADDING));
        }
        svg.write(&Text::new(&node.name, centre, Anchor::Middle));
        circle.keep_clear(index, centre, half);
        outlines.push(outline);
        if let Some(weight) = &node.initial {
            let angle = circle.entry_angle(index);
            let tip = outline.border(angle, angle);
            let tail = moved(tip, angle, ENTRY_LENGTH);
            svg.arrow([tail, tail, moved(tip, angle, ENTRY_LENGTH / 2.0), tip]);
            let label = Label::new(Vec::from_iter((!weight.is_empty()).then(|| weight.clone())));
            label.draw(&mut svg, label.beyond(tail, angle));
        }
    }
    for (&(from, to), edge) in &diagram.edges {
        let label = Label::of(edge);
        let centre = if from == to {
            let angle = circle.angles[from];
            let [out, back] = [angle + LOOP_SPREAD, angle - LOOP_SPREAD].map(|turned| {
                let end = outlines[from].border(angle, turned);
                [end, moved(end, turned, LOOP_REACH)]
            });
            svg.arrow([out[0], out[1], back[1], back[0]]);
            let middle = |axis: usize| {
                (out[0][axis] + back[0][axis] + 3.0 * (out[1][axis] + back[1][axis])) / 8.0
            };
            label.beyond(moved([0, 1].map(middle), angle, PADDING), angle)
        } else {
            svg.arrow(curve(&circle, (from, to), &outlines));
            let spot = circle.place_label((from, to), label.size);
            circle.label_centre((from, to), spot, label.size)
        };
        label.draw(&mut svg, centre);
    }
    svg.finish("state diagram", TYPEWRITER)
}

/// The part of an edge that lies between its two outlines.
fn curve(circle: &Circle, edge: Pair, outlines: &[Outline]) -> [Point; 4] {
    let at = |along: f64| circle.point(edge, along).0;
    let start = last_share(|along| outlines[edge.0].holds(at(along)));
    let end = 1.0 - last_share(|back| outlines[edge.1].holds(at(1.0 - back)));
    let [from, middle, to] = [start, (start + end) / 2.0, end].map(at);
    // The parabola through those three points, as a cubic.
    let control = |far: Point| [0, 1].map(|axis| (4.0 * middle[axis] - far[axis]) / 3.0);
    [from, control(to), control(from), to]
}
