//! A rational function as text, written as a person would: factored where that is no longer, with
//! each factor turned so that it is positive at a point of the region, as `1 − p` is.

use std::cmp::Reverse;

use dashu_int::ops::Abs;
use num_traits::Signed;

use crate::exact::Int;
use crate::exact::symbolic::{Factored, Monomial, Polynomial};
use crate::machine::source::Family;
use crate::support::sort::Arrange;
use crate::support::text::superscript;

/// Python reads a sum by recursion, so a longer one is bracketed in groups of so many terms.
const GROUP: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `2*p^2*(1 - p)`, for other programs.
    Plain,
    /// `2p²(1 − p)`.
    Readable,
    /// `2p^{2}(1 - p)`, for math mode.
    Latex,
}

struct Speller<'a> {
    family: &'a Family,
    notation: Notation,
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
pub(super) fn spell([above, below]: &[Factored; 2], family: &Family, notation: Notation) -> String {
    let speller = Speller { family, notation };
    let (mut top, bottom) = (speller.product(above, false), speller.product(below, false));
    // A lone sum takes the sign in: `p − 1` reads better than `−(1 − p)`.
    if top.is_negative != bottom.is_negative && top.lone_sum.is_some() {
        top = speller.product(above, true);
    }
    let sign = if top.is_negative == bottom.is_negative {
        ""
    } else {
        speller.minus()
    };
    let bare = |it: &Product| {
        it.lone_sum
            .clone()
            .unwrap_or_else(|| speller.joined(&it.factors))
    };
    match (notation, bottom.factors.len()) {
        (_, 0) => format!("{sign}{}", bare(&top)),
        (Notation::Latex, _) => format!("{sign}\\frac{{{}}}{{{}}}", bare(&top), bare(&bottom)),
        (_, 1) => format!(
            "{sign}{}/{}",
            speller.joined(&top.factors),
            bottom.factors[0]
        ),
        _ => format!("{sign}{}/({})", speller.joined(&top.factors), bare(&bottom)),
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

impl Speller<'_> {
    fn minus(&self) -> &'static str {
        match self.notation {
            Notation::Readable => "−",
            _ => "-",
        }
    }

    fn power(&self, base: String, exponent: usize) -> String {
        match self.notation {
            _ if exponent == 1 => base,
            Notation::Plain => format!("{base}^{exponent}"),
            Notation::Readable => base + &superscript(exponent),
            Notation::Latex => format!("{base}^{{{exponent}}}"),
        }
    }

    fn name(&self, variable: usize) -> String {
        let name = &self.family.names[variable];
        let (stem, index) =
            name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        match (self.notation, stem.trim_end_matches('_')) {
            (Notation::Latex, letter) if letter.len() == 1 && !index.is_empty() => {
                format!("{letter}_{{{index}}}")
            }
            (Notation::Latex, _) if name.len() > 1 => {
                format!("\\mathit{{{}}}", name.replace('_', "\\_"))
            }
            _ => name.clone(),
        }
    }

    /// A product. Factors stand side by side where the names are single letters.
    fn joined(&self, factors: &[String]) -> String {
        let are_letters = self.family.names.iter().all(|name| name.len() == 1);
        match self.notation {
            _ if factors.is_empty() => "1".into(),
            Notation::Plain => factors.join("*"),
            _ if are_letters => factors.concat(),
            Notation::Readable => factors.join("·"),
            Notation::Latex => factors.join("\\,"),
        }
    }

    /// The factors of a term, without its sign.
    fn term(&self, monomial: Monomial, coefficient: &Int) -> Vec<String> {
        let number = Some(coefficient.clone().abs()).filter(|it| !it.is_one());
        let powers = (monomial.powers()).map(|(it, exponent)| self.power(self.name(it), exponent));
        number.iter().map(Int::to_string).chain(powers).collect()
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
        let group = |terms: &[&(Monomial, Int)]| {
            let mut text = String::new();
            for term in terms {
                match (text.is_empty(), is_negative(term)) {
                    (true, false) => {}
                    (true, true) => text += self.minus(),
                    (false, false) => text += " + ",
                    (false, true) => text.extend([" ", self.minus(), " "]),
                }
                text += &self.joined(&self.term(term.0, &term.1));
            }
            text
        };
        if self.notation != Notation::Plain || terms.len() <= GROUP {
            return group(&terms);
        }
        format!(
            "({})",
            Vec::from_iter(terms.chunks(GROUP).map(group)).join(") + (")
        )
    }

    fn product(&self, product: &Factored, is_turned: bool) -> Product {
        let mut is_negative = product.constant < Int::ZERO;
        let mut sums = Vec::new();
        for (factor, exponent) in &product.factors {
            let turns = factor.at(&self.family.typical).is_negative() != is_turned;
            is_negative ^= turns && exponent % 2 == 1;
            let factor = if turns {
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
        let mut factors = self.term(product.monomial, &product.constant);
        let lone_sum = match &sums[..] {
            [(.., sum, 1)] if factors.is_empty() => Some(sum.clone()),
            _ => None,
        };
        let bracketed = |(_, _, sum, exponent)| self.power(format!("({sum})"), exponent);
        factors.extend(sums.into_iter().map(bracketed));
        Product {
            is_negative,
            factors,
            lone_sum,
        }
    }
}
