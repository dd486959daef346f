//! The trim machine with a probability on each transition, split into its components.
//!
//! Under a Markov source its states are pairs of a state and the previous letter. Transitions of
//! probability 0 are gone, with whatever only they made useful.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use crate::exact::{Int, Matrix, common_denominator};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::trim::Trim;
use crate::machine::{Source, State, Symbol, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::Groups;
use crate::support::text::thousands;

const OUTSIDE: u32 = u32::MAX;

#[derive(Debug)]
pub(crate) struct Chain {
    pub machine: Arc<Transducer>,
    pub trim: Arc<Trim>,
    /// Of every weight.
    pub denominator: Int,
    /// By previous letter, the start first, and then by letter.
    weights: Vec<Int>,
    /// `None` when `machine` is the user's own.
    origins: Option<Origins>,
    /// The states of each component, in order.
    members: Groups,
    /// For each useful state: its component, and its place there.
    homes: Vec<(u32, u32)>,
    /// For each transition: its target's place in their component, or [`OUTSIDE`] if it leaves it.
    inner_targets: Vec<u32>,
    /// What the names of normalization's new states begin with, and the first of their numbers.
    pub fresh_names: OnceLock<(String, u128)>,
}

#[derive(Debug)]
struct Origins {
    /// The user's state, and the previous letter where the source has memory.
    states: Vec<(State, Option<Symbol>)>,
    places: Vec<u32>,
}

impl Chain {
    pub fn new(
        machine: &Arc<Transducer>,
        trim: &Arc<Trim>,
        source: &Source,
        control: &Control,
    ) -> Result<Self> {
        let input = machine.input();
        let memories = [None]
            .into_iter()
            .chain(input.symbols().filter(|_| source.is_markov()).map(Some));
        let probabilities = memories.flat_map(|previous| {
            input
                .symbols()
                .map(move |letter| source.probability(input, previous, letter))
        });
        let (weights, denominator) = common_denominator(&probabilities.collect::<Vec<_>>());
        let mut chain = Self {
            machine: machine.clone(),
            trim: trim.clone(),
            denominator,
            weights,
            origins: None,
            members: Groups::default(),
            homes: Vec::new(),
            inner_targets: Vec::new(),
            fresh_names: OnceLock::new(),
        };
        if source.is_markov() || chain.weights.iter().any(Int::is_zero) {
            let (product, origins) = chain.product(source.is_markov(), control)?;
            chain.trim = Arc::new(Trim::new(&product, control)?);
            (chain.machine, chain.origins) = (Arc::new(product), Some(origins));
        }
        chain.find_components(control)?;
        Ok(chain)
    }

    fn letter_weight(&self, previous: Option<Symbol>, letter: Symbol) -> &Int {
        let row = previous.map_or(0, |previous| previous.index() + 1);
        &self.weights[row * self.machine.input().len() + letter.index()]
    }

    /// The machine that also follows the source.
    fn product(&self, has_memory: bool, control: &Control) -> Result<(Transducer, Origins)> {
        let machine = &*self.machine;
        let mut states: Vec<_> = self
            .trim
            .starts(machine)
            .map(|state| (state, None))
            .collect();
        let mut numbers: HashMap<_, u32> = states.iter().map(|&key| (key, 0)).collect();
        let (mut steps, mut head) = (Vec::new(), 0);
        while let Some(&from) = states.get(head) {
            control.check()?;
            head += 1;
            for &place in self.trim.leaving(from.0) {
                let transition = &machine.transitions[place as usize];
                if !self.letter_weight(from.1, transition.read).is_zero() {
                    let to = (transition.to, has_memory.then_some(transition.read));
                    states.extend(numbers.insert(to, 0).is_none().then_some(to));
                    steps.push((place, from, to));
                }
            }
            if steps.len() > MAX_TRANSITIONS {
                return Err(Error::Limit(format!(
                    "following this Markov source takes more than {} transitions; use a smaller machine or a Bernoulli source",
                    thousands(MAX_TRANSITIONS)
                )));
            }
        }
        states.sort_unstable();
        steps.sort_unstable();

        let mut product = Transducer::new(machine.input.clone(), machine.output.clone());
        for &(state, previous) in &states {
            control.check()?;
            let name = machine.name(state);
            let new = product.add_new_state(previous.map_or(name.into(), |letter| {
                format!("{name}·{}", machine.input.name(letter))
            }));
            product.initial[new.index()] = previous.is_none() && machine.is_initial(state);
            product.accepting[new.index()] = machine.is_accepting(state);
            numbers.insert((state, previous), new.0);
        }
        for (place, from, to) in &steps {
            control.check()?;
            let original = machine.transitions[*place as usize].clone();
            product.transitions.push(Transition {
                from: State(numbers[from]),
                to: State(numbers[to]),
                ..original
            });
        }
        Ok((
            product,
            Origins {
                states,
                places: steps.iter().map(|step| step.0).collect(),
            },
        ))
    }

    fn find_components(&mut self, control: &Control) -> Result<()> {
        let useful = self
            .machine
            .states()
            .filter(|state| self.trim.is_useful[state.index()]);
        let (mut numbers, mut sizes) =
            (vec![None; self.trim.components.is_cyclic.len()], Vec::new());
        self.homes = vec![(u32::MAX, 0); self.machine.states().len()];
        for state in useful.clone() {
            control.check()?;
            let number = *numbers[self.trim.components.of[state.index()] as usize]
                .get_or_insert_with(|| {
                    sizes.push(0);
                    sizes.len() - 1
                });
            self.homes[state.index()] = (number as u32, sizes[number]);
            sizes[number] += 1;
        }
        let inner_target = |transition: &Transition| {
            let (from, to) = (
                self.homes[transition.from.index()],
                self.homes[transition.to.index()],
            );
            if from.0 == to.0 { to.1 } else { OUTSIDE }
        };
        self.inner_targets = control.collect(self.machine.transitions.iter().map(inner_target))?;
        self.members = Groups::new(
            sizes.len(),
            useful.map(|state| (self.homes[state.index()].0, state.0)),
            control,
        )?;
        Ok(())
    }

    pub fn part_count(&self) -> usize {
        self.members.len()
    }

    pub fn part(&self, index: usize) -> Part<'_> {
        Part {
            chain: self,
            index: index as u32,
        }
    }

    /// The component of a useful state, and its place there.
    pub fn home(&self, state: State) -> (usize, usize) {
        let (part, place) = self.homes[state.index()];
        (part as usize, place as usize)
    }

    pub fn transition(&self, place: u32) -> &Transition {
        &self.machine.transitions[place as usize]
    }

    /// The probability of reading `letter` in `state`, times the denominator.
    pub fn weight_in(&self, state: State, letter: Symbol) -> &Int {
        self.letter_weight(
            self.origins
                .as_ref()
                .and_then(|origins| origins.states[state.index()].1),
            letter,
        )
    }

    pub fn weight(&self, transition: &Transition) -> &Int {
        self.weight_in(transition.from, transition.read)
    }

    /// The user's state behind one of the chain's.
    pub fn original_state(&self, state: State) -> State {
        self.origins
            .as_ref()
            .map_or(state, |origins| origins.states[state.index()].0)
    }

    /// The useful state of the chain for one of the user's, after a letter.
    pub fn find_state(&self, state: State, previous: Option<Symbol>) -> Option<State> {
        let found = match &self.origins {
            None => state,
            Some(origins) => {
                let has_memory = self.weights.len() > self.machine.input().len();
                State(
                    origins
                        .states
                        .binary_search(&(state, previous.filter(|_| has_memory)))
                        .ok()? as u32,
                )
            }
        };
        self.trim.is_useful[found.index()].then_some(found)
    }

    /// The place of the user's transition behind one of the chain's.
    pub fn original_place(&self, place: u32) -> usize {
        self.origins
            .as_ref()
            .map_or(place, |origins| origins.places[place as usize]) as usize
    }
}

/// One strongly connected component of a chain. Its states are numbered from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part<'a> {
    pub chain: &'a Chain,
    pub index: u32,
}

/// A transition inside a component.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Inner<'a> {
    pub from: u32,
    pub to: u32,
    pub weight: &'a Int,
    /// In the chain's machine.
    pub place: u32,
    pub transition: &'a Transition,
}

impl<'a> Part<'a> {
    pub fn size(self) -> usize {
        self.chain.members.of(self.index).len()
    }

    pub fn state(self, index: usize) -> State {
        State(self.chain.members.of(self.index)[index])
    }

    pub fn states(self) -> impl ExactSizeIterator<Item = State> + Clone + 'a {
        self.chain
            .members
            .of(self.index)
            .iter()
            .map(|&state| State(state))
    }

    /// A transition that leaves one of its states, unless it also leaves the component.
    #[inline]
    pub fn inner(self, place: u32) -> Option<Inner<'a>> {
        let transition = self.chain.transition(place);
        let to = self.chain.inner_targets[place as usize];
        let from = self.chain.homes[transition.from.index()].1;
        (to != OUTSIDE).then(|| Inner {
            from,
            to,
            weight: self.chain.weight(transition),
            place,
            transition,
        })
    }

    pub fn leaving(self, index: usize) -> impl Iterator<Item = Inner<'a>> + Clone {
        self.chain
            .trim
            .leaving(self.state(index))
            .iter()
            .filter_map(move |&place| self.inner(place))
    }

    /// State by state.
    pub fn transitions(self) -> impl Iterator<Item = Inner<'a>> + Clone {
        (0..self.size()).flat_map(move |index| self.leaving(index))
    }

    /// The paper's `M`, times the denominator.
    pub fn adjacency(self, control: &Control) -> Result<Matrix> {
        Matrix::from_rows(self.size(), control, |index, row| {
            row.extend(
                self.leaving(index)
                    .map(|inner| (inner.to, inner.weight.clone())),
            )
        })
    }
}
