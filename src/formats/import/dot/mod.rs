//! Mealy and Moore machines drawn in DOT by AALpy, LearnLib, fstdraw, Vcsn or borel itself.

mod edges;
mod graph;
mod label;
mod lexer;

use edges::{Manner, add_arcs, add_vcsn_arcs, manner};
use graph::{Graph, Look, Shape, Style};
use label::{lines, moore_state, shown, symbol};

use super::daut::{Context, Labels};
use super::draft::{Draft, Read};
use super::tape::Spelling;
use crate::formats::diagnostic::ReadError;
use crate::machine::names::Names;
use crate::machine::{Alphabet, State};

pub(super) fn read(draft: &mut Draft<'_>) -> Read {
    let graph = graph::parse(draft.text)?;
    let name = graph.name.map(|name| shown(&name.value()));
    draft.name = name
        .filter(|name| !["g", "G", "FST"].contains(&&**name))
        .unwrap_or_default();
    (draft.input.spelling, draft.output.spelling) = (Spelling::Symbols, Spelling::Symbols);
    let mut labels = Labels::default();
    declare(draft, &graph, &mut labels)?;
    // Our own files and Vcsn's mean what they leave out.
    let is_ours = graph.input_alphabet.is_some() && graph.output_alphabet.is_some();
    let is_complete = is_ours || labels.context.is_some();

    let is_marker = markers(&graph);
    let manner = if is_ours {
        Manner::Slash
    } else {
        manner(&graph, &is_marker)
    };
    let states = add_states(draft, &graph, &is_marker, manner, is_ours)?;
    let outputs = if manner == Manner::Moore {
        moore_outputs(&graph, &is_marker)
    } else {
        Vec::new()
    };
    for edge in &graph.edges {
        let ends = match (states[edge.from as usize], states[edge.to as usize]) {
            (Some(from), Some(to)) => (from, to),
            (from, to) => {
                from.inspect(|&state| draft.set_accepting(state));
                to.inspect(|&state| draft.set_initial(state));
                continue;
            }
        };
        match manner {
            Manner::Bar => add_vcsn_arcs(draft, edge, ends, &mut labels)?,
            Manner::Moore => add_arcs(draft, edge, ends, manner, &outputs[ends.1.index()])?,
            _ => add_arcs(draft, edge, ends, manner, "")?,
        }
    }
    if !is_complete {
        draft.start_at_first_state_unless_marked();
    }
    match manner {
        Manner::Bar => labels.settle_spelling(draft),
        Manner::Moore => draft.add_moore_starts(|state| outputs[state.index()].clone())?,
        Manner::Acceptor => {
            draft.note("the labels have no output, so each transition copies what it reads")
        }
        Manner::Slash | Manner::Colon => {}
    }
    if graph.has_layout_edges {
        draft.note("invisible edges without a label dropped");
    }
    draft.settle_acceptance(!is_complete);
    Ok(())
}

/// Takes the alphabets from the attributes of the graph.
fn declare(draft: &mut Draft<'_>, graph: &Graph<'_>, labels: &mut Labels) -> Read {
    if let Some(token) = graph.vcsn_context {
        let context = Context::read(&token.value().replace("\\\\", "\\"), draft);
        labels.context = Some(context.map_err(|cause| draft.fault(token.0, cause))?);
    }
    for (tape, token) in [
        (&mut draft.input, graph.input_alphabet),
        (&mut draft.output, graph.output_alphabet),
    ] {
        let Some(token) = token else { continue };
        match Alphabet::new(token.value().split_whitespace().map(shown)) {
            Ok(alphabet) => tape.declare(alphabet),
            Err(error) => return Err(ReadError::on(draft.text, token.0, error)),
        }
    }
    Ok(())
}

/// Whether each node is no state, but only the loose end of an arrow that marks one.
fn markers(graph: &Graph<'_>) -> Vec<bool> {
    let is_hidden = |(look, id): (&Look<'_>, &str)| {
        let is_blank = look
            .label
            .map_or(id.is_empty(), |label| label.value().is_empty());
        look.shape == Some(Shape::Absent)
            || look.style == Some(Style::Invisible)
            || id.starts_with("__start")
            || is_blank && graph.input_alphabet.is_none() && look.shape != Some(Shape::Double)
    };
    let mut is_marker: Vec<bool> = graph
        .nodes
        .iter()
        .zip(graph.ids.iter())
        .map(is_hidden)
        .collect();
    // Whether edges leave and enter each node. A marker has only one kind, and no transition.
    let mut touched = vec![[false; 2]; is_marker.len()];
    for edge in &graph.edges {
        let is_transition = edge.label.is_some_and(|label| {
            let text = label.value();
            let is_weight = graph.vcsn_context.is_some() && text.ends_with('>');
            !is_weight && !["", "start"].contains(&text.trim())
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

/// The state of each node. States are named by their labels when those tell them apart.
fn add_states(
    draft: &mut Draft<'_>,
    graph: &Graph<'_>,
    is_marker: &[bool],
    manner: Manner,
    is_ours: bool,
) -> Read<Vec<Option<State>>> {
    let nodes = || (0..graph.nodes.len()).filter(|&node| !is_marker[node]);
    let mut names = Names::default();
    for node in nodes() {
        let label = graph.nodes[node]
            .label
            .filter(|label| label.value() != "\\N");
        let Some(label) = label.map(lines) else {
            names.intern(graph.ids.get(node as u32));
            continue;
        };
        let name = match moore_state(&label).filter(|_| !is_ours) {
            Some((name, _)) if manner == Manner::Moore => name,
            Some((name, _)) if manner == Manner::Colon || label.contains(" / ") => {
                draft.note("what the labels of states add to their names dropped: it is for the end of a finite input");
                name
            }
            _ => &label,
        };
        if is_ours || !name.trim().is_empty() {
            names.intern(&shown(if is_ours { name } else { name.trim() }));
        }
    }
    let are_distinct = names.len() == nodes().count();
    let mut states = vec![None; graph.nodes.len()];
    for (place, node) in (0..).zip(nodes()) {
        let name = if are_distinct {
            names.get(place)
        } else {
            graph.ids.get(node as u32)
        };
        let (state, look) = (draft.state(name)?, graph.nodes[node]);
        if look.shape == Some(Shape::Double) {
            draft.set_accepting(state);
        }
        if look.style == Some(Style::Bold) && !is_marker.contains(&true) {
            draft.set_initial(state);
            draft.note("a state drawn in bold is initial, as fstdraw has it");
        }
        states[node] = Some(state);
    }
    Ok(states)
}

/// The output of each state.
fn moore_outputs(graph: &Graph<'_>, is_marker: &[bool]) -> Vec<String> {
    let output = |look: &Look<'_>| Some(symbol(moore_state(&lines(look.label?))?.1));
    let states = graph
        .nodes
        .iter()
        .zip(is_marker)
        .filter(|(_, is_marker)| !**is_marker);
    states
        .map(|(look, _)| output(look).unwrap_or_default())
        .collect()
}
