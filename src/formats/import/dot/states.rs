//! From the nodes of a drawing to states: their names, marks and outputs.

use super::cutter::split_weight;
use super::drawing::{Drawing, Node};
use super::label::{shown, symbol};
use super::reading::{Reading, Start, StateLabels};
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::machine::State;
use crate::machine::names::Names;

/// Adds the states, in the drawing's order. They are named by their labels when those tell them apart.
pub(super) fn add(
    draft: &mut Draft<'_>,
    drawing: &Drawing<'_>,
    reading: &Reading,
) -> Read<Vec<State>> {
    let mut names = Names::default();
    for node in &drawing.states {
        match node.label.as_deref() {
            None => drop(names.intern(drawing.id(node))),
            Some(label) => {
                let name = name(draft, node, label, reading.states);
                if reading.states == StateLabels::Verbatim || !name.is_empty() {
                    names.intern(&shown(name));
                }
            }
        }
    }
    let are_distinct = names.len() == drawing.states.len();
    let mut states = Vec::with_capacity(drawing.states.len());
    for (place, node) in (0..).zip(&drawing.states) {
        let state = draft.state(if are_distinct {
            names.get(place)
        } else {
            drawing.id(node)
        })?;
        let is_final = match reading.states {
            StateLabels::Finality => node
                .name_and_output()
                .is_some_and(|(_, output)| output.trim() != "0"),
            _ => node.look.is_final(),
        };
        draft.set_accepting(state, is_final);
        states.push(state);
    }
    for &exit in &drawing.exits {
        draft.set_accepting(states[exit], true);
    }
    mark_initial(draft, drawing, reading.start, &states);
    Ok(states)
}

fn name<'n>(
    draft: &mut Draft<'_>,
    node: &'n Node<'_>,
    label: &'n str,
    holds: StateLabels,
) -> &'n str {
    let name = match holds {
        StateLabels::Verbatim => return label,
        StateLabels::Outputs => Some(""),
        StateLabels::Moore | StateLabels::Finality => node.name_and_output().map(|(name, _)| name),
        StateLabels::Weighted => split_weight(label).map(|(name, _)| name).inspect(|_| draft.note("weights dropped")),
        StateLabels::Names => label.split_once(" / ").map(|(name, _)| name).inspect(|_| {
            draft.note("what the labels of states add to their names dropped: it is for the end of a finite input");
        }),
    };
    name.unwrap_or(label).trim()
}

fn mark_initial(draft: &mut Draft<'_>, drawing: &Drawing<'_>, start: Start, states: &[State]) {
    for entry in &drawing.entries {
        draft.set_initial(states[entry.state]);
    }
    for (node, &state) in drawing.states.iter().zip(states) {
        let is_default = drawing.entries.is_empty()
            && match start {
                Start::None => false,
                Start::Bold => node.look.style().is_bold,
                Start::Id(id) => drawing.id(node) == id,
            };
        if is_default || node.look.style().is_initial {
            draft.set_initial(state);
        }
        if is_default && start == Start::Bold {
            draft.note("a state drawn in bold is initial, as fstdraw has it");
        }
    }
    if start != Start::None {
        draft.start_at_first_state_unless_marked();
    }
}

/// What entering each state writes, if the machine is Moore's.
pub(super) fn outputs(drawing: &Drawing<'_>, holds: StateLabels) -> Option<Vec<String>> {
    let output: for<'n> fn(&'n Node<'_>) -> Option<&'n str> = match holds {
        StateLabels::Moore => |node| Some(node.name_and_output()?.1),
        StateLabels::Outputs => |node| node.label.as_deref(),
        _ => return None,
    };
    let outputs = drawing.states.iter().map(output);
    Some(
        outputs
            .map(|output| symbol(output.unwrap_or_default()))
            .collect(),
    )
}
