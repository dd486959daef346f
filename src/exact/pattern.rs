//! Where a matrix has entries off its diagonal, as its pivots are eliminated.

use smallvec::SmallVec;

use crate::support::control::Control;
use crate::support::error::Result;

type Nodes = SmallVec<[u32; 4]>;

pub(super) struct Pattern {
    rows: Vec<Nodes>,
    /// May still list eliminated rows, so that a long column is not searched for each.
    columns: Vec<Nodes>,
    /// The entries of each row and of each column. They are apart from the lists, to fit the cache.
    sizes: Vec<[u32; 2]>,
    /// The last row in which each column was seen.
    marks: Vec<u32>,
    is_eliminated: Vec<bool>,
}

impl Pattern {
    pub fn new(
        size: usize,
        entries: impl Iterator<Item = (u32, u32)>,
        control: &Control,
    ) -> Result<Self> {
        let mut pattern = Self {
            rows: vec![Nodes::new(); size],
            columns: vec![Nodes::new(); size],
            sizes: vec![[0; 2]; size],
            marks: vec![u32::MAX; size],
            is_eliminated: vec![false; size],
        };
        for (row, column) in entries.filter(|(row, column)| row != column) {
            control.check()?;
            pattern.insert(row, column);
        }
        Ok(pattern)
    }

    #[inline]
    fn insert(&mut self, row: u32, column: u32) {
        self.rows[row as usize].push(column);
        self.columns[column as usize].push(row);
        self.sizes[row as usize][0] += 1;
        self.sizes[column as usize][1] += 1;
    }

    pub fn is_eliminated(&self, node: u32) -> bool {
        self.is_eliminated[node as usize]
    }

    /// Of its row and its column.
    pub fn sizes(&self, node: u32) -> (usize, usize) {
        self.sizes[node as usize].map(|size| size as usize).into()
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
        self.is_eliminated[pivot as usize] = true;
        let targets = std::mem::take(&mut self.rows[pivot as usize]);
        let mut sources = std::mem::take(&mut self.columns[pivot as usize]);
        sources.retain(|source| !self.is_eliminated[*source as usize]);
        for &source in &sources {
            control.check()?;
            let row = &mut self.rows[source as usize];
            if let Some(place) = row.iter().position(|&column| column == pivot) {
                row.swap_remove(place);
            }
            self.sizes[source as usize][0] -= 1;
            // An old mark for this row is still true: a row loses only eliminated columns.
            for &column in row.iter().chain([&source]) {
                self.marks[column as usize] = source;
            }
            for &target in &targets {
                if self.marks[target as usize] != source {
                    self.insert(source, target);
                }
            }
        }
        for &target in &targets {
            self.sizes[target as usize][1] -= 1;
        }
        Ok(sources.into_iter().chain(targets))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn it_follows_the_fill_of_plain_elimination() {
        let (size, control) = (150u32, Control::new());
        let arcs =
            (0..size).flat_map(|node| [node + 1, node * node + 7].map(|to| (node, to % size)));
        let mut entries: BTreeSet<_> = arcs.filter(|(row, column)| row != column).collect();
        let mut pattern = Pattern::new(size as usize, entries.iter().copied(), &control).unwrap();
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
        }
    }
}
