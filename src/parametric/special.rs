//! What a failing machine does where its witness has the uniform frequency, under one parameter.
//!
//! Each root of the witness's bias is either a *special value*, at which the machine preserves
//! normality, or a *crossing*, at which another block fails. A few more blocks show most roots to be
//! crossings, but only the whole algorithm can confirm a special value: words that span for every
//! other value need not span there. A rational root goes to the numeric engine. For the others,
//! Schützenberger's basis is built modulo their polynomial.

use super::basis::Backward;
use super::candidates::Candidates;
use super::component::{ParametricComponent, ParametricWitness};
use super::decision::{blocks_in_order, frequency};
use super::formula::Formula;
use crate::analysis::{Analysis, Verdict};
use crate::exact::symbolic::{Budget, Function, Modulus, Polynomial, Root};
use crate::exact::{Bounds, bits};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::sort::Arrange;
use crate::support::tuning::formulas::SIEVING_BLOCKS;

/// The bounds of an irrational value are at most `2^-PRECISION` apart.
const PRECISION: usize = 80;

/// A value of the parameter at which a machine preserves normality, though it fails at most others.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SpecialValue {
    /// They hold no other root of the polynomial, and meet when the value is rational.
    pub bounds: Bounds,
    /// A square-free polynomial of which it is a root.
    pub polynomial: Formula,
}

/// A value at which the first witness has its uniform frequency, and the machine fails all the same.
#[derive(Debug)]
pub(crate) struct Crossing {
    /// Where the polynomial's leading coefficient passes 80 bits, a rational value may be left
    /// between bounds, since telling takes a bisection for each bit.
    pub value: SpecialValue,
    /// The index of a component that fails there.
    pub component: usize,
    /// A block that fails there, unless its formula is out of reach.
    pub block: Option<Vec<Symbol>>,
}

/// The roots of the first witness's bias, each list in increasing order.
#[derive(Debug, Default)]
pub(super) struct Exceptions {
    pub special: Vec<SpecialValue>,
    pub crossings: Vec<Crossing>,
}

/// `failing` are the components that fail in general, and `shape` is the analysis at one point.
pub(super) fn exceptions(
    shape: &Analysis,
    failing: &[ParametricComponent],
    control: &Control,
) -> Result<Exceptions> {
    let witnesses = failing.iter().map(|&it| Some((it, it.witness()?)));
    let witnesses = witnesses.collect::<Option<Vec<_>>>();
    let Some([(first, witness), others @ ..]) = witnesses.as_deref() else {
        // A finite output is finite at every value.
        return Ok(Exceptions::default());
    };
    let [lower, upper] = first.family.range(0, &first.family.typical);
    let bias = witness.bias(control)?;
    let mut open = Candidates::new(bias.numerator(), Bounds { lower, upper }, control)?;
    let mut search = Search {
        shape,
        failing,
        control,
        crossings: Vec::new(),
    };
    for (component, witness) in others {
        search.sieve(&mut open, *component, &witness.block)?;
    }
    let mut short_blocks = (witnesses.iter().flatten()).flat_map(|&(component, witness)| {
        later_blocks(component, witness).map(move |it| (component, it))
    });
    within_limits(
        short_blocks.try_for_each(|(component, block)| search.sieve(&mut open, component, &block)),
    )?;

    let special = search.confirm(open)?;
    let mut crossings = search.crossings;
    crossings.arrange_by(|left, right| left.value.bounds.lower.cmp(&right.value.bounds.lower));
    let special = special
        .into_iter()
        .map(|(root, it)| value(*first, root, it));
    Ok(Exceptions {
        special: special.collect(),
        crossings,
    })
}

/// The short blocks after the witness. The last symbol's frequency follows from the others'.
fn later_blocks(
    component: ParametricComponent,
    witness: &ParametricWitness,
) -> impl Iterator<Item = Vec<Symbol>> {
    let output = component.shape.output();
    let last = output.symbols().last();
    blocks_in_order(output)
        .filter(move |block| block.last().copied() != last)
        .take(SIEVING_BLOCKS)
        .filter(|block| (block.len(), block) > (witness.block.len(), &witness.block))
}

fn value(component: ParametricComponent, root: Root, polynomial: Polynomial) -> SpecialValue {
    SpecialValue {
        bounds: root.bounds,
        polynomial: component.formula(Function::from(polynomial)),
    }
}

struct Search<'a> {
    shape: &'a Analysis,
    failing: &'a [ParametricComponent<'a>],
    control: &'a Control,
    crossings: Vec<Crossing>,
}

impl Search<'_> {
    /// Moves the values at which a block fails from `open` to the crossings.
    fn sieve(
        &mut self,
        open: &mut Candidates,
        component: ParametricComponent,
        block: &[Symbol],
    ) -> Result<()> {
        if open.roots.is_empty() {
            return Ok(());
        }
        let (control, automaton) = (self.control, component.automaton(self.control)?);
        let found = match component.witness() {
            Some(witness) if witness.block == block => witness.frequency.function().clone(),
            _ => frequency(component.markov()?, automaton, block, control)?,
        };
        let budget = &Budget::new(control);
        let bias = found.minus(&component.weights.target.frequency(block, budget)?, budget)?;
        let [right, wrong] = open.split(bias.numerator(), control)?;
        *open = right;
        self.record(wrong, component.shape.index(), Some(block))
    }

    fn record(
        &mut self,
        values: Candidates,
        component: usize,
        block: Option<&[Symbol]>,
    ) -> Result<()> {
        let polynomial = values.polynomial;
        for mut root in values.roots {
            match bits(polynomial.leading()) {
                ..=PRECISION => root.refine(&polynomial, PRECISION, self.control)?,
                _ => root.narrow(&polynomial, PRECISION, self.control)?,
            }
            self.crossings.push(Crossing {
                value: value(self.failing[0], root, polynomial.clone()),
                component,
                block: block.map(Vec::from),
            });
        }
        Ok(())
    }

    /// Runs the whole algorithm at each value. Gives the special ones, in increasing order.
    fn confirm(&mut self, open: Candidates) -> Result<Vec<(Root, Polynomial)>> {
        let (control, mut special) = (self.control, Vec::new());
        let mut waiting = if open.roots.is_empty() {
            Vec::new()
        } else {
            open.factors(control)?
        };
        while let Some(values) = waiting.pop() {
            let modulus = Modulus::new(values.polynomial.clone());
            let preserves = match values.rational() {
                _ if values.roots.is_empty() => continue,
                Some(_) => self.preserves_at_rational(&values),
                None => self.preserves_modulo(&values, &modulus),
            };
            match preserves {
                Ok(false) => {}
                Ok(true) => special.extend(
                    values
                        .roots
                        .into_iter()
                        .map(|it| (it, values.polynomial.clone())),
                ),
                // A pivot was 0 at only some of the roots, which shows a factor.
                Err(error @ Error::Unconfirmed(_)) => {
                    for part in modulus.parts(&Budget::new(control))?.ok_or(error)? {
                        waiting.push(values.of_factor(&part, control)?);
                    }
                }
                Err(error) => return Err(error),
            }
        }
        // Roots of different factors may be closer than their bounds are wide.
        let mut precision = PRECISION;
        loop {
            for (root, polynomial) in &mut special {
                root.refine(polynomial, precision, control)?;
            }
            special.arrange_by(|left, right| left.0.bounds.lower.cmp(&right.0.bounds.lower));
            if special.is_sorted_by(|left, right| left.0.bounds.upper < right.0.bounds.lower) {
                return Ok(special);
            }
            precision *= 2;
        }
    }

    fn preserves_at_rational(&mut self, value: &Candidates) -> Result<bool> {
        let analysis =
            (self.shape).moved_to(Vec::from_iter(value.rational().cloned()), self.control)?;
        let preserves = analysis.decide(self.control)? == Verdict::Preserves;
        if let Some(culprit) = analysis.culprit() {
            self.record(
                value.clone(),
                culprit.index(),
                culprit.bias().map(|it| &it.block[..]),
            )?;
        }
        Ok(preserves)
    }

    /// At every root of the modulus at once.
    fn preserves_modulo(&mut self, values: &Candidates, modulus: &Modulus) -> Result<bool> {
        self.control.begin("deciding at irrational values", 0);
        let budget = Budget::new(self.control);
        for &component in self.failing {
            let (automaton, mut basis) = (component.automaton(self.control)?, Backward::default());
            let mut steps = std::iter::repeat_with(|| {
                basis.step(automaton, &component.weights.target, modulus, &budget)
            });
            if steps.find_map(Result::transpose).transpose()? == Some(false) {
                // The frequencies obey a relation between these words that the target's would
                // break. So at each root one of the words fails.
                let mut open = values.clone();
                within_limits(
                    basis
                        .words()
                        .try_for_each(|word| self.sieve(&mut open, component, word)),
                )?;
                return self
                    .record(open, component.shape.index(), None)
                    .map(|()| false);
            }
        }
        Ok(true)
    }
}
