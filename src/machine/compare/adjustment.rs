//! The usual slips of convention between two coders: the order of the bits, and their polarity.

use std::sync::Arc;

use crate::machine::alphabet::Alphabet;
use crate::machine::transducer::Transducer;

/// A change of convention in one machine whose symbols are bits, or strings of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Adjustment {
    /// The bits of each output word come in the opposite order.
    pub reverses_output: bool,
    /// Each output bit is inverted.
    pub inverts_output: bool,
    /// The bits of each input symbol come in the opposite order.
    pub reverses_input: bool,
}

impl Adjustment {
    /// All eight, from the one that changes nothing.
    pub(crate) fn all() -> impl Iterator<Item = Self> + Clone {
        (0..8).map(|choice| Self {
            reverses_output: choice & 1 != 0,
            inverts_output: choice & 2 != 0,
            reverses_input: choice & 4 != 0,
        })
    }

    pub(crate) fn changes(self) -> usize {
        let all = [
            self.reverses_output,
            self.inverts_output,
            self.reverses_input,
        ];
        all.into_iter().filter(|&it| it).count()
    }

    /// Whether each of its changes means something for this machine.
    pub(super) fn suits(self, machine: &Transducer) -> bool {
        let output = machine.output.bit_width();
        (!self.reverses_input || machine.input.bit_width() > Some(1))
            && (!self.inverts_output || output.is_some())
            && (!self.reverses_output || output > Some(1) || serial_width(machine).is_some())
    }

    /// For a machine that it suits.
    pub(super) fn applied_to(self, machine: &Arc<Transducer>) -> Arc<Transducer> {
        if self == Self::default() {
            return machine.clone();
        }
        let mut changed = Transducer::clone(machine);
        let reversed = |name: &str| name.chars().rev().collect();
        if self.reverses_input {
            changed.input = renamed(&changed.input, reversed);
        }
        if self.inverts_output {
            let invert = |digit| if digit == '0' { '1' } else { '0' };
            changed.output = renamed(&changed.output, |name| name.chars().map(invert).collect());
        }
        match serial_width(machine) {
            _ if !self.reverses_output => {}
            Some(width) => (changed.transitions.iter_mut())
                .flat_map(|transition| transition.write.chunks_mut(width))
                .for_each(<[_]>::reverse),
            None => changed.output = renamed(&changed.output, reversed),
        }
        changed.into()
    }
}

/// Both renamings are one to one, so the names stay distinct.
fn renamed(alphabet: &Alphabet, rename: impl Fn(&str) -> String) -> Alphabet {
    Alphabet::new(alphabet.names().map(rename)).unwrap_or_else(|_| alphabet.clone())
}

/// For a machine that writes words of several bits one bit at a time, the width of those words.
fn serial_width(machine: &Transducer) -> Option<usize> {
    let lengths = machine.transitions.iter().map(|it| it.write.len());
    let width = lengths.clone().filter(|&length| length > 0).min()?;
    let is_serial = width > 1 && machine.output.bit_width() == Some(1);
    (is_serial && lengths.into_iter().all(|it| it % width == 0)).then_some(width)
}
