//! The states that a circuit reaches, breadth first.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use hashbrown::HashTable;

use super::handshake::{Fault, Written, feed};
use super::program::{Batch, LANES, Program};
use crate::exact::{Int, Link, Lumping};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{count, thousands};

/// Before equivalent states are merged.
pub(super) const MAX_STATES: usize = 2_500_000;
pub(super) const MAX_STEPS: usize = 1 << 24;
/// Where a step takes many clocks: the clocks of all batches, and the vectors in all labels.
const MAX_CLOCKS: usize = 1 << 25;
const MAX_WRITTEN: usize = 1 << 25;
/// In all the states together.
const MAX_WORDS: usize = 1 << 24;

/// Distinct states, numbered in order of arrival.
struct States {
    width: usize,
    words: Vec<u64>,
    /// `(hash, number)`, so that neither a miss nor growth touches the words.
    index: HashTable<(u32, u32)>,
    hasher: RandomState,
}

impl States {
    fn get(&self, number: usize) -> &[u64] {
        &self.words[number * self.width..][..self.width]
    }

    fn intern(&mut self, state: &[u64]) -> u32 {
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = self.hasher.hash_one(state) as u32;
        let is_it = |it: &(u32, u32)| it.0 == hash && self.get(it.1 as usize) == state;
        if let Some(known) = self.index.find(spread(hash), is_it) {
            return known.1;
        }
        let number = self.index.len() as u32;
        (self.index).insert_unique(spread(hash), (hash, number), |it| spread(it.0));
        self.words.extend_from_slice(state);
        number
    }
}

#[derive(Clone, Copy)]
pub(super) struct Step {
    /// Its place in [`Table::labels`].
    pub label: u32,
    pub to: u32,
}

pub(super) struct Table {
    states: States,
    /// The number of each start.
    pub starts: Vec<u32>,
    letters: usize,
    /// By state, then by letter.
    steps: Vec<Step>,
    /// A letter, and what is written on it.
    pub labels: Vec<(usize, Written)>,
}

pub(super) enum Explored {
    Whole(Table),
    /// From the start at this place, the last of these inputs meets the fault.
    Fault(Fault, usize, Vec<u64>),
}

/// Follows each of `letters` from each state, for at most `most_steps` in all.
pub(super) fn explore(
    program: &mut Program,
    starts: &[Vec<u64>],
    letters: &[u64],
    most_steps: usize,
    control: &Control,
) -> Result<Explored> {
    let width = program.state_words();
    let most = (MAX_STATES.min(most_steps / letters.len())).min(MAX_WORDS / width.max(1));
    let bound = 1_usize.checked_shl(program.registers.len() as u32);
    let bound = bound.filter(|_| !program.has_unknowns).unwrap_or(most);
    control.begin("exploring the circuit", bound.min(most) as u64);
    let mut states = States {
        width,
        words: Vec::new(),
        index: HashTable::new(),
        hasher: RandomState::default(),
    };
    let mut table = Table {
        starts: starts.iter().map(|start| states.intern(start)).collect(),
        states,
        letters: letters.len(),
        steps: Vec::new(),
        labels: Vec::new(),
    };
    let (mut batch, mut written) = (Batch::new(width), std::array::from_fn(|_| Written::new()));
    let (mut clocks, mut vectors) = (0, 0);
    let (mut labels, mut next) = (HashMap::default(), vec![0; width]);
    while table.steps.len() < table.len() * letters.len() {
        if table.len() > most {
            return Err(too_many_states(program, most, letters.len()));
        }
        let first = table.steps.len();
        control.reach((first / letters.len()) as u64)?;
        let lanes = LANES.min(table.len() * letters.len() - first);
        let pairs = (first / letters.len()..).flat_map(|q| (0..letters.len()).map(move |a| (q, a)));
        let pairs = pairs.skip(first % letters.len()).take(lanes).enumerate();
        for (lane, (state, letter)) in pairs.clone() {
            batch.symbols[lane] = letters[letter];
            for (square, &word) in batch.states.iter_mut().zip(table.states.get(state)) {
                square[lane] = word;
            }
        }
        match feed(program, &mut batch, lanes, &mut written) {
            Ok(taken) => clocks += taken,
            Err((lane, fault)) => {
                let (start, path) = table.path_to((first + lane) / letters.len());
                let path = path.into_iter().chain([(first + lane) % letters.len()]);
                return Ok(Explored::Fault(
                    fault,
                    start,
                    path.map(|it| letters[it]).collect(),
                ));
            }
        }
        if clocks > MAX_CLOCKS || vectors > MAX_WRITTEN {
            return Err(Error::Limit(format!(
                "the circuit waits so long between input symbols that its steps pass the limit of {} clocks; shorten its counters, as --param may",
                thousands(MAX_CLOCKS)
            )));
        }
        for (lane, (_, letter)) in pairs {
            let key = (letter, std::mem::take(&mut written[lane]));
            let label = *labels.entry(key).or_insert_with_key(|key| {
                vectors += key.1.len();
                table.labels.push(key.clone());
                table.labels.len() as u32 - 1
            });
            for (word, square) in next.iter_mut().zip(&batch.states) {
                *word = square[lane];
            }
            let to = table.states.intern(&next);
            table.steps.push(Step { label, to });
        }
    }
    Ok(Explored::Whole(table))
}

fn too_many_states(program: &Program, most: usize, letters: usize) -> Error {
    let each = match most < MAX_STATES {
        true => format!(" for {} input symbols", thousands(letters)),
        false => String::new(),
    };
    Error::Limit(format!(
        "the circuit has {} that affect the output, and reaches more than the limit of {} states{each}; check a narrower version of it, as --param may give for Verilog",
        count(program.registers.len(), "state bit"),
        thousands(most)
    ))
}

impl Table {
    pub fn len(&self) -> usize {
        self.states.index.len()
    }

    pub fn state(&self, number: u32) -> &[u64] {
        self.states.get(number as usize)
    }

    pub fn leaving(&self, number: u32) -> &[Step] {
        &self.steps[number as usize * self.letters..][..self.letters]
    }

    /// The place of a start, and the letters that lead from it to `state`.
    fn path_to(&self, mut state: usize) -> (usize, Vec<usize>) {
        let mut first_steps = vec![0; self.len()];
        for (place, step) in self.steps.iter().enumerate().rev() {
            first_steps[step.to as usize] = place;
        }
        let (last_start, mut path) = (self.starts.iter().max().map_or(0, |&it| it), Vec::new());
        while state > last_start as usize {
            path.push(first_steps[state] % self.letters);
            state = first_steps[state] / self.letters;
        }
        path.reverse();
        let start = self.starts.iter().position(|&it| it as usize == state);
        (start.unwrap_or(0), path)
    }

    /// The classes of states that write the same on every input.
    pub fn merge(&self, control: &Control) -> Result<Lumping> {
        control.begin("merging equivalent states", 0);
        let one = Int::ONE;
        let links = self.steps.iter().enumerate().map(|(place, step)| Link {
            from: (place / self.letters) as u32,
            label: step.label,
            weight: &one,
            to: step.to,
        });
        Lumping::new(self.len(), links, control)
    }
}
