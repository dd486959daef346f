//! The most of an automaton that can be drawn legibly in some room.

use std::sync::Arc;

use super::graph::{Centre, Drawable, Edge, Neighbourhood};
use super::layout::Layout;
use super::shape::{Area, Link, Point, Shape};
use crate::support::control::Control;
use crate::support::error::Result;

/// An automaton up to this size is drawn whole, and panned if it must be.
const MOST_STATES: usize = 32;
const MOST_EDGES: usize = 96;
/// About what a state and its wires take, which sizes the neighbourhood in a larger automaton.
const CELLS_FOR_A_STATE: usize = 220;

/// The widths of a name and of an edge's labels, from roomy to tight.
const WIDTHS: [(usize, usize); 3] = [(28, 24), (14, 14), (9, 9)];

/// Where a diagram goes.
#[derive(Clone, Copy)]
pub(crate) struct Room {
    pub size: Point,
    /// The cells that a text takes there.
    pub measure: fn(&str) -> usize,
}

pub(crate) struct Drawing {
    pub graph: Neighbourhood,
    pub layout: Arc<Layout>,
    centre: Centre,
    /// What the layout was made from.
    origin: (Vec<Shape>, Point),
}

impl Drawing {
    /// The layout of `earlier` is kept when only the centre or some texts differ.
    pub fn new(
        automaton: &dyn Drawable,
        centre: Centre,
        room: Room,
        earlier: Option<&Self>,
        control: &Control,
    ) -> Result<Self> {
        let mut most = match automaton.state_count() {
            all @ ..=MOST_STATES => all,
            _ => (room.size.0 * room.size.1 / CELLS_FOR_A_STATE).clamp(2, MOST_STATES),
        };
        loop {
            let graph = Neighbourhood::new(automaton, centre, most, control)?;
            let mut shapes = WIDTHS.map(|widths| shape(&graph, widths, room)).to_vec();
            shapes.dedup();
            let origin = (shapes, room.size);
            let layout = match earlier.filter(|earlier| earlier.origin == origin) {
                Some(earlier) => Some(earlier.layout.clone()),
                None if graph.edges.len() > MOST_EDGES => None,
                None => lay_out(&graph, &origin.0, room.size, control)?.map(Arc::new),
            };
            if layout.is_some() || most <= 1 {
                return Ok(Self {
                    graph,
                    layout: layout.unwrap_or_default(),
                    centre,
                    origin,
                });
            }
            most = graph.nodes.len() * 2 / 3;
        }
    }

    /// What must be in view: the label of the central transition, or the box of the central state.
    pub fn focus(&self) -> Option<Area> {
        match self.centre {
            Centre::State(state) => {
                let node = self.graph.states.binary_search(&state).ok()?;
                self.layout.boxes.get(node).copied()
            }
            Centre::Transition(place) => {
                let has_it = |edge: &Edge| edge.labels.iter().any(|label| label.0 == place);
                let edge = self.graph.edges.iter().position(has_it)?;
                Some(self.layout.wires.get(edge)?.label)
            }
        }
    }
}

/// Names are cut short only where that makes the diagram fit. A neighbourhood shrinks instead of
/// outgrowing its room.
fn lay_out(
    graph: &Neighbourhood,
    shapes: &[Shape],
    room: Point,
    control: &Control,
) -> Result<Option<Layout>> {
    if graph.nodes.is_empty() {
        return Ok(None);
    }
    for shape in shapes {
        if let Some(layout) = Layout::within(shape, room, control)? {
            return Ok(Some(layout));
        }
    }
    match graph.nodes.len() == graph.total_states || graph.nodes.len() <= 2 {
        true => Layout::beyond(&shapes[0], room, control),
        false => Ok(None),
    }
}

fn shape(graph: &Neighbourhood, (name_room, label_room): (usize, usize), room: Room) -> Shape {
    let link = |edge: &Edge| {
        let labels = edge
            .labels
            .iter()
            .map(|(_, text)| (room.measure)(text) + ", ".len());
        Link {
            from: edge.from,
            to: edge.to,
            label_width: (labels.sum::<usize>() - ", ".len()).clamp(1, label_room),
        }
    };
    let links: Vec<Link> = graph.edges.iter().map(link).collect();
    let box_width = |node: usize| {
        let marks = usize::from(graph.nodes[node].is_initial) + usize::from(graph.has_more[node]);
        let text = (room.measure)(&graph.nodes[node].name).min(name_room) + marks;
        let ends = links.iter().flat_map(|link| [link.from, link.to]);
        let doors = ends.filter(|&end| end == node).count();
        let own_loop = links
            .iter()
            .find(|link| (link.from, link.to) == (node, node));
        let span = own_loop.map_or(0, |link| link.label_width + 2);
        (text + 2).max(doors * 3 / 4).max(span) + 2
    };
    Shape {
        box_widths: (0..graph.nodes.len()).map(box_width).collect(),
        first: graph.nodes.iter().position(|it| it.is_initial).unwrap_or(0),
        links,
    }
}
