//! The probabilities of a source's moves, as sums of products of its entries. They can so be
//! evaluated in numbers or in formulas.

use foldhash::HashMap;
use smallvec::SmallVec;

use crate::support::error::Result;

/// The place of a probability among its [`Chances`].
pub(crate) type ChanceId = u32;

/// What a probability is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Draw {
    /// Each of this many letters is equally likely.
    Even(usize),
    /// The place of an entry of the source.
    Entry(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Term {
    Draw(Draw),
    /// Sorted, so that the 2ⁿ strings of n independent bits share n + 1 products.
    Product(SmallVec<[ChanceId; 8]>),
    Sum([ChanceId; 2]),
}

/// Each term is listed once, after those that it is made of.
#[derive(Debug, Default)]
pub(crate) struct Chances {
    terms: Vec<Term>,
    ids: HashMap<Term, ChanceId>,
}

impl Chances {
    fn add(&mut self, term: Term) -> ChanceId {
        *self.ids.entry(term).or_insert_with_key(|term| {
            self.terms.push(term.clone());
            self.terms.len() as ChanceId - 1
        })
    }

    pub(super) fn len(&self) -> usize {
        self.terms.len()
    }

    pub(super) fn draw(&mut self, draw: Draw) -> ChanceId {
        self.add(Term::Draw(draw))
    }

    pub(super) fn product(&mut self, left: ChanceId, right: ChanceId) -> ChanceId {
        let mut factors = match &self.terms[left as usize] {
            Term::Product(factors) => factors.clone(),
            _ => [left].into_iter().collect(),
        };
        factors.insert(factors.partition_point(|&it| it < right), right);
        self.add(Term::Product(factors))
    }

    pub(super) fn sum(&mut self, left: ChanceId, right: ChanceId) -> ChanceId {
        self.add(Term::Sum([left, right]))
    }

    /// The value of each, in any arithmetic.
    pub fn evaluate<T: Clone>(
        &self,
        draw: impl Fn(Draw) -> T,
        times: impl Fn(&T, &T) -> Result<T>,
        plus: impl Fn(&T, &T) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut values: Vec<T> = Vec::with_capacity(self.terms.len());
        for term in &self.terms {
            let value = |id: &ChanceId| &values[*id as usize];
            values.push(match term {
                Term::Draw(it) => draw(*it),
                Term::Sum([left, right]) => plus(value(left), value(right))?,
                Term::Product(factors) => (factors[1..].iter())
                    .try_fold(value(&factors[0]).clone(), |all, it| times(&all, value(it)))?,
            });
        }
        Ok(values)
    }
}
