//! Seeded random machines, of kinds that between them reach every branch of the engine.

use std::collections::BTreeMap;

use borel::{Alphabet, Control, Source, Transducer};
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

    /// A machine that writes a symbol for each of three equally likely letters, and the source with
    /// hidden states that it is. Unless it `is_connected`, it may have several closed classes.
    pub fn generator(&mut self, symbols: usize, is_connected: bool) -> (Transducer, Source) {
        let size = 1 + self.below(3);
        let (mut machine, mut rows) =
            (Transducer::new(digits(3), digits(symbols)), BTreeMap::new());
        machine.set_initial("0", true);
        for (from, letter, to) in self.table(size, 3) {
            let to = if is_connected || from == 0 {
                to
            } else {
                to.max(from)
            };
            let [from, letter, symbol, to] =
                [from, letter, self.below(symbols), to].map(|it| it.to_string());
            machine
                .add_transition(&from, &letter, &symbol, &to)
                .unwrap();
            *rows.entry([from, symbol, to]).or_insert(0) += 1;
        }
        let row = |([from, symbol, to], count): ([String; 3], u8)| {
            [from, symbol, format!("{count}/3"), to]
        };
        (machine, Source::hidden(rows.into_iter().map(row)).unwrap())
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

    /// Reads two letters and writes a permutation of them that the state chooses, so it preserves
    /// normality whatever its stationary vector is.
    pub fn keyed(&mut self, keys: usize) -> Transducer {
        let images: Vec<_> = (0..keys).map(|_| self.shuffled(4)).collect();
        let mut steps = Vec::new();
        for (key, first, next) in self.table(keys, 2) {
            let halfway = keys + 2 * key + first;
            steps.extend([
                (key, first, halfway),
                (halfway, 0, next),
                (halfway, 1, self.below(keys)),
            ]);
        }
        from_table(&steps, 2, |(from, second, _)| {
            match from.checked_sub(keys) {
                None => String::new(),
                Some(halfway) => format!("{:02b}", images[halfway / 2][2 * (halfway % 2) + second]),
            }
        })
    }

    /// A machine whose short blocks are fair, or nearly so, and a source for it.
    pub fn subtle(&mut self) -> (Transducer, Source) {
        let compose = |first: Transducer, second| first.compose(&second, &Control::new()).unwrap();
        let (keys, length) = (1 + self.below(2), 1 + self.below(3));
        let machine = match self.below(6) {
            0 => self.keyed(1 + keys),
            1 => compose(self.keyed(keys), parity(2)),
            2 => parity(length),
            3 => compose(skipping(self.below(2)), parity(length)),
            4 => compose(skipping(self.below(2)), scrambler(2)),
            _ => return (scrambler(1 + keys), self.source(2)),
        };
        (machine, Source::default())
    }

    /// A coin or a Markov chain whose denominator is near the size of a word, or near a multiple
    /// of the first primes that the engine tries.
    pub fn awkward_source(&mut self, letters: usize) -> Source {
        let (first, second) = ((1u128 << 28) - 57, (1 << 28) - 89);
        let centres = [
            1 << 16,
            1 << 31,
            1 << 32,
            1 << 61,
            1 << 63,
            1 << 64,
            1 << 126,
        ];
        let centres = [
            &centres[..],
            &[first, first * second, first * first, first << 56],
        ]
        .concat();
        let total = centres[self.below(centres.len())] + self.below(3) as u128 - 1;
        let rows = [1, 1, letters][self.below(3)];
        let mut row = || {
            let share = total / letters as u128;
            let mut weights =
                Vec::from_iter((1..letters).map(|_| {
                    [1, share, share / 1_000 * (1 + self.below(999)) as u128][self.below(3)]
                }));
            weights.insert(self.below(letters), total - weights.iter().sum::<u128>());
            Vec::from_iter(weights.iter().map(|weight| format!("{weight}/{total}"))).join(",")
        };
        Vec::from_iter((0..rows).map(|_| row()))
            .join(";")
            .parse()
            .unwrap()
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

/// Copies `length` bits and then writes their sum. No shorter block than that is unfair.
pub fn parity(length: usize) -> Transducer {
    // State 0 has read nothing, and state `2 i + s − 1` has read `i` bits whose sum is `s`.
    let sum = |state: usize, bit: usize| (state + 1 + bit + usize::from(state == 0)) % 2;
    let next = |state: usize, bit| match state.div_ceil(2) + 1 {
        read if read == length => 0,
        read => 2 * read + sum(state, bit) - 1,
    };
    let steps =
        (0..2 * length - 1).flat_map(|state| [0, 1].map(|bit| (state, bit, next(state, bit))));
    from_table(&Vec::from_iter(steps), 2, |(from, bit, to)| match to {
        0 => format!("{bit}{}", sum(from, bit)),
        _ => bit.to_string(),
    })
}

/// Adds to each bit the two oldest of the last `length` that it wrote.
pub fn scrambler(length: usize) -> Transducer {
    let written =
        |state: usize, bit: usize| (bit ^ state >> (length - 1) ^ state >> (length - 2)) & 1;
    let step = |state, bit| {
        (
            state,
            bit,
            (2 * state + written(state, bit)) % (1 << length),
        )
    };
    let steps = (0..1 << length).flat_map(|state| [step(state, 0), step(state, 1)]);
    from_table(&Vec::from_iter(steps), 2, |(.., to)| (to % 2).to_string())
}

/// Copies a bit, and then passes over one, or with `ones` at 1, over a run of 1s and the 0 that ends it.
pub fn skipping(ones: usize) -> Transducer {
    let steps = [(0, 0, 1), (0, 1, 1), (1, 0, 0), (1, 1, ones)];
    from_table(&steps, 2, |(from, bit, _)| bit.to_string().repeat(1 - from))
}
