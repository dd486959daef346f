//! Drawings that look like transducers and are something else. Each is refused by its name.

use foldhash::{HashMap, HashSet};

use super::dialects::aalpy;
use super::drawing::Drawing;
use super::label::{Label, shown};
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;

/// How far from its value a probability may have been rounded.
const ROUNDING: f64 = 0.011;

pub(super) fn refuse(drawing: &Drawing<'_>, draft: &Draft<'_>) -> Read {
    let Some(first) = drawing.labels.first() else {
        return Ok(());
    };
    let (label, cause) = if has_probabilities(drawing) {
        (
            first,
            "the edges have probabilities, so this is a Markov chain, an MDP or a stochastic machine, not a transducer; draw the transducer without them, and give the law of its input with --source",
        )
    } else if let Some(label) = formula(drawing) {
        (
            label,
            "the labels are Boolean formulas, as Spot draws them, not symbols; draw an edge `input/output` for each valuation",
        )
    } else if let Some(label) = stack_operation(drawing) {
        (
            label,
            "the edges push and pop, so this is a pushdown automaton, not a finite-state transducer",
        )
    } else {
        return Ok(());
    };
    Err(draft.fault(
        label.place,
        format!("{cause} (if they are symbols after all, say --dialect aalpy)"),
    ))
}

/// A label's input and its probability: `0.5`, `in:0.5`, `in/out:0.5` or `in/0.5`.
fn chance<'l>(label: &'l Label<'_>) -> Option<(&'l str, f64)> {
    let (event, number) = label
        .text
        .rsplit_once([':', '/'])
        .unwrap_or(("", &label.text));
    let chance = number
        .trim()
        .parse()
        .ok()
        .filter(|p| (0.0..=1.0).contains(p))?;
    Some((event.split('/').next()?.trim(), chance))
}

/// Whether every label ends in a number, and for each state and input those sum to 1.
fn has_probabilities(drawing: &Drawing<'_>) -> bool {
    let Some(chances) = drawing
        .labels
        .iter()
        .map(chance)
        .collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    // Where each is 1, only AALpy's own frame tells a sure step from a symbol that ends so.
    let is_sure_step =
        |label: &Label<'_>| label.text.ends_with(":1") || label.text.ends_with("1.0");
    let is_sure = aalpy::drew(drawing)
        && !drawing.has_final_state()
        && !drawing.is_moore()
        && drawing
            .labels
            .iter()
            .all(|label| is_sure_step(label) && !label.text.ends_with("/1.0"));
    if !is_sure && chances.iter().all(|(_, chance)| chance.fract() == 0.0) {
        return false;
    }
    let mut sums = HashMap::<_, (f64, f64)>::default();
    for arrow in &drawing.arrows {
        let (input, chance) = chances[arrow.label];
        let (sum, slack) = sums.entry((arrow.from, input)).or_default();
        (*sum, *slack) = (*sum + chance, *slack + ROUNDING);
    }
    // A learned model may have a state whose row is not yet whole.
    let whole = sums
        .values()
        .filter(|(sum, slack)| (sum - 1.0).abs() <= *slack);
    2 * whole.count() > sums.len()
}

/// A label that shows the drawing to be one of formulas, when all its labels could be.
fn formula<'d, 'a>(drawing: &'d Drawing<'a>) -> Option<&'d Label<'a>> {
    // Spot puts acceptance marks on a second line.
    let text = |label: &Label<'_>| shown(label.lines().next().unwrap_or_default());
    let texts: Vec<String> = drawing.labels.iter().map(text).collect();
    let is_operator = |c: char| "&|∧∨/()".contains(c) || c.is_whitespace();
    let is_negation = |c: char| "!¬~".contains(c);
    let is_formula = |text: &String| {
        text.chars().all(|c| {
            is_operator(c) || is_negation(c) || c.is_alphanumeric() || "_\"[].".contains(c)
        })
    };
    if aalpy::drew(drawing) || !texts.iter().all(is_formula) {
        return None;
    } else if drawing.entry_from("I").is_some() && drawing.graph.attribute("labelloc").is_some() {
        return drawing.labels.first();
    }
    let literals: HashSet<&str> = texts
        .iter()
        .flat_map(|text| text.split(is_operator))
        .collect();
    let is_learned = drawing.entry_from("__start0").is_some();
    let is_telling = |text: &String| {
        let input = text.split('/').next().unwrap_or_default();
        let operands: Vec<&str> = input
            .split(['&', '∧'])
            .filter(|operand| !operand.trim().is_empty())
            .collect();
        let mut negated = input
            .split(is_operator)
            .filter_map(|literal| literal.strip_prefix(is_negation));
        let conjoins = operands.len() > 1 && input.trim().contains([' ', '!']);
        let negates = negated.any(|atom| !atom.is_empty() && literals.contains(atom));
        // Learned models have symbols such as `!a` or `A & B`, so in their frame it takes both.
        if is_learned {
            conjoins && negates
        } else {
            conjoins || negates
        }
    };
    texts
        .iter()
        .position(is_telling)
        .map(|at| &drawing.labels[at])
}

/// AALpy's pushdown automata have spaces round their `/`, which its Mealy machines have not.
fn stack_operation<'d, 'a>(drawing: &'d Drawing<'a>) -> Option<&'d Label<'a>> {
    let is_operation = |label: &Label<'_>| {
        [" / push(", " / pop(", " / ('"]
            .iter()
            .any(|operation| label.text.contains(operation))
    };
    let mut with_output = drawing
        .labels
        .iter()
        .filter(|label| label.text.contains(" / "));
    let is_pushdown = aalpy::drew(drawing) && with_output.all(is_operation);
    drawing
        .labels
        .iter()
        .find(|label| is_pushdown && is_operation(label))
}
