//! Each stage as a table: its shape, its labels, and its rows.

use std::borrow::Cow;

use super::answer::Part;
use super::outline;
use super::quantity::{Quantities, Quantity};
use super::stage::Stage;
use crate::analysis::weighted::{WeightedAutomaton, WeightedTransition};
use crate::analysis::{Analysis, Component, markov};
use crate::parametric::{FormulaRow, ParametricComponent};
use crate::support::control::Control;
use crate::support::error::{ASK_FOR_LESS, Error, Result};
use crate::support::text::thousands;

const MAX_CELLS: usize = 25_000_000;
/// A weighted automaton may have a transition for each pair of states and each symbol.
const MAX_STATES: usize = 1_000;

/// A row of exact numbers: `get(column)`, `support()` and `sum()`. Reading a long entry takes a gcd.
pub(crate) type Row = crate::exact::SparseVector;

/// The numbers of rows and of columns. [`label`] names both.
pub(crate) fn shape(component: Component<'_>, stage: Stage) -> (usize, usize) {
    let normalized = component
        .normalized_size()
        .filter(|_| stage.is_normalized());
    let columns = normalized.unwrap_or(component.graph.size());
    (if stage.is_vector() { 1 } else { columns }, columns)
}

/// An error if matrices with `cells` cells in all are too many to write out whole.
pub(crate) fn check_cells(cells: usize) -> Result<()> {
    if cells > MAX_CELLS {
        return Err(Error::Limit(format!(
            "the matrices have at least {} cells, and the limit is {}; {ASK_FOR_LESS}",
            thousands(cells),
            thousands(MAX_CELLS)
        )));
    }
    Ok(())
}

/// The same, for every matrix of every component.
pub(crate) fn check_all_cells(analysis: &Analysis) -> Result<()> {
    let shapes = (analysis.components())
        .flat_map(|it| outline::stages(it).map(move |stage| shape(it, stage)));
    let cells = shapes.map(|(rows, columns)| rows.saturating_mul(columns));
    check_cells(cells.fold(0, usize::saturating_add))
}

/// The name of a state of the normalized transducer; the component's own states come first.
pub(crate) fn label(component: Component<'_>, index: usize) -> Cow<'_, str> {
    let graph = component.graph;
    match index.checked_sub(graph.size()) {
        None => graph.chain.machine.name(graph.state(index)).into(),
        Some(new) => graph.chain.fresh_name(new).into(),
    }
}

/// The states that trimming keeps, as numbers for [`label`]: those that a written
/// symbol leads to. The others have initial weight 0 and no transition enters them.
pub(crate) fn live_states(component: Component<'_>, control: &Control) -> Result<Vec<usize>> {
    let mut is_live = vec![false; shape(component, Stage::PHat).1];
    for piece in &component.normalized(control)?.pieces {
        is_live[piece.to as usize] |= piece.write.is_some();
    }
    Ok((0..is_live.len()).filter(|&state| is_live[state]).collect())
}

/// `(π̂, μ, 1)` on the [`live_states`], with each weight as `weight` gives it.
pub(crate) fn trimmed_automaton<Weight>(
    part: Part<'_>,
    weight: impl Fn(Quantity) -> Weight,
    control: &Control,
) -> Result<WeightedAutomaton<Weight>> {
    let component = part.component;
    let live = live_states(component, control)?;
    if live.len() > MAX_STATES {
        return Err(Error::Limit(format!(
            "the weighted automaton has {} states, and the limit for writing it out is {}; {ASK_FOR_LESS}",
            thousands(live.len()),
            thousands(MAX_STATES)
        )));
    }
    let mut transitions = Vec::new();
    for (from, &state) in live.iter().enumerate() {
        for symbol in component.output().symbols() {
            let row = quantities(part, Stage::Mu(symbol), state, control)?;
            let transition = |target| WeightedTransition {
                from,
                symbol,
                weight: weight(row.get(target)),
                to: live.partition_point(|&state| state < target),
            };
            transitions.extend(row.support().map(transition));
        }
    }
    let initial = quantities(part, Stage::PiHat, 0, control)?;
    Ok(WeightedAutomaton {
        states: live
            .iter()
            .map(|&state| label(component, state).into())
            .collect(),
        initial: live
            .iter()
            .map(|&state| weight(initial.get(state)))
            .collect(),
        transitions,
    })
}

fn check_row(component: Component<'_>, stage: Stage, index: usize) -> Result<()> {
    let has_symbol = !matches!(stage, Stage::D(symbol) | Stage::Mu(symbol) if symbol.index() >= component.output().len());
    if index >= shape(component, stage).0 || !has_symbol {
        return Err(Error::Invalid("the component has no such row".into()));
    }
    Ok(())
}

/// A row, in formulas if the source has parameters.
pub(crate) fn quantities(
    part: Part<'_>,
    stage: Stage,
    index: usize,
    control: &Control,
) -> Result<Quantities> {
    match part.formulas {
        Some(formulas) => formula_row(formulas, stage, index, control).map(Quantities::Formulas),
        None => row(part.component, stage, index, control).map(Quantities::Numbers),
    }
}

pub(super) fn formula_row(
    component: ParametricComponent<'_>,
    stage: Stage,
    index: usize,
    control: &Control,
) -> Result<FormulaRow> {
    check_row(component.shape, stage, index)?;
    let output = || component.output_matrices(control);
    match stage {
        Stage::M => component.adjacency_row(index, control),
        Stage::Alpha => component.matrices()?.alpha(control),
        Stage::Pi => component.matrices()?.pi(control),
        Stage::Stationary => component.matrices()?.stationary(control),
        Stage::P => component.matrices()?.p(index, control),
        Stage::E => output()?.e(index, control),
        Stage::EStar => output()?.e_star(index, control),
        Stage::D(symbol) => output()?.d(symbol, index, control),
        Stage::Mu(symbol) => output()?.mu(symbol, index, control),
        Stage::PHat => output()?.p_hat(index, control),
        Stage::PiHat => output()?.pi_hat(control),
    }
}

pub(crate) fn row(
    component: Component<'_>,
    stage: Stage,
    index: usize,
    control: &Control,
) -> Result<Row> {
    check_row(component, stage, index)?;
    let alpha = || component.steps()?.alpha(control);
    let pi = || component.steps()?.pi(control);
    let cut = || component.steps()?.cut_weight(control);
    let weights = || component.output_steps()?.weights(control);
    Ok(match stage {
        Stage::M => component.graph.adjacency_row(index),
        Stage::Alpha => markov::alpha(alpha()?, cut()?),
        Stage::Pi => markov::pi(pi()?, alpha()?, cut()?, control)?,
        Stage::Stationary => markov::stationary(pi()?, alpha()?, control)?,
        Stage::P => markov::p_row(component.graph, alpha()?, index),
        Stage::E => weights()?.e(index),
        Stage::EStar => weights()?.e_star(index, control)?,
        Stage::D(symbol) => weights()?.d(symbol, index),
        Stage::Mu(symbol) => weights()?.mu(symbol, index, control)?,
        Stage::PHat => weights()?.p_hat(index, control)?,
        Stage::PiHat => component.output_steps()?.pi_hat(control)?,
    })
}
