//! Polynomials as text. Formulas, spectra, biases and sources are all printed here.

use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::support::text::superscript;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    /// `2*p^2*(1 - p)`, for other programs.
    Plain,
    /// `2*p^2*(1-p)`, for a command line.
    Compact,
    /// `2p²(1 − p)`.
    Readable,
    /// `2p^{2}(1 - p)`, for math mode.
    Latex,
}

/// A coefficient that is not 0, and the printed powers that it multiplies.
pub(crate) type Summand = (BigRational, Vec<String>);

#[derive(Clone, Copy)]
pub(crate) struct Printer {
    pub notation: Notation,
    /// What stands between two factors.
    times: &'static str,
}

impl Printer {
    /// For polynomials in these variables. Factors stand side by side where all are single letters.
    pub fn new(notation: Notation, variables: &[impl AsRef<str>]) -> Self {
        let times = match notation {
            Notation::Plain | Notation::Compact => "*",
            _ if variables.iter().all(|name| name.as_ref().len() == 1) => "",
            Notation::Readable => "·",
            Notation::Latex => "\\,",
        };
        Self { notation, times }
    }

    pub fn minus(self) -> &'static str {
        match self.notation {
            Notation::Readable => "−",
            _ => "-",
        }
    }

    /// In LaTeX, `p1` is `p_{1}`.
    pub fn variable(self, name: &str) -> String {
        let (stem, index) =
            name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        match (self.notation, stem.trim_end_matches('_')) {
            (Notation::Latex, letter) if letter.len() == 1 && !index.is_empty() => {
                format!("{letter}_{{{index}}}")
            }
            (Notation::Latex, _) if name.len() > 1 => {
                format!("\\mathit{{{}}}", name.replace('_', "\\_"))
            }
            _ => name.into(),
        }
    }

    /// `None` for the exponent 0, whose power is no factor.
    pub fn power(self, base: String, exponent: usize) -> Option<String> {
        Some(match self.notation {
            _ if exponent == 0 => return None,
            _ if exponent == 1 => base,
            Notation::Plain | Notation::Compact => format!("{base}^{exponent}"),
            Notation::Readable => base + &superscript(exponent),
            Notation::Latex => format!("{base}^{{{exponent}}}"),
        })
    }

    pub fn product(self, factors: &[String]) -> String {
        match factors {
            [] => "1".into(),
            _ => factors.join(self.times),
        }
    }

    /// In the order given: `1 − 2p/3 + p²`.
    pub fn sum(self, summands: impl IntoIterator<Item = Summand>) -> String {
        let space = if self.notation == Notation::Compact {
            ""
        } else {
            " "
        };
        let mut text = String::new();
        for (coefficient, mut factors) in summands {
            match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => {}
                (true, true) => text += self.minus(),
                (false, false) => text.extend([space, "+", space]),
                (false, true) => text.extend([space, self.minus(), space]),
            }
            let above = coefficient.numer().magnitude();
            factors.splice(..0, (!above.is_one()).then(|| above.to_string()));
            text += &self.product(&factors);
            text.extend((!coefficient.is_integer()).then(|| format!("/{}", coefficient.denom())));
        }
        if text.is_empty() { "0".into() } else { text }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_sum_in_each_notation() {
        let print = |notation, name: &str| {
            let printer = Printer::new(notation, &[name]);
            printer.sum(
                ["-1", "2/3", "-12"]
                    .into_iter()
                    .zip(0..)
                    .map(|(number, exponent)| {
                        let power = printer.power(printer.variable(name), exponent);
                        (number.parse().unwrap(), Vec::from_iter(power))
                    }),
            )
        };
        assert_eq!(print(Notation::Plain, "p"), "-1 + 2*p/3 - 12*p^2");
        assert_eq!(print(Notation::Compact, "p"), "-1+2*p/3-12*p^2");
        assert_eq!(print(Notation::Readable, "p"), "−1 + 2p/3 − 12p²");
        assert_eq!(print(Notation::Readable, "p1"), "−1 + 2·p1/3 − 12·p1²");
        assert_eq!(
            print(Notation::Latex, "p1"),
            "-1 + 2\\,p_{1}/3 - 12\\,p_{1}^{2}"
        );
    }
}
