//! A state diagram in TikZ, with none of its libraries.

use super::graph::{Diagram, Edge};
use crate::formats::export::put;

/// In centimetres, roughly.
const CHARACTER_WIDTH: f64 = 0.17;
const LINE_HEIGHT: f64 = 0.45;

const STYLES: &str = "[auto, >=stealth, semithick,
    state/.style={draw, rounded corners=4.5mm, minimum size=9mm, inner xsep=4pt},
    accepting/.style={double, double distance=1.2pt, outer sep=1pt},
    arc/.style={->, shorten >=1pt},
    tag/.style={font=\\small, align=center, inner sep=2pt}]";

pub(crate) fn picture(diagram: &Diagram) -> String {
    let label_width = diagram
        .edges
        .values()
        .map(|edge| edge.width)
        .max()
        .unwrap_or(0);
    let gap = 2.4 + CHARACTER_WIDTH * (diagram.name_width.min(30) + label_width.min(30)) as f64;
    let mut circle = diagram.circle(gap);
    let opposite = |angle: f64| (angle + 180.0) % 360.0;

    let mut text = format!("\\begin{{tikzpicture}}{STYLES}\n");
    for (index, (node, &angle)) in diagram.nodes.iter().zip(&circle.angles).enumerate() {
        let (style, radius) = (
            if node.is_accepting { ", accepting" } else { "" },
            circle.radius,
        );
        put!(
            text,
            "  \\node[state{style}] (s{index}) at ({angle:.1}:{radius:.2}) {{${}$}};",
            node.name
        );
        let Some(weight) = &node.initial else {
            continue;
        };
        let out = circle.entry_angle(index);
        let tag = match weight.is_empty() {
            true => String::new(),
            false => format!(" node[tag, anchor={:.0}] {{${weight}$}}", opposite(out)),
        };
        put!(
            text,
            "  \\draw[<-] (s{index}.{out:.0}) -- ++({out:.0}:0.7){tag};"
        );
    }
    for (&(from, to), edge) in &diagram.edges {
        let (labels, size) = stack(edge);
        let (path, tag) = if from == to {
            let out = circle.angles[from];
            let ends = format!(", out={:.0}, in={:.0}", out + 25.0, out - 25.0);
            (
                ends + ", loop, min distance=11mm, looseness=1",
                format!("auto=false, anchor={:.0}", opposite(out)),
            )
        } else {
            let spot = circle.place_label((from, to), size);

            (
                circle.bend((from, to)),
                format!(
                    "pos={}{}",
                    spot.along,
                    if spot.is_left { "" } else { ", swap" }
                ),
            )
        };
        put!(
            text,
            "  \\path (s{from}) edge[arc{path}] node[tag, {tag}] {{{labels}}} (s{to});"
        );
    }
    text + "\\end{tikzpicture}\n"
}

/// The labels in lines, and roughly their width and height.
fn stack(edge: &Edge) -> (String, [f64; 2]) {
    let per_line = edge.lines().next().map_or(0, <[_]>::len);
    let line = |labels: &[String]| format!("${}$", labels.join(",\\ "));
    let lines: Vec<String> = edge.lines().map(line).collect();
    let width = CHARACTER_WIDTH * (per_line * (edge.width + 1)) as f64;
    (
        lines.join(" \\\\[1pt]\n    "),
        [width, LINE_HEIGHT * lines.len() as f64],
    )
}
