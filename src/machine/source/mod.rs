//! The law of the input: a fair coin, a biased one, a Markov chain or a chain with hidden states, in
//! numbers or in parameters. Each is one weighted automaton to the engine: see `generator`.

mod affine;
mod chance;
mod expression;
mod family;
mod generator;
mod layout;
mod numbers;
mod region;
mod table;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use num_rational::BigRational;

pub(crate) use self::chance::{ChanceId, Draw};
pub(crate) use self::family::Family;
pub(crate) use self::generator::Generator;
use self::layout::{Layout, Spelling};
use self::numbers::{check_length, check_row, parse_row, parse_rows, read_rows};
pub(crate) use self::numbers::{parse_number, parse_scientific};
use self::table::{Cells, Table};
use super::alphabet::{Alphabet, Symbol};
use crate::support::error::{Error, FIX_A_PARAMETER, Result};
use crate::support::text::{count, listed, quoted};

/// Of a source as text. A probability takes fifty times more memory than its text.
const MAX_BYTES: usize = 4 << 20;
/// A longer source is described, and not spelled out, in a sentence.
const SENTENCE_BYTES: usize = 400;

/// The law of the input, or a target for the output. The default gives every letter the same
/// probability.
///
/// It is written as probabilities in the order of the input alphabet: `1/3,2/3` for independent
/// letters, or `9/10,1/10;1/2,1/2` for a Markov chain. A chain of order k has a row for each word of
/// k previous letters, oldest first, in the alphabet's order. It draws each of its first k letters
/// uniformly, among those that lead to a word which some row gives. Decimals such as `0.1` are
/// exact, and spaces may stand for the commas. When the input symbols are all the strings of some
/// number of bits, a source for two letters applies to each bit, from left to right.
///
/// A source with [`hidden`](Self::hidden) states is written as its [CSV](Self::to_csv), with `;` for
/// each line break. Parsing takes numbers alone; [`with_parameters`](Self::with_parameters) also
/// takes `p,1-p`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Source {
    layout: Layout,
    entries: Arc<[BigRational]>,
    /// With parameters: the family, and the point of its region at which `entries` are its values.
    family: Option<(Arc<Family>, Vec<BigRational>)>,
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

    /// A Markov chain of order k, with a row of probabilities for each word of k previous letters.
    ///
    /// # Errors
    /// As for [`bernoulli`](Self::bernoulli) in each row, and unless there are nᵏ rows of n entries.
    pub fn markov(
        rows: impl IntoIterator<Item = impl IntoIterator<Item = BigRational>>,
    ) -> Result<Self> {
        let rows = rows.into_iter().map(Vec::from_iter).collect();
        Self::of_rows(read_rows(rows, check_row)?)
    }

    /// A source with states of its own, which its letters need not reveal. Each row is a state, the
    /// symbol that it gives, the probability of that, and the next state. It starts in the first
    /// row's state. The probabilities may have [parameters](Self::with_parameters).
    ///
    /// ```
    /// use borel::Source;
    ///
    /// // A fair coin that now and then gets stuck at 0.
    /// let bursts = Source::hidden([
    ///     ["free", "0", "9/20", "free"],
    ///     ["free", "1", "9/20", "free"],
    ///     ["free", "0", "1/10", "stuck"],
    ///     ["stuck", "0", "p", "stuck"],
    ///     ["stuck", "1", "1-p", "free"],
    /// ])?;
    /// assert_eq!(bursts.parameters(), ["p"]);
    /// assert_eq!(Source::from_csv(&bursts.to_csv().unwrap())?, bursts);
    /// # Ok::<(), borel::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] with the row of a mistake, and its cause.
    pub fn hidden(rows: impl IntoIterator<Item = [impl Into<String>; 4]>) -> Result<Self> {
        Self::of_table((1..).zip(rows.into_iter().map(|row| row.map(Into::into))))
    }

    /// Reads a [`hidden`](Self::hidden) source from a table with the columns `state`, `symbol`,
    /// `probability` and `next`, between commas, semicolons or tabs.
    ///
    /// # Errors
    /// As for `hidden`. The rows are counted from the top of the text.
    pub fn from_csv(text: &str) -> Result<Self> {
        check_size(text.len())?;
        Self::of_table(table::from_csv(text)?)
    }

    /// The table of a [`hidden`](Self::hidden) source. `None` for one that is given by rows of
    /// probabilities, which do not name its symbols.
    pub fn to_csv(&self) -> Option<String> {
        let Layout::Table(table) = &self.layout else {
            return None;
        };
        let records = match self.family() {
            Some(family) => table.records(&family.entries),
            None => table.records(&self.entries),
        };
        Some(records.join("\n") + "\n")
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
        check_size(text.len())?;
        if table::is_table(text) {
            return Self::of_table(table::from_line(text)?);
        }
        match text.parse() {
            Err(_) if text.contains(char::is_alphabetic) => {
                Family::parse(text).map(|(layout, family)| Self::of(layout, family))
            }
            numbers => numbers,
        }
    }

    fn of_rows(rows: Vec<Vec<BigRational>>) -> Result<Self> {
        let (layout, entries) = Layout::of_rows(rows)?;
        Ok(Self {
            layout,
            entries: entries.into(),
            family: None,
        })
    }

    fn of_table(rows: impl IntoIterator<Item = Cells>) -> Result<Self> {
        let (table, entries) = Table::new(rows)?;
        let source = Self::of(Layout::Table(table.into()), Family::new(entries)?);
        // A session must be able to read it back.
        check_size(source.to_string().len()).map(|()| source)
    }

    fn of(layout: Layout, family: Family) -> Self {
        let point = family.typical.clone();
        Self {
            layout,
            entries: family.at(&point).into(),
            family: (!point.is_empty()).then(|| (Arc::new(family), point)),
        }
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
            Some(family) => Ok(Self::of(self.layout.clone(), family.with(name, value)?)),
            None => Err(Error::Invalid(format!(
                "the source {} has no parameter {} to fix; one with parameters is p,1-p",
                self.brief(),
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
        let moved = |family: &Arc<Family>| Self {
            layout: self.layout.clone(),
            entries: family.at(&point).into(),
            family: Some((family.clone(), point)),
        };
        self.family().map_or_else(|| self.clone(), moved)
    }

    /// `a=2/3,b=3/4`.
    pub(crate) fn typed_point(&self) -> String {
        let values = self.parameters().iter().zip(self.point());
        Vec::from_iter(values.map(|(name, value)| format!("{name}={value}"))).join(",")
    }

    /// The same law, for an alphabet that has the symbols `order` of this one in their places.
    pub(crate) fn reordered(&self, old: &Alphabet, order: &[Symbol]) -> Result<Self> {
        let Layout::Rows {
            letters,
            order: length,
        } = self.layout
        else {
            return Ok(self.clone());
        };
        if letters != old.len() {
            return Ok(self.clone());
        }
        let origin = |place: usize| {
            let digit = |at| order[place / letters.pow(at) % letters].index() * letters.pow(at);
            (0..=length).map(digit).sum::<usize>()
        };
        let origins = (0..self.entries.len()).map(origin);
        let entries = match self.family() {
            Some(family) => origins.map(|it| family.entries[it].clone()).collect(),
            None => origins.map(|it| self.entries[it].clone().into()).collect(),
        };
        Ok(Self::of(self.layout.clone(), Family::new(entries)?))
    }

    /// The same law, after a symbol has been given a new name.
    pub(crate) fn renamed(&self, old: &str, new: &str) -> Result<Self> {
        let mut source = self.clone();
        if let Layout::Table(table) = &mut source.layout {
            let names = table
                .symbols
                .names()
                .map(|it| if it == old { new } else { it });
            Arc::make_mut(table).symbols = Alphabet::new(Vec::from_iter(names))?;
        }
        Ok(source)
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

    /// Whether the letters are independent and equally likely. A table is never taken to be so.
    pub(crate) fn is_uniform(&self) -> bool {
        !matches!(self.layout, Layout::Table(_))
            && self.family.is_none()
            && self.entries.iter().all(|it| *it == self.entries[0])
    }

    /// How many previous letters a letter depends on. `None` for a table.
    pub(crate) fn order(&self) -> Option<u32> {
        match self.layout {
            Layout::Table(_) => None,
            Layout::Rows { order, .. } if !self.is_uniform() => Some(order),
            _ => Some(0),
        }
    }

    /// Whether it is written as no more than a row for each previous letter.
    pub(crate) fn is_square(&self) -> bool {
        matches!(
            self.layout,
            Layout::Uniform | Layout::Rows { order: ..=1, .. }
        )
    }

    /// Whether it has just two letters.
    pub(crate) fn is_coin(&self) -> bool {
        matches!(self.layout, Layout::Rows { letters: 2, .. })
    }

    /// The value of its only parameter at which every letter is equally likely, if there is one.
    pub(crate) fn fair_value(&self) -> Option<BigRational> {
        let Layout::Rows { letters, .. } = self.layout else {
            return None;
        };
        self.family()?
            .value_for(&BigRational::new(1.into(), letters.into()))
    }

    /// As it is typed, unless that is long or a table: `a Markov chain of order 8`.
    pub(crate) fn brief(&self) -> String {
        let is_short = self.entries.len() <= SENTENCE_BYTES && self.order().is_some();
        let text = is_short.then(|| self.to_string());
        (text.filter(|it| it.len() <= SENTENCE_BYTES)).unwrap_or_else(|| match &self.layout {
            Layout::Table(table) => format!("a table of {}", count(table.states.len(), "state")),
            Layout::Rows {
                order: order @ 1.., ..
            } => format!("a Markov chain of order {order}"),
            _ => format!(
                "{}, drawn independently",
                count(self.entries.len(), "letter")
            ),
        })
    }

    /// How many of its letters make one symbol, given that it fits the input.
    pub(crate) fn letters_per_symbol(&self, input: &Alphabet) -> usize {
        match self.layout.spelling(input) {
            Ok(Spelling::Bits(_)) => input.len().trailing_zeros() as usize,
            _ => 1,
        }
    }

    /// An error unless its letters are the input symbols, or their bits.
    pub(crate) fn check_fits(&self, input: &Alphabet) -> Result<()> {
        self.layout.spelling(input).map(drop)
    }

    /// The weighted automaton that draws the symbols of `input`.
    pub(crate) fn generator(&self, input: &Alphabet) -> Result<Generator> {
        self.check_fits(input)?;
        match self.is_uniform() {
            true => Generator::new(&Layout::Uniform, &[], input),
            false => Generator::new(&self.layout, &self.entries, input),
        }
    }

    /// As a target: with its parameters where those of `source` are.
    pub(crate) fn beside(&self, source: &Self) -> Result<Self> {
        let Some(own) = self.family() else {
            return Ok(self.clone());
        };
        let place = |name: &String| source.parameters().binary_search(name).ok();
        let alien = own.names.iter().find(|name| place(name).is_none());
        let (None, Some(family)) = (alien, source.family()) else {
            return Err(Error::Invalid(format!(
                "the target has the parameter {}, which the source lacks; {FIX_A_PARAMETER}",
                alien.unwrap_or(&own.names[0])
            )));
        };
        if let Some(entry) = family.entry_outside(own)? {
            return Err(Error::Invalid(format!(
                "the target's entry {entry} is not positive on all of the source's region, {}",
                family.region()
            )));
        }
        let values = own.names.iter().filter_map(place);
        Ok(self.moved_to(values.map(|it| source.point()[it].clone()).collect()))
    }
}

fn check_size(bytes: usize) -> Result<()> {
    match bytes <= MAX_BYTES {
        true => Ok(()),
        false => Err(Error::Limit(format!(
            "the source passes the limit of {} MiB; round its probabilities",
            MAX_BYTES >> 20
        ))),
    }
}

/// Words an error about a source for one that is the target.
pub(crate) fn about_target(error: Error) -> Error {
    let reword = |text: String| {
        let text = text.replacen("the source", "the target", 1);
        text.replacen("the input alphabet", "the output alphabet", 1)
    };
    match error {
        Error::Invalid(text) => Error::Invalid(reword(text)),
        Error::Limit(text) => Error::Limit(reword(text)),
        other => other,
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
        } else if table::is_table(text) {
            let source = Self::of_table(table::from_line(text)?)?;
            return source.check_fixed("this source").map(|()| source);
        }
        Self::of_rows(parse_rows(text, parse_row)?)
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.family() {
            Some(family) => self.layout.write(f, &family.entries),
            None => self.layout.write(f, &self.entries),
        }
    }
}

#[cfg(test)]
mod tests;
