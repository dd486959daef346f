//! Places a diagram: states in a row, edges as arcs above it (rightwards) and below it (leftwards).
//!
//! Every arc has its own port on each box, and upright strokes occur only over boxes. So a label
//! in the gap beside its source is never crossed, and two arcs never share a stroke.

use crate::workbench::diagram::{Edge, Neighbourhood};

/// The side of the row of states that an arc runs on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Above,
    Below,
}

pub(super) struct PlacedNode {
    pub node: usize,
    pub left: usize,
    pub width: usize,
    /// Some transition joins it to a state that is left out.
    pub has_more: bool,
}

pub(super) struct Arc {
    pub edge: usize,
    pub side: Side,
    /// The distance of its level stroke from the boxes, in rows beyond the arrowheads.
    pub track: usize,
    pub tail: usize,
    pub head: usize,
    pub label_left: usize,
    /// The places of its ends in the row.
    from: usize,
    to: usize,
    label_width: usize,
}

pub(super) struct Layout {
    pub nodes: Vec<PlacedNode>,
    pub arcs: Vec<Arc>,
    pub width: usize,
    pub above: usize,
    pub below: usize,
}

/// Room for the arrow that marks an initial state.
const LEAST_GAP: usize = 2;

impl Layout {
    /// Lays out the first `count` nodes, given the widths of names and labels.
    pub fn new(
        graph: &Neighbourhood,
        count: usize,
        name_width: impl Fn(usize) -> usize,
        label_width: impl Fn(&Edge) -> usize,
    ) -> Self {
        let mut order: Vec<usize> = (0..count).collect();
        order.sort_by_key(|&node| graph.states[node]);
        let place = |node: usize| order.iter().position(|&other| other == node);
        let mut has_more = graph.has_more.clone();
        let mut arcs = Vec::new();
        for (index, edge) in graph.edges.iter().enumerate() {
            let Some((from, to)) = place(edge.from).zip(place(edge.to)) else {
                (has_more[edge.from], has_more[edge.to]) = (true, true);
                continue;
            };
            arcs.push(Arc {
                edge: index,
                side: if from <= to { Side::Above } else { Side::Below },
                track: 0,
                tail: 0,
                head: 0,
                label_left: 0,
                from,
                to,
                label_width: label_width(edge),
            });
        }

        let mut nodes = Vec::new();
        let mut right = 0;
        for (place, &node) in order.iter().enumerate() {
            let left = right + gap_before(place, &arcs);
            let text = name_width(node) + usize::from(has_more[node]);
            let sides = [Side::Above, Side::Below].map(|side| ports(place, side, &arcs));
            let needed = |ports: &Vec<Port>| ports.last().map_or(0, |port| port.offset + 1);
            let width = sides.iter().map(needed).fold(text + 2, usize::max) + 2;
            for ports in &sides {
                let first = left + (width - needed(ports)) / 2;
                for port in ports {
                    let arc = &mut arcs[port.arc];
                    *(if port.is_head {
                        &mut arc.head
                    } else {
                        &mut arc.tail
                    }) = first + port.offset;
                }
            }
            nodes.push(PlacedNode {
                node,
                left,
                width,
                has_more: has_more[node],
            });
            right = left + width;
        }
        for arc in &mut arcs {
            arc.label_left = label_left(arc, &nodes);
        }
        assign_tracks(&mut arcs);
        let rows = |side| {
            let tracks = arcs.iter().filter(|arc| arc.side == side);
            tracks.map(|arc| arc.track + 2).max().unwrap_or(0)
        };
        Self {
            width: right,
            above: rows(Side::Above),
            below: rows(Side::Below),
            nodes,
            arcs,
        }
    }

    pub fn height(&self) -> usize {
        self.above + 3 + self.below
    }
}

/// Wide enough for the labels that sit in it. A label may overhang the corner of each box.
fn gap_before(place: usize, arcs: &[Arc]) -> usize {
    let sits_here = |arc: &&Arc| {
        (arc.from + 1 == place && arc.to > arc.from) || (arc.from == place && arc.to < arc.from)
    };
    let labels = arcs.iter().filter(sits_here).map(|arc| arc.label_width);
    let least = if place == 0 { 1 } else { LEAST_GAP };
    labels.fold(least, usize::max)
}

fn label_left(arc: &Arc, nodes: &[PlacedNode]) -> usize {
    if arc.from == arc.to {
        return arc.tail + 1;
    }
    let after = arc.from + usize::from(arc.to > arc.from);
    let start = nodes[after - 1].left + nodes[after - 1].width;
    start + (nodes[after].left - start - arc.label_width) / 2
}

struct Port {
    arc: usize,
    is_head: bool,
    offset: usize,
}

/// The ends of arcs on one side of a box, ordered so that nested arcs do not cross.
fn ports(place: usize, side: Side, arcs: &[Arc]) -> Vec<Port> {
    let mut ends = Vec::new();
    for (index, arc) in arcs.iter().enumerate().filter(|(_, arc)| arc.side == side) {
        for (is_head, here, other) in [(false, arc.from, arc.to), (true, arc.to, arc.from)] {
            if here == place {
                ends.push((other.cmp(&place), std::cmp::Reverse(other), is_head, index));
            }
        }
    }
    ends.sort_unstable();
    let mut offset = 0;
    let port = |(direction, _, is_head, arc): (std::cmp::Ordering, _, bool, usize)| {
        let port = Port {
            arc,
            is_head,
            offset,
        };
        let opens_loop = direction.is_eq() && !is_head;
        offset += 1 + if opens_loop { arcs[arc].label_width } else { 0 };
        port
    };
    ends.into_iter().map(port).collect()
}

/// Short arcs first: each takes the lowest free track above the arcs that it spans.
fn assign_tracks(arcs: &mut [Arc]) {
    let span = |arc: &Arc| (arc.tail.min(arc.head), arc.tail.max(arc.head));
    arcs.sort_by_key(|arc| arc.tail.abs_diff(arc.head));
    for index in 0..arcs.len() {
        let (placed, rest) = arcs.split_at_mut(index);
        let arc = &mut rest[0];
        let (start, end) = span(arc);
        let in_the_way: Vec<&Arc> = (placed.iter())
            .filter(|other| other.side == arc.side)
            .filter(|other| span(other).0 <= end && start <= span(other).1)
            .collect();
        let spanned = (in_the_way.iter())
            .filter(|other| start < span(other).0 && span(other).1 < end)
            .map(|other| other.track + 1);
        arc.track = spanned.max().unwrap_or(0);
        while in_the_way.iter().any(|other| other.track == arc.track) {
            arc.track += 1;
        }
    }
}
