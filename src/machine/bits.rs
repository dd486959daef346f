//! Machines whose symbols are strings of bits, such as `0110`, and machines of different widths.

use std::sync::Arc;

use foldhash::HashMap;

use super::alphabet::{Alphabet, Symbol, Word};
use super::transducer::{MAX_TRANSITIONS, MAX_WRITTEN, State, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{is_bit_string, thousands};

impl Alphabet {
    /// `0` and `1`.
    pub(crate) fn bits() -> Self {
        Self::new(["0", "1"]).unwrap_or_default()
    }

    /// The width of the symbols, if they are all strings of as many bits.
    pub(crate) fn bit_width(&self) -> Option<usize> {
        let width = self.names().next()?.len();
        let fits = |name: &str| name.len() == width && is_bit_string(name);
        self.names().all(fits).then_some(width)
    }

    /// Whether its symbols are all the strings of some number of bits.
    pub(crate) fn is_of_bits(&self) -> bool {
        self.len().is_power_of_two() && self.bit_width() == Some(self.len().ilog2() as usize)
    }

    /// What each symbol is as a sample: its value in binary if all are strings of as many bits, and
    /// else in decimal.
    pub(crate) fn sample_values(&self) -> impl Iterator<Item = Option<u32>> {
        let is_binary = self.bit_width().is_some();
        self.names().map(move |name| match is_binary {
            true => u32::from_str_radix(name, 2).ok(),
            false => name.parse().ok().filter(|it: &u32| it.to_string() == name),
        })
    }

    /// Whether both hold strings of bits, of different widths. They then meet bit by bit.
    pub(crate) fn has_other_width_than(&self, other: &Self) -> bool {
        (self.bit_width().zip(other.bit_width())).is_some_and(|(own, other)| own != other)
    }

    /// A symbol that is a string of bits, as a word of [`Alphabet::bits`].
    fn bits_of(&self, symbol: Symbol) -> impl Iterator<Item = Symbol> {
        (self.name(symbol).bytes()).map(|digit| Symbol((digit == b'1').into()))
    }
}

fn too_wide(limit: usize, what: &str) -> Error {
    Error::Limit(format!(
        "taken bit by bit, a machine outgrows the limit of {} {what}; give the two the same width",
        thousands(limit)
    ))
}

impl Transducer {
    /// The machine that reads each symbol bit by bit, most significant first, and writes on the last.
    pub(super) fn reading_bits(self: Arc<Self>, control: &Control) -> Result<Arc<Self>> {
        if self.input.bit_width() == Some(1) {
            return Ok(self);
        }
        let mut serial = Self {
            input: Alphabet::bits(),
            output: self.output.clone(),
            names: self.names.clone(),
            initial: self.initial.clone(),
            accepting: self.accepting.clone(),
            transitions: Vec::new(),
        };
        let all_accept = !self.accepting.contains(&false);
        let mut halfway: HashMap<(State, Symbol), State> = HashMap::default();
        for transition in &self.transitions {
            control.check()?;
            let (name, mut from) = (self.input.name(transition.read), transition.from);
            for (read, length) in self.input.bits_of(transition.read).zip(1..) {
                let mut step = Transition {
                    from,
                    read,
                    write: Word::new(),
                    to: transition.to,
                };
                if length == name.len() {
                    step.write.clone_from(&transition.write);
                    serial.transitions.push(step);
                    break;
                }
                from = *halfway.entry((from, read)).or_insert_with(|| {
                    let origin = self.name(transition.from);
                    let to = serial.add_new_state(format!("{origin}:{}", &name[..length]));
                    serial.accepting[to.index()] = all_accept;
                    serial.transitions.push(Transition { to, ..step });
                    to
                });
            }
            if serial.transitions.len() > MAX_TRANSITIONS {
                return Err(too_wide(MAX_TRANSITIONS, "transitions"));
            }
        }
        Ok(serial.into())
    }

    /// The machine that writes each symbol bit by bit, most significant first.
    pub(crate) fn writing_bits(self: Arc<Self>) -> Result<Arc<Self>> {
        let width = self.output.bit_width().unwrap_or(1);
        let symbols: usize = self.transitions.iter().map(|it| it.write.len()).sum();
        if width == 1 {
            return Ok(self);
        } else if symbols.saturating_mul(width) > MAX_WRITTEN {
            return Err(too_wide(MAX_WRITTEN, "output bits"));
        }
        let mut serial = Arc::unwrap_or_clone(self);
        let words = std::mem::replace(&mut serial.output, Alphabet::bits());
        for Transition { write, .. } in &mut serial.transitions {
            *write = write.iter().flat_map(|&it| words.bits_of(it)).collect();
        }
        Ok(serial.into())
    }
}

/// Two machines such that the second reads symbols of the width that the first writes.
pub(crate) fn in_series(
    [first, second]: [Arc<Transducer>; 2],
    control: &Control,
) -> Result<[Arc<Transducer>; 2]> {
    match first.output.has_other_width_than(&second.input) {
        true => Ok([first.writing_bits()?, second.reading_bits(control)?]),
        false => Ok([first, second]),
    }
}
