//! A DOT graph, down to the few attributes that describe a machine.

use super::lexer::Token;
use crate::machine::names::Names;

/// The attributes of the graph itself that are kept.
pub(super) const GRAPH_ATTRIBUTES: [&str; 5] = [
    "input_alphabet",
    "output_alphabet",
    "vcsn_context",
    "charset",
    "labelloc",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Single,
    Double,
    /// A box of fields, with `|` between them.
    Record,
    /// Without an outline, as the node that an initial state's arrow comes from.
    Absent,
}

/// How many outlines a node has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Rings {
    OfShape,
    One,
    Several,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Style {
    pub is_bold: bool,
    pub is_filled: bool,
    pub is_invisible: bool,
    /// This and the next are TikZ's styles, which dot2tex passes on.
    pub is_initial: bool,
    is_accepting: bool,
}

/// Which ends of an edge have an arrowhead.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Back,
    Both,
}

/// What the file says that a node or an edge looks like. `None` is left to the defaults.
#[derive(Clone, Copy, Default)]
pub(super) struct Look<'a> {
    pub label: Option<Token<'a>>,
    pub shape: Option<Shape>,
    pub direction: Option<Direction>,
    rings: Option<Rings>,
    style: Option<Style>,
}

impl<'a> Look<'a> {
    pub fn set(&mut self, key: &str, token: Token<'a>) {
        match key {
            "label" => self.label = Some(token),
            "shape" => {
                self.shape = Some(match &*token.value() {
                    "none" | "point" | "plain" | "plaintext" => Shape::Absent,
                    "record" | "Mrecord" => Shape::Record,
                    shape if shape.starts_with("double") => Shape::Double,
                    _ => Shape::Single,
                });
            }
            "peripheries" => {
                self.rings = Some(match token.value().trim().parse::<u32>() {
                    Ok(2..) => Rings::Several,
                    Ok(_) => Rings::One,
                    Err(_) => Rings::OfShape,
                });
            }
            "style" => {
                let style = token.value();
                self.style = Some(Style {
                    is_bold: style.contains("bold"),
                    is_filled: style.contains("filled"),
                    is_invisible: style.contains("invis"),
                    is_initial: style.contains("initial"),
                    is_accepting: style.contains("accepting"),
                });
            }
            "dir" => {
                self.direction = Some(match &*token.value() {
                    "back" => Direction::Back,
                    "both" => Direction::Both,
                    _ => Direction::Forward,
                });
            }
            _ => {}
        }
    }

    /// This look, but for what `change` says.
    pub fn with(self, change: Self) -> Self {
        Self {
            label: change.label.or(self.label),
            shape: change.shape.or(self.shape),
            direction: change.direction.or(self.direction),
            rings: change.rings.or(self.rings),
            style: change.style.or(self.style),
        }
    }

    pub fn style(&self) -> Style {
        self.style.unwrap_or_default()
    }

    /// Whether the node has a double outline.
    pub fn is_final(&self) -> bool {
        self.style().is_accepting
            || match self.rings {
                None | Some(Rings::OfShape) => self.shape == Some(Shape::Double),
                Some(rings) => rings == Rings::Several,
            }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge<'a> {
    pub from: u32,
    pub to: u32,
    pub look: Look<'a>,
    /// Its arrow in the file.
    pub place: &'a str,
    /// Whether the file has its ends the other way round.
    pub is_reversed: bool,
}

impl Edge<'_> {
    pub fn reversed(self) -> Self {
        Self {
            from: self.to,
            to: self.from,
            is_reversed: !self.is_reversed,
            ..self
        }
    }

    /// Its tail and head, as the file has them.
    pub fn stated_ends(&self) -> [u32; 2] {
        if self.is_reversed {
            [self.to, self.from]
        } else {
            [self.from, self.to]
        }
    }
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub name: Option<Token<'a>>,
    /// The values of [`GRAPH_ATTRIBUTES`].
    pub attributes: [Option<Token<'a>>; GRAPH_ATTRIBUTES.len()],
    pub ids: Names,
    pub nodes: Vec<Look<'a>>,
    pub edges: Vec<Edge<'a>>,
}

impl<'a> Graph<'a> {
    /// The value of one of [`GRAPH_ATTRIBUTES`].
    pub fn attribute(&self, key: &str) -> Option<Token<'a>> {
        self.attributes[GRAPH_ATTRIBUTES.iter().position(|&known| known == key)?]
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.name.is_some_and(|token| token.value() == name)
    }

    /// A default label is written once, but read again for each node or edge that takes it.
    pub fn label_bytes(&self) -> usize {
        let looks = self
            .nodes
            .iter()
            .chain(self.edges.iter().map(|edge| &edge.look));
        looks
            .filter_map(|look| look.label)
            .map(|label| label.0.len())
            .sum()
    }
}
