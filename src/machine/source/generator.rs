//! A source as a weighted automaton over a machine's alphabet. This is all that the engine sees of
//! it: a coin has one state, a Markov chain one for each context, and a table those that it names.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::Zero;

use super::chance::{ChanceId, Chances, Draw};
use super::layout::{Layout, Spelling};
use super::table::Table;
use crate::machine::alphabet::{Alphabet, Symbol};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;

/// One step of the source, of positive probability.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Move {
    pub letter: Symbol,
    pub to: u32,
    pub chance: ChanceId,
}

/// It starts in state 0.
#[derive(Debug, Default)]
pub(crate) struct Generator {
    /// By state, then by letter and target.
    moves: CompressedRows<Move>,
    /// Empty for the start of a Markov chain.
    names: Vec<String>,
    pub chances: Chances,
    /// Of each of the chances.
    pub values: Vec<BigRational>,
}

impl Generator {
    pub(super) fn new(layout: &Layout, entries: &[BigRational], input: &Alphabet) -> Result<Self> {
        let mut generator = Self::default();
        match layout.spelling(input)? {
            Spelling::Letters(symbols) => generator.lay_out(layout, entries, &symbols, input),
            Spelling::Bits(bits) => {
                generator.lay_out(layout, entries, &bits, &Alphabet::bits());
                generator.group_bits(input)?;
            }
        }
        let draw = |draw| match draw {
            Draw::Even(choices) => BigRational::new_raw(1.into(), choices.into()),
            Draw::Entry(place) => entries[place].clone(),
        };
        generator.values =
            (generator.chances).evaluate(draw, |a, b| Ok(a * b), |a, b| Ok(a + b))?;
        Ok(generator)
    }

    /// `symbols` has the one of `alphabet` for each letter of the source.
    fn lay_out(
        &mut self,
        layout: &Layout,
        entries: &[BigRational],
        symbols: &[Symbol],
        alphabet: &Alphabet,
    ) {
        match layout {
            Layout::Uniform => {
                self.add_even_state(String::new(), symbols.iter().map(|&it| (it, 0)))
            }
            Layout::Rows { order, .. } => self.lay_out_chain(*order, entries, alphabet),
            Layout::Table(table) => self.lay_out_table(table, entries, symbols),
        }
    }

    fn add_even_state(&mut self, name: String, moves: impl Iterator<Item = (Symbol, u32)> + Clone) {
        let chance = (self.chances).draw(Draw::Even(moves.clone().count().max(1)));
        (self.moves).push(moves.map(|(letter, to)| Move { letter, to, chance }));
        self.names.push(name);
    }

    /// The states are the words of up to `order` letters, by length and then in order. The first
    /// letters are equally likely, among those that lead to a context which some row gives.
    fn lay_out_chain(&mut self, order: u32, entries: &[BigRational], alphabet: &Alphabet) {
        let (letters, contexts) = (alphabet.len(), entries.len() / alphabet.len());
        let mut is_given = vec![false; contexts];
        for (place, entry) in entries.iter().enumerate() {
            is_given[place % contexts] |= !entry.is_zero();
        }
        let name = |rank: usize, length: u32| {
            let letter = |place| Symbol((rank / letters.pow(place) % letters) as u32);
            alphabet.spell(&Vec::from_iter((0..length).rev().map(letter)))
        };
        for length in 0..order {
            let longer = self.names.len() + letters.pow(length);
            let span = letters.pow(order - length - 1);
            for rank in 0..letters.pow(length) {
                let words = alphabet
                    .symbols()
                    .map(|it| (it, rank * letters + it.index()));
                let open =
                    words.filter(|&(_, word)| is_given[word * span..][..span].contains(&true));
                let moves = open.map(|(letter, word)| (letter, (longer + word) as u32));
                self.add_even_state(name(rank, length), moves);
            }
        }
        let first = self.names.len();
        for rank in 0..contexts {
            let places = alphabet.symbols().zip(rank * letters..);
            let given = places.filter(|&(_, place)| !entries[place].is_zero());
            self.moves.push(given.map(|(letter, place)| Move {
                letter,
                to: (first + place % contexts) as u32,
                chance: self.chances.draw(Draw::Entry(place)),
            }));
            self.names.push(name(rank, order));
        }
    }

    fn lay_out_table(&mut self, table: &Table, entries: &[BigRational], symbols: &[Symbol]) {
        let mut moves = vec![Vec::new(); table.states.len()];
        for (place, row) in table.rows.iter().enumerate() {
            if !entries[place].is_zero() {
                moves[row.state as usize].push(Move {
                    letter: symbols[row.symbol.index()],
                    to: row.next,
                    chance: self.chances.draw(Draw::Entry(place)),
                });
            }
        }
        for mut leaving in moves {
            leaving.sort_unstable();
            self.moves.push(leaving);
        }
        self.names = table.states.iter().map(String::from).collect();
    }

    /// Makes one move of all the paths that spell a string of bits and join the same two states.
    fn group_bits(&mut self, input: &Alphabet) -> Result<()> {
        let single = std::mem::take(&mut self.moves);
        let width = input.len().trailing_zeros() as usize;
        for state in 0..single.len() as u32 {
            // Each holds the bits so far, and the chance of having reached each state by them.
            let mut prefixes = vec![(String::new(), BTreeMap::from([(state, None)]))];
            let mut moves = Vec::new();
            while let Some((prefix, reached)) = prefixes.pop() {
                if prefix.len() == width {
                    let letter = input.lookup(&prefix)?;
                    let ends = reached.into_iter().filter_map(|(to, it)| Some((to, it?)));
                    moves.extend(ends.map(|(to, chance)| Move { letter, to, chance }));
                    continue;
                }
                let mut next = [BTreeMap::new(), BTreeMap::new()];
                for (from, before) in reached {
                    for step in single.of(from) {
                        let path =
                            before.map_or(step.chance, |it| self.chances.product(it, step.chance));
                        let all: &mut Option<_> =
                            next[step.letter.index()].entry(step.to).or_default();
                        *all = Some(all.map_or(path, |it| self.chances.sum(it, path)));
                    }
                }
                let longer = ["0", "1"].map(|bit| format!("{prefix}{bit}")).into_iter();
                prefixes.extend(longer.zip(next).filter(|it| !it.1.is_empty()));
                if self.moves.member_count() + moves.len() + self.chances.len() > MAX_TRANSITIONS {
                    return Err(Error::Limit(format!(
                        "drawing {width} bits at a time from this source takes more than {} moves; use a source with fewer states",
                        thousands(MAX_TRANSITIONS)
                    )));
                }
            }
            moves.sort_unstable();
            self.moves.push(moves);
        }
        Ok(())
    }

    pub fn size(&self) -> usize {
        self.moves.len()
    }

    pub fn name(&self, state: u32) -> &str {
        &self.names[state as usize]
    }

    pub fn leaving(&self, state: u32) -> &[Move] {
        self.moves.of(state)
    }

    /// The moves of a state that give one letter.
    pub fn giving(&self, state: u32, letter: Symbol) -> &[Move] {
        let moves = self.leaving(state);
        let start = moves.partition_point(|it| it.letter < letter);
        &moves[start..moves.partition_point(|it| it.letter <= letter)]
    }

    /// Each with the state that it leaves.
    pub fn moves(&self) -> impl Iterator<Item = (u32, &Move)> + Clone {
        let states = (0..).zip(self.moves.iter());
        states.flat_map(|(from, moves)| moves.iter().map(move |it| (from, it)))
    }

    pub fn probability(&self, step: &Move) -> &BigRational {
        &self.values[step.chance as usize]
    }

    /// Whether the letters leave its state open, since some letter has two moves from one state.
    pub fn is_hidden(&self) -> bool {
        let has_twins = |moves: &[Move]| moves.windows(2).any(|it| it[0].letter == it[1].letter);
        self.moves.iter().any(has_twins)
    }
}
