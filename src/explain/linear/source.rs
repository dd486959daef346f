//! What a linear circuit needs to know of its source. The ordinary engine finds it, on small machines:
//! one that copies its input, and one that writes a parity of it.

use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::analysis::Verdict;
use crate::analysis::graph::ComponentGraph;
use crate::circuit::linear::{LinearCircuit, Noise, Parity};
use crate::circuit::vectors::every_vector;
use crate::exact::{Bounds, Int, gcd, log2_bounds, ratio};
use crate::explain::answer::{Answer, Runs};
use crate::explain::quantity::Quantity;
use crate::machine::{Alphabet, Source, Transducer};
use crate::statistics::{Levels, Pattern, Statistic, Statistics, StatisticsOptions};
use crate::support::control::Control;
use crate::support::error::{Error, Result};

/// The transitions of the machine that writes a parity, times the states of the source.
const MAX_WATCHER_SIZE: usize = 400_000;

pub(crate) fn check_no_target(target: &Source) -> Result<()> {
    match target.is_uniform() {
        true => Ok(()),
        false => Err(Error::Invalid(
            "a target needs the states, and this circuit is too wide to list; check a narrower version of it".into(),
        )),
    }
}

/// A source, as it draws a circuit's input.
#[derive(Clone)]
pub(super) struct Input {
    pub source: Source,
    /// The decided analysis of the machine that copies its letters.
    pub copy: Answer,
    letter_bits: usize,
}

fn analyse(machine: Transducer, source: &Source, control: &Control) -> Result<Answer> {
    Answer::decompose(
        machine.into(),
        source,
        &Source::default(),
        Runs::Unique,
        control,
    )
}

impl Input {
    pub fn new(circuit: &LinearCircuit, source: &Source, control: &Control) -> Result<Self> {
        let letters = match source.check_fits(&Alphabet::bits()) {
            Ok(()) => Alphabet::bits(),
            Err(_) => circuit.letters()?,
        };
        let letter_bits = letters.len().ilog2() as usize;
        let copy = analyse(Transducer::copy(letters), source, control)?;
        copy.decide(control)?;
        Ok(Self {
            source: source.clone(),
            copy: copy.complete(control)?,
            letter_bits,
        })
    }

    /// A source with parameters, at one point of its region.
    pub fn at_its_point(&self, circuit: &LinearCircuit, control: &Control) -> Result<Self> {
        Self::new(
            circuit,
            &self.source.at(&self.source.typed_point())?,
            control,
        )
    }

    /// Whether its bits are fair and independent, however it is written.
    pub fn is_fair(&self) -> bool {
        self.copy.verdict() == Verdict::Preserves
    }

    /// If its bits are tosses of one coin: the chance of 0 less that of 1.
    pub fn bias(&self, control: &Control) -> Result<Option<Quantity>> {
        let part = self.copy.writing_parts().next();
        let is_coin = self.letter_bits == 1 && self.source.order() == Some(0);
        let Some(part) = part.filter(|_| is_coin || self.is_fair()) else {
            return Ok(None);
        };
        if self.is_fair() {
            return Ok(Some(BigRational::zero().into()));
        }
        let options = StatisticsOptions {
            levels: Some(Levels::from(vec![BigRational::one(), -BigRational::one()])),
            only: vec![Statistic::Mean],
            ..StatisticsOptions::default()
        };
        Ok(match part.parametric_statistics(&options, control)? {
            Some(found) => found
                .formulas_of(Statistic::Mean)
                .first()
                .cloned()
                .map(Quantity::from),
            None => Statistics::of(part.component, &options, control)?
                .mean
                .map(Quantity::from),
        })
    }

    /// For a source in numbers. The bounds hold for each of its components.
    pub fn noise(&self, digits: Option<u32>, control: &Control) -> Result<Noise> {
        let options = StatisticsOptions {
            only: vec![Statistic::Entropy, Statistic::MinEntropy],
            digits,
            ..StatisticsOptions::default()
        };
        let bits = BigRational::from_integer(self.letter_bits.into());
        let mut entropies = [0, 1].map(|_| Bounds {
            lower: BigRational::one(),
            upper: BigRational::zero(),
        });
        for part in self.copy.writing_parts() {
            let found = Statistics::of(part.component, &options, control)?;
            for (all, own) in entropies.iter_mut().zip([found.entropy, found.min_entropy]) {
                let (lower, upper) = own.map_or((Zero::zero(), One::one()), |it| {
                    (it.lower / &bits, it.upper / &bits)
                });
                (all.lower, all.upper) =
                    (lower.min(all.lower.clone()), upper.max(all.upper.clone()));
            }
        }
        let bias = self.bias(control)?.and_then(|it| it.value_at(&[]));
        let parts = self.copy.writing_parts().filter(|_| self.letter_bits == 1);
        let floor = parts
            .map(|it| least_surprise(it.component.graph))
            .min()
            .unwrap_or_default();
        Ok(Noise {
            bias,
            entropies,
            floor,
        })
    }

    /// The frequency with which a parity of some input bits is 1, in the first component of the source
    /// where that is not 1/2. The circuit's period reads `period` bits.
    ///
    /// The machine that finds it takes windows that do not overlap. Their length has no factor in
    /// common with the source's own period, so they are a fair sample of all the places.
    pub fn uneven_chance(
        &self,
        parity: &Parity,
        period: usize,
        control: &Control,
    ) -> Result<Option<Quantity>> {
        let (Some(&first), Some(&last)) = (parity.inputs.first(), parity.inputs.last()) else {
            return Ok(Some(
                BigRational::from_integer(u8::from(parity.is_inverted).into()).into(),
            ));
        };
        let (bits, graphs) = (
            self.letter_bits,
            Vec::from_iter(self.copy.writing_parts().map(|it| it.component.graph)),
        );
        let start = first.div_euclid(bits as i64);
        let span = (last.div_euclid(bits as i64) - start + 1) as usize;
        let rhythm: Int = graphs.iter().map(|&it| cycle_divisor(it)).product();
        let mut multiples = span.div_ceil(period / bits)..;
        let window = period / bits
            * multiples
                .find(|&it| gcd(&it.into(), &rhythm).is_one())
                .unwrap_or(1);
        if (window << (bits + 1)).saturating_mul(graphs.iter().map(|it| it.size()).sum())
            > MAX_WATCHER_SIZE
        {
            return Err(Error::Limit(
                "the parity is too long to weigh under this source".into(),
            ));
        }
        let mut masks = vec![0_usize; window];
        for place in parity
            .inputs
            .iter()
            .map(|it| (it - start * bits as i64) as usize)
        {
            masks[place / bits] |= 1 << (bits - 1 - place % bits);
        }
        let step = |&(place, sum): &(usize, usize), letter: usize| {
            let sum = sum ^ ((letter & masks[place]).count_ones() as usize % 2);
            Some(match place + 1 == window {
                true => (Some(sum ^ usize::from(parity.is_inverted)), (0, 0)),
                false => (None, (place + 1, sum)),
            })
        };
        let (input, initial) = (
            every_vector(bits)?,
            ((-start).rem_euclid(window as i64) as usize, 0),
        );
        let watcher =
            Transducer::explore(input, Alphabet::bits(), initial, step, 2 * window, control)?;
        let (watcher, one) = (
            analyse(watcher, &self.source, control)?,
            Pattern::parse(&Alphabet::bits(), "1")?,
        );
        let half = Quantity::from(BigRational::new(1.into(), 2.into()));
        let mut chances = watcher
            .writing_parts()
            .map(|part| part.frequency(&one, control));
        chances.find(|it| it.as_ref() != Ok(&half)).transpose()
    }
}

/// In bits, rounded down: of the likeliest bit in any state of a machine that copies bits.
fn least_surprise(graph: ComponentGraph) -> BigRational {
    const PLACES: usize = 64;
    let chance = |(state, bit): (usize, usize)| -> Int {
        let giving = graph
            .leaving(state)
            .filter(|it| it.transition.write()[0].index() == bit);
        giving.map(|it| it.weight).sum()
    };
    let likeliest = (0..graph.size())
        .flat_map(|state| [(state, 0), (state, 1)])
        .map(chance)
        .max();
    let [least, _] = log2_bounds(
        &graph.chain.denominator,
        &likeliest.unwrap_or(Int::ONE),
        PLACES,
    );
    ratio(&least, &(Int::ONE << PLACES))
}

/// The greatest common divisor of the lengths of a component's cycles.
fn cycle_divisor(graph: ComponentGraph) -> Int {
    let (mut depths, mut waiting, mut divisor) =
        (vec![None; graph.size()], vec![(0, 0_i64)], Int::ZERO);
    while let Some((state, depth)) = waiting.pop() {
        match *depths[state].get_or_insert_with(|| {
            waiting.extend(graph.leaving(state).map(|it| (it.to as usize, depth + 1)));
            depth
        }) {
            known if known == depth => {}
            known => divisor = gcd(&divisor, &(depth - known).into()),
        }
    }
    divisor
}
