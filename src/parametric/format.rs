//! A rational function as text, written as a person would: factored where that is no longer, with
//! the sign of each factor chosen to make it positive at a point of the region, as `1 − p` is.

use std::cmp::Reverse;

use dashu_int::ops::Abs;
use num_traits::Signed;

use crate::exact::symbolic::{Factored, Monomial, Notation, Polynomial, Printer};
use crate::exact::{Int, ratio};
use crate::machine::source::Family;
use crate::support::sort::Arrange;

/// Python reads a sum by recursion, so a longer one is bracketed in groups of this many terms.
const GROUP: usize = 100;

struct Formatter<'a> {
    family: &'a Family,
    printer: Printer,
}

/// A polynomial that is not 0, as text.
struct Product {
    is_negative: bool,
    /// None of them for 1. A sum is in brackets.
    factors: Vec<String>,
    /// The sum without its brackets, when there is nothing else.
    lone_sum: Option<String>,
}

/// From its numerator, which is not 0, and its denominator.
pub(super) fn format(
    [above, below]: &[Factored; 2],
    family: &Family,
    notation: Notation,
) -> String {
    let printer = Printer::new(notation, &family.names);
    let formatter = Formatter { family, printer };
    let (mut top, bottom) = (
        formatter.product(above, false),
        formatter.product(below, false),
    );
    // A lone sum takes the sign in: `p − 1` reads better than `−(1 − p)`.
    if top.is_negative != bottom.is_negative && top.lone_sum.is_some() {
        top = formatter.product(above, true);
    }
    let sign = if top.is_negative == bottom.is_negative {
        ""
    } else {
        printer.minus()
    };
    let bracketed = |it: &Product| printer.product(&it.factors);
    let bare = |it: &Product| it.lone_sum.clone().unwrap_or_else(|| bracketed(it));
    match (notation, bottom.factors.len()) {
        (_, 0) => format!("{sign}{}", bare(&top)),
        (Notation::Latex, _) => format!("{sign}\\frac{{{}}}{{{}}}", bare(&top), bare(&bottom)),
        (_, 1) => format!("{sign}{}/{}", bracketed(&top), bottom.factors[0]),
        _ => format!("{sign}{}/({})", bracketed(&top), bare(&bottom)),
    }
}

/// `1 − p²` is better left alone, and `p − 2p² + p³` is not.
pub(super) fn readably_factored(polynomial: &Polynomial) -> Factored {
    let (whole, factored) = (Factored::barely(polynomial), Factored::new(polynomial));
    if factored.size() <= whole.size() + 1 {
        factored
    } else {
        whole
    }
}

impl Formatter<'_> {
    fn powers(&self, monomial: Monomial) -> impl Iterator<Item = String> {
        monomial.powers().filter_map(|(variable, exponent)| {
            let name = self.printer.variable(&self.family.names[variable]);
            self.printer.power(name, exponent)
        })
    }

    /// From the highest degree down, or else up, so that it begins with no minus.
    fn sum(&self, polynomial: &Polynomial) -> String {
        let mut terms = Vec::from_iter(polynomial.terms());
        let is_negative = |term: &(Monomial, Int)| term.1 < Int::ZERO;
        terms.arrange_by_key(|term| Reverse(term.0.degree()));
        if is_negative(terms[0]) {
            terms.arrange_by_key(|term| term.0.degree());
        }
        let first = terms.iter().position(|term| !is_negative(term));
        terms[..=first.unwrap_or(0)].rotate_right(1);
        let summand =
            |term: &&(Monomial, Int)| (ratio(&term.1, &Int::ONE), self.powers(term.0).collect());
        let group = |terms: &[&(Monomial, Int)]| self.printer.sum(terms.iter().map(summand));
        if self.printer.notation != Notation::Plain || terms.len() <= GROUP {
            return group(&terms);
        }
        format!(
            "({})",
            Vec::from_iter(terms.chunks(GROUP).map(group)).join(") + (")
        )
    }

    fn product(&self, product: &Factored, is_negated: bool) -> Product {
        let mut is_negative = product.constant < Int::ZERO;
        let mut sums = Vec::new();
        for (factor, exponent) in &product.factors {
            let negates = factor.at(&self.family.typical).is_negative() != is_negated;
            is_negative ^= negates && exponent % 2 == 1;
            let factor = if negates {
                -factor.clone()
            } else {
                factor.clone()
            };
            sums.push((
                factor.degree(),
                factor.terms().len(),
                self.sum(&factor),
                *exponent,
            ));
        }
        sums.arrange_by(Ord::cmp);
        let number = Some(product.constant.clone().abs()).filter(|it| !it.is_one());
        let mut factors = Vec::from_iter(number.map(|it| it.to_string()));
        factors.extend(self.powers(product.monomial));
        let lone_sum = match &sums[..] {
            [(.., sum, 1)] if factors.is_empty() => Some(sum.clone()),
            _ => None,
        };
        let bracketed = |(_, _, sum, exponent)| self.printer.power(format!("({sum})"), exponent);
        factors.extend(sums.into_iter().filter_map(bracketed));
        Product {
            is_negative,
            factors,
            lone_sum,
        }
    }
}
