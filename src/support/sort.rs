//! Stable sorting, for lists whose sorting takes no time that matters.
//!
//! The standard sort is compiled afresh for each place that calls it, at 10 KB of code each. Here
//! they all share one, which sorts places.

use std::cmp::Ordering;

pub(crate) trait Arrange<T> {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Each key is made once.
    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let order = sorted_places(self.len(), &|left, right| {
            compare(&self[left], &self[right])
        });
        permute(order, &mut |left, right| self.swap(left, right));
    }

    fn arrange_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        let keys = Vec::from_iter(self.iter().map(key));
        let order = sorted_places(self.len(), &|left, right| keys[left].cmp(&keys[right]));
        permute(order, &mut |left, right| self.swap(left, right));
    }
}

fn sorted_places(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places = Vec::from_iter(0..count);
    places.sort_by(|&left, &right| compare(left, right));
    places
}

/// Brings the item at `order[place]` to each place, one cycle at a time.
fn permute(mut order: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..order.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut order[place], place);
            if source == start {
                break;
            }
            swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_sorts_as_the_standard_sort_does() {
        for count in 0..60 {
            let items = Vec::from_iter((0..count).map(|place| (place * place * 7 % 11, place)));
            let [mut expected, mut by_key, mut by_comparison] = [(); 3].map(|()| items.clone());
            expected.sort_by_key(|item| item.0);
            by_key.arrange_by_key(|item| item.0);
            by_comparison.arrange_by(|left, right| left.0.cmp(&right.0));
            assert_eq!([&by_key, &by_comparison], [&expected; 2]);
        }
    }
}
