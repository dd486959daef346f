//! A frequency as a quotient of two means, in which the unsolved Perron vector appears only once.
//!
//! A transition from `p` to `q` is taken with a frequency proportional to `π[p] · weight · α[q]`
//! (Proposition 8). Put the known Perron vector into the coefficients, and the number of blocks that
//! are written for each letter is `Σ unsolved[p] · reward[p]`, where the rewards are short numbers on
//! the component's own states. So a frequency is one such sum over another, and can be enclosed or
//! lifted without the unsolved vector.

use num_rational::BigRational;

use super::automaton::Automaton;
use super::direction::Direction;
use super::graph::ComponentGraph;
use crate::exact::{Int, Terms, Transient, Vector, longest, memory, merge_by_place, ratio, times};
use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// The rewards that need no normalization, all at one scale. Each is in order of state, with no 0.
#[derive(Debug)]
pub(super) struct SymbolRewards {
    /// For reading a letter.
    pub read: Terms,
    /// For writing any symbol.
    pub written: Terms,
    /// For writing each symbol.
    pub symbols: Vec<Terms>,
}

/// A reward over a denominator, at the scale of [`SymbolRewards`].
#[derive(Clone, Debug)]
pub(super) struct Reward {
    /// In order of state, with no 0.
    pub terms: Terms,
    pub denominator: Int,
    /// How far rounding can have moved the frequency that it gives.
    pub error: BigRational,
}

impl Reward {
    pub fn whole(terms: &Terms) -> Self {
        Self {
            terms: terms.clone(),
            denominator: Int::ONE,
            error: BigRational::default(),
        }
    }

    /// Its quotient by another reward, if that is the same in every state. Then no mean is needed.
    pub fn multiple_of(&self, base: &Terms) -> Option<BigRational> {
        let (Some((_, above)), Some((_, below))) = (self.terms.first(), base.first()) else {
            return Some(BigRational::default());
        };
        let agrees = |(own, base): (&(u32, Int), &(u32, Int))| {
            own.0 == base.0 && times(&own.1, below) == times(&base.1, above)
        };
        (self.terms.len() == base.len() && self.terms.iter().zip(base).all(agrees))
            .then(|| ratio(above, &(below * &self.denominator)))
    }
}

pub(super) fn symbol_rewards(
    graph: ComponentGraph,
    known: Direction,
    eigenvector: &[Int],
    control: &Control,
) -> Result<SymbolRewards> {
    let add = |terms: &mut Terms, state: u32, share: &Int| match terms.last_mut() {
        Some((last, sum)) if *last == state => *sum += share,
        _ => terms.push((state, share.clone())),
    };
    let bytes = memory(graph.leaving_count(), longest(eigenvector));
    control.allow(bytes, || "the weights of the transitions".into())?;
    // Looking up the ones would miss the cache.
    let is_uniform = eigenvector.iter().all(Int::is_one);
    let (mut written, mut symbols) = (Vec::new(), vec![Vec::new(); graph.output().len()]);
    for local in graph
        .transitions()
        .filter(|local| !local.transition.write().is_empty())
    {
        control.check()?;
        let (known_end, other_end) = known.orient(local.from, local.to);
        let (share, word) = (
            times(
                local.weight,
                &eigenvector[if is_uniform { 0 } else { known_end as usize }],
            ),
            local.transition.write(),
        );
        for symbol in word {
            add(&mut symbols[symbol.index()], other_end, &share);
        }
        add(&mut written, other_end, &times(&share, &word.len().into()));
    }
    symbols
        .iter_mut()
        .chain([&mut written])
        .for_each(merge_by_place);
    let read = eigenvector
        .iter()
        .map(|value| times(value, &graph.chain.denominator));
    Ok(SymbolRewards {
        read: (0..).zip(read).collect(),
        written,
        symbols,
    })
}

/// Makes the rewards of longer blocks, by taking the known end's vector through the automaton.
pub(super) struct BlockRewards<'a> {
    automaton: &'a Automaton,
    known: Direction,
    own_states: usize,
    /// Where exact vectors would be long: what settles one approximately, and to how many bits.
    rounding: Option<(&'a Transient, usize)>,
    start: Vector,
    /// The first symbols of the last block, as they were met, and the settled vector after each.
    prefixes: Vec<(Symbol, Vector)>,
    /// How many of those are worth keeping for the next block.
    depth: usize,
}

impl<'a> BlockRewards<'a> {
    /// For `count` blocks. They share the most work in the order of [`Direction::reading`].
    pub fn new(
        automaton: &'a Automaton,
        known: Direction,
        eigenvector: &[Int],
        rounding: Option<(&'a Transient, usize)>,
        count: usize,
        control: &Control,
    ) -> Result<Self> {
        let start = automaton.start(known, eigenvector, control)?;
        let room = control.tuning().max_bytes / 4 / memory(start.len(), longest(start) + 256);
        Ok(Self {
            automaton,
            known,
            own_states: eigenvector.len(),
            rounding,
            start: Vector::whole(start.to_vec()),
            prefixes: Vec::new(),
            depth: count.ilog2().min(room.try_into().unwrap_or(u32::MAX)) as usize,
        })
    }

    /// Of a block that is not empty. `None` when rounding fails.
    ///
    /// A rounded vector is within `ε` times the start of the true one, entry by entry. Writing a
    /// symbol and settling cannot make that worse, since the sum over all symbols keeps the start.
    /// So the errors of the steps add up, and bound that of the frequency.
    pub fn reward(&mut self, block: &[Symbol], control: &Control) -> Result<Option<Reward>> {
        let (automaton, symbols) = (self.automaton, self.known.reading(block));
        let steps = symbols.len() - 1;
        let shared = self
            .prefixes
            .iter()
            .zip(&symbols[..steps])
            .take_while(|(prefix, symbol)| prefix.0 == **symbol);
        self.prefixes.truncate(shared.count());
        let (mut latest, mut done) = (None, self.prefixes.len());
        let fresh = loop {
            let prefix = self.prefixes.last().map_or(&self.start, |prefix| &prefix.1);
            let fresh = automaton.write(
                self.known,
                latest.as_ref().unwrap_or(prefix),
                symbols[done].index(),
                control,
            )?;
            if done == steps {
                break fresh;
            }
            latest = match self.rounding {
                Some((transient, bits)) => transient.solve(fresh, bits, control)?,
                None => Some(automaton.settle(self.known, fresh, control)?),
            };
            if latest.is_none() {
                return Ok(None);
            }
            if done < self.depth {
                self.prefixes
                    .extend(latest.take().map(|settled| (symbols[done], settled)));
            }
            done += 1;
        };
        let folded = automaton.fold(self.known, &fresh.numerators, self.own_states, control)?;
        let error = self
            .rounding
            .map(|(_, bits)| ratio(&steps.into(), &(Int::ONE << bits)));
        Ok(Some(Reward {
            terms: (0..)
                .zip(folded)
                .filter(|(_, value)| !value.is_zero())
                .collect(),
            // The end vectors are scaled by `d`, to keep the new states' entries whole.
            denominator: fresh.denominator * automaton.denominator(),
            error: error.unwrap_or_default(),
        }))
    }
}
