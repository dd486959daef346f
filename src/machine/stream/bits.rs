//! Symbols as packed bits, most significant first, or as one sample in each byte.

use std::io::{BufReader, Read};

use super::encoding::Encoding;
use crate::machine::{Alphabet, Symbol};
use crate::support::error::{Error, Result, USE_TEXT};
use crate::support::text::{is_bit_string, quoted, thousands};

/// The table from bits to symbols has an entry for each value.
const MAX_INPUT_WIDTH: u32 = 24;

/// Up to 32 bits, at the low end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bits {
    pub value: u32,
    pub count: u32,
}

/// The bits of each symbol, in pieces.
pub(super) fn codes(alphabet: &Alphabet, side: &str) -> Result<Vec<Vec<Bits>>> {
    let code = |name: &str| {
        if !is_bit_string(name) {
            return Err(Error::Invalid(format!(
                "packed bits need symbols such as 0, 1 or 0110, but the {side} alphabet has {}; {USE_TEXT}",
                quoted(name)
            )));
        }
        let piece = |digits: &[u8]| Bits {
            value: (digits.iter()).fold(0, |value, digit| value << 1 | u32::from(digit - b'0')),
            count: digits.len() as u32,
        };
        Ok(name.as_bytes().chunks(32).map(piece).collect())
    };
    alphabet.names().map(code).collect()
}

/// The byte of each symbol, for one sample in each.
pub(super) fn sample_bytes(alphabet: &Alphabet, side: &str) -> Result<Vec<u8>> {
    let byte = |(value, name): (Option<u32>, &str)| {
        value.and_then(|it| u8::try_from(it).ok()).ok_or_else(|| {
            Error::Invalid(format!(
                "a sample in each byte needs symbols that are numbers up to 255 or strings of bits, but the {side} alphabet has {}",
                quoted(name)
            ))
        })
    };
    alphabet
        .sample_values()
        .zip(alphabet.names())
        .map(byte)
        .collect()
}

/// Cuts bytes into input symbols.
pub(super) struct Unpacker {
    pub width: u32,
    /// By value.
    pub symbols: Vec<Option<Symbol>>,
    /// The bits that are not a whole symbol yet.
    pub rest: Bits,
    is_packed: bool,
}

impl Unpacker {
    fn of_samples(alphabet: &Alphabet) -> Result<Self> {
        let mut symbols = vec![None; 256];
        for (byte, symbol) in sample_bytes(alphabet, "input")?
            .into_iter()
            .zip(alphabet.symbols())
        {
            symbols[usize::from(byte)] = Some(symbol);
        }
        Ok(Self {
            width: 8,
            symbols,
            rest: Bits::default(),
            is_packed: false,
        })
    }

    pub fn new(alphabet: &Alphabet, encoding: Encoding) -> Result<Self> {
        if encoding == Encoding::Bytes {
            return Self::of_samples(alphabet);
        }
        let codes = codes(alphabet, "input")?;
        let width = codes.first().map_or(1, |code| code[0].count);
        if width > MAX_INPUT_WIDTH || codes.iter().any(|code| code[0].count != width) {
            return Err(Error::Invalid(format!(
                "packed bits need input symbols of one length, of at most {MAX_INPUT_WIDTH} bits; {USE_TEXT}"
            )));
        }
        let mut symbols = vec![None; 1 << width];
        for (code, symbol) in codes.iter().zip(alphabet.symbols()) {
            symbols[code[0].value as usize] = Some(symbol);
        }
        Ok(Self {
            width,
            symbols,
            rest: Bits::default(),
            is_packed: true,
        })
    }

    /// Pushes the symbols that `bytes` complete, or those before the first value that is none.
    pub fn unpack(&mut self, bytes: &[u8], symbols: &mut Vec<Symbol>) -> Result<(), u32> {
        let Bits { value, count } = &mut self.rest;
        for &byte in bytes {
            (*value, *count) = (*value << 8 | u32::from(byte), *count + 8);
            while *count >= self.width {
                *count -= self.width;
                let code = *value >> *count & ((1 << self.width) - 1);
                symbols.push(self.symbols[code as usize].ok_or(code)?);
            }
        }
        Ok(())
    }

    /// A complaint about the value that comes after `read` symbols.
    pub fn stranger(&self, value: u32, read: u64) -> String {
        let (width, place) = (self.width as usize, thousands(read + 1));
        let value = if self.is_packed {
            format!("`{value:0width$b}`")
        } else {
            format!("the byte {value}")
        };
        format!("symbol {place} is {value}, which is not in the input alphabet")
    }
}

/// The symbols of a file that is not text, for whoever takes them one at a time.
pub(crate) fn unpack<R: Read>(
    bytes: R,
    alphabet: &Alphabet,
    encoding: Encoding,
) -> Result<impl Iterator<Item = Result<Symbol>> + use<R>> {
    let (mut unpacker, mut read) = (Unpacker::new(alphabet, encoding)?, 0);
    Ok(BufReader::new(bytes).bytes().flat_map(move |byte| {
        let mut symbols = Vec::new();
        let outcome = byte.map(|byte| unpacker.unpack(&[byte], &mut symbols));
        read += symbols.len() as u64;
        let fault = match outcome {
            Ok(unpacked) => unpacked.err().map(|value| unpacker.stranger(value, read)),
            Err(error) => Some(error.kind().to_string()),
        };
        (symbols.into_iter().map(Ok)).chain(fault.map(|cause| Err(Error::Invalid(cause))))
    }))
}

/// Gathers bits into bytes. It keeps fewer than eight.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Packer {
    /// The bits that are not in a whole byte yet are at the low end.
    recent: u64,
    pub count: u32,
}

impl Packer {
    /// Writes at the start of `room`, of eight bytes or more, and says how many whole bytes that made. It stores eight
    /// bytes whatever that number is, which spares a branch that random bits would mispredict.
    #[inline]
    pub fn push(&mut self, bits: Bits, room: &mut [u8]) -> usize {
        self.recent = self.recent << bits.count | u64::from(bits.value);
        let count = self.count + bits.count;
        if let Some(room) = room.first_chunk_mut() {
            *room = self.recent.rotate_right(count).to_be_bytes();
        }
        self.count = count % 8;
        count as usize / 8
    }
}
