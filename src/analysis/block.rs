//! Blocks of output symbols, and their frequency in a normal sequence (section 2.1).

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::machine::{Alphabet, Symbol};
use crate::support::error::{Error, Result};
use crate::support::text::thousands;

/// The most blocks in one list.
const MAX_BLOCKS: usize = 1 << 20;
/// The longest blocks in a list, which matters only when there is one symbol.
const MAX_LIST_LENGTH: usize = 10_000;

pub(crate) fn uniform_frequency(symbols: usize, length: usize) -> BigRational {
    BigRational::new_raw(1.into(), BigInt::from(symbols).pow(length as u32))
}

/// An error unless the symbols of some blocks are all of the output alphabet.
pub(crate) fn check_symbols<'a>(
    output: &Alphabet,
    mut symbols: impl Iterator<Item = &'a Symbol>,
) -> Result<()> {
    if symbols.any(|symbol| symbol.index() >= output.len()) {
        return Err(Error::Invalid(
            "the block has a symbol outside the output alphabet".into(),
        ));
    }
    Ok(())
}

/// Every block of one length, in the alphabet's order.
pub(crate) fn blocks(
    alphabet: &Alphabet,
    length: usize,
) -> Result<impl ExactSizeIterator<Item = Vec<Symbol>> + Clone + use<>> {
    let symbols = alphabet.len();
    let count = (length <= MAX_LIST_LENGTH)
        .then(|| symbols.checked_pow(length as u32))
        .flatten();
    let count = count.filter(|&count| count <= MAX_BLOCKS).ok_or_else(|| {
        Error::Limit(format!(
            "there are {symbols}^{length} blocks of length {length}, and the limit is {} blocks of up to {} symbols; ask for a shorter length, or for single blocks",
            thousands(MAX_BLOCKS), thousands(MAX_LIST_LENGTH)
        ))
    })?;
    Ok((0..count).map(move |rank| block_of_rank(rank, symbols, length)))
}

/// The block at this place among those of its length.
pub(crate) fn block_of_rank(mut rank: usize, symbols: usize, length: usize) -> Vec<Symbol> {
    let mut block = vec![Symbol(0); length];
    for symbol in block.iter_mut().rev() {
        (*symbol, rank) = (Symbol((rank % symbols) as u32), rank / symbols);
    }
    block
}
