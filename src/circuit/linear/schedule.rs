//! A linear circuit as an affine map for each clock: first a transient, then a period for ever.
//!
//! Bit 0 of a state is always 1, which makes the maps linear. They run on many *lanes* at once: each
//! bit of the state, the input and the output is a vector, with an entry for each lane. A lane may
//! be a trial, or the effect of one unknown bit.

use crate::exact::binary::{Bits, Span, transpose};
use crate::support::control::Control;
use crate::support::error::Result;

/// The places that an XOR takes, among the state's bits and then the input's.
pub(super) type Terms = Vec<u32>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Map {
    pub next: Vec<Terms>,
    /// Empty on a clock that writes nothing.
    pub written: Vec<Terms>,
    /// Whether the next clock has the next input word.
    pub is_ready: bool,
}

/// The bits that a stretch of clocks reads and writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Traffic {
    pub read: usize,
    pub written: usize,
}

#[derive(Debug)]
pub(super) struct Schedule {
    pub maps: Vec<Map>,
    /// The map of each clock. The transient and the period both end with one that is ready.
    pub clocks: Vec<u32>,
    /// The first clock of the period.
    pub loop_start: usize,
    pub start: Bits,
    /// Of the input word.
    pub width: usize,
}

/// A schedule as it runs.
#[derive(Clone)]
pub(super) struct Run<'a> {
    schedule: &'a Schedule,
    pub clock: usize,
    pub state: Vec<Bits>,
}

impl Schedule {
    /// The bits of a state, with the constant one.
    pub fn size(&self) -> usize {
        self.maps[0].next.len()
    }

    /// Makes the period as short as the maps allow, and then the transient.
    pub fn shorten(&mut self) {
        let period = &self.clocks[self.loop_start..];
        let repeats = |&gap: &usize| {
            period.len().is_multiple_of(gap) && period[gap..] == period[..period.len() - gap]
        };
        let length = (1..period.len()).find(repeats).unwrap_or(period.len());
        let mut first = self.loop_start;
        while first > 0 && self.clocks[first - 1] == self.clocks[first - 1 + length] {
            first -= 1;
        }
        // Both the clock before the period and its last clock must be ready.
        let is_ready = |clock: usize| self.maps[self.clocks[clock] as usize].is_ready;
        let fits = |&at: &usize| (at == 0 || is_ready(at - 1)) && is_ready(at + length - 1);
        self.loop_start = (first..self.loop_start)
            .find(fits)
            .unwrap_or(self.loop_start);
        self.clocks.truncate(self.loop_start + length);
    }

    fn traffic(&self, clocks: &[u32]) -> Traffic {
        let maps = || clocks.iter().map(|&it| &self.maps[it as usize]);
        Traffic {
            read: self.width * maps().filter(|map| map.is_ready).count(),
            written: maps().map(|map| map.written.len()).sum(),
        }
    }

    pub fn transient(&self) -> Traffic {
        self.traffic(&self.clocks[..self.loop_start])
    }

    pub fn period(&self) -> Traffic {
        self.traffic(&self.clocks[self.loop_start..])
    }

    /// From the start in the lanes that `lanes` has, and from 0 in all others.
    pub fn run(&self, lanes: &Bits) -> Run<'_> {
        let bit = |place| match self.start.get(place) {
            true => lanes.clone(),
            false => Bits::default(),
        };
        self.run_from(0, (0..self.size()).map(bit).collect())
    }

    pub fn run_from(&self, clock: usize, state: Vec<Bits>) -> Run<'_> {
        Run {
            schedule: self,
            clock,
            state,
        }
    }
}

impl Run<'_> {
    /// Takes the clocks of one input word, whose missing bits are 0.
    pub fn step(
        &mut self,
        word: &[Bits],
        written: &mut Vec<Bits>,
        control: &Control,
    ) -> Result<()> {
        let schedule = self.schedule;
        loop {
            control.check()?;
            let map = &schedule.maps[schedule.clocks[self.clock] as usize];
            let value = |terms: &Terms| {
                let mut sum = Bits::default();
                for &term in terms {
                    match (term as usize).checked_sub(self.state.len()) {
                        None => sum ^= &self.state[term as usize],
                        Some(place) => word.get(place).into_iter().for_each(|it| sum ^= it),
                    }
                }
                sum
            };
            written.extend(map.written.iter().map(value));
            self.state = map.next.iter().map(value).collect();
            self.clock += 1;
            if self.clock == schedule.clocks.len() {
                self.clock = schedule.loop_start;
            }
            if map.is_ready {
                return Ok(());
            }
        }
    }

    /// The same, where the word's bits have the lanes from `first` on to themselves.
    pub fn step_on_unknowns(
        &mut self,
        first: usize,
        written: &mut Vec<Bits>,
        control: &Control,
    ) -> Result<()> {
        let word = Vec::from_iter((first..first + self.schedule.width).map(Bits::unit));
        self.step(&word, written, control)
    }

    /// The span of the states in the lanes.
    pub fn span(&self, control: &Control) -> Result<Span> {
        let lanes = self.state.iter().filter_map(Bits::last).max();
        Span::of(
            transpose(&self.state, lanes.map_or(0, |it| it + 1)),
            control,
        )
    }
}
