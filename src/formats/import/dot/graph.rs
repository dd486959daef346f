//! DOT's grammar, down to the few attributes that describe a machine.

use super::lexer::{Lexer, Token};
use crate::formats::diagnostic::ReadError;
use crate::formats::import::draft::Read;
use crate::formats::import::limits::{MAX_ARCS, MAX_LABEL_BYTES, too_many, too_many_symbols};
use crate::machine::names::Names;
use crate::machine::transducer::MAX_TRANSITIONS;

/// Subgraphs are read by recursion.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Single,
    Double,
    /// Without an outline, as the node that an initial state's arrow comes from.
    Absent,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Style {
    Plain,
    Bold,
    Invisible,
}

/// What the file says that a node or an edge looks like.
#[derive(Clone, Copy, Default)]
pub(super) struct Look<'a> {
    pub label: Option<Token<'a>>,
    pub shape: Option<Shape>,
    pub style: Option<Style>,
}

impl Look<'_> {
    fn apply(&mut self, change: Self) {
        self.label = change.label.or(self.label);
        self.shape = change.shape.or(self.shape);
        self.style = change.style.or(self.style);
    }
}

pub(super) struct Edge<'a> {
    pub from: u32,
    pub to: u32,
    pub label: Option<Token<'a>>,
    /// Its arrow in the file.
    pub place: &'a str,
}

#[derive(Default)]
pub(super) struct Graph<'a> {
    pub name: Option<Token<'a>>,
    pub input_alphabet: Option<Token<'a>>,
    pub output_alphabet: Option<Token<'a>>,
    pub vcsn_context: Option<Token<'a>>,
    pub ids: Names,
    pub nodes: Vec<Look<'a>>,
    pub edges: Vec<Edge<'a>>,
    /// Whether it has edges that are invisible and say nothing, which only shape the drawing.
    pub has_layout_edges: bool,
}

impl Graph<'_> {
    /// A default label is written once, but read again for each node or edge that takes it.
    fn label_bytes(&self) -> usize {
        let labels = self
            .nodes
            .iter()
            .map(|node| node.label)
            .chain(self.edges.iter().map(|edge| edge.label));
        labels.flatten().map(|label| label.0.len()).sum()
    }
}

/// The looks of the nodes and edges that a block has yet to make.
#[derive(Clone, Copy, Default)]
struct Defaults<'a> {
    node: Look<'a>,
    edge: Look<'a>,
}

pub(super) fn parse(text: &str) -> Read<Graph<'_>> {
    let mut parser = Parser {
        lexer: Lexer::new(text)?,
        graph: Graph::default(),
        mentions: Vec::new(),
    };
    let lexer = &mut parser.lexer;
    lexer.take("strict")?;
    if !lexer.take("digraph")? {
        return Err(lexer.fault("expected `digraph`: a machine's edges have a direction"));
    }
    if lexer.next.is_id() {
        parser.graph.name = Some(lexer.advance()?);
    }
    parser.block(Defaults::default(), 0)?;
    let lexer = &mut parser.lexer;
    lexer.take(";")?;
    match lexer.next {
        Token("") if parser.graph.label_bytes() > MAX_LABEL_BYTES => {
            Err(ReadError::new(too_many_symbols()))
        }
        Token("") => Ok(parser.graph),
        next if ["digraph", "strict", "graph"]
            .iter()
            .any(|word| next.is_keyword(word)) =>
        {
            Err(lexer.fault("this file has several graphs; keep one in each file"))
        }
        _ => Err(lexer.fault("there is more text after the graph's closing `}`")),
    }
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    graph: Graph<'a>,
    /// The nodes that the outermost statement has named so far. An edge's end is a range of them.
    mentions: Vec<u32>,
}

impl<'a> Parser<'a> {
    fn block(&mut self, mut defaults: Defaults<'a>, depth: usize) -> Read {
        if depth == MAX_DEPTH {
            let cause =
                format!("subgraphs nest deeper than the limit of {MAX_DEPTH}; flatten them");
            return Err(self.lexer.fault(&cause));
        } else if !self.lexer.take("{")? {
            return Err(self.lexer.fault("expected `{`"));
        }
        while !self.lexer.take("}")? {
            if self.lexer.take("node")? {
                defaults.node.apply(self.attributes()?);
            } else if self.lexer.take("edge")? {
                defaults.edge.apply(self.attributes()?);
            } else if self.lexer.take("graph")? {
                self.attributes()?;
            } else if !self.lexer.take(";")? {
                self.statement(defaults, depth)?;
            }
            if depth == 0 {
                self.mentions.clear();
            }
        }
        Ok(())
    }

    fn statement(&mut self, defaults: Defaults<'a>, depth: usize) -> Read {
        let first = self.mentions.len();
        let is_block = !self.lexer.next.is_id() || self.lexer.next.is_keyword("subgraph");
        self.end(defaults, depth)?;
        let (mut sources, mut pairs) = (first..self.mentions.len(), Vec::new());
        let mut planned = self.graph.edges.len();
        while self.lexer.next.0 == "->" {
            let arrow = self.lexer.advance()?.0;
            self.end(defaults, depth)?;
            let targets = sources.end..self.mentions.len();
            planned += sources.len().saturating_mul(targets.len()).max(1);
            if planned > MAX_ARCS {
                return Err(self.lexer.fault(&too_many("edges", MAX_ARCS)));
            }
            pairs.push((
                arrow,
                std::mem::replace(&mut sources, targets.clone()),
                targets,
            ));
        }
        if self.lexer.next.0 == "--" {
            return Err(self
                .lexer
                .fault("expected `->`: a machine's edges have a direction"));
        }
        if pairs.is_empty() {
            // Attributes follow one node, or a list with commas; those after a block do nothing.
            let change = self.attributes()?;
            for &node in self.mentions[sources].iter().filter(|_| !is_block) {
                self.graph.nodes[node as usize].apply(change);
            }
            return Ok(());
        }
        let mut look = defaults.edge;
        look.apply(self.attributes()?);
        if look.style == Some(Style::Invisible) && look.label.is_none_or(|label| label.0 == "\"\"")
        {
            self.graph.has_layout_edges = true;
            return Ok(());
        }
        for (place, sources, targets) in pairs {
            for &from in &self.mentions[sources] {
                let edge = |&to| Edge {
                    from,
                    to,
                    label: look.label,
                    place,
                };
                self.graph
                    .edges
                    .extend(self.mentions[targets.clone()].iter().map(edge));
            }
        }
        Ok(())
    }

    /// One end of an edge: a subgraph, or nodes. It also takes a graph's `key = value`.
    fn end(&mut self, defaults: Defaults<'a>, depth: usize) -> Read {
        if self.lexer.take("subgraph")? || self.lexer.next.0 == "{" {
            if self.lexer.next.is_id() {
                self.lexer.advance()?;
            }
            return self.block(defaults, depth + 1);
        }
        loop {
            let id = self.lexer.id("a node, or `}`")?;
            if self.lexer.next.0 == "=" {
                return self.attribute(id, &mut Look::default());
            }
            // Ports say where on the node an edge is drawn.
            while self.lexer.take(":")? {
                self.lexer.id("a port")?;
            }
            let node = self.graph.ids.intern(&id.value());
            if node as usize == self.graph.nodes.len() {
                self.graph.nodes.push(defaults.node);
            }
            self.mentions.push(node);
            if self.graph.nodes.len() > MAX_TRANSITIONS || self.mentions.len() > 2 * MAX_ARCS {
                return Err(self.lexer.fault(&too_many("nodes", MAX_TRANSITIONS)));
            } else if !self.lexer.take(",")? {
                return Ok(());
            }
        }
    }

    fn attributes(&mut self) -> Read<Look<'a>> {
        let mut look = Look::default();
        while self.lexer.take("[")? {
            while !self.lexer.take("]")? {
                if !self.lexer.take(",")? && !self.lexer.take(";")? {
                    let key = self.lexer.id("an attribute, or `]`")?;
                    self.attribute(key, &mut look)?;
                }
            }
        }
        Ok(look)
    }

    fn attribute(&mut self, key: Token<'a>, look: &mut Look<'a>) -> Read {
        if !self.lexer.take("=")? {
            return Err(self
                .lexer
                .fault("expected `=`; a label such as \"0/1\" needs its quotes"));
        }
        let token = self.lexer.id("a value")?;
        match &*key.value() {
            "label" => look.label = Some(token),
            "shape" => {
                look.shape = Some(match &*token.value() {
                    "none" | "point" | "plain" | "plaintext" => Shape::Absent,
                    shape if shape.starts_with("double") => Shape::Double,
                    // `peripheries` may have come first.
                    _ => look.shape.unwrap_or(Shape::Single),
                });
            }
            "peripheries" if token.value() == "2" => look.shape = Some(Shape::Double),
            "style" => {
                look.style = Some(match token.value() {
                    style if style.contains("invis") => Style::Invisible,
                    style if style.contains("bold") => Style::Bold,
                    _ => Style::Plain,
                });
            }
            "input_alphabet" => self.graph.input_alphabet = Some(token),
            "output_alphabet" => self.graph.output_alphabet = Some(token),
            "vcsn_context" => self.graph.vcsn_context = Some(token),
            _ => {}
        }
        Ok(())
    }
}
