//! One period of a linear circuit, as the system `x′ = A x + B u`, `y = C x + D u`.
//!
//! The states at the ends of periods differ by the vectors of a subspace `W` that `A` keeps. It holds
//! what the input has moved, and also the motion of a free-running part. The images `Aⁱ W` shrink to
//! a subspace `V`, on which `A` is invertible: that is the part of the past that is never forgotten.
//! After `n` periods, for `n` state bits, two states differ by a vector of `V + R`, where `R` is the
//! span of all `Aⁱ B`.

use super::schedule::{Schedule, Traffic};
use crate::exact::binary::{Bits, Span, combine, product, transpose};
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::text::thousands;

#[derive(Debug)]
pub(super) struct System {
    pub transient: Traffic,
    pub period: Traffic,
    /// The rows of `[A B]`, and of `[C D]`.
    pub next: Vec<Bits>,
    pub written: Vec<Bits>,
    /// The columns of `A`.
    images: Vec<Bits>,
    /// `R` and `V`.
    pub driven: Span,
    pub lasting: Span,
    /// The state after at least `n` periods on an input of zeros.
    pub late: Bits,
    pub ignores_input: bool,
}

/// The bits in the matrices of a period, with what elimination adds to them.
pub(super) fn bits_needed(schedule: &Schedule) -> usize {
    let (size, Traffic { read, written }) = (schedule.size(), schedule.period());
    (2 * size + written).saturating_mul(4 * size + 2 * read + written)
}

impl System {
    pub fn new(schedule: &Schedule, control: &Control) -> Result<Self> {
        let (size, transient, period) = (schedule.size(), schedule.transient(), schedule.period());
        control.allow(bits_needed(schedule) as u64 / 8, || {
            let [read, written] = [period.read, period.written].map(thousands);
            format!("a period that reads {read} bits and writes {written}")
        })?;
        control.begin("following one period of the circuit", period.read as u64);
        let mut run = schedule.run_from(schedule.loop_start, (0..size).map(Bits::unit).collect());
        let mut written = Vec::new();
        for read in (0..period.read).step_by(schedule.width) {
            control.reach(read as u64)?;
            run.step_on_unknowns(size + read, &mut written, control)?;
        }
        let mut images = transpose(&run.state, size + period.read);
        let mut driven = Span::default();
        for column in images.split_off(size) {
            driven.insert_orbit(column, &images, control)?;
        }

        let (mut moved, (loaded, shows_early)) =
            (driven.clone(), after_transient(schedule, control)?);
        for vector in loaded.basis() {
            moved.insert_orbit(vector.clone(), &images, control)?;
        }
        let is_blind = |row: &Bits| row.last() < Some(size) && moved.is_orthogonal_to(row);
        let ignores_input = !shows_early && written.iter().all(is_blind);

        let mut idle = schedule.run(&Bits::unit(0));
        for _ in 0..transient.read / schedule.width {
            idle.step(&[], &mut Vec::new(), control)?;
        }
        let mut late = transpose(&idle.state, 1).remove(0);
        let mut motion = combine(&late, &images);
        motion ^= &late;
        moved.insert_orbit(motion, &images, control)?;
        for _ in 0..size {
            control.check()?;
            late = combine(&late, &images);
        }
        Ok(Self {
            lasting: stable_image(moved, &images, control)?,
            next: run.state,
            transient,
            period,
            written,
            images,
            driven,
            late,
            ignores_input,
        })
    }

    pub fn size(&self) -> usize {
        self.next.len()
    }

    /// The first of some bits of the start that the output depends on.
    pub fn first_that_shows(
        &self,
        schedule: &Schedule,
        bits: &[usize],
        control: &Control,
    ) -> Result<Option<usize>> {
        let mut state = vec![Bits::default(); self.size()];
        (bits.iter().enumerate()).for_each(|(lane, &bit)| state[bit].flip(lane));
        let mut run = schedule.run_from(0, state);
        for _ in 0..self.transient.read / schedule.width {
            let mut written = Vec::new();
            run.step(&[], &mut written, control)?;
            if let Some(lane) = written.iter().find_map(|it| it.ones().next()) {
                return Ok(Some(bits[lane]));
            }
        }
        let (effects, mut hidden) = (transpose(&self.written, self.size()), Span::default());
        for (&bit, mut vector) in bits.iter().zip(transpose(&run.state, bits.len())) {
            while hidden.insert(vector.clone()) {
                control.check()?;
                if !combine(&vector, &effects).is_zero() {
                    return Ok(Some(bit));
                }
                vector = combine(&vector, &self.images);
            }
        }
        Ok(None)
    }

    /// Whether the state takes more than `stride²` values on an input of zeros, by Shanks's baby
    /// steps and giant steps. `stride` is 2 to the power `bits`.
    pub fn has_long_cycle(&self, bits: u32, control: &Control) -> Result<bool> {
        let (mut state, mut seen) = (self.late.clone(), foldhash::HashSet::default());
        for _ in 0..1 << bits {
            control.check()?;
            let next = combine(&state, &self.images);
            if !seen.insert(std::mem::replace(&mut state, next)) {
                return Ok(false);
            }
        }
        let mut leap = self.images.clone();
        for _ in 0..bits {
            control.check()?;
            leap = product(&leap, &leap);
        }
        let mut leaps =
            std::iter::successors(Some(state), |it| Some(combine(it, &leap))).take(1 << bits);
        Ok(leaps.all(|state| !seen.contains(&state)))
    }
}

/// How the transient's input can move the state, and whether it shows in the transient's output.
fn after_transient(schedule: &Schedule, control: &Control) -> Result<(Span, bool)> {
    let (mut run, mut lanes, mut shows) = (schedule.run(&Bits::default()), 0, false);
    for _ in 0..schedule.transient().read / schedule.width {
        let mut written = Vec::new();
        run.step_on_unknowns(lanes, &mut written, control)?;
        shows |= written.iter().any(|bit| !bit.is_zero());
        lanes += schedule.width;
        if lanes > 2 * schedule.size() + 64 {
            let basis = Vec::from_iter(run.span(control)?.basis().cloned());
            (run.state, lanes) = (transpose(&basis, schedule.size()), basis.len());
        }
    }
    Ok((run.span(control)?, shows))
}

/// The limit of `Aⁱ W`. Once one power of `A` keeps the dimension, `A` is invertible there.
fn stable_image(mut span: Span, images: &[Bits], control: &Control) -> Result<Span> {
    let mut power = images.to_vec();
    loop {
        let image = Span::of(span.basis().map(|it| combine(it, &power)), control)?;
        if image.dimension() == span.dimension() {
            return Ok(span);
        }
        (span, power) = (image, product(&power, &power));
    }
}
