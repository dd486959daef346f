//! From the two machines that were given to two over the same alphabets.

use std::sync::Arc;

use crate::machine::alphabet::{Alphabet, Symbol, Word};
use crate::machine::bits::in_series;
use crate::machine::compose::Silence;
use crate::machine::transducer::Transducer;
use crate::support::control::Control;
use crate::support::error::Result;

pub(super) type Machines = [Arc<Transducer>; 2];

/// The two sides to compare.
pub(super) fn on_common_alphabets(
    given: &Machines,
    round_trip: bool,
    control: &Control,
) -> Result<Machines> {
    let [mut first, mut second] = match round_trip {
        true => there_and_back(given, control)?,
        false => given.clone(),
    };
    if first.input.has_other_width_than(&second.input) {
        (first, second) = (first.reading_bits(control)?, second.reading_bits(control)?);
    }
    if first.output.has_other_width_than(&second.output) {
        (first, second) = (first.writing_bits()?, second.writing_bits()?);
    }
    let input = union(&first.input, &second.input)?;
    let output = union(&first.output, &second.output)?;
    Ok([
        over(first, &input, &output)?,
        over(second, &input, &output)?,
    ])
}

/// The composite, and the machine that copies each input that the first accepts.
fn there_and_back(given: &Machines, control: &Control) -> Result<Machines> {
    let [encoder, decoder] = in_series(given.clone(), control)?;
    // A symbol that the decoder lacks is then a word that it cannot read, and no error.
    let code = union(&decoder.input, &encoder.output)?;
    let decoder = over(decoder.clone(), &code, &decoder.output)?;
    let mut copy = Transducer::clone(&encoder);
    copy.output = copy.input.clone();
    for transition in &mut copy.transitions {
        transition.write = Word::from_slice(&[transition.read]);
    }
    let composite = encoder.composite(&decoder, Silence::Kept, control)?;
    Ok([composite.into(), copy.into()])
}

fn union(first: &Alphabet, second: &Alphabet) -> Result<Alphabet> {
    let mut both = first.clone();
    second
        .names()
        .try_for_each(|name| both.add(name).map(drop))?;
    Ok(both)
}

/// The same machine, over alphabets that hold its own.
fn over(machine: Arc<Transducer>, input: &Alphabet, output: &Alphabet) -> Result<Arc<Transducer>> {
    if machine.input == *input && machine.output == *output {
        return Ok(machine);
    }
    let places = |own: &Alphabet, wider: &Alphabet| -> Result<Vec<Symbol>> {
        own.names().map(|name| wider.lookup(name)).collect()
    };
    let letters = places(&machine.input, input)?;
    let symbols = places(&machine.output, output)?;
    let mut machine = Arc::unwrap_or_clone(machine);
    (machine.input, machine.output) = (input.clone(), output.clone());
    for transition in &mut machine.transitions {
        transition.read = letters[transition.read.index()];
        (transition.write.iter_mut()).for_each(|symbol| *symbol = symbols[symbol.index()]);
    }
    Ok(machine.into())
}
