//! The probabilities of a source's moves, as polynomials in the parameters.

use num_rational::BigRational;

use crate::exact::symbolic::{Budget, Function, Monomial};
use crate::machine::Source;
use crate::machine::source::{Draw, Family, Generator};
use crate::support::control::Control;
use crate::support::error::Result;

/// One for each chance of the source's generator. `family` has all of its parameters, and numbers them.
pub(super) fn chances(
    generator: &Generator,
    source: &Source,
    family: &Family,
    control: &Control,
) -> Result<Vec<Function>> {
    let Some(own) = source.family() else {
        return Ok(generator.values.iter().map(Function::from).collect());
    };
    let draw = |draw| match draw {
        Draw::Even(choices) => Function::from(&BigRational::new(1.into(), choices.into())),
        Draw::Entry(place) => {
            let entry = &own.entries[place];
            let slopes = (entry.slopes.iter())
                .map(|(name, slope)| (Monomial::power(family.place(name), 1), slope.clone()));
            Function::from_terms(slopes.chain([(Monomial::ONE, entry.constant.clone())]))
        }
    };
    generator.chances.evaluate(
        draw,
        |left, right| left.times(right, &Budget::new(control)),
        |left, right| left.plus(right, &Budget::new(control)),
    )
}
