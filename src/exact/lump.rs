//! Lumping: the coarsest partition in which the nodes of a class have the same total weight, for
//! each label, into each class.
//!
//! Invariant: every class that is not waiting has been used to split the others, or is what is
//! left of one that has. Leaving out the largest part of a split makes the work `O(m log n)`.

use super::int::Int;
use crate::support::control::Control;
use crate::support::error::Result;
use crate::support::graph::CompressedRows;

/// A labelled arc of positive weight.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link<'a> {
    pub from: u32,
    pub label: u32,
    pub weight: &'a Int,
    pub to: u32,
}

/// A partition, with its classes in the order of their first nodes.
#[derive(Debug)]
pub(crate) struct Lumping {
    pub class_of: Vec<u32>,
    pub first_nodes: Vec<u32>,
}

struct Class {
    /// Its nodes are `nodes[start..end]`.
    start: u32,
    end: u32,
    is_waiting: bool,
}

struct Partition {
    nodes: Vec<u32>,
    places: Vec<u32>,
    class_of: Vec<u32>,
    classes: Vec<Class>,
    waiting: Vec<u32>,
}

impl Partition {
    /// Splits one class by `(class, weight, node)`, sorted; its other nodes weigh nothing.
    fn split(&mut self, weighed: &[(u32, u64, u32)]) {
        let (old, first_new) = (weighed[0].0 as usize, self.classes.len());
        for part in weighed.chunk_by(|left, right| left.1 == right.1) {
            let Class { start, end, .. } = self.classes[old];
            if part.len() as u32 == end - start {
                break;
            }
            for (&(_, _, node), place) in part.iter().zip((start..end).rev()) {
                let (other, from) = (self.nodes[place as usize], self.places[node as usize]);
                self.nodes.swap(place as usize, from as usize);
                self.places.swap(node as usize, other as usize);
                self.class_of[node as usize] = self.classes.len() as u32;
            }
            self.classes[old].end -= part.len() as u32;
            self.classes.push(Class {
                start: end - part.len() as u32,
                end,
                is_waiting: false,
            });
        }
        let parts = (first_new..self.classes.len()).chain([old]);
        let size = |&class: &usize| self.classes[class].end - self.classes[class].start;
        let spared = if self.classes[old].is_waiting {
            Some(old)
        } else {
            parts.clone().max_by_key(size)
        };
        for class in parts.filter(|&class| Some(class) != spared) {
            self.classes[class].is_waiting = true;
            self.waiting.push(class as u32);
        }
    }
}

impl Lumping {
    /// Weights that do not fit a word together leave every node alone, which is always valid.
    pub fn new<'a>(
        size: usize,
        links: impl Iterator<Item = Link<'a>> + Clone,
        control: &Control,
    ) -> Result<Self> {
        let word = |link: Link| u64::try_from(link.weight).unwrap_or(u64::MAX);
        if links.clone().map(word).fold(0, u64::saturating_add) == u64::MAX {
            return Ok(Self::numbered((0..size as u32).collect()));
        }
        let arcs = links.map(|link| (link.to, (link.label, link.from, word(link))));
        let entering = CompressedRows::new(size, arcs, control)?;

        let mut partition = Partition {
            nodes: (0..size as u32).collect(),
            places: (0..size as u32).collect(),
            class_of: vec![0; size],
            classes: vec![Class {
                start: 0,
                end: size as u32,
                is_waiting: true,
            }],
            waiting: vec![0],
        };
        let (mut arcs, mut weighed, mut weights) = (Vec::new(), Vec::new(), vec![0; size]);
        while let Some(splitter) = partition.waiting.pop() {
            if partition.classes.len() == size {
                break;
            }
            let class = &mut partition.classes[splitter as usize];
            class.is_waiting = false;
            arcs.clear();
            for &node in &partition.nodes[class.start as usize..class.end as usize] {
                control.check()?;
                arcs.extend_from_slice(entering.of(node));
            }
            arcs.sort_unstable_by_key(|&(label, ..)| label);
            for arcs in arcs.chunk_by(|left, right| left.0 == right.0) {
                control.check()?;
                for &(_, from, weight) in arcs {
                    weights[from as usize] += weight;
                }
                weighed.clear();
                for &(_, from, _) in arcs {
                    let weight = std::mem::take(&mut weights[from as usize]);
                    weighed.extend((weight != 0).then_some((
                        partition.class_of[from as usize],
                        weight,
                        from,
                    )));
                }
                weighed.sort_unstable_by_key(|&(class, weight, _)| (class, weight));
                weighed
                    .chunk_by(|left, right| left.0 == right.0)
                    .for_each(|class| partition.split(class));
            }
        }
        Ok(Self::numbered(partition.class_of))
    }

    fn numbered(mut class_of: Vec<u32>) -> Self {
        let (mut numbers, mut first_nodes) = (vec![None; class_of.len()], Vec::new());
        for (class, node) in class_of.iter_mut().zip(0..) {
            *class = *numbers[*class as usize].get_or_insert_with(|| {
                first_nodes.push(node);
                first_nodes.len() as u32 - 1
            });
        }
        Self {
            class_of,
            first_nodes,
        }
    }

    pub fn len(&self) -> usize {
        self.first_nodes.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cycle_lumps_to_the_period_of_its_labels() {
        let classes = |labels: &[u32]| {
            let (size, weight) = (labels.len() as u32, &Int::ONE);
            let links = (0..size).map(|from| Link {
                from,
                label: labels[from as usize],
                weight,
                to: (from + 1) % size,
            });
            Lumping::new(labels.len(), links, &Control::new())
                .unwrap()
                .class_of
        };
        assert_eq!(classes(&[0, 0, 1, 0, 0, 1]), [0, 1, 2, 0, 1, 2]);
        assert_eq!(classes(&[0, 0, 0, 0, 1]), [0, 1, 2, 3, 4]);
        assert_eq!(classes(&[5, 5, 5]), [0, 0, 0]);
    }
}
