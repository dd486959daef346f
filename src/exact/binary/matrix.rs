//! Matrices over GF(2), as slices of rows.

use super::bits::Bits;

/// The sum of the rows at the ones of `vector`, as far as there are rows.
pub(crate) fn combine(vector: &Bits, rows: &[Bits]) -> Bits {
    let mut sum = Bits::default();
    for row in vector.ones().map_while(|place| rows.get(place)) {
        sum ^= row;
    }
    sum
}

pub(crate) fn product(left: &[Bits], right: &[Bits]) -> Vec<Bits> {
    left.iter().map(|row| combine(row, right)).collect()
}

/// The first `columns` columns.
pub(crate) fn transpose(rows: &[Bits], columns: usize) -> Vec<Bits> {
    let mut result = Vec::with_capacity(columns);
    for index in 0..columns.div_ceil(64) {
        let square = |rows: &[Bits]| {
            let mut square =
                std::array::from_fn(|row| rows.get(row).map_or(0, |it| it.word(index)));
            transpose_square(&mut square);
            square
        };
        let squares = Vec::from_iter(rows.chunks(64).map(square));
        let column = |place: usize| Bits::from_words(squares.iter().map(|square| square[place]));
        result.extend((0..(columns - 64 * index).min(64)).map(column));
    }
    result
}

/// Makes bit `j` of word `i` bit `i` of word `j`, by swapping ever smaller blocks.
#[inline]
pub(crate) fn transpose_square(square: &mut [u64; 64]) {
    #[inline]
    fn swap_blocks<const SIZE: usize>(square: &mut [u64; 64]) {
        let mask = u64::MAX / ((1 << SIZE) + 1);
        for block in 0..64 / (2 * SIZE) {
            for offset in 0..SIZE {
                let upper = 2 * SIZE * block + offset;
                let difference = (square[upper] >> SIZE ^ square[upper + SIZE]) & mask;
                square[upper] ^= difference << SIZE;
                square[upper + SIZE] ^= difference;
            }
        }
    }
    swap_blocks::<32>(square);
    swap_blocks::<16>(square);
    swap_blocks::<8>(square);
    swap_blocks::<4>(square);
    swap_blocks::<2>(square);
    swap_blocks::<1>(square);
}
