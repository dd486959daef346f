//! DOT's grammar, with the meaning that Graphviz gives it.

use std::borrow::Cow;

use foldhash::HashMap;
use smallvec::SmallVec;

use super::graph::{Edge, GRAPH_ATTRIBUTES, Graph, Look};
use super::lexer::{Lexer, Token};
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::import::limits::{MAX_ARCS, MAX_LABEL_BYTES, too_many, too_many_symbols};
use crate::machine::transducer::MAX_TRANSITIONS;

/// Subgraphs are read by recursion.
const MAX_DEPTH: usize = 64;
/// A node counts once for each mention in a subgraph, and again for each subgraph round that one.
const MAX_MEMBERS: usize = 4 * MAX_ARCS;

pub(super) fn parse(text: &str) -> Read<Graph<'_>> {
    let mut lexer = Lexer::new(text)?;
    let is_strict = lexer.take("strict")?;
    if !lexer.take("digraph")? {
        return Err(lexer.fault("expected `digraph`: a machine's edges have a direction"));
    }
    let name = lexer.next.is_id().then(|| lexer.advance()).transpose()?;
    let mut parser = Parser {
        lexer,
        graph: Graph {
            name,
            ..Graph::default()
        },
        is_strict,
        subgraphs: vec![Subgraph::default()],
        named_subgraphs: HashMap::default(),
        known_edges: HashMap::default(),
        members: 0,
        stated_edges: 0,
    };
    parser.block(Scope::default())?;
    let Parser {
        mut lexer, graph, ..
    } = parser;
    lexer.take(";")?;
    let starts_graph = ["digraph", "strict", "graph"]
        .iter()
        .any(|word| lexer.next.is_keyword(word));
    match lexer.next {
        Token("") if graph.label_bytes() > MAX_LABEL_BYTES => {
            Err(ReadError::new(too_many_symbols()))
        }
        Token("") => Ok(graph),
        _ if starts_graph => {
            Err(lexer.fault("this file has several graphs; keep one in each file"))
        }
        _ => Err(lexer.fault("there is more text after the graph's closing `}`")),
    }
}

/// The looks of the nodes and edges that are yet to be made.
#[derive(Clone, Copy, Default)]
struct Defaults<'a> {
    node: Look<'a>,
    edge: Look<'a>,
}

/// What a subgraph keeps for when it is opened again.
#[derive(Default)]
struct Subgraph<'a> {
    /// Only those that it set itself.
    defaults: Defaults<'a>,
    /// Its nodes and those of its subgraphs, perhaps repeated. The graph itself lists none.
    members: Vec<u32>,
}

/// A block that is being read. The default is the graph itself.
#[derive(Clone, Copy, Default)]
struct Scope<'a> {
    subgraph: usize,
    depth: usize,
    inherited: Defaults<'a>,
}

type Nodes = SmallVec<[u32; 2]>;

/// One end of an edge.
enum End {
    Nodes(Nodes),
    Subgraph(usize),
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    graph: Graph<'a>,
    is_strict: bool,
    subgraphs: Vec<Subgraph<'a>>,
    /// By parent and name.
    named_subgraphs: HashMap<(usize, Cow<'a, str>), usize>,
    /// The edges that a later statement may name again: by their ends and their key, and in a strict
    /// graph by their ends alone.
    known_edges: HashMap<(u32, u32, Option<Cow<'a, str>>), usize>,
    members: usize,
    stated_edges: usize,
}

impl<'a> Parser<'a> {
    fn defaults(&self, scope: &Scope<'a>) -> Defaults<'a> {
        let own = self.subgraphs[scope.subgraph].defaults;
        Defaults {
            node: scope.inherited.node.with(own.node),
            edge: scope.inherited.edge.with(own.edge),
        }
    }

    fn block(&mut self, scope: Scope<'a>) -> Read {
        if scope.depth == MAX_DEPTH {
            let cause =
                format!("subgraphs nest deeper than the limit of {MAX_DEPTH}; flatten them");
            return Err(self.lexer.fault(&cause));
        } else if !self.lexer.take("{")? {
            return Err(self.lexer.fault("expected `{`"));
        }
        while !self.lexer.take("}")? {
            let own = &mut self.subgraphs[scope.subgraph].defaults;
            if self.lexer.take("node")? {
                attributes(&mut self.lexer, |key, value| own.node.set(key, value))?;
            } else if self.lexer.take("edge")? {
                attributes(&mut self.lexer, |key, value| own.edge.set(key, value))?;
            } else if self.lexer.take("graph")? {
                attributes(&mut self.lexer, |key, value| {
                    set(&mut self.graph, &scope, key, value)
                })?;
            } else if !self.lexer.take(";")? {
                self.statement(&scope)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, scope: &Scope<'a>) -> Read {
        let (first, mut others) = (self.end(scope)?, SmallVec::<[_; 1]>::new());
        while self.lexer.next.0 == "->" {
            self.count_edges(1)?;
            others.push((self.lexer.advance()?.0, self.end(scope)?));
        }
        if self.lexer.next.0 == "--" {
            return Err(self
                .lexer
                .fault("expected `->`: a machine's edges have a direction"));
        }
        let (mut change, mut key) = (Look::default(), None);
        attributes(&mut self.lexer, |name, value| match name {
            "key" => key = Some(value.value()),
            _ => change.set(name, value),
        })?;
        // Attributes after a subgraph do nothing.
        if let (End::Nodes(nodes), []) = (&first, &others[..]) {
            for &node in nodes {
                let look = &mut self.graph.nodes[node as usize];
                *look = look.with(change);
            }
        }
        let (defaults, mut source) = (self.defaults(scope).edge, &first);
        for (place, target) in &others {
            for (from, to) in self.pairs(source, target)? {
                let edge = Edge {
                    from,
                    to,
                    look: defaults,
                    place,
                    is_reversed: false,
                };
                if let Some(edge) = self.find_or_add(edge, key.clone()) {
                    edge.look = edge.look.with(change);
                }
            }
            source = target;
        }
        Ok(())
    }

    fn count_edges(&mut self, more: usize) -> Read {
        self.stated_edges = self.stated_edges.saturating_add(more);
        match self.stated_edges > MAX_ARCS {
            true => Err(self.lexer.fault(&too_many("edges", MAX_ARCS))),
            false => Ok(()),
        }
    }

    /// Every node of `source` with every node of `target`. A subgraph gives each of its nodes once.
    fn pairs(
        &mut self,
        source: &End,
        target: &End,
    ) -> Read<impl Iterator<Item = (u32, u32)> + use<>> {
        let is_empty =
            |end: &End| matches!(*end, End::Subgraph(at) if self.subgraphs[at].members.is_empty());
        let has_none = is_empty(source) || is_empty(target);
        let [sources, targets] = [source, target].map(|end| match end {
            _ if has_none => Nodes::new(),
            End::Nodes(nodes) => nodes.clone(),
            End::Subgraph(at) => {
                let members = &mut self.subgraphs[*at].members;
                members.sort_unstable();
                members.dedup();
                members[..].into()
            }
        });
        let count = sources.len().saturating_mul(targets.len());
        self.count_edges(count.saturating_sub(1))?;
        Ok((0..count)
            .map(move |pair| (sources[pair / targets.len()], targets[pair % targets.len()])))
    }

    /// The edge that a statement speaks of. A strict graph has none for a second key.
    fn find_or_add(&mut self, edge: Edge<'a>, key: Option<Cow<'a, str>>) -> Option<&mut Edge<'a>> {
        let (from, to, new) = (edge.from, edge.to, self.graph.edges.len());
        let keyed = key.map(|key| (from, to, Some(key)));
        let mut found = keyed
            .as_ref()
            .and_then(|keyed| self.known_edges.get(keyed).copied());
        if self.is_strict && found.is_none() {
            found = Some(*self.known_edges.entry((from, to, None)).or_insert(new))
                .filter(|&old| old < new);
            if found.is_some() && keyed.is_some() {
                return None;
            }
        }
        if found.is_none() {
            self.known_edges.extend(keyed.map(|keyed| (keyed, new)));
            self.graph.edges.push(edge);
        }
        self.graph.edges.get_mut(found.unwrap_or(new))
    }

    /// A subgraph, or nodes with commas between. It also takes a graph's `key = value`.
    fn end(&mut self, scope: &Scope<'a>) -> Read<End> {
        if self.lexer.take("subgraph")? || self.lexer.next.0 == "{" {
            return self.subgraph(scope).map(End::Subgraph);
        }
        let mut nodes = Nodes::new();
        loop {
            let id = self.lexer.id("a node, or `}`")?;
            if self.lexer.take("=")? {
                set(
                    &mut self.graph,
                    scope,
                    &id.value(),
                    self.lexer.id("a value")?,
                );
                break;
            }
            // Ports say where on the node an edge is drawn.
            while self.lexer.take(":")? {
                self.lexer.id("a port")?;
            }
            let node = self.graph.ids.intern(&id.value());
            if node as usize == self.graph.nodes.len() {
                self.graph.nodes.push(self.defaults(scope).node);
            }
            nodes.push(node);
            if self.graph.nodes.len().max(nodes.len()) > MAX_TRANSITIONS {
                return Err(self.lexer.fault(&too_many("nodes", MAX_TRANSITIONS)));
            } else if !self.lexer.take(",")? {
                break;
            }
        }
        self.enrol(scope, &nodes)?;
        Ok(End::Nodes(nodes))
    }

    fn subgraph(&mut self, parent: &Scope<'a>) -> Read<usize> {
        let mut subgraph = self.subgraphs.len();
        if subgraph > MAX_TRANSITIONS {
            return Err(self.lexer.fault(&too_many("subgraphs", MAX_TRANSITIONS)));
        } else if self.lexer.next.is_id() {
            let name = (parent.subgraph, self.lexer.advance()?.value());
            subgraph = *self.named_subgraphs.entry(name).or_insert(subgraph);
        }
        if subgraph == self.subgraphs.len() {
            self.subgraphs.push(Subgraph::default());
        }
        let known = self.subgraphs[subgraph].members.len();
        self.block(Scope {
            subgraph,
            depth: parent.depth + 1,
            inherited: self.defaults(parent),
        })?;
        let added = self.subgraphs[subgraph].members[known..].to_vec();
        self.enrol(parent, &added)?;
        Ok(subgraph)
    }

    fn enrol(&mut self, scope: &Scope<'a>, nodes: &[u32]) -> Read {
        if scope.depth > 0 {
            self.members += nodes.len();
            self.subgraphs[scope.subgraph].members.extend(nodes);
        }
        match self.members > MAX_MEMBERS {
            true => Err(self
                .lexer
                .fault(&too_many("nodes in subgraphs", MAX_MEMBERS))),
            false => Ok(()),
        }
    }
}

/// Sets an attribute of the graph. Those of a subgraph say nothing of the machine.
fn set<'a>(graph: &mut Graph<'a>, scope: &Scope<'a>, key: &str, value: Token<'a>) {
    let kept = GRAPH_ATTRIBUTES.iter().position(|&known| known == key);
    if let (Some(index), 0) = (kept, scope.depth) {
        graph.attributes[index] = Some(value);
    }
}

/// Reads any lists in brackets, and gives `set` each key with its value.
fn attributes<'a>(lexer: &mut Lexer<'a>, mut set: impl FnMut(&str, Token<'a>)) -> Read {
    while lexer.take("[")? {
        while !lexer.take("]")? {
            if lexer.take(",")? || lexer.take(";")? {
                continue;
            }
            let key = lexer.id("an attribute, or `]`")?;
            if !lexer.take("=")? {
                return Err(lexer.fault("expected `=`; a label such as \"0/1\" needs its quotes"));
            }
            set(&key.value(), lexer.id("a value")?);
        }
    }
    Ok(())
}
