//! The law of the input: a fair coin, a biased one, or a Markov chain, in numbers or in parameters.

mod affine;
mod expression;
mod family;
mod numbers;
mod region;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use smallvec::SmallVec;

pub(crate) use self::family::Family;
pub(crate) use self::numbers::parse_number;
use self::numbers::{check_length, check_row, parse_row, parse_table, read_table, write_table};
use super::alphabet::{Alphabet, Symbol};
use crate::support::error::{Error, FIX_A_PARAMETER, Result};
use crate::support::text::{count, listed, quoted};

/// The law of the input. The default gives every letter the same probability.
///
/// It is written as probabilities in the order of the input alphabet: `1/3,2/3` for independent
/// letters, or `9/10,1/10;1/2,1/2` for a Markov chain, with a row for each previous letter. A
/// Markov chain draws its first letter uniformly among those that some row gives. Decimals such as
/// `0.1` are exact, and spaces may stand for the commas. When the input symbols are all the strings
/// of some number of bits, a source for two letters applies to each bit, from left to right.
///
/// Parsing takes numbers alone; [`with_parameters`](Self::with_parameters) also takes `p,1-p`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    /// None when uniform, one when Bernoulli, else a square table. Each row sums to 1.
    rows: Vec<Vec<BigRational>>,
    /// The columns that are not 0 in every row, in order. A Markov chain starts with one of them.
    given: Vec<usize>,
    /// With parameters: the family, and the point of its region at which `rows` are its values.
    family: Option<(Arc<Family>, Vec<BigRational>)>,
}

/// One of the independent choices that make a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Draw {
    /// Each of this many letters is equally likely.
    Even(usize),
    /// The row and the column of its probability in the source.
    Entry(usize, usize),
}

impl Source {
    /// Independent letters with these probabilities, in the order of the input alphabet.
    ///
    /// ```
    /// use borel::{BigRational, Source};
    ///
    /// let third = BigRational::new(1.into(), 3.into());
    /// let coin = Source::bernoulli([third.clone(), &third + &third])?;
    /// assert_eq!(coin, "1/3,2/3".parse()?);
    /// assert_eq!(coin, Source::with_parameters("p,1-p")?.with_value("p", &third)?);
    /// # Ok::<(), borel::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if one is negative, or they do not sum to 1.
    pub fn bernoulli(probabilities: impl IntoIterator<Item = BigRational>) -> Result<Self> {
        Self::markov([probabilities])
    }

    /// A Markov chain, with a row of probabilities for each previous letter.
    ///
    /// # Errors
    /// As for [`bernoulli`](Self::bernoulli) in each row, and for a table that is not square.
    pub fn markov(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = BigRational>>,
    ) -> Result<Self> {
        let rows = rows.into_iter().map(Vec::from_iter).collect();
        Ok(Self::new(read_table(rows, check_row)?, None))
    }

    /// Reads a source whose entries may be affine in named parameters, such as `p,1-p` or
    /// `a,1-a;1-b,b`. It stands for every source in its *region*, where each entry that is not written
    /// as 0 is positive. [`analyse_parametric`](crate::analyse_parametric) takes it.
    ///
    /// ```
    /// use borel::Source;
    ///
    /// let die = Source::with_parameters("p, q, 1-p-q")?;
    /// assert_eq!(die.parameters(), ["p", "q"]);
    /// assert_eq!(die.at("q=1/4")?.to_string(), "p,1/4,3/4-p");
    /// assert_eq!(die.at("p=1/2,q=1/4")?, "1/2,1/4,1/4".parse()?);
    /// # Ok::<(), borel::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] with the column of a mistake, or for an empty region.
    pub fn with_parameters(text: &str) -> Result<Self> {
        match text.parse() {
            Err(_) if text.contains(char::is_alphabetic) => Family::parse(text).map(Self::of),
            numbers => numbers,
        }
    }

    fn new(rows: Vec<Vec<BigRational>>, family: Option<(Arc<Family>, Vec<BigRational>)>) -> Self {
        let is_given = |&column: &usize| rows.iter().any(|row| !row[column].is_zero());
        Self {
            given: (0..rows[0].len()).filter(is_given).collect(),
            rows,
            family,
        }
    }

    fn of(family: Family) -> Self {
        let point = family.typical.clone();
        let rows = family.at(&point);
        Self::new(rows, (!point.is_empty()).then(|| (Arc::new(family), point)))
    }

    /// The names of its parameters, in alphabetical order.
    pub fn parameters(&self) -> &[String] {
        self.family().map_or(&[], |family| &family.names)
    }

    /// With some parameters fixed, as in `p=1/3` or `a=0.9,b=1/2`. The others remain.
    ///
    /// # Errors
    /// [`Error::Invalid`] for a name that is no parameter, or a value outside the region.
    pub fn at(&self, values: &str) -> Result<Self> {
        let mut values = parse_values(values)?.into_iter();
        values.try_fold(self.clone(), |it, (name, value)| {
            it.with_value(name, &value)
        })
    }

    /// With one parameter fixed.
    ///
    /// # Errors
    /// As for [`at`](Self::at).
    pub fn with_value(&self, name: &str, value: &BigRational) -> Result<Self> {
        match self.family() {
            Some(family) => family.with(name, value).map(Self::of),
            None => Err(Error::Invalid(format!(
                "the source {self} has no parameter {} to fix; one with parameters is p,1-p",
                quoted(name)
            ))),
        }
    }

    pub(crate) fn family(&self) -> Option<&Arc<Family>> {
        self.family.as_ref().map(|(family, _)| family)
    }

    /// The values of the parameters for which it gives its probabilities.
    pub(crate) fn point(&self) -> &[BigRational] {
        self.family.as_ref().map_or(&[], |(_, point)| point)
    }

    /// The same family at another point of its region.
    pub(crate) fn moved_to(&self, point: Vec<BigRational>) -> Self {
        let moved =
            |family: &Arc<Family>| Self::new(family.at(&point), Some((family.clone(), point)));
        self.family().map_or_else(|| self.clone(), moved)
    }

    /// `a=2/3,b=3/4`.
    pub(crate) fn typed_point(&self) -> String {
        let values = self.parameters().iter().zip(self.point());
        Vec::from_iter(values.map(|(name, value)| format!("{name}={value}"))).join(",")
    }

    /// The same law for the same letters, in another order.
    pub(crate) fn reordered(&self, input: &Alphabet, order: &[Symbol]) -> Result<Self> {
        fn table<T: ToString>(rows: &[Vec<T>], order: &[Symbol]) -> String {
            let row = |row: &Vec<T>| {
                Vec::from_iter(order.iter().map(|it| row[it.index()].to_string())).join(",")
            };
            match rows {
                [only] => row(only),
                _ => Vec::from_iter(order.iter().map(|it| row(&rows[it.index()]))).join(";"),
            }
        }
        match self.family() {
            _ if self.is_uniform() || self.is_bitwise(input) => Ok(self.clone()),
            Some(family) => Self::with_parameters(&table(&family.rows, order)),
            None => table(&self.rows, order).parse(),
        }
    }

    /// An error unless it is in numbers. `what` needs it so.
    pub(crate) fn check_fixed(&self, what: &str) -> Result<()> {
        match self.parameters() {
            [] => Ok(()),
            names => Err(Error::Invalid(format!(
                "{what} needs a number for {}; {FIX_A_PARAMETER}, as in {}",
                listed(names),
                self.typed_point()
            ))),
        }
    }

    /// Whether the letters are independent and equally likely, however that was written.
    pub(crate) fn is_uniform(&self) -> bool {
        self.family.is_none() && self.rows.iter().all(|row| row.iter().all(|p| *p == row[0]))
    }

    /// Whether the source has a row for each previous letter, and is not just the uniform one.
    pub(crate) fn is_markov(&self) -> bool {
        self.rows.len() > 1 && !self.is_uniform()
    }

    /// Whether it draws each bit of a symbol, given that it fits the input.
    pub(crate) fn is_bitwise(&self, input: &Alphabet) -> bool {
        self.rows
            .first()
            .is_some_and(|row| row.len() != input.len())
    }

    /// An error unless there is one probability for each input symbol, or for each bit of one.
    pub(crate) fn check_fits(&self, input: &Alphabet) -> Result<()> {
        let width = input.len().trailing_zeros() as usize;
        let is_bits =
            |name: &str| name.len() == width && name.bytes().all(|it| b"01".contains(&it));
        let is_of_bits = || input.len().is_power_of_two() && input.names().all(is_bits);
        match self.rows.first() {
            Some(row) if row.len() != input.len() && !(row.len() == 2 && is_of_bits()) => {
                Err(Error::Invalid(format!(
                    "the source is for {}, but the input alphabet has {}",
                    count(row.len(), "symbol"),
                    input.len()
                )))
            }
            _ => Ok(()),
        }
    }

    /// What must be drawn for `letter` to follow `previous`, in a source that fits `input`.
    pub(crate) fn draws(
        &self,
        input: &Alphabet,
        previous: Option<Symbol>,
        letter: Symbol,
    ) -> SmallVec<[Draw; 8]> {
        let draw = |previous: Option<usize>, column| match (&self.rows[..], previous) {
            ([], _) => Draw::Even(input.len()),
            ([_], _) => Draw::Entry(0, column),
            (_, None) if self.given.binary_search(&column).is_ok() => Draw::Even(self.given.len()),
            // A letter that no row gives has probability 0 in the first row too.
            (_, row) => Draw::Entry(row.unwrap_or(0), column),
        };
        if !self.is_bitwise(input) {
            return [draw(previous.map(Symbol::index), letter.index())]
                .into_iter()
                .collect();
        }
        let bits = |symbol| {
            input
                .name(symbol)
                .bytes()
                .map(|bit| usize::from(bit == b'1'))
        };
        let mut before = previous.and_then(|symbol| bits(symbol).next_back());
        bits(letter)
            .map(|bit| draw(before.replace(bit), bit))
            .collect()
    }

    /// The probability of `letter` after `previous`, for a source that fits `input`.
    pub(crate) fn probability(
        &self,
        input: &Alphabet,
        previous: Option<Symbol>,
        letter: Symbol,
    ) -> BigRational {
        let (mut above, mut below) = (BigInt::from(1), BigInt::from(1));
        let draws = self.draws(input, previous, letter);
        for &draw in &draws {
            match draw {
                Draw::Even(choices) => below *= choices,
                Draw::Entry(row, column) => {
                    above *= self.rows[row][column].numer();
                    below *= self.rows[row][column].denom();
                }
            }
        }
        // A single entry is in lowest terms already, and its gcd could be slow.
        match draws.len() {
            1 => BigRational::new_raw(above, below),
            _ => BigRational::new(above, below),
        }
    }
}

/// `a=0.9, b=-1/2`.
pub(crate) fn parse_values(text: &str) -> Result<Vec<(&str, BigRational)>> {
    let pairs = text.split(',').map(|pair| {
        check_length(pair, "the values")?;
        let read = pair.split_once('=').and_then(|(name, value)| {
            let value = expression::parse_affine(value).ok()?;
            Some((name.trim(), value.as_constant()?.clone()))
        });
        read.ok_or_else(|| {
            let pair = quoted(pair.trim());
            Error::Invalid(format!("{pair} is not a name with its value, as in p=1/3"))
        })
    });
    pairs.collect()
}

impl FromStr for Source {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.trim().trim_end_matches(';') == "uniform" {
            return Ok(Self::default());
        }
        Ok(Self::new(parse_table(text, parse_row)?, None))
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.family() {
            Some(family) => write_table(f, &family.rows),
            None if self.rows.is_empty() => f.write_str("uniform"),
            None => write_table(f, &self.rows),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> String {
        text.parse::<Source>()
            .map_or_else(|error| error.to_string(), |source| source.to_string())
    }

    #[test]
    fn decimals_are_exact() {
        assert_eq!(read("0.1, .9; 2/4,1/2"), "1/10,9/10;1/2,1/2");
        assert_eq!(read("uniform"), "uniform");
    }

    #[test]
    fn spaces_separate_where_no_comma_does() {
        assert_eq!(read("1/3 2/3"), "1/3,2/3");
        assert_eq!(read(" 1 / 4  3/  4 ; 0.5, 0.5"), "1/4,3/4;1/2,1/2");
        assert!(read("1/4 1/4, 1/2").contains("is not a probability"));
    }

    #[test]
    fn mistakes_name_their_row() {
        assert_eq!(
            read("1/2,1/2;1/2,1/3"),
            "row 2 of the source sums to 5/6, not 1"
        );
        assert!(read("1,0;1").starts_with("row 2 of the source is for 1 symbol"));
        for bad in ["", "-1,2", "1/0,1", "a,b", "1,", "."] {
            assert!(read(bad).contains("is not a probability"), "{bad}");
        }
    }

    fn read_formulas(text: &str) -> String {
        let source = Source::with_parameters(text);
        source.map_or_else(|error| error.to_string(), |source| source.to_string())
    }

    #[test]
    fn an_entry_may_be_any_affine_expression() {
        for (text, plain) in [
            ("p 1-p", "p,1-p"),
            ("0.5 + e, −e + 1/2", "1/2+e,1/2-e"),
            (
                "(1-b)/2, 2a, 0, 1/2*(1+b) - a*2",
                "1/2-b/2,2*a,0,1/2+b/2-2*a",
            ),
            ("a,1-a; 1-b,b;", "a,1-a;1-b,b"),
            ("1/3+p-p, 2/3", "1/3,2/3"),
        ] {
            assert_eq!(read_formulas(text), plain);
            assert_eq!(
                Source::with_parameters(plain),
                Source::with_parameters(text)
            );
        }
    }

    #[test]
    fn a_malformed_entry_gets_its_column_and_cause() {
        for (text, column, cause) in [
            ("p,1-", 5, "a number or a parameter is missing"),
            ("p*q,1-p", 2, "a product of parameters"),
            ("p,1-p^2", 6, "a power"),
            ("1/p,1-p", 2, "division by a parameter"),
            ("p,(1-p", 3, "never closed"),
            ("p,1−p)", 6, "never opened"),
            ("1/2p,1-p/2", 4, "above or below"),
            ("1e-3,p", 1, "power of 10"),
            ("p,1-p; q, 1-p", 8, "sums to 1+q-p"),
            ("p,1-p, p-p", 8, "never positive"),
            ("p/0,1", 2, "divides by 0"),
            ("lambda,1-lambda", 1, "SymPy"),
        ] {
            let message = read_formulas(text);
            assert!(
                message.starts_with(&format!("column {column} ")),
                "{message}"
            );
            assert!(message.contains(cause), "{message}");
        }
    }

    #[test]
    fn the_region_is_where_every_entry_is_positive() {
        let region = |text| {
            Source::with_parameters(text)
                .unwrap()
                .family()
                .unwrap()
                .region()
        };
        assert_eq!(region("1/2+e,1/2-e"), "−1/2 < e < 1/2");
        assert_eq!(region("p,2p-1/2,3/2-3p"), "1/4 < p < 1/2");
        assert_eq!(region("p,q,1-p-q"), "p > 0, q > 0 and p + q < 1");
        assert_eq!(region("p+q,1-p-q"), "0 < p + q < 1");
        for empty in ["p,-p,1", "p-q,q-r,r-p,1", "p,1-p;1+p,-p"] {
            assert!(read_formulas(empty).contains("empty"), "{empty}");
        }
    }

    #[test]
    fn a_parameter_is_fixed_only_inside_the_region() {
        let die = Source::with_parameters("p,q,1-p-q").unwrap();
        let at = |text| {
            die.at(text)
                .map_or_else(|it| it.to_string(), |it| it.to_string())
        };
        assert_eq!(at("q=1/4"), "p,1/4,3/4-p");
        assert_eq!(die.at("q=1/4, p = 0.5"), "1/2,1/4,1/4".parse());
        assert!(at("q=1/4,p=3/4").contains("outside the region 0 < p < 3/4"));
        assert!(at("r=1/2").contains("only p and q"));
        assert!(at("p").contains("as in p=1/3"));
    }

    #[test]
    fn a_source_for_two_letters_applies_to_each_bit() {
        let pairs = Alphabet::new(["11", "00", "01", "10"]).unwrap();
        let chances = |source: &str, previous: Option<&str>| {
            let (source, previous) = (
                source.parse::<Source>().unwrap(),
                previous.and_then(|it| pairs.find(it)),
            );
            source.check_fits(&pairs).unwrap();
            let chance = |letter| source.probability(&pairs, previous, letter).to_string();
            Vec::from_iter(pairs.symbols().map(chance)).join(" ")
        };
        assert_eq!(chances("1/3,2/3", None), "4/9 1/9 2/9 2/9");
        assert_eq!(chances("1/3,2/3;1/4,3/4", Some("01")), "9/16 1/12 1/6 3/16");
        assert_eq!(chances("1/3,2/3;1/4,3/4", None), "3/8 1/6 1/3 1/8");
        assert_eq!(chances("0,1;0,1", None), "1 0 0 0");
        let others = Alphabet::new(["00", "01", "10", "2"]).unwrap();
        assert!(
            "1/3,2/3"
                .parse::<Source>()
                .unwrap()
                .check_fits(&others)
                .is_err()
        );
    }
}
