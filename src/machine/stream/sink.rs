//! Where the output of a run goes: into the counts, and perhaps into a file.

use std::io::{self, Write};

use super::bits::{Bits, Packer, codes};
use crate::machine::tally::Tally;
use crate::machine::{Alphabet, Symbol};
use crate::support::error::Result;

/// Symbols at the start of the output that are kept.
pub(super) const HEAD_LENGTH: usize = 64;
/// Bytes that wait to be written, at most about.
const BUFFER: usize = 1 << 16;

pub(super) enum Spelling {
    Unwritten,
    /// The one byte of each symbol.
    Bytes(Vec<u8>),
    /// The text of each symbol, and what goes between two.
    Text(Vec<String>, &'static str),
    Packed(Vec<Vec<Bits>>),
}

impl Spelling {
    /// As [`Alphabet::spell`] has it.
    pub fn text(alphabet: &Alphabet) -> Self {
        match alphabet.names().all(|name| name.len() == 1) && !alphabet.is_spaced() {
            true => Self::Bytes(alphabet.names().map(|name| name.as_bytes()[0]).collect()),
            false => Self::Text(
                alphabet.names().map(String::from).collect(),
                if alphabet.is_spaced() { " " } else { "" },
            ),
        }
    }

    pub fn packed(alphabet: &Alphabet) -> Result<Self> {
        codes(alphabet, "output").map(Self::Packed)
    }
}

/// What the output goes through first, piece by piece. It reads and writes one alphabet.
pub(crate) type Stage<'a> = Box<dyn FnMut(&[Symbol]) -> Vec<Symbol> + 'a>;

pub(super) struct Sink<'a> {
    pub stage: Option<Stage<'a>>,
    pub tally: Tally,
    pub head: Vec<Symbol>,
    pub spelling: Spelling,
    /// Text ends with a new line.
    pub ends_line: bool,
    pub packer: Packer,
    pub buffer: Vec<u8>,
    pub out: Box<dyn Write + 'a>,
}

impl Sink<'_> {
    pub fn new(tally: Tally) -> Self {
        Self {
            stage: None,
            tally,
            head: Vec::new(),
            spelling: Spelling::Unwritten,
            ends_line: false,
            packer: Packer::default(),
            buffer: Vec::new(),
            out: Box::new(io::sink()),
        }
    }

    pub fn add(&mut self, word: &[Symbol]) -> io::Result<()> {
        let staged = self.stage.as_mut().map(|stage| stage(word));
        let word = staged.as_deref().unwrap_or(word);
        let mut is_first = self.head.is_empty();
        (self.head).extend(word.iter().take(HEAD_LENGTH - self.head.len()));
        self.tally.add(word);
        let indices = word.iter().map(|symbol| symbol.index());
        let spill = |buffer: &mut Vec<u8>, out: &mut dyn Write| match buffer.len() < BUFFER {
            true => Ok(()),
            false => out.write_all(buffer).map(|()| buffer.clear()),
        };
        match &self.spelling {
            Spelling::Unwritten => {}
            Spelling::Bytes(bytes) => self.buffer.extend(indices.map(|index| bytes[index])),
            Spelling::Text(names, gap) => {
                for index in indices {
                    if !std::mem::take(&mut is_first) {
                        self.buffer.extend_from_slice(gap.as_bytes());
                    }
                    self.buffer.extend_from_slice(names[index].as_bytes());
                    spill(&mut self.buffer, &mut self.out)?;
                }
            }
            Spelling::Packed(codes) => {
                let (mut room, mut used) = ([0; 1024], 0);
                for &bits in indices.flat_map(|index| &codes[index]) {
                    used += self.packer.push(bits, &mut room[used..]);
                    if used + 8 > room.len() {
                        self.buffer
                            .extend_from_slice(&room[..std::mem::take(&mut used)]);
                        spill(&mut self.buffer, &mut self.out)?;
                    }
                }
                self.buffer.extend_from_slice(&room[..used]);
            }
        }
        spill(&mut self.buffer, &mut self.out)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        self.out.flush()
    }

    pub fn finish(&mut self) -> io::Result<()> {
        if self.ends_line {
            self.buffer.push(b'\n');
        }
        self.flush()
    }
}
