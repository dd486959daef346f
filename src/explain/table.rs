//! The rows of each stage. One row costs at most one sparse solve, so no matrix is ever held whole.

use std::borrow::Cow;

use super::stage::Stage;
use crate::analysis::automaton::Direction;
use crate::analysis::{Component, ComponentVerdict};
use crate::exact::{Int, Vector, dot};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// A row of exact numbers: `get(column)`, `support()` and `sum()`. Reading a long entry takes a gcd.
pub(crate) type Row = crate::exact::SparseVector;

/// The stages that this component has, in the order of the algorithm.
pub(crate) fn stages(component: Component<'_>) -> Vec<Stage> {
    let mut stages = vec![Stage::M];
    if component.verdict() != ComponentVerdict::Irrelevant {
        stages.extend([Stage::Alpha, Stage::Pi, Stage::Stationary, Stage::P]);
    }
    if component.verdict().has_infinite_output() {
        stages.extend([Stage::E, Stage::EStar]);
        stages.extend(component.output().symbols().map(Stage::D));
        stages.extend(component.output().symbols().map(Stage::Mu));
        stages.extend([Stage::PHat, Stage::PiHat]);
    }
    stages
}

/// The numbers of rows and of columns. [`label`](label) names both.
pub(crate) fn shape(component: Component<'_>, stage: Stage) -> (usize, usize) {
    let columns = match component.views() {
        Ok(views) if stage.is_normalized() => views.normalized_size,
        _ => component.part.size(),
    };
    (if stage.is_vector() { 1 } else { columns }, columns)
}

/// The name of a state of the normalized transducer; the component's own states come first.
/// New states go on counting where all names are numbers, as in the paper, and are else `+1`, `+2`, ….
pub(crate) fn label(component: Component<'_>, index: usize) -> Cow<'_, str> {
    let machine = &component.part.chain.machine;
    let Some(new) = index.checked_sub(component.part.size()) else {
        return machine.name(component.part.state(index)).into();
    };
    let (prefix, first) = component.part.chain.fresh_names.get_or_init(|| {
        match machine.names.iter().try_fold(0, |largest, name| {
            name.parse::<u64>().map(|number| number.max(largest))
        }) {
            Ok(largest) => (String::new(), u128::from(largest) + 1),
            Err(_) => {
                let pluses = machine
                    .names
                    .iter()
                    .map(|name| name.len() - name.trim_start_matches('+').len());
                ("+".repeat(pluses.max().unwrap_or(0) + 1), 1)
            }
        }
    });
    format!("{prefix}{}", first + new as u128).into()
}

/// The states that trimming keeps, as numbers for [`label`](label): those that a written
/// symbol leads to. The others have initial weight 0 and no transition enters them.
pub(crate) fn live_states(component: Component<'_>, control: &Control) -> Result<Vec<usize>> {
    let mut is_live = vec![false; shape(component, Stage::PHat).1];
    for piece in &component.normalized(control)?.pieces {
        is_live[piece.to as usize] |= piece.write.is_some();
    }
    Ok((0..is_live.len()).filter(|&state| is_live[state]).collect())
}

pub(crate) fn row(
    component: Component<'_>,
    stage: Stage,
    index: usize,
    control: &Control,
) -> Result<Row> {
    let has_symbol = !matches!(stage, Stage::D(symbol) | Stage::Mu(symbol) if symbol.index() >= component.output().len());
    if index >= shape(component, stage).0 || !has_symbol {
        return Err(Error::Invalid("the component has no such row".into()));
    }
    let (part, one) = (component.part, &component.part.chain.denominator);
    let alpha = || component.eigenvector(Direction::Backward, control);
    let pi = || component.eigenvector(Direction::Forward, control);
    let mass = || component.eigenvectors()?.mass(part, control);
    Ok(match stage {
        Stage::M => Row::new(
            part.leaving(index)
                .map(|inner| (inner.to, inner.weight.clone())),
            one.clone(),
        ),
        Stage::Alpha => Row::new(
            (0..).zip(alpha()?.iter().cloned()),
            component.cut_weight(control)?.clone(),
        ),
        Stage::Pi => {
            let cut = component.cut_weight(control)?;
            Row::new((0..).zip(pi()?.iter().map(|value| value * cut)), mass()?)
        }
        Stage::Stationary => scaled(pi()?, alpha()?, mass()?, control)?,
        Stage::P => {
            let alpha = alpha()?;
            Row::new(
                part.leaving(index)
                    .map(|inner| (inner.to, inner.weight * &alpha[inner.to as usize])),
                one * &alpha[index],
            )
        }
        Stage::E => step_row(component, index, None, control)?,
        Stage::D(symbol) => step_row(component, index, Some(symbol), control)?,
        Stage::EStar | Stage::Mu(_) | Stage::PHat => star_row(component, stage, index, control)?,
        Stage::PiHat => {
            let (fresh, total) = stationary_start(component, control)?;
            scaled(
                &fresh,
                component.end(Direction::Backward, control)?,
                total,
                control,
            )?
        }
    })
}

/// `x S` and `x S α`: π̂ is the first, times α entry by entry, over the second.
pub(super) fn stationary_start(
    component: Component<'_>,
    control: &Control,
) -> Result<(Vec<Int>, Int)> {
    let fresh = component.automaton(control)?.unsettle(
        Direction::Forward,
        component.end(Direction::Forward, control)?,
        control,
    )?;
    let total = dot(
        &fresh,
        component.end(Direction::Backward, control)?,
        control,
    )?;
    Ok((fresh, total))
}

fn step_row(
    component: Component<'_>,
    index: usize,
    write: Option<Symbol>,
    control: &Control,
) -> Result<Row> {
    let alpha = component.end(Direction::Backward, control)?;
    let pieces = component
        .normalized(control)?
        .leaving(index)
        .filter(|piece| piece.write == write);
    let entries = pieces.map(|piece| {
        (
            piece.to,
            component.piece_weight(piece) * &alpha[piece.to as usize],
        )
    });
    Ok(Row::new(
        entries,
        &component.part.chain.denominator * &alpha[index],
    ))
}

fn star_row(
    component: Component<'_>,
    stage: Stage,
    index: usize,
    control: &Control,
) -> Result<Row> {
    let (automaton, normalized) = (
        component.automaton(control)?,
        component.normalized(control)?,
    );
    let alpha = component.end(Direction::Backward, control)?;
    let (silent, denominator) = if normalized.leaving(index).any(|piece| piece.write.is_none()) {
        let mut unit = vec![Int::ZERO; automaton.size];
        unit[index] = Int::ONE;
        let settled = automaton.settle(Direction::Forward, Vector::whole(unit), control)?;
        (
            settled
                .numerators
                .into_iter()
                .enumerate()
                .filter(|(_, value)| !value.is_zero())
                .collect(),
            settled.denominator,
        )
    } else {
        (vec![(index, Int::ONE)], automaton.denominator.clone())
    };
    let mut entries = Vec::new();
    for (state, weight) in silent {
        control.check()?;
        if stage == Stage::EStar {
            entries.push((
                state as u32,
                weight * &automaton.denominator * &alpha[state],
            ));
            continue;
        }
        let pieces = normalized.leaving(state).filter(|piece| {
            piece
                .write
                .is_some_and(|symbol| stage == Stage::PHat || stage == Stage::Mu(symbol))
        });
        entries.extend(pieces.map(|piece| {
            (
                piece.to,
                &weight * component.piece_weight(piece) * &alpha[piece.to as usize],
            )
        }));
    }
    Ok(Row::new(entries, denominator * &alpha[index]))
}

/// The vector times α, entry by entry, over the denominator.
pub(super) fn scaled(
    vector: &[Int],
    alpha: &[Int],
    denominator: Int,
    control: &Control,
) -> Result<Row> {
    let products = vector.iter().zip(alpha).map(|(value, alpha)| value * alpha);
    Ok(Row::new((0..).zip(control.collect(products)?), denominator))
}
