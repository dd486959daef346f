//! The usual slips of convention between two coders: the order of the bits, and their polarity.

use std::sync::Arc;

use crate::machine::alphabet::Alphabet;
use crate::machine::transducer::Transducer;
use crate::support::sort::Arrange;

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

/// The bits in a word that a coder reads, and in one that it writes. `None` for other symbols than bits.
#[derive(Clone, Copy)]
pub(crate) struct WordWidths {
    pub input: Option<usize>,
    pub output: Option<usize>,
}

impl WordWidths {
    pub(super) fn of(machine: &Transducer) -> Self {
        Self {
            input: machine.input.bit_width(),
            output: serial_width(machine).or(machine.output.bit_width()),
        }
    }
}

impl Adjustment {
    /// The changes to try on two coders, from none to the most. Where words of one width meet, reversing
    /// either does the same, so only one of those is listed.
    pub(crate) fn candidates([first, second]: [WordWidths; 2], round_trip: bool) -> Vec<[Self; 2]> {
        let is_distinct = |[own, other]: &[Self; 2]| match round_trip {
            true => {
                (!own.reverses_input || first.input != second.output)
                    && (!other.reverses_input || first.output != second.input)
            }
            false => {
                !own.inverts_output
                    && (!own.reverses_input || first.input != second.input)
                    && (!own.reverses_output || first.output != second.output)
            }
        };
        let suiting = |widths| Self::all().filter(move |it| it.suits(widths));
        let pairs = suiting(first).flat_map(|own| suiting(second).map(move |other| [own, other]));
        let mut pairs = Vec::from_iter(pairs.filter(is_distinct));
        pairs.arrange_by_key(|[own, other]| own.changes() + other.changes());
        pairs
    }

    /// All eight, from the one that changes nothing.
    fn all() -> impl Iterator<Item = Self> + Clone {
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

    /// Whether each of its changes means something for such words.
    fn suits(self, WordWidths { input, output }: WordWidths) -> bool {
        (!self.reverses_input || input > Some(1))
            && (!self.inverts_output || output.is_some())
            && (!self.reverses_output || output > Some(1))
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
