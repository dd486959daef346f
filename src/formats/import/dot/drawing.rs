//! A graph as the drawing of a machine: its states, its arrows, and their distinct labels.
//!
//! Nothing here depends on the dialect.

use foldhash::{HashMap, HashSet};

use super::graph::{Direction, Edge, Graph, Look, Shape};
use super::label::{Label, settle_stacking, with_line_breaks, with_names};
use super::lexer::Token;
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::{MAX_LABEL_BYTES, too_many_symbols};

/// A node that is a state.
pub(super) struct Node<'a> {
    id: u32,
    pub look: Look<'a>,
    /// The lines of its label, with escapes and entities left in.
    pub label: Option<String>,
}

impl Node<'_> {
    /// A Moore state's name and output: `0 / a`, `0/a`, or the record `{ A | init }`.
    pub fn name_and_output(&self) -> Option<(&str, &str)> {
        let label = self.label.as_deref()?.trim();
        let inside = label
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        let fields = inside.unwrap_or(label).split_once('|');
        let spaced = || label.split_once(" / ");
        let slashed = || inside.unwrap_or(label).split_once('/');
        match self.look.shape {
            Some(Shape::Record) => fields.or_else(slashed),
            _ => spaced().or(fields).or_else(slashed),
        }
    }
}

/// An edge between two states, which are given by their places in [`Drawing::states`].
pub(super) struct Arrow<'a> {
    pub from: usize,
    pub to: usize,
    /// Its place in [`Drawing::labels`].
    pub label: usize,
    pub place: &'a str,
}

/// An arrow from nowhere to an initial state.
pub(super) struct Entry<'a> {
    pub state: usize,
    /// The hidden node that it comes from.
    from: u32,
    pub label: Option<Token<'a>>,
}

pub(super) struct Drawing<'a> {
    /// Without its edges.
    pub graph: Graph<'a>,
    pub states: Vec<Node<'a>>,
    pub arrows: Vec<Arrow<'a>>,
    /// Each once. That of an arrow without one is blank.
    pub labels: Vec<Label<'a>>,
    pub entries: Vec<Entry<'a>>,
    /// The states with an arrow to nowhere, which are final.
    pub exits: Vec<usize>,
}

impl<'a> Drawing<'a> {
    pub fn new(mut graph: Graph<'a>, draft: &mut Draft<'_>) -> Read<Self> {
        let edges = drawn_edges(std::mem::take(&mut graph.edges), draft);
        let is_marker = markers(&graph, &edges);
        let mut texts = Texts {
            graph: &graph,
            title: graph.name.map(Token::value).unwrap_or_default().into(),
            room: MAX_LABEL_BYTES,
        };
        let (mut states, mut places) = (Vec::new(), Vec::new());
        for (id, &look) in (0..).zip(&graph.nodes) {
            places.push((!is_marker[id as usize]).then_some(states.len()));
            if !is_marker[id as usize] {
                states.push(Node {
                    id,
                    look,
                    label: texts.of_node(id)?,
                });
            }
        }

        let (mut arrows, mut labels, mut known) = (Vec::new(), Vec::new(), HashMap::default());
        let (mut entries, mut exits) = (Vec::new(), Vec::new());
        for edge in &edges {
            let (from, to) = match (places[edge.from as usize], places[edge.to as usize]) {
                (Some(from), Some(to)) => (from, to),
                (from, to) => {
                    let entry = |state| Entry {
                        state,
                        from: edge.from,
                        label: edge.look.label,
                    };
                    entries.extend(to.map(entry));
                    exits.extend(from);
                    continue;
                }
            };
            let token = edge.look.label.unwrap_or(Token(""));
            let names_its_ends = ["\\T", "\\H", "\\E"]
                .iter()
                .any(|name| token.0.contains(name));
            let key = (token.0, names_its_ends.then(|| edge.stated_ends()));
            let label = *known.entry(key).or_insert(labels.len());
            if label == labels.len() {
                labels.push(texts.of_edge(edge)?);
            }
            let place = edge.look.label.map_or(edge.place, |label| label.0);
            arrows.push(Arrow {
                from,
                to,
                label,
                place,
            });
        }
        settle_stacking(&mut labels);
        Ok(Self {
            graph,
            states,
            arrows,
            labels,
            entries,
            exits,
        })
    }

    pub fn id(&self, state: &Node<'_>) -> &str {
        self.graph.ids.get(state.id)
    }

    /// Whether the id of every state is this prefix and a number.
    pub fn is_numbered(&self, prefix: &str) -> bool {
        let number = |state| self.id(state).strip_prefix(prefix)?.parse::<u64>().ok();
        !self.states.is_empty() && self.states.iter().all(|state| number(state).is_some())
    }

    /// The arrow to an initial state from the hidden node of this id.
    pub fn entry_from(&self, id: &str) -> Option<&Entry<'a>> {
        let mut entries = self.entries.iter();
        entries.find(|entry| self.graph.ids.get(entry.from) == id)
    }

    pub fn has_final_state(&self) -> bool {
        self.states.iter().any(|state| state.look.is_final())
    }

    /// Whether the states have outputs. Some may lack one, if no edge has any and no state is final.
    pub fn is_moore(&self) -> bool {
        let has_output = |state: &Node<'_>| state.name_and_output().is_some();
        match self
            .labels
            .iter()
            .filter(|label| label.has_output())
            .count()
        {
            0 if !self.has_final_state() => {
                !self.labels.is_empty() && self.states.iter().any(has_output)
            }
            some => some < self.labels.len() && self.states.iter().all(has_output),
        }
    }

    /// Whether some state would read a symbol twice, were these the inputs of each label.
    pub fn reads_twice(&self, inputs: &[Vec<&str>]) -> bool {
        let mut seen = HashSet::default();
        let repeats = |arrow: &Arrow<'_>| {
            let mut inputs = inputs[arrow.label].iter();
            inputs.any(|input| !seen.insert((arrow.from, input.trim())))
        };
        self.arrows.iter().any(repeats)
    }
}

/// The edges as they are seen: each from its tail to its arrowhead, and none that only shapes the
/// layout.
fn drawn_edges<'a>(mut edges: Vec<Edge<'a>>, draft: &mut Draft<'_>) -> Vec<Edge<'a>> {
    let all = edges.len();
    let is_blank = |edge: &Edge<'_>| edge.look.label.is_none_or(|label| label.value().is_empty());
    edges.retain(|edge| !(edge.look.style().is_invisible && is_blank(edge)));
    if edges.len() < all {
        draft.note("invisible edges without a label dropped");
    }
    for index in 0..edges.len() {
        let reversed = edges[index].reversed();
        match reversed.look.direction {
            Some(Direction::Back) => edges[index] = reversed,
            Some(Direction::Both) => edges.push(reversed),
            Some(Direction::Forward) | None => continue,
        }
        draft.note("an edge with `dir=back` or `dir=both` goes the way of its arrowheads");
    }
    edges
}

/// Whether each node is no state, but only the loose end of an arrow that marks one.
fn markers(graph: &Graph<'_>, edges: &[Edge<'_>]) -> Vec<bool> {
    let may_be_blank = graph.attribute("input_alphabet").is_some();
    let is_hidden = |(look, id): (&Look<'_>, &str)| {
        let is_blank = look
            .label
            .map_or(id.is_empty(), |label| label.value().is_empty());
        look.shape == Some(Shape::Absent)
            || look.style().is_invisible
            || id.starts_with("__start")
            || is_blank && !may_be_blank && !look.is_final()
    };
    let mut is_marker: Vec<bool> = graph
        .nodes
        .iter()
        .zip(graph.ids.iter())
        .map(is_hidden)
        .collect();
    // Whether edges leave and enter each node. A marker has only one kind, and no transition.
    let mut touched = vec![[false; 2]; is_marker.len()];
    let has_weights = graph.attribute("vcsn_context").is_some();
    for edge in edges {
        let is_transition = edge.look.label.is_some_and(|label| {
            let text = label.value();
            !(has_weights && text.ends_with('>') || ["", "start"].contains(&text.trim()))
        });
        for (side, node) in [edge.from as usize, edge.to as usize]
            .into_iter()
            .enumerate()
        {
            touched[node][side] = true;
            // AALpy sometimes labels the arrow from its start node.
            let is_start = side == 0 && graph.ids.get(edge.from).starts_with("__start");
            is_marker[node] &= (is_start || !is_transition) && touched[node] != [true; 2];
        }
    }
    is_marker
}

/// Makes the texts of labels, in which Graphviz puts names for `\N`, `\G`, `\T`, `\H` and `\E`.
struct Texts<'g, 'a> {
    graph: &'g Graph<'a>,
    title: String,
    /// How many more bytes they may take.
    room: usize,
}

impl<'a> Texts<'_, 'a> {
    fn value(&mut self, label: Token<'_>, names: &[(char, &str)]) -> Read<String> {
        let name = |escape| match names.iter().find(|name| name.0 == escape) {
            None if escape == 'G' => Some(&*self.title),
            found => found.map(|name| name.1),
        };
        let value = with_names(&label.value(), self.room, name);
        let value = value.ok_or_else(|| ReadError::new(too_many_symbols()))?;
        self.room -= value.len();
        Ok(value)
    }

    fn of_node(&mut self, id: u32) -> Read<Option<String>> {
        let label = self.graph.nodes[id as usize].label;
        let Some(label) = label.filter(|label| label.value() != "\\N") else {
            return Ok(None);
        };
        let value = self.value(label, &[('N', self.graph.ids.get(id))])?;
        Ok(Some(with_line_breaks(&value, label.is_html())))
    }

    fn of_edge(&mut self, edge: &Edge<'a>) -> Read<Label<'a>> {
        let Some(label) = edge.look.label else {
            return Ok(Label::new(edge.place, String::new(), false));
        };
        let [tail, head] = edge.stated_ends().map(|node| self.graph.ids.get(node));
        let both = label.0.contains("\\E").then(|| format!("{tail}->{head}"));
        let names = [
            ('T', tail),
            ('H', head),
            ('E', both.as_deref().unwrap_or_default()),
        ];
        Ok(Label::new(
            label.0,
            self.value(label, &names)?,
            label.is_html(),
        ))
    }
}
