//! The automaton that looks for a pattern, built as far as it is used.

use foldhash::HashMap;

use crate::machine::Symbol;
use crate::support::control::Control;
use crate::support::error::Result;

/// A state is the set of the lengths of the pattern's starts that the stream ends with. Without free
/// places, there is one state for each length. State 0 is the first.
pub(super) struct Matcher<'a> {
    places: &'a [Option<Symbol>],
    states: Vec<Vec<u32>>,
    numbers: HashMap<Vec<u32>, u32>,
    steps: HashMap<(u32, Symbol), Option<u32>>,
    bytes: u64,
}

impl<'a> Matcher<'a> {
    /// For a pattern that is not empty.
    pub fn new(places: &'a [Option<Symbol>]) -> Self {
        Self {
            places,
            states: vec![Vec::new()],
            numbers: [(Vec::new(), 0)].into_iter().collect(),
            steps: HashMap::default(),
            bytes: 0,
        }
    }

    /// The state after a word, or `None` if the pattern ends in it.
    pub fn after(
        &mut self,
        mut state: u32,
        word: &[Symbol],
        control: &Control,
    ) -> Result<Option<u32>> {
        for &symbol in word {
            let next = match self.steps.get(&(state, symbol)) {
                Some(&next) => next,
                None => self.add_step(state, symbol, control)?,
            };
            let Some(next) = next else { return Ok(None) };
            state = next;
        }
        Ok(Some(state))
    }

    fn add_step(&mut self, state: u32, symbol: Symbol, control: &Control) -> Result<Option<u32>> {
        let lengths = [0].iter().chain(&self.states[state as usize]);
        let fitting =
            lengths.filter(|&&length| self.places[length as usize].is_none_or(|it| it == symbol));
        let longer = Vec::from_iter(fitting.map(|length| length + 1));
        let next = (longer.last() != Some(&(self.places.len() as u32))).then(|| {
            *self.numbers.entry(longer).or_insert_with_key(|lengths| {
                self.bytes += 8 * lengths.len() as u64 + 128;
                self.states.push(lengths.clone());
                self.states.len() as u32 - 1
            })
        });
        self.steps.insert((state, symbol), next);
        control.allow(self.bytes, || {
            "the automaton that looks for this block".into()
        })?;
        Ok(next)
    }
}
