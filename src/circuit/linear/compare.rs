//! Whether two linear circuits write the same bits, whatever their widths.
//!
//! The difference of two output bits is affine in the input. So one lane follows the input of zeros,
//! and one the effect of each input bit. A lane is dropped when all that it holds is a combination of
//! lanes that are kept, or that were there a whole number of periods before: it can show no difference
//! before they do. Once both sides repeat, one period's input bits stand for all later ones, and the
//! lanes die out within as many periods as there are bits held.
//!
//! So the first difference comes on the shortest input. The least such input is all zeros, or has one
//! 1, as late as can be. Later bits are kept in preference to earlier ones, so its lane is still there.
//!
//! At different rates the sides drift apart, and an input bit that affects either shows in the end.
//! If none does, both outputs obey linear recurrences, which bound how far they need to be compared.

use dashu_int::ops::Gcd;
use rand_chacha::ChaCha8Rng;
use rand_core::{Rng, SeedableRng};

use super::chain::Chain;
use super::circuit::LinearCircuit;
use super::tuning::{MAX_SAMPLED_BITS, MAX_SKIP, MAX_SOUGHT_SKIP};
use crate::exact::binary::{Bits, Span, transpose};
use crate::machine::compare::{Adjustment, WordWidths};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::count;

/// The input bits that get lanes before the dependent lanes are dropped.
const BATCH: usize = 512;

/// The question whether two streams of bits are equal on every input.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Comparison<'a> {
    circuits: [&'a LinearCircuit; 2],
    is_round_trip: bool,
    /// The bits to leave out at the start of each stream.
    pub skip: [usize; 2],
    /// For each circuit.
    pub adjustments: [Adjustment; 2],
}

/// An input on which two streams differ.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Difference {
    /// Whether one stream has ended for good, and the other goes on. The input is then all zeros.
    /// Otherwise two bits differ, and the input is the shortest, and the least of that length.
    pub is_stall: bool,
    /// Its bits. They are whole words of at least one of the circuits that read them.
    pub input: Vec<bool>,
    /// What each side writes on it, after the skip.
    pub outputs: [Vec<bool>; 2],
}

fn lcm(a: usize, b: usize) -> usize {
    (a / a.gcd(b)).saturating_mul(b)
}

impl<'a> Comparison<'a> {
    /// The outputs of two circuits on one input.
    pub fn of(first: &'a LinearCircuit, second: &'a LinearCircuit) -> Self {
        Self {
            circuits: [first, second],
            is_round_trip: false,
            skip: [0, 0],
            adjustments: Default::default(),
        }
    }

    /// The output of `first` followed by `second`, and a copy of the input.
    pub fn round_trip(first: &'a LinearCircuit, second: &'a LinearCircuit) -> Self {
        Self {
            is_round_trip: true,
            ..Self::of(first, second)
        }
    }

    fn sides(&self, lanes: &Bits) -> [Chain<'a>; 2] {
        let both = [0, 1].map(|it| (self.circuits[it], self.adjustments[it]));
        let (first, second) = both.split_at(if self.is_round_trip { 2 } else { 1 });
        [
            Chain::new(first, self.skip[0], lanes),
            Chain::new(second, self.skip[1], lanes),
        ]
    }

    /// The input bits after each of which something may be written.
    fn tick(&self) -> usize {
        let [first, second] = self.circuits.map(LinearCircuit::input_width);
        if self.is_round_trip {
            first
        } else {
            first.gcd(second)
        }
    }

    /// The input bits of a period that both sides share, and what each writes in it.
    fn period(&self) -> (usize, [usize; 2]) {
        let [[read, written], [other_read, other_written]] =
            self.circuits.map(LinearCircuit::bits_per_period);
        if self.is_round_trip {
            let shared = written.gcd(other_read);
            let all = read.saturating_mul(other_read / shared);
            return (all, [(written / shared).saturating_mul(other_written), all]);
        }
        let all = lcm(read, other_read);
        (
            all,
            [
                (all / read).saturating_mul(written),
                (all / other_read).saturating_mul(other_written),
            ],
        )
    }

    /// `None` if the streams are proved equal.
    ///
    /// # Errors
    /// [`Error::Limit`] for a skip of more than a million bits, and [`Error::Cancelled`].
    pub fn difference(&self, control: &Control) -> Result<Option<Difference>> {
        if self.skip.iter().any(|&it| it > MAX_SKIP) {
            return Err(Error::Limit(format!(
                "the limit for a skip is {}",
                count(MAX_SKIP, "bit")
            )));
        }
        let (period, rates) = self.period();
        let mut search = Search {
            sides: self.sides(&Bits::unit(0)),
            lanes: vec![None],
            read: 0,
            compared: 0,
        };
        let (mut seen, mut before, mut horizon) = (Span::default(), search.situation(), None);
        let (mut is_steady, tick) = (false, self.tick());
        control.begin("comparing the circuits", 0);
        while !(is_steady && search.lanes.is_empty()) {
            let mut fresh = 0;
            for _ in 0..period / tick {
                if let Some(one) = search.advance(tick, !is_steady, control)? {
                    return self.replay(search.read, one, false, control).map(Some);
                }
                fresh += if is_steady { 0 } else { tick };
                if fresh >= BATCH {
                    search.drop_lanes(&mut Span::default(), control)?;
                    fresh = 0;
                }
            }
            let now = search.situation();
            let has_settled = [0, 1].map(|it| now[it].0 == before[it].0);
            let is_behind = |side: usize| !search.sides[1 - side].written.is_empty();
            if (0..2).any(|it| rates[it] == 0 && has_settled[it] && is_behind(it)) {
                return self.replay(search.read, None, true, control).map(Some);
            }
            is_steady = now == before;
            if !is_steady {
                seen = Span::default();
            }
            search.drop_lanes(&mut seen, control)?;
            if horizon.is_none() && has_settled == [true; 2] && now.iter().all(|it| it.1 == 0) {
                let written = search.compared + now[0].2.max(now[1].2);
                horizon = Some(written.saturating_add(self.recurrence(rates, control)?));
            }
            if horizon.is_some_and(|it| search.compared > it) {
                break;
            }
            before = now;
        }
        Ok(None)
    }

    /// For sides that write at different rates and ignore the input: the output bits within which
    /// they differ if they ever do. There is no such bound for others.
    fn recurrence(&self, rates: [usize; 2], control: &Control) -> Result<usize> {
        let [first, second] = self.circuits;
        let drifts = !self.is_round_trip && rates[0] != rates[1] && !rates.contains(&0);
        if !drifts || first.rank(control)? + second.rank(control)? > 0 {
            return Ok(usize::MAX);
        }
        let order = first.schedule().size() + second.schedule().size();
        Ok(lcm(rates[0], rates[1]).saturating_mul(order))
    }

    /// Both outputs on an input of zeros, with a 1 at the place `one`.
    fn replay(
        &self,
        length: usize,
        one: Option<usize>,
        is_stall: bool,
        control: &Control,
    ) -> Result<Difference> {
        let input = Vec::from_iter((0..length).map(|place| Some(place) == one));
        let [first, second] = self.sides(&Bits::unit(0)).map(|mut side| {
            side.feed(
                input
                    .iter()
                    .map(|&it| Bits::from_words([it.into()]))
                    .collect(),
                control,
            )?;
            Ok(Vec::from_iter(side.written.iter().map(|bit| bit.get(0))))
        });
        Ok(Difference {
            is_stall,
            outputs: [first?, second?],
            input,
        })
    }

    /// The skip of least sum under which the streams are proved equal, in place of its own. It looks
    /// as far as a pipeline or a self-synchronising part of these circuits can need, up to 32,768 bits.
    ///
    /// Random inputs refute every smaller skip, so one proof is enough.
    ///
    /// # Errors
    /// [`Error::Cancelled`], and [`Error::Limit`] for memory.
    pub fn least_skip(&self, control: &Control) -> Result<Option<[usize; 2]>> {
        let lasts = |circuit: &LinearCircuit| {
            let (schedule, [read, written]) = (circuit.schedule(), circuit.bits_per_period());
            let transient = schedule.transient();
            transient.read + transient.written + read.max(written) * (schedule.size() + 1)
        };
        let reach = self
            .circuits
            .map(lasts)
            .iter()
            .sum::<usize>()
            .min(MAX_SOUGHT_SKIP);
        let [first, second] = Self {
            skip: [0, 0],
            ..*self
        }
        .samples(2 * reach + 64, control)?;
        let length = first.len().min(second.len());
        let reach = reach.min(length / 2);
        let mut best: Option<[usize; 2]> = None;
        for gap in 0..=reach {
            control.check()?;
            for [i, j] in [[0, gap], [gap, 0]] {
                let is_better =
                    |skip: &[usize; 2]| best.is_none_or(|it| skip[0] + skip[1] < it[0] + it[1]);
                if is_better(&[i, j]) {
                    let differs = |&place: &usize| first[place + i] != second[place + j];
                    let agreed = (0..length - gap).rfind(differs).map_or(0, |it| it + 1);
                    let found = Some([agreed + i, agreed + j]).filter(|_| agreed + gap <= reach);
                    best = found.filter(is_better).or(best);
                }
            }
        }
        let Some(skip) = best else {
            return Ok(None);
        };
        Ok(Self { skip, ..*self }
            .difference(control)?
            .is_none()
            .then_some(skip))
    }

    /// The same question with other adjustments, and the least skip for those, under which the streams are
    /// proved equal.
    ///
    /// # Errors
    /// As for [`least_skip`](Self::least_skip).
    pub fn rewired(&self, control: &Control) -> Result<Option<Self>> {
        let widths = self.circuits.map(|it| WordWidths {
            input: Some(it.input_width()),
            output: Some(it.output_width()),
        });
        let candidates = Adjustment::candidates(widths, self.is_round_trip).into_iter();
        for adjustments in candidates.filter(|&it| it != self.adjustments) {
            let adjusted = Self {
                adjustments,
                ..*self
            };
            if let Some(skip) = adjusted.least_skip(control)? {
                return Ok(Some(Self { skip, ..adjusted }));
            }
        }
        Ok(None)
    }

    /// Up to `length` output bits of each side, on 64 random inputs.
    fn samples(&self, length: usize, control: &Control) -> Result<[Vec<u64>; 2]> {
        control.begin("looking for a skip", 0);
        let [first, second] = self.sides(&Bits::from_words([u64::MAX])).map(|mut side| {
            let mut random = ChaCha8Rng::seed_from_u64(0);
            for _ in 0..MAX_SAMPLED_BITS / 64 {
                if side.written.len() >= length {
                    break;
                }
                side.feed(
                    (0..64)
                        .map(|_| Bits::from_words([random.next_u64()]))
                        .collect(),
                    control,
                )?;
            }
            Ok(side
                .written
                .iter()
                .take(length)
                .map(|it| it.word(0))
                .collect())
        });
        Ok([first?, second?])
    }
}

struct Search<'a> {
    sides: [Chain<'a>; 2],
    /// For each lane, in order, the place of its input bit. The lane of zeros has none.
    lanes: Vec<Option<usize>>,
    /// The input bits so far, and the pairs of output bits.
    read: usize,
    compared: usize,
}

impl Search<'_> {
    /// For each side: its phase, what it has still to skip, and the bits that it is ahead by.
    fn situation(&self) -> [(Vec<[usize; 2]>, usize, usize); 2] {
        self.sides
            .each_ref()
            .map(|it| (it.phase(), it.skip, it.written.len()))
    }

    /// Reads some bits, which get lanes if they are `followed`. If two output bits differ, it gives
    /// the lane of the least input that shows it.
    fn advance(
        &mut self,
        bits: usize,
        is_followed: bool,
        control: &Control,
    ) -> Result<Option<Option<usize>>> {
        let mut word = vec![Bits::default(); bits];
        for (place, bit) in (self.read..).zip(&mut word).filter(|_| is_followed) {
            bit.flip(self.lanes.len());
            self.lanes.push(Some(place));
        }
        self.read += bits;
        let [first, second] = &mut self.sides;
        first.feed(word.clone(), control)?;
        second.feed(word, control)?;
        let pairs = first.written.len().min(second.written.len());
        self.compared += pairs;
        let (mut latest, mut shows_on_zeros) = (None, false);
        for (mut bit, other) in first
            .written
            .drain(..pairs)
            .zip(second.written.drain(..pairs))
        {
            bit ^= &other;
            shows_on_zeros |= bit.get(0) && self.lanes[0].is_none();
            latest = latest.max(bit.last());
        }
        Ok(latest.map(|lane| self.lanes[lane].filter(|_| !shows_on_zeros)))
    }

    /// Keeps the lanes that enlarge `seen`: first that of zeros, then the latest.
    fn drop_lanes(&mut self, seen: &mut Span, control: &Control) -> Result<()> {
        let held = Vec::from_iter(
            self.sides
                .iter_mut()
                .flat_map(Chain::held)
                .map(std::mem::take),
        );
        let bytes = held.len() as u64 * (self.lanes.len() + seen.dimension() + 256) as u64 / 4;
        control.allow(bytes, || "the bits that one circuit is ahead by".into())?;
        let (vectors, mut is_kept) = (
            transpose(&held, self.lanes.len()),
            vec![false; self.lanes.len()],
        );
        let zeros = usize::from(self.lanes.first() == Some(&None));
        for lane in (0..zeros).chain((zeros..vectors.len()).rev()) {
            control.check()?;
            is_kept[lane] = seen.insert(vectors[lane].clone());
        }
        let all = self.lanes.iter().copied().zip(vectors).zip(is_kept);
        let kept: Vec<Bits>;
        (self.lanes, kept) = all.filter(|it| it.1).map(|it| it.0).unzip();
        let places = self.sides.iter_mut().flat_map(Chain::held);
        (places.zip(transpose(&kept, held.len()))).for_each(|(place, bits)| *place = bits);
        Ok(())
    }
}
