//! The trim machine with a probability on each transition, split into its strongly connected
//! components (step I of the paper's algorithm).
//!
//! Under a source with memory its states are pairs of the machine's state and the source's.
//! Transitions of probability 0 are gone, with whatever only they made useful. Where the source has
//! hidden states, one input has several runs here. Take a letter together with the source's next
//! state for the input, and the pairs are unambiguous again, so the paper's results hold.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::chances::whole_chances;
use super::target::Target;
use crate::exact::Int;
use crate::machine::source::{ChanceId, Generator};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::trim::Trim;
use crate::machine::{Source, State, Symbol, Transducer, Transition};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::graph::CompressedRows;
use crate::support::text::thousands;

const OUTSIDE: u32 = u32::MAX;

/// The place of a weight among a chain's few distinct ones.
pub(crate) type WeightId = u32;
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
    /// What the output is compared with.
    pub target: Arc<Target>,
    /// By letter if `machine` is the user's own, and else by the source's chance.
    weight_ids: Vec<WeightId>,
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
    source: Source,
    generator: Generator,
    is_hidden: bool,
    /// The user's state, and the source's.
    states: Vec<(State, u32)>,
    /// The place of the user's transition, and the chance of the source's move.
    transitions: Vec<(u32, ChanceId)>,
}

impl Chain {
    pub fn new(
        machine: &Arc<Transducer>,
        trim: &Arc<Trim>,
        source: &Source,
        target: Target,
        control: &Control,
    ) -> Result<Self> {
        let generator = source.generator(machine.input())?;
        let (weights, denominator) = whole_chances(&generator, control)?;
        let moves = generator.leaving(0);
        if generator.size() == 1 && moves.len() == machine.input().len() {
            let weights = moves.iter().map(|it| weights[it.chance as usize].clone());
            let target = Arc::new(target);
            return Self::weighted(
                machine,
                trim,
                weights.collect(),
                denominator,
                target,
                control,
            );
        }
        let (product, origins) = product(machine, trim, source, generator, control)?;
        let trim = Arc::new(Trim::new(&product, control)?);
        let chain = Self::weighted(
            &product.into(),
            &trim,
            weights,
            denominator,
            target.into(),
            control,
        )?;
        Ok(Self {
            origins: Some(origins),
            ..chain
        })
    }

    /// With a weight for each letter.
    pub(super) fn weighted(
        machine: &Arc<Transducer>,
        trim: &Arc<Trim>,
        weights: Vec<Int>,
        denominator: Int,
        target: Arc<Target>,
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
            weight_ids: weights.into_iter().map(id).collect(),
            machine: machine.clone(),
            trim: trim.clone(),
            denominator,
            weights: distinct.into(),
            target,
            origins: None,
            members: CompressedRows::default(),
            homes: Vec::new(),
            local_targets: Vec::new(),
            fresh_names: OnceLock::new(),
        };
        chain.find_components(control)?;
        Ok(chain)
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

    /// The source, if its letters leave its state open.
    pub fn hidden_source(&self) -> Option<&Source> {
        let origins = self.origins.as_ref().filter(|it| it.is_hidden);
        origins.map(|it| &it.source)
    }

    /// The weight of each letter, if the letters are independent.
    pub fn letter_weights(&self) -> Option<Vec<&Int>> {
        let weight = |id: usize| &self.weights[self.weight_ids[id] as usize];
        match self.origins.as_ref().map(|it| &it.generator) {
            None => Some((0..self.weight_ids.len()).map(weight).collect()),
            Some(generator) if generator.size() > 1 => None,
            Some(generator) => Some(
                generator
                    .moves()
                    .map(|it| weight(it.1.chance as usize))
                    .collect(),
            ),
        }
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

    /// The state of the source behind one of the chain's.
    pub fn source_state(&self, state: State) -> u32 {
        (self.origins.as_ref()).map_or(0, |origins| origins.states[state.index()].1)
    }

    /// The chance of the source's move behind a transition. `None` if it depends on the letter alone.
    #[inline]
    pub fn chance(&self, place: u32) -> Option<ChanceId> {
        Some(self.origins.as_ref()?.transitions[place as usize].1)
    }

    #[inline]
    pub fn weight_id(&self, place: u32) -> WeightId {
        let key = self
            .chance(place)
            .unwrap_or_else(|| self.transition(place).read.0);
        self.weight_ids[key as usize]
    }

    /// The probability of a transition, times the denominator.
    #[inline]
    pub fn weight(&self, place: u32) -> &Int {
        &self.weights[self.weight_id(place) as usize]
    }

    /// Whether the source can give `letter` in `state`.
    pub fn can_give(&self, state: State, letter: Symbol) -> bool {
        let gives = |it: &Origins| {
            !it.generator
                .giving(self.source_state(state), letter)
                .is_empty()
        };
        self.origins.as_ref().is_none_or(gives)
    }

    /// The user's state behind one of the chain's.
    pub fn original_state(&self, state: State) -> State {
        self.origins
            .as_ref()
            .map_or(state, |origins| origins.states[state.index()].0)
    }

    /// The useful states of the chain that one of the user's can be, just after a letter.
    pub fn find_states(&self, state: State, previous: Option<Symbol>) -> Vec<State> {
        let mut found = vec![state];
        if let Some(origins) = &self.origins {
            let moves = origins
                .generator
                .moves()
                .filter(|it| Some(it.1.letter) == previous);
            let entered = moves
                .map(|it| it.1.to)
                .chain(previous.is_none().then_some(0));
            let places = entered.filter_map(|it| origins.states.binary_search(&(state, it)).ok());
            found = places.map(|it| State(it as u32)).collect();
        }
        found.retain(|it| self.trim.is_useful[it.index()]);
        found
    }

    /// The place of the user's transition behind one of the chain's.
    pub fn original_place(&self, place: u32) -> usize {
        (self.origins.as_ref()).map_or(place, |it| it.transitions[place as usize].0) as usize
    }
}

/// The machine that also follows the source.
fn product(
    machine: &Transducer,
    trim: &Trim,
    source: &Source,
    generator: Generator,
    control: &Control,
) -> Result<(Transducer, Origins)> {
    let mut states = Vec::from_iter(trim.starts(machine).map(|state| (state, 0)));
    let mut numbers: HashMap<_, u32> = states.iter().map(|&key| (key, 0)).collect();
    let (mut steps, mut head) = (Vec::new(), 0);
    while let Some(&from) = states.get(head) {
        control.check()?;
        head += 1;
        for &place in trim.leaving(from.0) {
            let transition = &machine.transitions[place as usize];
            for step in generator.giving(from.1, transition.read) {
                let to = (transition.to, step.to);
                states.extend(numbers.insert(to, 0).is_none().then_some(to));
                steps.push((place, from, to, step.chance));
            }
        }
        if steps.len() > MAX_TRANSITIONS {
            return Err(Error::Limit(format!(
                "following this source takes more than {} transitions; use a smaller machine or a source with fewer states",
                thousands(MAX_TRANSITIONS)
            )));
        }
    }
    states.sort_unstable();
    steps.sort_unstable();

    let mut product = Transducer::new(machine.input.clone(), machine.output.clone());
    for &(state, memory) in &states {
        control.check()?;
        let new = product.add_new_state(match (machine.name(state), generator.name(memory)) {
            (name, memory) if memory.is_empty() || generator.size() == 1 => name.into(),
            (name, memory) => format!("{name}·{memory}"),
        });
        product.initial[new.index()] = memory == 0 && machine.is_initial(state);
        product.accepting[new.index()] = machine.is_accepting(state);
        numbers.insert((state, memory), new.0);
    }
    for (place, from, to, _) in &steps {
        control.check()?;
        product.transitions.push(Transition {
            from: State(numbers[from]),
            to: State(numbers[to]),
            ..machine.transitions[*place as usize].clone()
        });
    }
    let origins = Origins {
        source: source.clone(),
        is_hidden: generator.is_hidden(),
        generator,
        states,
        transitions: steps.iter().map(|step| (step.0, step.3)).collect(),
    };
    Ok((product, origins))
}
