//! How often the marked edges of a weighted graph are taken. It is the output rate of the machine
//! that writes a symbol on each, with a letter for each weight.

use std::sync::Arc;

use foldhash::HashMap;

use super::chain::Chain;
use super::component::Component;
use super::findings::Findings;
use super::frequency::Precision;
use super::graph::ComponentGraph;
use super::target::Target;
use crate::exact::{Bounds, Int};
use crate::machine::trim::Trim;
use crate::machine::{Alphabet, State, Symbol, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::Result;

/// A row has the edges of one state: the next state, whether it is marked, and its weight over
/// `denominator`. The graph is strongly connected, and has radius 1.
pub(crate) fn rate_of_marks(
    rows: impl Iterator<Item = Vec<(u32, bool, Int)>>,
    denominator: Int,
    precision: Precision,
    control: &Control,
) -> Result<Bounds> {
    let mut machine = Transducer::new(Alphabet::default(), Alphabet::new(["mark"])?);
    let (mut weights, mut letters) = (Vec::new(), HashMap::default());
    for (mut row, from) in rows.zip(0u32..) {
        control.check()?;
        machine.set_initial(&from.to_string(), from == 0);
        // Transitions are a set, so parallel edges become one.
        row.sort_unstable();
        for alike in row.chunk_by(|left, right| (left.0, left.1) == (right.0, right.1)) {
            let weight = alike.iter().map(|edge| &edge.2).sum();
            let read = *letters.entry(weight).or_insert_with_key(|weight: &Int| {
                weights.push(weight.clone());
                Symbol(weights.len() as u32 - 1)
            });
            machine.transitions.push(Transition {
                from: State(from),
                read,
                write: alike[0].1.then_some(Symbol(0)).into_iter().collect(),
                to: State(alike[0].0),
            });
        }
    }
    machine.input = Alphabet::new((0..weights.len()).map(|it| it.to_string()))?;
    let (trim, target) = (
        Trim::new(&machine, control)?,
        Target::uniform(machine.output()),
    );
    let chain = Chain::weighted(
        &Arc::new(machine),
        &Arc::new(trim),
        weights,
        denominator,
        target.into(),
        control,
    )?;
    let graph = ComponentGraph::new(&chain, 0);
    let findings = &Findings::new(graph, false, control)?;
    Component { graph, findings }.output_rate_to(precision, control)
}
