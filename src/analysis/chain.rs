//! The trim machine with a probability on each transition, split into its strongly connected
//! components (step I of the paper's algorithm).
//!
//! Under a Markov source its states are pairs of a state and the previous letter. Transitions of
//! probability 0 are gone, with whatever only they made useful.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use crate::exact::{Int, common_denominator};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::trim::Trim;
use crate::machine::{Source, State, Symbol, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;

const OUTSIDE: u32 = u32::MAX;

/// The place of a weight among a chain's few distinct ones.
pub(super) type WeightId = u32;
/// The weight 1.
pub(super) const UNIT: WeightId = 0;
/// The weight of probability 1, which is the denominator.
pub(super) const CERTAIN: WeightId = 1;

#[derive(Debug)]
pub(crate) struct Chain {
    pub machine: Arc<Transducer>,
    pub trim: Arc<Trim>,
    /// Of every weight.
    pub denominator: Int,
    /// Probabilities, times the denominator.
    pub weights: Arc<[Int]>,
    /// By previous letter, the start first, and then by letter.
    letter_weights: Vec<WeightId>,
    /// `None` when `machine` is the user's own.
    origins: Option<Origins>,
    /// The states of each component, in order.
    members: CompressedRows,
    /// For each useful state: its component, and its place there.
    homes: Vec<(u32, u32)>,
    /// For each transition: its target's place in their component, or [`OUTSIDE`] if it leaves it.
    local_targets: Vec<u32>,
    /// What the names of normalization's new states begin with, and the first of their numbers.
    fresh_names: OnceLock<(String, u128)>,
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
        Self::weighted(machine, trim, weights, denominator, control)
    }

    /// With a weight for each letter, and then, for a Markov source, for each letter after each.
    pub(super) fn weighted(
        machine: &Arc<Transducer>,
        trim: &Arc<Trim>,
        weights: Vec<Int>,
        denominator: Int,
        control: &Control,
    ) -> Result<Self> {
        let (mut distinct, mut ids) = (vec![Int::ONE, denominator.clone()], HashMap::default());
        let id = |weight| {
            *ids.entry(weight).or_insert_with_key(|weight: &Int| {
                distinct.push(weight.clone());
                distinct.len() as WeightId - 1
            })
        };
        let mut chain = Self {
            letter_weights: weights.into_iter().map(id).collect(),
            machine: machine.clone(),
            trim: trim.clone(),
            denominator,
            weights: distinct.into(),
            origins: None,
            members: CompressedRows::default(),
            homes: Vec::new(),
            local_targets: Vec::new(),
            fresh_names: OnceLock::new(),
        };
        if chain.has_memory() || chain.weights.iter().any(Int::is_zero) {
            let (product, origins) = chain.product(control)?;
            chain.trim = Arc::new(Trim::new(&product, control)?);
            (chain.machine, chain.origins) = (Arc::new(product), Some(origins));
        }
        chain.find_components(control)?;
        Ok(chain)
    }

    fn letter_weight(&self, previous: Option<Symbol>, letter: Symbol) -> WeightId {
        let row = previous.map_or(0, |previous| previous.index() + 1);
        self.letter_weights[row * self.machine.input().len() + letter.index()]
    }

    /// The machine that also follows the source.
    fn product(&self, control: &Control) -> Result<(Transducer, Origins)> {
        let (machine, has_memory) = (&*self.machine, self.has_memory());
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
                if !self.weights[self.letter_weight(from.1, transition.read) as usize].is_zero() {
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
        let local_target = |transition: &Transition| {
            let (from, to) = (
                self.homes[transition.from.index()],
                self.homes[transition.to.index()],
            );
            if from.0 == to.0 { to.1 } else { OUTSIDE }
        };
        self.local_targets = control.collect(self.machine.transitions.iter().map(local_target))?;
        self.members = CompressedRows::new(
            sizes.len(),
            useful.map(|state| (self.homes[state.index()].0, state.0)),
            control,
        )?;
        Ok(())
    }

    /// Whether a letter's probability depends on the one before it.
    pub fn has_memory(&self) -> bool {
        self.letter_weights.len() > self.machine.input().len()
    }

    pub fn component_count(&self) -> usize {
        self.members.len()
    }

    /// The states of a component, in order.
    pub(super) fn members(&self, component: u32) -> &[u32] {
        self.members.of(component)
    }

    /// The place of a transition's target in their component, unless it leaves the component.
    #[inline]
    pub(super) fn local_target(&self, place: u32) -> Option<u32> {
        Some(self.local_targets[place as usize]).filter(|&target| target != OUTSIDE)
    }

    /// Whether the source can keep a run of the user's machine going round states from which it
    /// never lets one accept.
    pub fn has_lost_cycle(&self) -> bool {
        let components = &self.trim.components;
        let mut states = components.of.iter().zip(&self.trim.is_useful);
        self.origins.is_some()
            && states.any(|(&component, &is_useful)| {
                !is_useful && components.is_cyclic[component as usize]
            })
    }

    /// The name of normalization's new state of this number. They go on counting where all names
    /// are numbers, as in the paper, and are else `+1`, `+2`, ….
    pub fn fresh_name(&self, number: usize) -> String {
        let (prefix, first) = self.fresh_names.get_or_init(|| {
            let names = self.machine.names.iter();
            let numbers =
                |largest, name: &str| name.parse::<u64>().map(|number| number.max(largest));
            match names.clone().try_fold(0, numbers) {
                // Under a heading, digits are the values of registers.
                Ok(largest) if self.machine.names.heading().is_none() => {
                    (String::new(), u128::from(largest) + 1)
                }
                _ => {
                    let pluses = names.map(|name| name.len() - name.trim_start_matches('+').len());
                    ("+".repeat(pluses.max().unwrap_or(0) + 1), 1)
                }
            }
        });
        format!("{prefix}{}", first + number as u128)
    }

    /// The component of a useful state, and its place there.
    pub fn home(&self, state: State) -> (usize, usize) {
        let (component, place) = self.homes[state.index()];
        (component as usize, place as usize)
    }

    pub fn transition(&self, place: u32) -> &Transition {
        &self.machine.transitions[place as usize]
    }

    /// The letter that a state remembers, under a Markov source.
    #[inline]
    pub fn previous_letter(&self, state: State) -> Option<Symbol> {
        self.origins.as_ref()?.states[state.index()].1
    }

    #[inline]
    pub(super) fn weight_id(&self, state: State, letter: Symbol) -> WeightId {
        self.letter_weight(self.previous_letter(state), letter)
    }

    /// The probability of reading `letter` in `state`, times the denominator.
    #[inline]
    pub fn weight_in(&self, state: State, letter: Symbol) -> &Int {
        &self.weights[self.weight_id(state, letter) as usize]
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
            Some(origins) => State(
                origins
                    .states
                    .binary_search(&(state, previous.filter(|_| self.has_memory())))
                    .ok()? as u32,
            ),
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
