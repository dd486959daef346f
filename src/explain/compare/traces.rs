//! A difference as a circuit shows it: by port and clock.

use std::sync::Arc;

use crate::circuit::trace::{Trace, Tracer};
use crate::machine::compare::{Comparison, Difference, DifferenceKind, output_on};
use crate::machine::{Alphabet, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::Result;

/// A machine as it was given, and the gates that it was listed from if it is a circuit.
pub(super) type Party<'a> = (&'a Arc<Transducer>, Option<&'a Tracer>);

/// What the circuits do on one input.
struct Simulation {
    traces: [Option<Trace>; 2],
    /// In a round trip, what has reached the second machine.
    code: Vec<Symbol>,
}

fn width(alphabet: &Alphabet) -> usize {
    alphabet.bit_width().unwrap_or(1)
}

/// For each machine that is a circuit, its trace on the input of the difference.
///
/// A circuit's machine may write some clocks before the circuit does. The input that shows two
/// outputs to differ is then made just so much longer that a simulator shows it too.
pub(super) fn of_machines(
    comparison: &mut Comparison,
    parties: [Party; 2],
    control: &Control,
) -> Result<[Option<Trace>; 2]> {
    let (input, output) = (&comparison.input, &comparison.output);
    let has_circuit = parties.iter().any(|party| party.1.is_some());
    let Some(difference) = comparison.difference.as_mut().filter(|_| has_circuit) else {
        return Ok([None, None]);
    };
    let round_trip = difference.code.is_some();
    let simulate = |word: &[Symbol]| -> Result<Simulation> {
        let first = trace(parties[0].1, input, word);
        if !round_trip {
            let traces = [first, trace(parties[1].1, input, word)];
            return Ok(Simulation {
                traces,
                code: Vec::new(),
            });
        }
        let encoder = parties[0].0;
        let mut code = output_on(encoder, word, control)?;
        code.truncate(
            first
                .as_ref()
                .map_or(usize::MAX, |it| it.bits_out() / width(encoder.output())),
        );
        let traces = [first, trace(parties[1].1, encoder.output(), &code)];
        Ok(Simulation { traces, code })
    };

    let lead = |(machine, tracer): Party| tracer.map_or(0, |it| it.lead) * width(machine.input());
    let (least, spare) = (difference.input.len(), lead(parties[0]) + lead(parties[1]));
    if let (DifferenceKind::Output(places), [], 1..) =
        (difference.kind, &difference.cycle[..], spare)
    {
        let is_out = |trace: &Option<Trace>, place: usize| {
            trace
                .as_ref()
                .map(|it| it.bits_out() > place * width(output))
        };
        let shows = |Simulation { traces, code }| match &difference.code {
            Some((_, needed)) => {
                is_out(&traces[1], places[0]).unwrap_or(code.len() >= needed.len())
            }
            None => (0..2).all(|side| is_out(&traces[side], places[side]) != Some(false)),
        };
        let longer = [difference.input.clone(), vec![Symbol(0); spare]].concat();
        let lengths = Vec::from_iter(least..=longer.len());
        let is_short = |&length: &usize| !simulate(&longer[..length]).is_ok_and(shows);
        let length = lengths
            .get(lengths.partition_point(is_short))
            .unwrap_or(&least);
        (difference.input, difference.is_shortest) = (longer[..*length].to_vec(), false);
        for (output, place) in difference.outputs.iter_mut().zip(places) {
            output.truncate(place + 1);
        }
    }
    let Simulation { traces, code } = simulate(&difference.input)?;
    if let (Some((_, shown)), DifferenceKind::Output(_)) = (&mut difference.code, difference.kind) {
        *shown = code;
    }
    Ok(traces)
}

/// Each circuit's trace for a comparison of linear circuits, whose input needs no lengthening.
pub(super) fn of_linear_circuits(
    comparison: &Comparison,
    parties: [Party; 2],
) -> [Option<Trace>; 2] {
    [0, 1].map(|side| match comparison.difference.as_ref()? {
        Difference {
            code: Some((alphabet, code)),
            ..
        } if side == 1 => trace(parties[1].1, alphabet, code),
        difference => trace(parties[side].1, &comparison.input, &difference.input),
    })
}

/// A narrow circuit goes on for many clocks while a wide one takes its word, so each trace is cut
/// after the clock that writes the symbol in question.
pub(super) fn end_at_difference(traces: &mut [Option<Trace>; 2], comparison: &Comparison) {
    let Some(DifferenceKind::Output(places)) = comparison.difference.as_ref().map(|it| it.kind)
    else {
        return;
    };
    let places = match comparison.options.round_trip {
        true => [None, Some(places[0])],
        false => places.map(Some),
    };
    for (trace, place) in traces.iter_mut().zip(places) {
        if let Some((trace, place)) = trace.as_mut().zip(place) {
            let before = place * width(&comparison.output);
            trace.truncate(1 + trace.totals.partition_point(|total| total.1 <= before));
        }
    }
}

/// On the whole input symbols of a circuit that a word of strings of bits holds.
fn trace(tracer: Option<&Tracer>, alphabet: &Alphabet, word: &[Symbol]) -> Option<Trace> {
    let tracer = alphabet.bit_width().and(tracer)?;
    let width = tracer.data_in.len();
    let bits = String::from_iter(word.iter().map(|&symbol| alphabet.name(symbol)));
    let symbols = (0..bits.len() / width).map(|place| &bits[place * width..][..width]);
    let mut trace = tracer.trace(symbols);
    trace.truncate(bits.len() / width);
    Some(trace)
}
