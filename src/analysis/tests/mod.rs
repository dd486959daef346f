//! What the public interface cannot reach: unlucky primes, and the paths meant for large machines.

mod cancelling;
#[path = "../../../tests/engine/machines.rs"]
pub(crate) mod machines;
mod paths;
mod primes;
mod quotients;
#[allow(dead_code, reason = "the tests of the public interface use the rest")]
#[path = "../../../tests/engine/referee.rs"]
mod referee;
mod targets;

use super::{Analysis, Component, analyse};
use crate::support::control::Control;
use machines::Dice;

pub(crate) fn random_analysis(seed: u64, control: &Control) -> Analysis {
    let mut dice = Dice::new(seed);
    let machine = dice.machine();
    let source = dice.source(machine.input().len());
    analyse(machine, &source, control).unwrap()
}

pub(crate) fn writing(analysis: &Analysis) -> impl Iterator<Item = Component<'_>> {
    analysis
        .components()
        .filter(|component| component.verdict().has_infinite_output())
}
