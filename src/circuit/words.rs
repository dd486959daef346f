//! Arithmetic as gates. A word lists its bits from the least significant.

use super::graph::{Graph, Signal};

pub(crate) type Word = Vec<Signal>;

/// Cuts a word to `width` bits, or fills it up with zeros or with its sign.
pub(crate) fn resized(word: &[Signal], width: usize, is_signed: bool) -> Word {
    let sign = word.last().copied().filter(|_| is_signed);
    let fill = std::iter::repeat(sign.unwrap_or(Signal::FALSE));
    word.iter().copied().chain(fill).take(width).collect()
}

/// A number in two's complement.
pub(crate) fn constant(value: i64, width: usize) -> Word {
    let bit = |place: usize| Signal::constant(value >> place.min(63) & 1 == 1);
    (0..width).map(bit).collect()
}

pub(crate) fn inverted(word: &[Signal]) -> Word {
    word.iter().map(|&bit| !bit).collect()
}

pub(crate) fn any(graph: &mut Graph, bits: &[Signal]) -> Signal {
    (bits.iter()).fold(Signal::FALSE, |sum, &bit| graph.or(sum, bit))
}

pub(crate) fn bitwise(
    graph: &mut Graph,
    gate: impl Fn(&mut Graph, Signal, Signal) -> Signal,
    a: &[Signal],
    b: &[Signal],
) -> Word {
    let pairs = a.iter().zip(b);
    pairs.map(|(&a, &b)| gate(graph, a, b)).collect()
}

pub(crate) fn choose(graph: &mut Graph, when: Signal, then: &[Signal], other: &[Signal]) -> Word {
    bitwise(graph, |graph, a, b| graph.choose(when, a, b), then, other)
}

/// `a + b + carry` for words of one width, and the carry out.
pub(crate) fn add(graph: &mut Graph, a: &[Signal], b: &[Signal], carry: Signal) -> (Word, Signal) {
    let (mut sum, mut carry) = (Word::new(), carry);
    for (&a, &b) in a.iter().zip(b) {
        let (half, both, either) = (graph.xor(a, b), graph.and(a, b), graph.or(a, b));
        sum.push(graph.xor(half, carry));
        let passed = graph.and(either, carry);
        carry = graph.or(both, passed);
    }
    (sum, carry)
}

/// `a − b`, and whether `a ≥ b` without signs.
pub(crate) fn subtract(graph: &mut Graph, a: &[Signal], b: &[Signal]) -> (Word, Signal) {
    add(graph, a, &inverted(b), Signal::TRUE)
}

pub(crate) fn negated_if(graph: &mut Graph, when: Signal, word: &[Signal]) -> Word {
    let flipped = bitwise(graph, Graph::xor, word, &vec![when; word.len()]);
    add(graph, &flipped, &constant(0, word.len()), when).0
}

pub(crate) fn equal(graph: &mut Graph, a: &[Signal], b: &[Signal]) -> Signal {
    let differences = bitwise(graph, Graph::xor, a, b);
    !any(graph, &differences)
}

pub(crate) fn less(graph: &mut Graph, a: &[Signal], b: &[Signal], is_signed: bool) -> Signal {
    // Flipping the sign bits turns the signed order into the unsigned one.
    let [a, b] = [a, b].map(|word| {
        let mut word = word.to_vec();
        if let Some(top) = word.last_mut() {
            *top = top.inverted_if(is_signed);
        }
        word
    });
    !subtract(graph, &a, &b).1
}

/// The product, cut to the width of `a`.
pub(crate) fn multiply(graph: &mut Graph, a: &[Signal], b: &[Signal]) -> Word {
    let mut product = constant(0, a.len());
    for (place, &bit) in b.iter().enumerate().take(a.len()) {
        let row: Word = (a[..a.len() - place].iter().map(|&it| graph.and(it, bit))).collect();
        let (sum, _) = add(graph, &product[place..], &row, Signal::FALSE);
        product[place..].copy_from_slice(&sum);
    }
    product
}

/// The quotient, rounded toward zero, and the remainder, for words of one width and `b ≠ 0`.
pub(crate) fn divide(graph: &mut Graph, a: &[Signal], b: &[Signal], is_signed: bool) -> [Word; 2] {
    let width = a.len();
    let sign = |word: &[Signal]| resized(word, width + 1, is_signed)[width];
    let (dividend, mut divisor) = (negated_if(graph, sign(a), a), negated_if(graph, sign(b), b));
    // The remainder is no wider than the divisor, so `% 10` costs four bits and not 32.
    while divisor.pop_if(|bit| *bit == Signal::FALSE).is_some() {}
    divisor.push(Signal::FALSE);
    let (mut quotient, mut rest) = (constant(0, width), constant(0, divisor.len() - 1));
    for place in (0..width).rev() {
        rest.insert(0, dividend[place]);
        let (difference, fits) = subtract(graph, &rest, &divisor);
        rest = choose(graph, fits, &difference, &rest);
        rest.pop();
        quotient[place] = fits;
    }
    let signs_differ = graph.xor(sign(a), sign(b));
    [
        negated_if(graph, signs_differ, &quotient),
        negated_if(graph, sign(a), &resized(&rest, width, false)),
    ]
}

/// `base` to an unsigned power, cut to its own width.
pub(crate) fn power(graph: &mut Graph, base: &[Signal], exponent: &[Signal]) -> Word {
    let one = constant(1, base.len());
    let mut result = one.clone();
    for &bit in exponent.iter().rev() {
        let (square, factor) = (
            multiply(graph, &result, &result),
            choose(graph, bit, base, &one),
        );
        result = multiply(graph, &square, &factor);
    }
    result
}

/// The `width` bits of `word` from the place `first` up, with `fill` wherever that is outside it.
pub(crate) fn window(
    graph: &mut Graph,
    word: &[Signal],
    (first, is_signed): (&[Signal], bool),
    width: usize,
    fill: Signal,
) -> Word {
    let (mut word, mut first) = (word.to_vec(), first.to_vec());
    if is_signed {
        // With `width` more bits below, a place that is still negative counts as far above.
        word.splice(0..0, vec![fill; width]);
        let wide = first.len().max(word.len().max(1).ilog2() as usize + 1) + 2;
        let (place, margin) = (resized(&first, wide, true), constant(width as i64, wide));
        first = add(graph, &place, &margin, Signal::FALSE).0;
    }
    for (stage, &bit) in first.iter().enumerate().rev() {
        let step = 1_usize << stage.min(40);
        let at = |place: usize| word.get(place).copied().unwrap_or(fill);
        let needed = word.len().min(width + step - 1);
        let shifted = (0..needed).map(|place| graph.choose(bit, at(place + step), at(place)));
        word = shifted.collect();
    }
    word.resize(width, fill);
    word
}

/// The word at an unsigned `index`, or `outside` past the last. All have one width.
pub(crate) fn select(
    graph: &mut Graph,
    mut words: Vec<Word>,
    index: &[Signal],
    outside: &[Signal],
) -> Word {
    for &bit in index {
        let pick =
            |pair: &[Word]| choose(graph, bit, pair.get(1).map_or(outside, |it| it), &pair[0]);
        words = words.chunks(2).map(pick).collect();
    }
    words.into_iter().next().unwrap_or_else(|| outside.to_vec())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(word: &[Signal]) -> i64 {
        let bits = word.iter().zip(0..);
        bits.map(|(&bit, place)| i64::from(bit == Signal::TRUE) << place)
            .sum()
    }

    /// Constants fold, so the gates compute as they are built.
    #[test]
    fn the_gates_do_the_arithmetic_of_four_bits() {
        let graph = &mut Graph::default();
        for (is_signed, range) in [(false, 0..16_i64), (true, -8..8)] {
            for (a, b) in range
                .clone()
                .flat_map(|a| range.clone().map(move |b| (a, b)))
            {
                let (x, y) = (constant(a, 4), constant(b, 4));
                assert_eq!(value(&subtract(graph, &x, &y).0), (a - b) & 15);
                assert_eq!(value(&multiply(graph, &x, &y)), (a * b) & 15);
                assert_eq!(less(graph, &x, &y, is_signed), Signal::constant(a < b));
                let part = window(graph, &x, (&y, is_signed), 3, Signal::FALSE);
                assert_eq!(value(&part), ((a & 15) << 8 >> (8 + b)) & 7);
                if b > 0 {
                    assert_eq!(value(&power(graph, &x, &y)), a.pow(b as u32) & 15);
                }
                if b != 0 {
                    let found = divide(graph, &x, &y, is_signed).map(|word| value(&word));
                    assert_eq!(found, [(a / b) & 15, (a % b) & 15]);
                }
            }
        }
    }
}
