//! The state diagram.

use std::cmp::Ordering;

use crate::support::sort::Arrange;
use crate::support::text::sentence;
use crate::support::text::thousands;
use crate::tui::abbreviation::Abbreviation;
use crate::tui::canvas::{Canvas, Span, cells, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::diagram::{Area, Drawing, Edge, Node, Point, Room, Wire};

/// What stands out in a diagram.
struct Emphasis<'a> {
    selected: Option<usize>,
    /// In order.
    lit: &'a [usize],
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

/// Fills a framed pane.
pub(in crate::tui) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let (inspector, mut inside) = (&workbench.inspector, pane.inside());
    let room = (inside.width(), inside.height());
    inspector.diagram.room.set(Some(Room {
        size: room,
        measure: inside.theme.ruler(),
    }));
    let Some(picture) = inspector.picture(workbench.editor.item(workbench.machine()).ok()) else {
        return;
    };
    let (drawing, graph) = (picture.drawing, &picture.drawing.graph);
    if graph.nodes.is_empty() {
        let advice = span("No states yet. Press a to add a transition.", Tone::Faint);
        inside.padded().paragraph(0, &[advice], 3);
        return;
    }
    let (size, origin) = (drawing.layout.size, inspector.diagram.origin(drawing, room));
    let (left, top) = (
        room.0.saturating_sub(size.0) / 2,
        room.1.saturating_sub(size.1) / 2,
    );
    let mut view = Viewport {
        canvas: inside.part(left, top, usize::MAX, usize::MAX),
        origin,
    };
    let (selected, lit) = (picture.selected, picture.lit);
    view.draw(drawing, &Emphasis { selected, lit });

    let mut notes = Vec::new();
    let is_partial = graph.nodes.len() < graph.total_states;
    if is_partial {
        notes.push(format!(
            "{} of {} states",
            graph.nodes.len(),
            thousands(graph.total_states)
        ));
    }
    let beyond = [
        (origin.0 > 0, "←"),
        (origin.1 > 0, "↑"),
        (origin.1 + room.1 < size.1, "↓"),
        (origin.0 + room.0 < size.0, "→"),
    ];
    let arrows: Vec<&str> = beyond.iter().filter(|it| it.0).map(|it| it.1).collect();
    if !arrows.is_empty() {
        notes.push(format!("more {}", arrows.join(" ")));
    }
    if !picture.is_current {
        inside.fade();
        notes = vec!["outdated".into()];
    }
    let caption =
        (picture.caption).or((is_partial && picture.is_current).then_some("near the selection"));
    pane.footnote(
        false,
        &[span(sentence(caption.unwrap_or_default()), Tone::Plain)],
    );
    pane.footnote(true, &[span(notes.join(", "), Tone::Faint)]);
}

/// The labels of parallel transitions that fit in `room`, the selected one always among them.
fn label(canvas: &Canvas, edge: &Edge, emphasis: &Emphasis, room: usize) -> Vec<Span> {
    let mut labels: Vec<_> = edge.labels.iter().collect();
    let rest = |shown: usize| match edge.count - shown {
        0 => String::new(),
        hidden => format!(" +{hidden}"),
    };
    let width = |labels: &[&(usize, String)]| {
        let rest = canvas.measure(&rest(labels.len()));
        let each = labels.iter().map(|(_, text)| canvas.measure(text) + 2);
        each.sum::<usize>() + rest - 2
    };
    while labels.len() > 1 && width(&labels) > room {
        let spare = |&&(place, _): &&(usize, String)| emphasis.tone(place) == Tone::Plain;
        labels.remove(labels.iter().rposition(spare).unwrap_or(labels.len() - 1));
    }
    let (mut line, rest) = (Vec::new(), rest(labels.len()));
    let room = room.saturating_sub(canvas.measure(&rest));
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
    line.push(span(rest, Tone::Faint));
    line
}

/// A canvas that shows the layout from `origin` on.
struct Viewport<'a> {
    canvas: Canvas<'a>,
    origin: Point,
}

impl Viewport<'_> {
    fn place(&self, (x, y): Point) -> Option<Point> {
        x.checked_sub(self.origin.0)
            .zip(y.checked_sub(self.origin.1))
    }

    fn symbol(&self, cell: Point) -> &str {
        self.place(cell)
            .map_or("", |(x, y)| self.canvas.symbol(x, y))
    }

    fn put(&mut self, (mut x, y): Point, text: &str, tone: Tone) -> usize {
        for (glyph, _) in cells(text) {
            if let Some((x, y)) = self.place((x, y)) {
                self.canvas.put(x, y, glyph, tone);
            }
            x += self.canvas.measure(glyph);
        }
        x
    }

    fn centred(&mut self, area: Area, y: usize, line: &[Span]) {
        let indent = area.width.saturating_sub(self.canvas.measure_line(line)) / 2;
        (line.iter()).fold(area.x + indent, |x, (text, tone)| {
            self.put((x, y), text, *tone)
        });
    }

    fn draw(&mut self, drawing: &Drawing, emphasis: &Emphasis) {
        let (graph, layout) = (&drawing.graph, &drawing.layout);
        let names = Abbreviation::among(graph.nodes.iter().map(|node| &node.name));
        for ((node, &has_more), &area) in graph.nodes.iter().zip(&graph.has_more).zip(&layout.boxes)
        {
            self.draw_node(node, &names, has_more, area);
        }
        let mut edges: Vec<(&Edge, &Wire)> = graph.edges.iter().zip(&layout.wires).collect();
        edges.arrange_by_key(|(edge, _)| emphasis.edge_tone(edge) != Tone::Plain);
        for (edge, wire) in edges {
            self.draw_wire(
                wire,
                graph.nodes[edge.from].is_accepting,
                emphasis.edge_tone(edge),
            );
            let label = label(&self.canvas, edge, emphasis, wire.label.width);
            self.centred(wire.label, wire.label.y, &label);
        }
    }

    fn draw_wire(&mut self, wire: &Wire, leaves_double_border: bool, tone: Tone) {
        // Right, down, left and up.
        let heading = |from: Point, to: Point| match (to.0.cmp(&from.0), to.1 > from.1) {
            (Ordering::Greater, _) => 0,
            (Ordering::Less, _) => 2,
            (_, is_down) => {
                if is_down {
                    1
                } else {
                    3
                }
            }
        };
        let (cells, is_heavy) = (&wire.cells, tone != Tone::Plain);
        let tails = if leaves_double_border {
            ["╟", "╤", "╢", "╧"]
        } else {
            ["├", "┬", "┤", "┴"]
        };
        self.put(cells[0], tails[heading(cells[0], cells[1])], Tone::Plain);
        for (index, run) in cells.windows(3).enumerate() {
            let (before, after) = (heading(run[0], run[1]), heading(run[1], run[2]));
            let [light, heavy] = match (before, after) {
                _ if index + 3 == cells.len() => [["▶", "▼", "◀", "▲"][after]; 2],
                (0, 0) | (2, 2) => ["─", "━"],
                (1, 1) | (3, 3) => ["│", "┃"],
                (0, 1) | (3, 2) => ["╮", "┓"],
                (0, _) | (1, 2) => ["╯", "┛"],
                (1, _) | (2, 3) => ["╰", "┗"],
                _ => ["╭", "┏"],
            };
            // At a crossing one stroke passes under the other, which no reader takes for a junction.
            if is_heavy || light != "─" || self.symbol(run[1]) == " " {
                self.put(run[1], if is_heavy { heavy } else { light }, tone);
            }
        }
    }

    fn draw_node(&mut self, node: &Node, names: &Abbreviation, has_more: bool, area: Area) {
        let rows = match node.is_accepting {
            true => [["╔", "═", "╗"], ["║", " ", "║"], ["╚", "═", "╝"]],
            false => [["╭", "─", "╮"], ["│", " ", "│"], ["╰", "─", "╯"]],
        };
        for (y, [left, middle, right]) in (area.y..).zip(rows) {
            let row = [left, &middle.repeat(area.width - 2), right].concat();
            self.put((area.x, y), &row, Tone::Plain);
        }
        let marks = usize::from(node.is_initial) + usize::from(has_more);
        let text = [
            span(if node.is_initial { "▶" } else { "" }, Tone::Label),
            span(
                names.shorten(&self.canvas, &node.name, area.width - 4 - marks),
                Tone::Strong,
            ),
            span(if has_more { "+" } else { "" }, Tone::Faint),
        ];
        self.centred(area, area.y + 1, &text);
    }
}
