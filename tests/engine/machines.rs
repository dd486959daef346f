//! Seeded random machines, of kinds that between them reach every branch of the engine.

use borel::{Alphabet, Source, Transducer};
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub struct Dice(TestRng);

/// `(from, letter, to)`.
type Step = (usize, usize, usize);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(TestRng::from_seed(
            RngAlgorithm::ChaCha,
            &seed.to_le_bytes().repeat(4),
        ))
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    pub fn shuffled(&mut self, size: usize) -> Vec<usize> {
        let mut items: Vec<usize> = (0..size).collect();
        (1..size).for_each(|last| items.swap(last, self.below(last + 1)));
        items
    }

    pub fn word(&mut self, symbols: usize, length: usize) -> String {
        (0..length)
            .map(|_| self.below(symbols).to_string())
            .collect()
    }

    /// Complete, deterministic and strongly connected.
    pub fn table(&mut self, size: usize, letters: usize) -> Vec<Step> {
        let mut steps = Vec::new();
        for from in 0..size {
            let onward = self.below(letters);
            steps.extend((0..letters).map(|letter| {
                (
                    from,
                    letter,
                    if letter == onward {
                        (from + 1) % size
                    } else {
                        self.below(size)
                    },
                )
            }));
        }
        steps
    }

    /// A table in which each letter permutes the states.
    pub fn group(&mut self, size: usize, letters: usize) -> Vec<Step> {
        (0..letters)
            .flat_map(|letter| {
                self.shuffled(size)
                    .into_iter()
                    .enumerate()
                    .map(move |(from, to)| (from, letter, to))
            })
            .collect()
    }

    /// A deterministic table read backwards. A random one is often ambiguous; one that guesses how
    /// long some letter will repeat never is.
    fn guesser(&mut self, size: usize, letters: usize) -> Vec<Step> {
        let (mut steps, repeated) = (self.table(size, letters), self.below(letters + 1));
        for (from, letter, to) in steps.iter_mut().filter(|_| repeated < letters) {
            *to = if *letter == repeated {
                (*from + 1).min(size - 1)
            } else {
                0
            };
        }
        steps
            .into_iter()
            .map(|(from, letter, to)| (to, letter, from))
            .collect()
    }

    fn automaton(&mut self, letters: usize) -> Vec<Step> {
        let size = 1 + self.below(4);
        match self.below(5) {
            0 => self.table(size, letters),
            1 => self.guesser(size, letters),
            // A memory of the past times a guess of the future: neither α nor π is uniform.
            2 => {
                let (past, future) = (self.table(2, letters), self.guesser(size.min(3), letters));
                let pairs = past.iter().flat_map(|left| {
                    future
                        .iter()
                        .filter(|right| right.1 == left.1)
                        .map(move |right| (left, right))
                });
                pairs
                    .map(|(left, right)| (left.0 + 2 * right.0, left.1, left.2 + 2 * right.2))
                    .collect()
            }
            // Several components, some of them incomplete.
            3 => (0..(size + 2) * letters)
                .filter_map(|slot| {
                    let (from, lowest) = (
                        slot / letters,
                        (slot / letters).saturating_sub(self.below(2)),
                    );
                    (self.below(9) > 0)
                        .then(|| (from, slot % letters, lowest + self.below(size + 2 - lowest)))
                })
                .collect(),
            _ => (0..size * letters + 1)
                .map(|_| (self.below(size), self.below(letters), self.below(size)))
                .collect(),
        }
    }

    /// Any machine: it may be ambiguous, vacuous or silent.
    pub fn machine(&mut self) -> Transducer {
        let letters = 2 + self.below(4) / 3;
        let (steps, style) = (self.automaton(letters), self.below(5));
        let symbols = if style == 0 {
            2 + self.below(2)
        } else {
            letters
        };
        let mut machine = Transducer::new(digits(letters), digits(symbols));
        let salt = self.below(1 << 20);
        for (from, letter, to) in steps {
            let (length, is_marked) = (self.below(3), |state: usize| salt >> state & 1 == 1);
            let write = match style {
                0 | 1 => self.word(symbols, length),
                // Single symbols are fair, so a witness is longer.
                2 if length == 0 => String::new(),
                2 => self
                    .shuffled(symbols)
                    .iter()
                    .map(usize::to_string)
                    .collect(),
                3 => {
                    if is_marked(from) {
                        letter.to_string()
                    } else {
                        String::new()
                    }
                }
                _ => ((letter + usize::from(is_marked(from))) % symbols).to_string(),
            };
            machine
                .add_transition(
                    &from.to_string(),
                    &letter.to_string(),
                    &write,
                    &to.to_string(),
                )
                .unwrap();
        }
        for state in 0..machine.states().len() {
            let name = machine
                .name(machine.states().nth(state).unwrap())
                .to_string();
            machine.set_initial(&name, state == 0 || self.below(8) == 0);
            machine.set_accepting(&name, self.below(3) > 0);
        }
        machine
    }

    /// Uniform, Bernoulli or Markov, now and then with probabilities of 0.
    pub fn source(&mut self, letters: usize) -> Source {
        let rows = [0, 0, 1, letters][self.below(4)];
        let mut row = || {
            let mut weights: Vec<usize> = (0..letters).map(|_| self.below(5)).collect();
            weights[self.below(letters)] += 1;
            let total: usize = weights.iter().sum();
            weights
                .iter()
                .map(|weight| format!("{weight}/{total}"))
                .collect::<Vec<_>>()
                .join(",")
        };
        if rows == 0 {
            Source::default()
        } else {
            (0..rows)
                .map(|_| row())
                .collect::<Vec<_>>()
                .join(";")
                .parse()
                .unwrap()
        }
    }
}

pub fn digits(count: usize) -> Alphabet {
    Alphabet::new((0..count).map(|digit| digit.to_string())).unwrap()
}

/// Deterministic, with a random table and the outputs that `write(from, letter, to)` gives.
pub fn from_table(
    steps: &[Step],
    letters: usize,
    mut write: impl FnMut(Step) -> String,
) -> Transducer {
    let mut machine = Transducer::new(digits(letters), digits(letters));
    machine.set_initial("0", true);
    for &step in steps {
        machine
            .add_transition(
                &step.0.to_string(),
                &step.1.to_string(),
                &write(step),
                &step.2.to_string(),
            )
            .unwrap();
    }
    machine
}
