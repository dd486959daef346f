//! A weighted sum, in the form that is quick to take of each digit of a vector.

use crate::exact::int::{Int, bits};
use crate::exact::vector::{Terms, merge_by_place};
use crate::support::control::Control;
use crate::support::error::Result;

const LIMB_BITS: usize = u32::BITS as usize;

#[derive(Clone, Debug)]
pub(super) struct Sum {
    /// `(class, limb)` for each limb of the weights, the lowest first. Most sums have one.
    planes: Vec<Vec<(u32, u32)>>,
    /// Of all the weights.
    pub total: Int,
}

impl Sum {
    pub fn new(terms: &Terms, class_of: &[u32], control: &Control) -> Result<Self> {
        let by_class = terms
            .iter()
            .map(|(node, weight)| (class_of[*node as usize], weight.clone()));
        let mut by_class = control.collect(by_class)?;
        merge_by_place(&mut by_class);
        let mut planes = Vec::new();
        for (class, weight) in &by_class {
            control.check()?;
            planes.resize(
                planes.len().max(bits(weight).div_ceil(LIMB_BITS)),
                Vec::new(),
            );
            let limbs = weight.as_sign_words().1.iter().flat_map(|word| {
                let bytes = word.to_le_bytes();
                (0..bytes.len() / 4).map(move |limb| u32::from_le_bytes(bytes.as_chunks().0[limb]))
            });
            for (plane, limb) in planes.iter_mut().zip(limbs) {
                plane.extend((limb != 0).then_some((*class, limb)));
            }
        }
        Ok(Self {
            planes,
            total: by_class.iter().map(|term| &term.1).sum(),
        })
    }

    /// For vectors that hold each class at its rank. A class past the ranks keeps its place.
    pub fn ranked(&self, ranks: &[u32]) -> Self {
        let mut sum = self.clone();
        for plane in &mut sum.planes {
            for (class, _) in plane.iter_mut() {
                *class = ranks.get(*class as usize).copied().unwrap_or(*class);
            }
            plane.sort_unstable();
        }
        sum
    }

    /// The sums of several vectors whose entries fit a word.
    pub fn of<const COUNT: usize>(&self, entries: impl Fn(usize) -> [i64; COUNT]) -> [Int; COUNT] {
        let mut totals = [Int::ZERO; COUNT];
        for plane in self.planes.iter().rev() {
            let mut sums = [0; COUNT];
            for &(place, limb) in plane {
                for (sum, entry) in sums.iter_mut().zip(entries(place as usize)) {
                    *sum += i128::from(i64::from(limb)) * i128::from(entry);
                }
            }
            for (total, sum) in totals.iter_mut().zip(sums) {
                *total = (&*total << LIMB_BITS) + sum;
            }
        }
        totals
    }
}

/// The weights of each sum add up to less than 2 to this power.
pub(super) fn weight_bits(sums: &[Sum]) -> usize {
    sums.iter().map(|sum| bits(&sum.total)).max().unwrap_or(0)
}
