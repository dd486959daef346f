//! The word by which one side is ahead of the other.

use crate::machine::alphabet::Symbol;

/// A stretch of [`Leads`]. The length is positive when the first side is ahead, and else negative.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Lead {
    start: u32,
    pub length: i32,
}

impl Lead {
    /// The side that is ahead, if either is.
    pub fn side(self) -> usize {
        usize::from(self.length < 0)
    }
}

/// The symbols of all leads. A lead that grows at the end of the list grows in place, so a path
/// along which one side falls ever further behind takes linear memory.
#[derive(Default)]
pub(super) struct Leads(Vec<Symbol>);

impl Leads {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn word(&self, lead: Lead) -> &[Symbol] {
        &self.0[lead.start as usize..][..lead.length.unsigned_abs() as usize]
    }

    /// Forgets the leads that were made since there were this many symbols.
    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    /// How many symbols two leads of one length share at their start.
    pub fn shared(&self, one: Lead, other: Lead) -> usize {
        let (own, others) = (self.word(one), self.word(other));
        match one == other {
            true => own.len(),
            false => own.iter().zip(others).take_while(|it| it.0 == it.1).count(),
        }
    }

    /// The lead once each side has written a word, or `None` if two symbols at one place differ.
    pub fn after(&mut self, lead: Lead, words: [&[Symbol]; 2]) -> Option<Lead> {
        let (side, held) = (lead.side(), self.word(lead));
        let (ahead, behind) = (words[side], words[1 - side]);
        if !held.iter().chain(ahead).zip(behind).all(|it| it.0 == it.1) {
            return None;
        }
        let (mut start, end) = (lead.start as usize, lead.start as usize + held.len());
        let (side, length) = if behind.len() >= held.len() {
            let behind = &behind[held.len()..];
            let (side, rest) = match ahead.get(behind.len()..) {
                Some(rest) => (side, rest),
                None => (1 - side, &behind[ahead.len()..]),
            };
            start = self.0.len();
            self.0.extend(rest);
            (side, rest.len())
        } else {
            let length = held.len() - behind.len() + ahead.len();
            start += behind.len();
            if !self.0[end..].starts_with(ahead) {
                if end < self.0.len() {
                    self.0.extend_from_within(start..end);
                    start = self.0.len() - (end - start);
                }
                self.0.extend(ahead);
            }
            (side, length)
        };
        Some(Lead {
            start: if length == 0 { 0 } else { start as u32 },
            length: [1, -1][side] * length as i32,
        })
    }
}
