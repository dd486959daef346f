//! Where a matrix has entries off its diagonal, as its pivots are eliminated.
//!
//! The rows are lists while they are short. Once they are crowded they become bits, which take less
//! room, and of which a merge takes 64 at a time.

use smallvec::SmallVec;

use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::tuning::elimination::{CROWDED, CROWDED_FILL};

type Nodes = SmallVec<[u32; 4]>;

pub(super) struct Pattern {
    rows: Rows,
    sizes: Sizes,
    is_eliminated: Vec<bool>,
    left: usize,
}

struct Sizes {
    rows: Vec<u32>,
    columns: Vec<u32>,
    total: u64,
}

impl Sizes {
    #[inline]
    fn add(&mut self, row: u32, column: u32) {
        self.rows[row as usize] += 1;
        self.columns[column as usize] += 1;
        self.total += 1;
    }
}

enum Rows {
    Lists(Lists),
    Bits(Bits),
}

struct Lists {
    rows: Vec<Nodes>,
    /// May still list eliminated rows, so that a long column is not searched for each.
    columns: Vec<Nodes>,
    /// The last row in which each column was seen.
    marks: Vec<u32>,
}

impl Lists {
    #[inline]
    fn insert(&mut self, row: u32, column: u32, sizes: &mut Sizes) {
        self.rows[row as usize].push(column);
        self.columns[column as usize].push(row);
        sizes.add(row, column);
    }

    /// Returns the pivot's column and its row.
    fn eliminate(
        &mut self,
        pivot: u32,
        is_eliminated: &[bool],
        sizes: &mut Sizes,
        control: &Control,
    ) -> Result<[Nodes; 2]> {
        let targets = std::mem::take(&mut self.rows[pivot as usize]);
        let mut sources = std::mem::take(&mut self.columns[pivot as usize]);
        sources.retain(|source| !is_eliminated[*source as usize]);
        for &source in &sources {
            control.check()?;
            let row = &mut self.rows[source as usize];
            if let Some(place) = row.iter().position(|&column| column == pivot) {
                row.swap_remove(place);
            }
            // An old mark for this row is still true: a row loses only eliminated columns.
            for &column in row.iter().chain([&source]) {
                self.marks[column as usize] = source;
            }
            for &target in &targets {
                if self.marks[target as usize] != source {
                    self.insert(source, target, sizes);
                }
            }
        }
        Ok([sources, targets])
    }
}

/// A square with a row and a column for each node that was left when it was made.
struct Bits {
    nodes: Vec<u32>,
    /// Of each node among those.
    places: Vec<u32>,
    row_words: usize,
    words: Vec<u64>,
}

fn ones(word: u64) -> impl Iterator<Item = usize> {
    let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
    (rests.take_while(|&rest| rest != 0)).map(|rest| rest.trailing_zeros() as usize)
}

impl Bits {
    fn new(lists: &Lists, is_eliminated: &[bool], control: &Control) -> Result<Self> {
        let all = 0..is_eliminated.len() as u32;
        let nodes = Vec::from_iter(all.filter(|&node| !is_eliminated[node as usize]));
        let mut places = vec![0; is_eliminated.len()];
        for (&node, place) in nodes.iter().zip(0..) {
            places[node as usize] = place;
        }
        let row_words = nodes.len().div_ceil(64);
        control.allow(8 * row_words as u64 * nodes.len() as u64, || {
            "ordering a linear system".into()
        })?;
        let mut words = vec![0; row_words * nodes.len()];
        for (row, &node) in words.chunks_mut(row_words).zip(&nodes) {
            control.check()?;
            // With its diagonal set, a row gains no entry there.
            for &column in lists.rows[node as usize].iter().chain([&node]) {
                let place = places[column as usize] as usize;
                row[place / 64] |= 1 << (place % 64);
            }
        }
        Ok(Self {
            nodes,
            places,
            row_words,
            words,
        })
    }

    /// Returns the pivot's column and its row.
    fn eliminate(
        &mut self,
        pivot: u32,
        sizes: &mut Sizes,
        control: &Control,
    ) -> Result<[Nodes; 2]> {
        let place = self.places[pivot as usize] as usize;
        let (index, bit) = (place / 64, 1 << (place % 64));
        let own = &mut self.words[place * self.row_words..][..self.row_words];
        own[index] &= !bit;
        let own = own.iter_mut().map(std::mem::take).enumerate();
        let own = Vec::from_iter(own.filter(|&(_, word)| word != 0));
        let nodes = |index: usize, word| {
            ones(word).map({
                let nodes = &self.nodes[64 * index..];
                move |place| nodes[place]
            })
        };

        let mut sources = Nodes::new();
        for (row, &source) in self.words.chunks_mut(self.row_words).zip(&self.nodes) {
            if row[index] & bit == 0 {
                continue;
            }
            control.check()?;
            row[index] &= !bit;
            sources.push(source);
            for &(index, word) in &own {
                nodes(index, word & !row[index]).for_each(|target| sizes.add(source, target));
                row[index] |= word;
            }
        }
        let targets = own.iter().flat_map(|&(index, word)| nodes(index, word));
        Ok([sources, targets.collect()])
    }
}

impl Pattern {
    pub fn new(
        size: usize,
        entries: impl Iterator<Item = (u32, u32)>,
        control: &Control,
    ) -> Result<Self> {
        let mut lists = Lists {
            rows: vec![Nodes::new(); size],
            columns: vec![Nodes::new(); size],
            marks: vec![u32::MAX; size],
        };
        let mut sizes = Sizes {
            rows: vec![0; size],
            columns: vec![0; size],
            total: 0,
        };
        for (row, column) in entries {
            control.check()?;
            if row != column {
                lists.insert(row, column, &mut sizes);
            }
        }
        Ok(Self {
            rows: Rows::Lists(lists),
            sizes,
            is_eliminated: vec![false; size],
            left: size,
        })
    }

    pub fn is_eliminated(&self, node: u32) -> bool {
        self.is_eliminated[node as usize]
    }

    /// Of its row and its column.
    pub fn sizes(&self, node: u32) -> (usize, usize) {
        let Sizes { rows, columns, .. } = &self.sizes;
        (
            rows[node as usize] as usize,
            columns[node as usize] as usize,
        )
    }

    pub fn fill(&self, node: u32) -> usize {
        let (row, column) = self.sizes(node);
        row.saturating_mul(column)
    }

    /// Returns the nodes whose fill may have changed.
    pub fn eliminate(
        &mut self,
        pivot: u32,
        control: &Control,
    ) -> Result<impl Iterator<Item = u32> + use<>> {
        if let Rows::Lists(lists) = &self.rows
            && self.fill(pivot) > CROWDED_FILL
            && self.sizes.total * CROWDED > (self.left as u64).pow(2)
        {
            self.rows = Rows::Bits(Bits::new(lists, &self.is_eliminated, control)?);
        }
        (self.is_eliminated[pivot as usize], self.left) = (true, self.left - 1);
        let sizes = &mut self.sizes;
        let [sources, targets] = match &mut self.rows {
            Rows::Lists(lists) => lists.eliminate(pivot, &self.is_eliminated, sizes, control)?,
            Rows::Bits(bits) => bits.eliminate(pivot, sizes, control)?,
        };
        sources.iter().for_each(|&it| sizes.rows[it as usize] -= 1);
        targets
            .iter()
            .for_each(|&it| sizes.columns[it as usize] -= 1);
        sizes.total -= (sources.len() + targets.len()) as u64;
        Ok(sources.into_iter().chain(targets))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn lists_and_bits_follow_the_fill_of_plain_elimination() {
        let (size, control) = (150u32, Control::new());
        let arcs =
            (0..size).flat_map(|node| [node + 1, node * node + 7].map(|to| (node, to % size)));
        let mut entries: BTreeSet<_> = arcs.filter(|(row, column)| row != column).collect();
        let mut pattern = Pattern::new(size as usize, entries.iter().copied(), &control).unwrap();
        let mut with_bits = 0;
        for pivot in (0..size).map(|step| step * 7 % size) {
            let sources = Vec::from_iter(entries.iter().filter(|it| it.1 == pivot).map(|it| it.0));
            let targets = Vec::from_iter(entries.iter().filter(|it| it.0 == pivot).map(|it| it.1));
            assert_eq!(pattern.sizes(pivot), (targets.len(), sources.len()));
            entries.extend(
                sources
                    .iter()
                    .flat_map(|&row| targets.iter().map(move |&it| (row, it))),
            );
            entries.retain(|&(row, column)| row != column && row != pivot && column != pivot);

            let changed = BTreeSet::from_iter(pattern.eliminate(pivot, &control).unwrap());
            assert_eq!(changed, sources.into_iter().chain(targets).collect());
            assert_eq!(pattern.sizes.total, entries.len() as u64);
            with_bits += usize::from(matches!(pattern.rows, Rows::Bits(_)));
        }
        assert!((20..130).contains(&with_bits), "{with_bits}");
    }
}
