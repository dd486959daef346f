//! A circuit that is proved to be linear, and what can be asked of it.

use std::sync::Arc;

use num_rational::BigRational;

use super::entropy::{Entropies, Noise, entropies};
use super::equations::{Names, equations};
use super::gates::{Gates, Simulation};
use super::parity::{Parities, Parity};
use super::schedule::Schedule;
use super::system::{System, bits_needed};
use super::tuning::{Care, SMALL_SYSTEM_BITS};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::lazy::Lazy;

/// A circuit whose registers and outputs are affine over GF(2), once a small control part such as a
/// counter is fixed. Clones are cheap, and share what has been worked out.
///
/// It reads and writes streams of bits. A word's most significant bit comes first, unless the output
/// was asked for from the other end.
#[derive(Clone, Debug)]
pub struct LinearCircuit(Arc<Shared>);

/// A circuit is equal to its clones only. [`compare`](Self::compare) tells whether two do the same.
impl PartialEq for LinearCircuit {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(Debug)]
pub(super) struct Description {
    pub schedule: Schedule,
    pub gates: Gates,
    /// For each of the gates' registers. One that starts unknown never shows, and is taken as 0.
    pub start: Vec<bool>,
    pub names: Names,
    /// Whether each output bit is a symbol, and not each word.
    pub is_serial: bool,
}

#[derive(Debug)]
struct Shared {
    description: Description,
    system: Lazy<System>,
    /// The number of free parities in a period, and the shortest.
    free: Lazy<(usize, Option<Parity>)>,
}

impl LinearCircuit {
    pub(super) fn new(description: Description) -> Self {
        Self(Arc::new(Shared {
            description,
            system: Lazy::default(),
            free: Lazy::default(),
        }))
    }

    pub(super) fn schedule(&self) -> &Schedule {
        &self.0.description.schedule
    }

    pub(super) fn system(&self, control: &Control) -> Result<&System> {
        self.0.system.get(|| System::new(self.schedule(), control))
    }

    /// The bits of an input word.
    pub fn input_width(&self) -> usize {
        self.schedule().width
    }

    /// The bits of an output word.
    pub fn output_width(&self) -> usize {
        self.0.description.gates.word.len()
    }

    /// The bits of an output symbol: 1 if the words are written serially.
    pub fn symbol_width(&self) -> usize {
        match self.0.description.is_serial {
            true => 1,
            false => self.output_width(),
        }
    }

    /// The register bits that can affect the output, with those of the control.
    pub fn state_bits(&self) -> usize {
        self.0.description.gates.registers.len()
    }

    /// The names of the registers that make the control.
    pub(crate) fn control_registers(&self) -> &[String] {
        &self.0.description.names.control
    }

    /// The clocks before the control repeats, and those of its period.
    pub(crate) fn clocks(&self) -> [usize; 2] {
        let schedule = self.schedule();
        [
            schedule.loop_start,
            schedule.clocks.len() - schedule.loop_start,
        ]
    }

    /// The bits that it reads in one period of the control, and those that it writes.
    pub(crate) fn bits_per_period(&self) -> [usize; 2] {
        let period = self.schedule().period();
        [period.read, period.written]
    }

    /// The symbols that it writes for each input word, in the long run.
    pub fn output_rate(&self) -> BigRational {
        let [read, written] = self.bits_per_period();
        BigRational::new(
            (written / self.symbol_width()).into(),
            (read / self.input_width()).into(),
        )
    }

    /// Whether its verdict takes next to no time.
    pub(crate) fn is_small(&self) -> bool {
        bits_needed(self.schedule()) <= SMALL_SYSTEM_BITS
    }

    /// Its equations, as lines that are safe to print: for each kind of clock a heading, and under it
    /// what is written and what each register becomes.
    pub fn equations(&self) -> impl Iterator<Item = String> {
        equations(self.schedule(), &self.0.description.names)
    }

    /// Its gates, just after the reset.
    pub(super) fn simulation(&self) -> Simulation<'_> {
        Simulation::new(&self.0.description.gates, &self.0.description.start)
    }

    /// What its gates write on the whole words of an input.
    pub fn run(&self, input: impl IntoIterator<Item = bool>) -> Vec<bool> {
        let (mut simulation, mut written) = (self.simulation(), Vec::new());
        (input.into_iter()).for_each(|bit| simulation.feed(bit, &mut written));
        written
    }

    fn free(&self, control: &Control) -> Result<&(usize, Option<Parity>)> {
        self.0.free.get(|| {
            let parities = Parities::free(self.system(control)?, control)?;
            Ok((parities.count(), parities.shortest(control)?))
        })
    }

    /// The shortest parity that no input bit affects.
    pub(crate) fn free_parity(&self, control: &Control) -> Result<Option<Parity>> {
        Ok(self.free(control)?.1.clone())
    }

    /// The shortest parity of finitely many input bits. There is one unless the output is finite.
    pub(crate) fn finite_parity(&self, control: &Control) -> Result<Option<Parity>> {
        Parities::finite(self.system(control)?, control)?.shortest(control)
    }

    /// The entropy of a period's output under fair bits. It is lossless if that is all that it reads.
    pub(crate) fn rank(&self, control: &Control) -> Result<usize> {
        Ok(self.schedule().period().written - self.free(control)?.0)
    }

    pub(crate) fn ignores_input(&self, control: &Control) -> Result<bool> {
        Ok(self.system(control)?.ignores_input)
    }

    /// For a circuit whose output is infinite.
    pub(crate) fn entropies(
        &self,
        noise: Option<&Noise>,
        loss: &BigRational,
        care: Care,
        control: &Control,
    ) -> Result<Entropies> {
        let ranked = (self.system(control)?, self.rank(control)?);
        entropies(ranked, noise, loss, care.effort(), control)
    }
}
