//! The shortest XORs of output bits in which the state cancels.
//!
//! An XOR of output bits is a form `f` in the state before them, plus an XOR of inputs. With `V` and
//! `R` as in `system`:
//!
//! - It is *finite*, the XOR of a fixed set of input bits and a constant, exactly when `f` is 0 on
//!   `V`. Under a coin of bias `e`, one of `w` input bits has the bias `±eʷ`.
//! - It is *free* of the input when `f` is 0 on `V + R` and no input is left. If none is free, fair
//!   bits make every window of the output uniform.
//!
//! A normal sequence is normal along each arithmetic progression of places, so a biased XOR at one
//! place of the period refutes normality.
//!
//! Both kinds come from one elimination. Call a form in the state *known* if earlier outputs give its
//! value. The rows `x′ = A x + B u` go in first, then the period's outputs from the last to the first,
//! then each known form in the order in which it is found. A combination in which `x` and `u` cancel
//! makes a form in `x′` known, or, if `x′` cancels too, is a parity. The rows go in by how far back
//! they reach, so each result starts as late as it can. That gives the shortest parity that ends
//! at each place of the period. For finite parities, `u` is left out.

use foldhash::HashSet;

use super::system::System;
use crate::exact::binary::{Bits, Span, combine};
use crate::support::control::Control;
use crate::support::error::Result;

/// An XOR of output bits that equals an XOR of input bits, or its negation, at every place
/// `first + i · stride` of the output from some `i` on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Parity {
    /// Of the output bits from that place, in order. The first is 0.
    pub offsets: Vec<usize>,
    /// The number of input bits. With none, the XOR is a constant.
    pub weight: usize,
    /// Whether the output bits give the negation.
    pub is_inverted: bool,
    /// The least of the places. The output's first bit has the place 0.
    pub first: usize,
    /// The gap between the places.
    pub stride: usize,
    /// The places of the input bits, give or take whole periods, for the place `first` of a period.
    pub(crate) inputs: Vec<i64>,
}

/// An XOR of the outputs of one period, and of forms that are known at its start.
#[derive(Clone, Default)]
struct Combination {
    outputs: Bits,
    known: Bits,
}

impl Combination {
    fn add(&mut self, other: &Self) {
        self.outputs ^= &other.outputs;
        self.known ^= &other.known;
    }
}

#[derive(Clone, Default)]
struct Row {
    /// In `x′`, then `x`, then `u`.
    form: Bits,
    equals: Combination,
}

/// The shortest parity of one kind that ends at each place of the period.
pub(super) struct Parities<'a> {
    system: &'a System,
    /// For each known form, what gives it in the period before.
    known: Vec<Combination>,
    /// By the place of the end: the place of the start, which is negative in an earlier period.
    by_end: Vec<Option<(i64, Combination)>>,
}

/// Reduces a row and keeps it. Gives it back if `x` and `u` have cancelled.
fn insert(pivots: &mut [Row], mut row: Row, size: usize) -> Option<Row> {
    while let Some(place) = row.form.last() {
        let pivot = &mut pivots[place];
        if pivot.form.is_zero() {
            let result = (place < size).then(|| row.clone());
            *pivot = row;
            return result;
        }
        // Pivots whose outputs end early give parities that need little reducing.
        if row.equals.outputs.last() < pivot.equals.outputs.last() {
            std::mem::swap(pivot, &mut row);
        }
        row.form ^= &pivot.form;
        row.equals.add(&pivot.equals);
    }
    Some(row)
}

impl<'a> Parities<'a> {
    pub fn finite(system: &'a System, control: &Control) -> Result<Self> {
        Self::new(system, &system.lasting, 0, control)
    }

    pub fn free(system: &'a System, control: &Control) -> Result<Self> {
        let both = system.driven.basis().chain(system.lasting.basis());
        Self::new(
            system,
            &Span::of(both.cloned(), control)?,
            system.period.read,
            control,
        )
    }

    /// `states` holds the differences of states, and the first `inputs` of the period must cancel.
    fn new(system: &'a System, states: &Span, inputs: usize, control: &Control) -> Result<Self> {
        let (size, outputs) = (system.size(), system.period.written);
        control.begin("looking for a parity", (outputs + size) as u64);
        let row = |form: &Bits, equals| Row {
            form: form.slice(0..size + inputs).shifted(size),
            equals,
        };
        let mut pivots = vec![Row::default(); 2 * size + inputs];
        for constant in states.orthogonal(size, control)? {
            control.check()?;
            insert(&mut pivots, row(&constant, Combination::default()), size);
        }
        for (bit, next) in system.next.iter().enumerate() {
            control.check()?;
            let mut row = row(next, Combination::default());
            row.form.flip(bit);
            insert(&mut pivots, row, size);
        }

        let (mut known, mut by_end) = (Vec::<(i64, Row)>::new(), vec![None; outputs]);
        for number in 0_usize.. {
            control.reach(number as u64)?;
            let mut equals = Combination::default();
            let (start, form) = match number.checked_sub(outputs) {
                None => {
                    let place = outputs - 1 - number;
                    equals.outputs.flip(place);
                    (place as i64, &system.written[place])
                }
                Some(index) if let Some((start, found)) = known.get(index) => {
                    equals.known.flip(index);
                    (start - outputs as i64, &found.form)
                }
                Some(_) => break,
            };
            match insert(&mut pivots, row(form, equals), size) {
                Some(found) if found.form.is_zero() => keep(&mut by_end, start, found.equals),
                found => known.extend(found.map(|it| (start, it))),
            }
        }
        Ok(Self {
            system,
            known: known.into_iter().map(|it| it.1.equals).collect(),
            by_end,
        })
    }

    /// How many are independent, in each period.
    pub fn count(&self) -> usize {
        self.by_end.iter().flatten().count()
    }

    /// For each that there is, its end and its span.
    pub fn spans(&self) -> impl Iterator<Item = (usize, usize)> {
        let ends = self.by_end.iter().enumerate();
        ends.filter_map(|(end, it)| Some((end, (end as i64 - it.as_ref()?.0) as usize + 1)))
    }

    /// The one that ends at a place.
    pub fn ending_at(&self, end: usize, control: &Control) -> Result<Parity> {
        let (system, size, period) = (self.system, self.system.size(), self.system.period);
        let (start, mut rest) = self.by_end[end].clone().unwrap_or_default();
        let place = system.transient.written as i64 + start;
        let periods = place.div_euclid(period.written as i64);
        let (mut offsets, mut inputs) = (Vec::new(), Vec::new());
        let (mut form, mut is_inverted) = (Bits::default(), false);
        // Backwards, a period at a time, until no input is left in the state's form.
        for back in 0_i64.. {
            control.check()?;
            let has_outputs = (1 - back) * period.written as i64 > start;
            if !has_outputs && system.driven.is_orthogonal_to(&form) {
                break;
            }
            let mut row = combine(&rest.outputs, &system.written);
            row ^= &combine(&form, &system.next);
            let first = -start - back * period.written as i64;
            offsets.extend(rest.outputs.ones().map(|it| (first + it as i64) as usize));
            let first = system.transient.read as i64 - (back + periods) * period.read as i64;
            inputs.extend(
                row.ones()
                    .filter_map(|it| Some(first + it.checked_sub(size)? as i64)),
            );
            form = row.slice(0..size);
            if has_outputs {
                is_inverted = form.dot(&system.late);
            }
            let known = std::mem::take(&mut rest).known;
            known.ones().for_each(|index| rest.add(&self.known[index]));
        }
        offsets.sort_unstable();
        inputs.sort_unstable();
        Ok(Parity {
            offsets,
            weight: inputs.len(),
            is_inverted,
            first: place.rem_euclid(period.written as i64) as usize,
            stride: period.written,
            inputs,
        })
    }

    /// One of least span. Among those it has the least weight, and then the first place.
    pub fn shortest(&self, control: &Control) -> Result<Option<Parity>> {
        let least = self.spans().map(|it| it.1).min();
        let ends = self.spans().filter(|it| Some(it.1) == least);
        let all: Vec<Parity> =
            (ends.map(|it| self.ending_at(it.0, control))).collect::<Result<_>>()?;
        let Some(best) = all.iter().min_by_key(|it| (it.weight, it.first)) else {
            return Ok(None);
        };
        let is_alike = |it: &&Parity| {
            (&it.offsets, it.weight, it.is_inverted)
                == (&best.offsets, best.weight, best.is_inverted)
        };
        let places = HashSet::from_iter(all.iter().filter(is_alike).map(|it| it.first));
        let repeats = |&gap: &usize| {
            let mut others = (best.first % gap..best.stride).step_by(gap);
            best.stride.is_multiple_of(gap) && others.all(|it| places.contains(&it))
        };
        Ok(Some(Parity {
            stride: (1..best.stride).find(repeats).unwrap_or(best.stride),
            ..best.clone()
        }))
    }
}

/// Those that were found before start later, so adding them moves only the end. Some output is left,
/// since the known forms are independent.
fn keep(by_end: &mut [Option<(i64, Combination)>], start: i64, mut parity: Combination) {
    while let Some(end) = parity.outputs.last() {
        match &by_end[end] {
            Some((_, other)) => parity.add(other),
            None => return by_end[end] = Some((start, parity)),
        }
    }
}
