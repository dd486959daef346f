//! The state diagram.

mod layout;

use self::layout::{Arc, Layout, PlacedNode, Side};
use super::canvas::{Canvas, Span, span};
use super::theme::Tone;
use crate::support::text::thousands;
use crate::workbench::diagram::{Edge, Neighbourhood, Node};

/// The widths of a name and of an edge's labels, from roomy to tight.
const WIDTHS: [(usize, usize); 3] = [(24, 40), (12, 18), (6, 9)];

/// What stands out in a diagram.
pub(super) struct Emphasis<'a> {
    pub selected: Option<usize>,
    /// In order.
    pub lit: &'a [usize],
}

impl Emphasis<'_> {
    fn tone(&self, place: usize) -> Tone {
        match place {
            _ if self.lit.binary_search(&place).is_ok() => Tone::Lit,
            _ if self.selected == Some(place) => Tone::Accent,
            _ => Tone::Plain,
        }
    }

    fn edge_tone(&self, edge: &Edge) -> Tone {
        let tones: Vec<Tone> = edge.labels.iter().map(|&(at, _)| self.tone(at)).collect();
        let strongest = [Tone::Lit, Tone::Accent].into_iter();
        (strongest.into_iter().find(|tone| tones.contains(tone))).unwrap_or_default()
    }
}

/// Draws as many of the nodes as fit, and returns a note when that is not the whole machine.
pub(super) fn draw(canvas: &mut Canvas, graph: &Neighbourhood, emphasis: &Emphasis) -> String {
    let (layout, (name_room, label_room)) = fit(canvas, graph, emphasis);
    let left = canvas.width().saturating_sub(layout.width) / 2;
    let top = canvas.height().saturating_sub(layout.height()) / 2;
    let mut canvas = canvas.part(left, top, usize::MAX, usize::MAX);

    let mut arcs: Vec<&Arc> = layout.arcs.iter().collect();
    arcs.sort_by_key(|arc| emphasis.edge_tone(&graph.edges[arc.edge]) != Tone::Plain);
    for arc in arcs {
        let edge = &graph.edges[arc.edge];
        let row = draw_arc(&mut canvas, arc, layout.above, emphasis.edge_tone(edge));
        let label = label(&canvas, edge, emphasis, label_room);
        let width = canvas.measure_line(&label);
        canvas.part(arc.label_left, row, width, 1).clear();
        canvas.line(arc.label_left, row, &label);
    }
    for placed in &layout.nodes {
        let node = &graph.nodes[placed.node];
        let name = canvas.elide(&node.name, name_room);
        draw_node(&mut canvas, node, &name, placed, layout.above);
    }
    match layout.nodes.len() {
        shown if shown == graph.total_states => String::new(),
        shown => format!("{shown} of {} states", thousands(graph.total_states)),
    }
}

/// The layout with the most states that fits, and the widths that it allows.
fn fit(canvas: &Canvas, graph: &Neighbourhood, emphasis: &Emphasis) -> (Layout, (usize, usize)) {
    let attempt = |count: usize, (name_room, label_room): (usize, usize)| {
        let layout = Layout::new(
            graph,
            count,
            |node| canvas.measure(&graph.nodes[node].name).min(name_room),
            |edge| canvas.measure_line(&label(canvas, edge, emphasis, label_room)),
        );
        (layout, (name_room, label_room))
    };
    let fits = |(layout, _): &(Layout, _)| {
        layout.width <= canvas.width() && layout.height() <= canvas.height()
    };
    let mut best = attempt(graph.nodes.len().min(1), WIDTHS[WIDTHS.len() - 1]);
    for count in 1..=graph.nodes.len() {
        // Names are cut short only to show the selected transition, or the whole machine.
        let may_squeeze = count <= 2 || count == graph.total_states;
        let widths = &WIDTHS[..WIDTHS.len() - usize::from(!may_squeeze)];
        match widths.iter().map(|&room| attempt(count, room)).find(fits) {
            Some(layout) => best = layout,
            None if graph.nodes.len() < graph.total_states => break,
            None => {}
        }
    }
    best
}

/// The labels of parallel transitions that fit in `room`, the selected one always among them.
fn label(canvas: &Canvas, edge: &Edge, emphasis: &Emphasis, room: usize) -> Vec<Span> {
    let mut labels: Vec<_> = edge.labels.iter().collect();
    let width = |labels: &[&(usize, String)]| {
        let rest = if labels.len() < edge.count { 3 } else { 0 };
        let each = labels.iter().map(|(_, text)| canvas.measure(text) + 2);
        each.sum::<usize>() + rest - 2
    };
    while labels.len() > 1 && width(&labels) > room {
        let spare = |&&(place, _): &&(usize, String)| emphasis.tone(place) == Tone::Plain;
        labels.remove(labels.iter().rposition(spare).unwrap_or(labels.len() - 1));
    }
    let mut line = Vec::new();
    for (place, text) in &labels {
        if !line.is_empty() {
            line.push(span(", ", Tone::Plain));
        }
        let tone = match emphasis.selected == Some(*place) {
            true => Tone::Cursor,
            false => emphasis.tone(*place),
        };
        // Each side of the bar keeps its share of a label that is cut.
        let text = match text.split_once('|').filter(|_| canvas.measure(text) > room) {
            Some((read, write)) => {
                let read = canvas.elide(
                    read,
                    (room / 2).max(room.saturating_sub(canvas.measure(write) + 1)),
                );
                format!(
                    "{read}|{}",
                    canvas.elide(write, room.saturating_sub(canvas.measure(&read) + 1))
                )
            }
            None => canvas.elide(text, room),
        };
        line.push(span(text, tone));
    }
    if labels.len() < edge.count {
        line.push(span(
            format!(" +{}", edge.count - labels.len()),
            Tone::Faint,
        ));
    }
    line
}

/// Returns the row of the level stroke. `top` is the row where the boxes begin.
fn draw_arc(canvas: &mut Canvas, arc: &Arc, top: usize, tone: Tone) -> usize {
    let is_heavy = tone != Tone::Plain;
    let (level, upright) = if is_heavy {
        ("━", "┃")
    } else {
        ("─", "│")
    };
    let (beside_box, row, arrow, corners) = match (arc.side, is_heavy) {
        (Side::Above, false) => (top - 1, top - 2 - arc.track, "▼", ["╭", "╮"]),
        (Side::Above, true) => (top - 1, top - 2 - arc.track, "▼", ["┏", "┓"]),
        (Side::Below, false) => (top + 3, top + 4 + arc.track, "▲", ["╰", "╯"]),
        (Side::Below, true) => (top + 3, top + 4 + arc.track, "▲", ["┗", "┛"]),
    };
    let (left, right) = (arc.tail.min(arc.head), arc.tail.max(arc.head));
    let mut stroke = |x: usize, y: usize, glyph: &str, may_yield: bool| {
        // At a crossing one stroke passes under the other, which no reader takes for a junction.
        if is_heavy || !may_yield || canvas.symbol(x, y) == " " {
            canvas.put(x, y, glyph, tone);
        }
    };
    for x in left + 1..right {
        stroke(x, row, level, true);
    }
    for (x, corner) in [left, right].into_iter().zip(corners) {
        for y in row.min(beside_box)..=row.max(beside_box) {
            stroke(x, y, upright, false);
        }
        stroke(x, row, corner, false);
    }
    stroke(arc.head, beside_box, arrow, false);
    row
}

fn draw_node(canvas: &mut Canvas, node: &Node, name: &str, placed: &PlacedNode, top: usize) {
    let [
        level,
        upright,
        top_left,
        top_right,
        bottom_left,
        bottom_right,
    ] = match node.is_accepting {
        true => ["═", "║", "╔", "╗", "╚", "╝"],
        false => ["─", "│", "╭", "╮", "╰", "╯"],
    };
    let (left, inner) = (placed.left, placed.width - 2);
    let (edge, blank) = (level.repeat(inner), " ".repeat(inner));
    let rows = [
        [top_left, &edge, top_right],
        [upright, &blank, upright],
        [bottom_left, &edge, bottom_right],
    ];
    for (y, row) in rows.iter().enumerate() {
        canvas.put(left, top + y, &row.concat(), Tone::Plain);
    }
    let more = if placed.has_more { "+" } else { "" };
    let text = [span(name, Tone::Strong), span(more, Tone::Faint)];
    let indent = inner.saturating_sub(canvas.measure_line(&text)) / 2;
    canvas.line(left + 1 + indent, top + 1, &text);
    if node.is_initial {
        canvas.put(left - 1, top + 1, "▶", Tone::Strong);
    }
}
