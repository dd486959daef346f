//! Reading one entry of a source with parameters: `1-p`, `(1-a)/2`, `1/2 + 3e`.

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::affine::Affine;
use super::numbers::parse_decimal;
use crate::support::text::quoted;

const MAX_DEPTH: usize = 32;

/// Formulas are for SymPy and Sage to read, which cannot take these for variables.
const RESERVED: &str = "E I pi oo nan zoo True False None and as assert async await break class \
    continue def del elif else except finally for from global if import in is lambda nonlocal not or \
    pass raise return try while with yield";

/// The text from the mistake to the end of the entry, and the cause.
pub(super) type Mistake<'a> = (&'a str, String);

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

pub(super) fn parse_affine(text: &str) -> Result<Affine, Mistake<'_>> {
    let mut reader = Reader {
        rest: text.trim_start(),
        depth: 0,
    };
    let sum = reader.sum()?;
    match reader.rest.chars().next() {
        None => Ok(sum),
        Some(')') => Err((reader.rest, "this bracket was never opened".into())),
        Some('^') => Err((reader.rest, not_affine("a power"))),
        Some(_) => Err(reader.expected("+, -, *, / or a comma")),
    }
}

fn not_affine(what: &str) -> String {
    format!("{what} is not allowed; an entry is affine, as in 1/2-p/3")
}

impl<'a> Reader<'a> {
    fn take(&mut self, marks: &[char]) -> bool {
        let rest = self.rest.strip_prefix(marks);
        self.rest = rest.map_or(self.rest, str::trim_start);
        rest.is_some()
    }

    fn take_while(&mut self, is_part: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len());
        let (token, rest) = self.rest.split_at(end);
        self.rest = rest.trim_start();
        token
    }

    fn expected(&self, what: &str) -> Mistake<'a> {
        let cause = match self.rest.chars().next() {
            None => format!("{what} is missing"),
            Some(found) => format!("expected {what}, not {}", quoted(&found.to_string())),
        };
        (self.rest, cause)
    }

    fn sign(&mut self) -> Option<BigRational> {
        match self.take(&['-', '−']) {
            true => Some(-BigRational::one()),
            false => self.take(&['+']).then(BigRational::one),
        }
    }

    fn sum(&mut self) -> Result<Affine, Mistake<'a>> {
        let (mut sum, mut next) = (Affine::default(), self.sign().or(Some(BigRational::one())));
        while let Some(sign) = next {
            sum = sum.plus(&sign, &self.product()?);
            next = self.sign();
        }
        Ok(sum)
    }

    fn product(&mut self) -> Result<Affine, Mistake<'a>> {
        let (mut product, mut has_divided) = (self.factor()?, false);
        loop {
            let place = self.rest;
            // A number may stand right before a name or a bracket, as in `2p`.
            let is_implied = product.as_constant().is_some()
                && place.starts_with(|c: char| c.is_ascii_alphabetic() || c == '(');
            if is_implied && has_divided {
                return Err((
                    place,
                    "this may be above or below the `/`; write p/2 or 1/2*p".into(),
                ));
            }
            if self.take(&['/']) {
                let divisor = self.factor()?;
                let divisor = (divisor.as_constant())
                    .ok_or_else(|| (place, not_affine("division by a parameter")))?;
                if divisor.is_zero() {
                    return Err((place, "this divides by 0".into()));
                }
                (product, has_divided) = (product.times(&divisor.recip()), true);
            } else if is_implied || self.take(&['*', '·']) {
                if self.rest.starts_with('*') {
                    return Err((place, not_affine("a power")));
                }
                let other = self.factor()?;
                product = match (product.as_constant(), other.as_constant()) {
                    (Some(number), _) => other.times(number),
                    (_, Some(number)) => product.times(number),
                    _ => return Err((place, not_affine("a product of parameters"))),
                };
                has_divided = false;
            } else {
                return Ok(product);
            }
        }
    }

    fn factor(&mut self) -> Result<Affine, Mistake<'a>> {
        let start = self.rest;
        match start.chars().next() {
            Some('(') => self.bracket(),
            Some('0'..='9' | '.') => self.number().map(Affine::from),
            Some(c) if c.is_ascii_alphabetic() => {
                let name = self.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
                if RESERVED.split(' ').any(|word| word == name) {
                    let name = quoted(name);
                    return Err((
                        start,
                        format!("{name} has a meaning in SymPy; choose another name"),
                    ));
                }
                Ok(Affine::parameter(name))
            }
            Some(c) if c.is_alphabetic() => Err((
                start,
                "a parameter is named in ASCII letters and digits, as in p1".into(),
            )),
            _ => Err(self.expected("a number or a parameter")),
        }
    }

    fn bracket(&mut self) -> Result<Affine, Mistake<'a>> {
        let start = self.rest;
        if self.depth == MAX_DEPTH {
            return Err((start, format!("brackets nest more than {MAX_DEPTH} deep")));
        }
        self.take(&['(']);
        self.depth += 1;
        let sum = self.sum()?;
        self.depth -= 1;
        match self.take(&[')']) {
            true => Ok(sum),
            false if self.rest.is_empty() => Err((start, "this bracket is never closed".into())),
            false => Err(self.expected("`)`")),
        }
    }

    fn number(&mut self) -> Result<BigRational, Mistake<'a>> {
        let start = self.rest;
        let digits = self.take_while(|c| c.is_ascii_digit() || c == '.');
        let exponent = start[digits.len()..].strip_prefix(['e', 'E']);
        let is_digit = |c: char| c.is_ascii_digit();
        if exponent.is_some_and(|it| it.trim_start_matches(['+', '-']).starts_with(is_digit)) {
            let cause = "this reads like a power of 10; write a decimal, or put * before the e";
            return Err((start, cause.into()));
        }
        parse_decimal(digits).ok_or_else(|| (start, format!("{} is not a number", quoted(digits))))
    }
}
