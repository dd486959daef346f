//! Why a cell has its value: its formula with the actual numbers, and the transitions behind it.

use std::collections::BTreeSet;
use std::collections::hash_map::Entry;

use foldhash::HashMap;
use num_rational::BigRational;
use num_traits::One;

use super::answer::Part;
use super::quantity::{Quantities, Quantity};
use super::stage::Stage;
use super::table;
use crate::analysis::Component;
use crate::analysis::graph::LocalTransition;
use crate::analysis::normalization::Piece;
use crate::exact::ratio;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;

/// Further terms are counted, not shown: each may cost a solve.
const MAX_TERMS: usize = 8;
/// With more characters than this, the operands' formulas would bury the result.
const LONGEST_WORKING: usize = 80;

/// A place in a stage. A vector's row is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell {
    pub stage: Stage,
    pub row: usize,
    pub column: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Explanation {
    /// `Weight of the silent runs from 3 to 3`.
    pub meaning: String,
    /// `E*[3,3] = 1 + E[3,4]·E*[4,3] = 1 + 1·1/3 = 4/3`. Long fractions are rounded, and marked `≈`.
    pub formula: String,
    pub value: Quantity,
    /// The cells in the formula, in its order, each once.
    pub operands: Vec<Cell>,
    /// Places in the user's transducer, sorted.
    pub transitions: Vec<usize>,
}

#[derive(Clone)]
enum Factor {
    Cell(Cell),
    Named(String, Quantity),
}

/// A product, over at most one more factor.
#[derive(Clone, Default)]
struct Term(Vec<Factor>, Option<Factor>);

/// A cell as a sum, before any number is looked up.
struct Recipe {
    meaning: String,
    terms: Vec<Term>,
    /// In the chain's machine.
    places: Vec<u32>,
}

fn at(stage: Stage, row: usize, column: usize) -> Factor {
    Factor::Cell(Cell { stage, row, column })
}

fn distinct(states: impl Iterator<Item = u32>) -> impl Iterator<Item = usize> {
    BTreeSet::from_iter(states)
        .into_iter()
        .map(|state| state as usize)
}

/// `E*[3,4]`, `α[2]`.
pub(crate) fn name(component: Component<'_>, cell: Cell) -> String {
    let (name, column) = (
        cell.stage.name(component.output()),
        table::label(component, cell.column),
    );
    if cell.stage.is_vector() {
        format!("{name}[{column}]")
    } else {
        format!("{name}[{},{column}]", table::label(component, cell.row))
    }
}

pub(crate) fn explain<'a>(
    part: impl Into<Part<'a>>,
    cell: Cell,
    control: &Control,
) -> Result<Explanation> {
    let part @ Part { component, .. } = part.into();
    let mut rows: HashMap<(Stage, usize), Quantities> = HashMap::default();
    let mut read = |cell: Cell| -> Result<Quantity> {
        Ok(match rows.entry((cell.stage, cell.row)) {
            Entry::Occupied(known) => known.get().get(cell.column),
            Entry::Vacant(place) => place
                .insert(table::quantities(part, cell.stage, cell.row, control)?)
                .get(cell.column),
        })
    };
    let value = read(cell)?;
    let Recipe {
        meaning,
        terms,
        places,
    } = recipe(part, cell, control)?;

    let (mut operands, mut names, mut numbers) = (Vec::new(), Vec::new(), Vec::new());
    let mut spell = |factor: &Factor| -> Result<(String, String)> {
        match factor {
            Factor::Named(name, value) => Ok((name.clone(), value.brief())),
            Factor::Cell(operand) => {
                operands.extend((!operands.contains(operand)).then_some(*operand));
                Ok((name(component, *operand), read(*operand)?.brief()))
            }
        }
    };
    for Term(factors, divisor) in terms.iter().take(MAX_TERMS) {
        let (name, number): (Vec<_>, Vec<_>) =
            factors.iter().map(&mut spell).collect::<Result<_>>()?;
        let is_alone = factors.len() == 1 && divisor.is_none();
        let bracketed =
            |value: &String| match !is_alone && part.formulas.is_some() && needs_brackets(value) {
                true => format!("({value})"),
                false => value.clone(),
            };
        let number = Vec::from_iter(number.iter().map(bracketed));
        let (mut name, mut number) = (name.join("·"), number.join("·"));
        if let Some((below_name, below)) = divisor.as_ref().map(&mut spell).transpose()? {
            name = format!("{name}/{below_name}");
            number = if below.contains('/') || part.formulas.is_some() && below.len() > 1 {
                format!("{number} / ({below})")
            } else {
                format!("{number} / {below}")
            };
        }
        names.push(name);
        numbers.push(number);
    }
    if terms.len() > MAX_TERMS {
        names.push(format!("{} more", thousands(terms.len() - MAX_TERMS)));
        numbers.push("…".into());
    }
    if part.formulas.is_some()
        && numbers.iter().map(|it| it.chars().count()).sum::<usize>() > LONGEST_WORKING
    {
        numbers.clear();
    }
    let mut sides = vec![
        name(component, cell),
        names.join(" + "),
        numbers.join(" + "),
        value.brief(),
    ];
    sides.retain(|side| !side.is_empty());
    sides.dedup();
    let mut transitions: Vec<usize> = places
        .into_iter()
        .map(|place| component.graph.chain.original_place(place))
        .collect();
    transitions.sort_unstable();
    transitions.dedup();
    Ok(Explanation {
        meaning,
        formula: sides.join(" = "),
        value,
        operands,
        transitions,
    })
}

/// Whether a formula is a sum or a quotient, which as a factor would be misread.
fn needs_brackets(formula: &str) -> bool {
    let mut depth = 0;
    formula.chars().any(|c| {
        depth += i32::from("(⟨".contains(c)) - i32::from(")⟩".contains(c));
        depth == 0 && (c == ' ' || c == '/')
    })
}

fn chance(part: Part<'_>, local: &LocalTransition) -> Factor {
    let chain = part.component.graph.chain;
    Factor::Named(
        format!("Pr({})", chain.machine.input().name(local.transition.read)),
        match part.formulas {
            Some(formulas) => formulas.chance(local.place).into(),
            None => ratio(local.weight, &chain.denominator).into(),
        },
    )
}

fn recipe(
    part @ Part { component, .. }: Part<'_>,
    cell: Cell,
    control: &Control,
) -> Result<Recipe> {
    if cell.stage.is_normalized() {
        return normalized_recipe(part, cell, control);
    }
    let Cell { stage, row, column } = cell;
    let (from, to) = (
        table::label(component, row),
        table::label(component, column),
    );
    let behind: Vec<_> = match stage {
        Stage::Alpha => component.graph.leaving(column).collect(),
        Stage::Pi | Stage::Stationary => component
            .graph
            .transitions()
            .filter(|local| local.to as usize == column)
            .collect(),
        _ => component
            .graph
            .leaving(row)
            .filter(|local| local.to as usize == column)
            .collect(),
    };
    let (meaning, terms) = match stage {
        Stage::Alpha => {
            let term = |next| {
                Term(
                    vec![at(Stage::M, column, next), at(Stage::Alpha, 0, next)],
                    None,
                )
            };
            (
                format!("Chance that a random input is accepted from {to}"),
                distinct(behind.iter().map(|local| local.to))
                    .map(term)
                    .collect(),
            )
        }
        Stage::Pi => {
            let term = |before| {
                Term(
                    vec![at(Stage::Pi, 0, before), at(Stage::M, before, column)],
                    None,
                )
            };
            (
                format!("Weight of the pasts that lead to {to}"),
                distinct(behind.iter().map(|local| local.from))
                    .map(term)
                    .collect(),
            )
        }
        Stage::Stationary => (
            format!("Share of the time spent in {to}"),
            vec![Term(
                vec![at(Stage::Pi, 0, column), at(Stage::Alpha, 0, column)],
                None,
            )],
        ),
        Stage::P => {
            let term = Term(
                vec![at(Stage::M, row, column), at(Stage::Alpha, 0, column)],
                Some(at(Stage::Alpha, 0, row)),
            );
            (
                format!("Chance that the accepting run goes from {from} to {to}"),
                vec![term],
            )
        }
        _ => (
            format!("Chance of a letter that leads from {from} to {to}"),
            behind
                .iter()
                .map(|local| Term(vec![chance(part, local)], None))
                .collect(),
        ),
    };
    Ok(Recipe {
        meaning,
        terms,
        places: behind.iter().map(|local| local.place).collect(),
    })
}

fn normalized_recipe(
    part @ Part { component, .. }: Part<'_>,
    Cell { stage, row, column }: Cell,
    control: &Control,
) -> Result<Recipe> {
    let (normalized, output) = (component.normalized(control)?, component.output());
    let (from, to) = (
        table::label(component, row),
        table::label(component, column),
    );
    let writes = |piece: &Piece| match stage {
        Stage::E | Stage::EStar => piece.write.is_none(),
        Stage::D(symbol) | Stage::Mu(symbol) => piece.write == Some(symbol),
        _ => piece.write.is_some(),
    };
    let mut last: Vec<&Piece> = normalized
        .pieces
        .iter()
        .filter(|piece| piece.to as usize == column && writes(piece))
        .collect();
    let mut behind = Vec::new();
    match stage {
        Stage::E | Stage::D(_) => last.retain(|piece| piece.from as usize == row),
        Stage::PiHat => {}
        _ => behind = silent_runs(component, row, &mut last, control)?,
    }
    let one = || {
        Term(
            vec![Factor::Named("1".into(), BigRational::one().into())],
            None,
        )
    };
    let step = |piece: &&Piece| {
        let whole = piece.whole(component.graph);
        let weight = Term(
            vec![chance(part, &whole), at(Stage::Alpha, 0, whole.to as usize)],
            Some(at(Stage::Alpha, 0, whole.from as usize)),
        );
        if piece.read.is_some() { weight } else { one() }
    };
    let (meaning, terms) = match stage {
        Stage::E => (
            format!("Chance of a silent step from {from} to {to}"),
            last.iter().map(step).collect(),
        ),
        Stage::D(symbol) => (
            format!(
                "Chance of a step from {from} to {to} that writes {}",
                output.name(symbol)
            ),
            last.iter().map(step).collect(),
        ),
        Stage::EStar => {
            let firsts = behind
                .iter()
                .chain(&last)
                .filter(|piece| piece.from as usize == row)
                .map(|piece| piece.to);
            let terms = distinct(firsts).map(|next| {
                Term(
                    vec![at(Stage::E, row, next), at(Stage::EStar, next, column)],
                    None,
                )
            });
            (
                format!("Weight of the silent runs from {from} to {to}"),
                (row == column).then(one).into_iter().chain(terms).collect(),
            )
        }
        Stage::Mu(symbol) => {
            let term = |via| {
                Term(
                    vec![
                        at(Stage::EStar, row, via),
                        at(Stage::D(symbol), via, column),
                    ],
                    None,
                )
            };
            let meaning = format!(
                "Chance that, from {from}, the next symbol is {} and leads to {to}",
                output.name(symbol)
            );
            (
                meaning,
                distinct(last.iter().map(|piece| piece.from))
                    .map(term)
                    .collect(),
            )
        }
        Stage::PHat => {
            let symbols = BTreeSet::from_iter(last.iter().filter_map(|piece| piece.write));
            let terms = symbols
                .into_iter()
                .map(|symbol| Term(vec![at(Stage::Mu(symbol), row, column)], None));
            (
                format!("Chance that, from {from}, the next symbol leads to {to}"),
                terms.collect(),
            )
        }
        _ => {
            let rate = Factor::Named("rate".into(), part.output_rate(control)?);
            let term = |piece: &&Piece| {
                let whole = piece.whole(component.graph);
                Term(
                    vec![
                        at(Stage::Pi, 0, whole.from as usize),
                        chance(part, &whole),
                        at(Stage::Alpha, 0, whole.to as usize),
                    ],
                    Some(rate.clone()),
                )
            };
            (
                format!("Share of the output symbols that lead to {to}"),
                last.iter().map(term).collect(),
            )
        }
    };
    Ok(Recipe {
        meaning,
        terms,
        places: behind
            .iter()
            .chain(&last)
            .map(|piece| piece.place)
            .collect(),
    })
}

/// Keeps the `last` pieces that a silent run from `start` reaches, and gives the pieces of those runs.
fn silent_runs<'a>(
    component: Component<'a>,
    start: usize,
    last: &mut Vec<&Piece>,
    control: &Control,
) -> Result<Vec<&'a Piece>> {
    let size = table::shape(component, Stage::E).1;
    let silent = component
        .normalized(control)?
        .pieces
        .iter()
        .filter(|piece| piece.write.is_none());
    let is_reached = CompressedRows::new(
        size,
        silent.clone().map(|piece| (piece.from, piece.to)),
        control,
    )?
    .reachable([start as u32], control)?;
    last.retain(|piece| is_reached[piece.from as usize]);
    let leads_on = CompressedRows::new(
        size,
        silent.clone().map(|piece| (piece.to, piece.from)),
        control,
    )?
    .reachable(last.iter().map(|piece| piece.from), control)?;
    Ok(silent
        .filter(|piece| is_reached[piece.from as usize] && leads_on[piece.to as usize])
        .collect())
}
