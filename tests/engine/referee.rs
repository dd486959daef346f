//! The paper's algorithm as it is written: dense, naive, and sharing nothing with the engine.

use std::collections::{BTreeSet, VecDeque};

use borel::{BigRational as Q, Source, Transducer};
use num_traits::{One, Zero};

pub type Matrix = Vec<Vec<Q>>;

#[derive(Clone, PartialEq)]
struct Edge {
    from: usize,
    read: usize,
    write: Vec<usize>,
    to: usize,
    chance: Q,
}

#[derive(Clone)]
pub struct Graph {
    pub names: Vec<String>,
    initial: Vec<bool>,
    accepting: Vec<bool>,
    edges: Vec<Edge>,
    letters: usize,
    symbols: usize,
}

fn table<T>(rows: usize, columns: usize, cell: impl Fn(usize, usize) -> T) -> Vec<Vec<T>> {
    (0..rows)
        .map(|row| (0..columns).map(|column| cell(row, column)).collect())
        .collect()
}

fn unit(row: usize, column: usize) -> Q {
    if row == column { Q::one() } else { Q::zero() }
}

fn transposed(matrix: &Matrix) -> Matrix {
    table(matrix[0].len(), matrix.len(), |row, column| {
        matrix[column][row].clone()
    })
}

fn product(left: &Matrix, right: &Matrix) -> Matrix {
    let terms = |row: usize, column: usize| {
        (0..right.len())
            .filter(move |&k| !left[row][k].is_zero())
            .map(move |k| &left[row][k] * &right[k][column])
    };
    table(left.len(), right[0].len(), |row, column| {
        terms(row, column).sum()
    })
}

/// Gauss and Jordan's elimination. Gives the pivot columns.
fn eliminate(matrix: &mut Matrix) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..matrix[0].len() {
        if let Some(row) = (pivots.len()..matrix.len()).find(|&row| !matrix[row][column].is_zero())
        {
            matrix.swap(row, pivots.len());
            let pivot: Vec<Q> = matrix[pivots.len()]
                .iter()
                .map(|value| value / &matrix[pivots.len()][column])
                .collect();
            for row in matrix.iter_mut().filter(|row| !row[column].is_zero()) {
                *row = row
                    .iter()
                    .zip(&pivot)
                    .map(|(value, entry)| value - entry * &row[column])
                    .collect();
            }
            matrix[pivots.len()] = pivot;
            pivots.push(column);
        }
    }
    pivots
}

/// A vector with `M x = x`, whose sum is 1.
fn fixed_vector(matrix: &Matrix) -> Option<Vec<Q>> {
    let size = matrix.len();
    let mut system = table(size, size + 1, |row, column| {
        matrix[row]
            .get(column)
            .map_or(Q::zero(), |value| value - unit(row, column))
    });
    system.push(vec![Q::one(); size + 1]);
    (eliminate(&mut system) == (0..size).collect::<Vec<_>>())
        .then(|| (0..size).map(|row| system[row][size].clone()).collect())
}

/// `(I − M)⁻¹`.
fn star(matrix: &Matrix) -> Matrix {
    let size = matrix.len();
    let mut system = table(size, 2 * size, |row, column| {
        unit(row, column % size) - matrix[row].get(column).cloned().unwrap_or_default()
    });
    eliminate(&mut system);
    system.iter().map(|row| row[size..].to_vec()).collect()
}

/// Whether a non-empty path leads from one node to another.
fn closure(size: usize, arcs: impl Iterator<Item = (usize, usize)>) -> Vec<Vec<bool>> {
    let mut reaches = vec![vec![false; size]; size];
    arcs.for_each(|(from, to)| reaches[from][to] = true);
    for via in 0..size {
        let onward = reaches[via].clone();
        for row in reaches.iter_mut().filter(|row| row[via]) {
            row.iter_mut()
                .zip(&onward)
                .for_each(|(cell, onward)| *cell |= onward);
        }
    }
    reaches
}

impl Graph {
    pub fn new(machine: &Transducer) -> Self {
        let (letters, mut edges) = (machine.input().len(), Vec::new());
        for transition in machine.transitions() {
            let write = transition
                .write()
                .iter()
                .map(|symbol| symbol.index())
                .collect();
            let edge = Edge {
                from: transition.from.index(),
                read: transition.read.index(),
                write,
                to: transition.to.index(),
                chance: Q::new(1.into(), letters.into()),
            };
            edges.extend((!edges.contains(&edge)).then_some(edge));
        }
        Self {
            names: machine
                .states()
                .map(|state| machine.name(state).into())
                .collect(),
            initial: machine
                .states()
                .map(|state| machine.is_initial(state))
                .collect(),
            accepting: machine
                .states()
                .map(|state| machine.is_accepting(state))
                .collect(),
            edges,
            letters,
            symbols: machine.output().len(),
        }
    }

    fn reaches(&self) -> Vec<Vec<bool>> {
        closure(
            self.names.len(),
            self.edges.iter().map(|edge| (edge.from, edge.to)),
        )
    }

    fn only(&self, states: &[usize]) -> Self {
        let place = |state| states.iter().position(|&kept| kept == state);
        Self {
            names: states
                .iter()
                .map(|&state| self.names[state].clone())
                .collect(),
            initial: states.iter().map(|&state| self.initial[state]).collect(),
            accepting: states.iter().map(|&state| self.accepting[state]).collect(),
            edges: self
                .edges
                .iter()
                .filter_map(|edge| {
                    Some(Edge {
                        from: place(edge.from)?,
                        to: place(edge.to)?,
                        ..edge.clone()
                    })
                })
                .collect(),
            ..*self
        }
    }

    pub fn trimmed(&self) -> Self {
        let (all, reaches) = (0..self.names.len(), self.reaches());
        let is_reached = |state: usize| {
            all.clone()
                .any(|start| self.initial[start] && (start == state || reaches[start][state]))
        };
        let is_live = |state: usize| {
            all.clone()
                .any(|goal| self.accepting[goal] && reaches[state][goal] && reaches[goal][goal])
        };
        self.only(
            &all.clone()
                .filter(|&state| is_reached(state) && is_live(state))
                .collect::<Vec<_>>(),
        )
    }

    /// For a trim graph.
    pub fn is_ambiguous(&self) -> bool {
        let size = self.names.len();
        let moves: Vec<_> = self
            .edges
            .iter()
            .flat_map(|left| {
                self.edges
                    .iter()
                    .filter(|right| right.read == left.read)
                    .map(move |right| (left, right))
            })
            .collect();
        let reaches = closure(
            size * size,
            moves
                .iter()
                .map(|(left, right)| (left.from * size + right.from, left.to * size + right.to)),
        );
        let pairs = 0..size * size;
        let starts = pairs.clone().filter(|pair| {
            pair / size != pair % size && self.initial[pair / size] && self.initial[pair % size]
        });
        let forks = moves
            .iter()
            .filter(|(left, right)| left.from == right.from && left != right)
            .map(|(left, right)| left.to * size + right.to);
        let accepts = |pair: usize| {
            self.accepting[pair / size]
                && pairs.clone().any(|other| {
                    self.accepting[other % size] && reaches[pair][other] && reaches[other][pair]
                })
        };
        starts.chain(forks).any(|start| {
            pairs
                .clone()
                .any(|pair| reaches[start][pair] && accepts(pair))
        })
    }

    pub fn under(&self, source: &Source) -> Self {
        let text = source.to_string();
        let rows: Matrix = text
            .split(';')
            .map(|row| {
                row.split(',')
                    .filter_map(|chance| chance.parse().ok())
                    .collect()
            })
            .collect();
        if rows.iter().flatten().all(|chance| *chance == rows[0][0]) {
            return self.clone();
        }
        let is_given = |&letter: &usize| rows.iter().any(|row| !row[letter].is_zero());
        let given = (0..self.letters).filter(is_given).count();
        // State `q` comes first, and then `q` after each letter.
        let copies = if rows.len() == 1 { 1 } else { 1 + self.letters };
        let all = 0..self.names.len() * copies;
        let edges = self
            .edges
            .iter()
            .flat_map(|edge| (0..copies).map(move |copy| (edge, copy)))
            .map(|(edge, copy)| Edge {
                from: edge.from * copies + copy,
                to: edge.to * copies + (1 + edge.read) % copies,
                chance: if copies > 1 && copy == 0 {
                    borel::BigRational::new(u8::from(is_given(&edge.read)).into(), given.into())
                } else {
                    rows[copy.saturating_sub(1)][edge.read].clone()
                },
                ..edge.clone()
            });
        let name = |state: usize| {
            self.names[state / copies].clone()
                + &(state % copies)
                    .checked_sub(1)
                    .map_or(String::new(), |letter| format!("·{letter}"))
        };
        Self {
            names: all.clone().map(name).collect(),
            initial: all
                .clone()
                .map(|state| state % copies == 0 && self.initial[state / copies])
                .collect(),
            accepting: all.map(|state| self.accepting[state / copies]).collect(),
            edges: edges.filter(|edge| !edge.chance.is_zero()).collect(),
            ..*self
        }
        .trimmed()
    }

    pub fn components(&self) -> Vec<Self> {
        let (all, reaches) = (0..self.names.len(), self.reaches());
        let component = |state: usize| {
            all.clone()
                .filter(|&other| other == state || reaches[state][other] && reaches[other][state])
                .collect::<Vec<_>>()
        };
        all.clone()
            .map(component)
            .collect::<BTreeSet<_>>()
            .iter()
            .map(|states| self.only(states))
            .collect()
    }

    pub fn adjacency(&self) -> Matrix {
        table(self.names.len(), self.names.len(), |from, to| {
            self.edges
                .iter()
                .filter(|edge| (edge.from, edge.to) == (from, to))
                .map(|edge| &edge.chance)
                .sum()
        })
    }

    /// For a relevant component. The heaviest set that one word reaches from one state weighs 1.
    pub fn alpha(&self) -> Option<Vec<Q>> {
        let alpha = fixed_vector(&self.adjacency()).filter(|_| self.accepting.contains(&true))?;
        let (mut seen, mut queue) = (BTreeSet::new(), vec![BTreeSet::from([0])]);
        while let Some(set) = queue.pop() {
            let after = |letter| {
                self.edges
                    .iter()
                    .filter(|edge| edge.read == letter && set.contains(&edge.from))
                    .map(|edge| edge.to)
                    .collect()
            };
            if seen.insert(set.clone()) {
                queue.extend((0..self.letters).map(after));
            }
        }
        let heaviest: Q = seen
            .iter()
            .map(|set| set.iter().map(|&state| &alpha[state]).sum())
            .max()?;
        Some(alpha.iter().map(|value| value / &heaviest).collect())
    }

    /// One linear system, in which the states of components of radius 1 are constants.
    pub fn domain_measure(&self) -> Q {
        let (mut matrix, mut constants) =
            (self.adjacency(), vec![vec![Q::zero()]; self.names.len()]);
        for component in self
            .components()
            .iter()
            .filter(|component| fixed_vector(&component.adjacency()).is_some())
        {
            for (name, value) in component.names.iter().zip(
                component
                    .alpha()
                    .unwrap_or(vec![Q::zero(); component.names.len()]),
            ) {
                let state = self.names.iter().position(|other| other == name).unwrap();
                matrix[state].fill(Q::zero());
                constants[state][0] = value;
            }
        }
        let futures = if matrix.is_empty() {
            Vec::new()
        } else {
            product(&star(&matrix), &constants)
        };
        futures
            .iter()
            .zip(&self.initial)
            .filter(|(_, initial)| **initial)
            .map(|(future, _)| &future[0])
            .sum()
    }

    /// `None` when nothing is written.
    pub fn weighted(&self, alpha: &[Q]) -> Option<Weighted> {
        let (mut size, mut pieces) = (self.names.len(), Vec::new());
        for edge in &self.edges {
            let (mut from, mut weight) = (
                edge.from,
                &edge.chance * &alpha[edge.to] / &alpha[edge.from],
            );
            for &symbol in &edge.write[..edge.write.len().saturating_sub(1)] {
                pieces.push((from, Some(symbol), weight, size));
                (from, weight, size) = (size, Q::one(), size + 1);
            }
            pieces.push((from, edge.write.last().copied(), weight, edge.to));
        }
        pieces.iter().find(|piece| piece.1.is_some())?;
        let writing = |write| {
            table(size, size, |from, to| {
                pieces
                    .iter()
                    .filter(|piece| (piece.0, piece.1, piece.3) == (from, write, to))
                    .map(|piece| &piece.2)
                    .sum()
            })
        };
        let e_star = star(&writing(None));
        let mu: Vec<Matrix> = (0..self.symbols)
            .map(|symbol| product(&e_star, &writing(Some(symbol))))
            .collect();
        let p_hat = table(size, size, |from, to| {
            mu.iter().map(|matrix| &matrix[from][to]).sum()
        });
        Some(Weighted {
            pi_hat: fixed_vector(&transposed(&p_hat)).unwrap(),
            e_star,
            mu,
            p_hat,
        })
    }
}

pub struct Weighted {
    pub e_star: Matrix,
    pub mu: Vec<Matrix>,
    pub p_hat: Matrix,
    pub pi_hat: Vec<Q>,
}

/// Each word that Schützenberger's algorithm meets, its vector, and whether that is kept.
fn walk(start: Vec<Q>, matrices: &[Matrix]) -> impl Iterator<Item = (Vec<usize>, Vec<Q>, bool)> {
    let (mut basis, mut queue) = (Matrix::new(), VecDeque::from([(Vec::new(), start)]));
    std::iter::from_fn(move || {
        let (word, vector) = queue.pop_front()?;
        basis.push(vector.clone());
        let is_kept = eliminate(&mut basis).len() == basis.len();
        if is_kept {
            queue.extend(matrices.iter().enumerate().map(|(symbol, matrix)| {
                (
                    [&word[..], &[symbol]].concat(),
                    product(&vec![vector.clone()], matrix).remove(0),
                )
            }));
        } else {
            basis.pop();
        }
        Some((word, vector, is_kept))
    })
}

impl Weighted {
    pub fn frequency(&self, word: &[usize]) -> Q {
        word.iter()
            .fold(vec![self.pi_hat.clone()], |vector, &symbol| {
                product(&vector, &self.mu[symbol])
            })[0]
            .iter()
            .sum()
    }

    /// The first block whose frequency is not uniform.
    pub fn witness(&self) -> Option<Vec<usize>> {
        let uniform = |length: usize| Q::new(1.into(), self.mu.len().into()).pow(length as i32);
        let mut words = walk(self.pi_hat.clone(), &self.mu);
        let differing =
            words.find(|(word, vector, _)| vector.iter().sum::<Q>() != uniform(word.len()));
        differing.map(|step| step.0)
    }

    pub fn minimal_dimension(&self) -> usize {
        let basis = |start: Vec<Q>, matrices: &[Matrix]| -> Matrix {
            walk(start, matrices)
                .filter(|step| step.2)
                .map(|step| step.1)
                .collect()
        };
        let forward = basis(self.pi_hat.clone(), &self.mu);
        let ones = vec![Q::one(); self.pi_hat.len()];
        let backward = basis(ones, &Vec::from_iter(self.mu.iter().map(transposed)));
        eliminate(&mut product(&forward, &transposed(&backward))).len()
    }
}
