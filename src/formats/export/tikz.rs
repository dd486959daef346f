//! Shapes as a `tikzpicture` that needs no library.

use super::drawing::{Anchor, Pen, Point, Shape};
use super::{latex, put};

fn style(pen: Pen) -> &'static str {
    match pen {
        Pen::Ink => "black",
        Pen::Grid => "black!15",
        Pen::Guide => "black!70, dashed",
        Pen::Curve => "blue!65!black, thick",
        Pen::Accent => "orange!75!black, thick",
    }
}

fn place(&[x, y]: &Point) -> String {
    format!("({x:.3},{y:.3})")
}

pub(super) fn picture(shapes: &[Shape]) -> String {
    let mut text = String::from("\\begin{tikzpicture}[font=\\small, line join=round]\n");
    for shape in shapes {
        let command = match shape {
            Shape::Line(points, pen) => match &points[..] {
                [from, to] => format!("draw[{}] {} -- {}", style(*pen), place(from), place(to)),
                _ => {
                    let rows = points.chunks(6).map(|row| row.iter().map(place).collect());
                    let rows = rows.collect::<Vec<String>>().join("\n    ");
                    format!("draw[{}] plot coordinates {{\n    {rows}}}", style(*pen))
                }
            },
            Shape::Dot(at, pen) => format!("fill[{}] {} circle (2pt)", style(*pen), place(at)),
            Shape::Bar([from, to], pen) => {
                format!(
                    "fill[{}] {} rectangle {}",
                    style(*pen),
                    place(from),
                    place(to)
                )
            }
            Shape::Text(text) => {
                let anchor = match text.anchor {
                    Anchor::Start => "mid west",
                    Anchor::Middle => "mid",
                    Anchor::End => "mid east",
                };
                let turn = if text.is_turned { ", rotate=90" } else { "" };
                let (at, text) = (place(&text.at), latex::text(&text.text));
                format!("node[inner sep=0, anchor={anchor}{turn}] at {at} {{{text}}}")
            }
        };
        put!(text, "  \\{command};");
    }
    text + "\\end{tikzpicture}\n"
}
