//! The symbols of a stream, read as they are needed.

use std::io::{ErrorKind, Read};

use encoding_rs::{Decoder, UTF_8};

use crate::machine::inputs::SymbolReader;
use crate::machine::{Alphabet, Symbol};
use crate::support::error::{Error, Result};

const CHUNK: usize = 1 << 16;

pub(crate) struct Symbols<'a> {
    bytes: Box<dyn Read + 'a>,
    /// UTF-8, unless a byte-order mark says otherwise.
    decoder: Decoder,
    pub reader: SymbolReader<'a>,
    ready: std::vec::IntoIter<Symbol>,
    /// What follows the ready symbols. A mistake counts only if the run gets that far.
    ending: Option<Result<()>>,
}

impl<'a> Symbols<'a> {
    pub fn new(bytes: Box<dyn Read + 'a>, alphabet: &'a Alphabet) -> Self {
        Self {
            bytes,
            decoder: UTF_8.new_decoder(),
            reader: SymbolReader::new(alphabet),
            ready: Vec::new().into_iter(),
            ending: None,
        }
    }

    /// Pushes the symbols of one more piece, and says whether the file has ended.
    pub fn refill(&mut self, symbols: &mut Vec<Symbol>) -> Result<bool> {
        let mut chunk = vec![0; CHUNK];
        let length = match self.bytes.read(&mut chunk) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Ok(false),
            read => read.map_err(|error| Error::Invalid(error.kind().to_string()))?,
        };
        // A byte that is not text becomes U+FFFD, which is then an unknown symbol with a place.
        let mut text = String::with_capacity(
            self.decoder
                .max_utf8_buffer_length(length)
                .unwrap_or(4 * CHUNK),
        );
        let _ = self
            .decoder
            .decode_to_string(&chunk[..length], &mut text, length == 0);
        self.reader.feed(&text, symbols)?;
        if length == 0 {
            self.reader.finish(symbols)?;
        }
        Ok(length == 0)
    }
}

impl Iterator for Symbols<'_> {
    type Item = Result<Symbol>;

    fn next(&mut self) -> Option<Result<Symbol>> {
        loop {
            if let Some(symbol) = self.ready.next() {
                return Some(Ok(symbol));
            }
            if let Some(ending) = &self.ending {
                return ending.clone().err().map(Err);
            }
            let mut symbols = Vec::new();
            self.ending = self
                .refill(&mut symbols)
                .map(|has_ended| has_ended.then_some(()))
                .transpose();
            self.ready = symbols.into_iter();
        }
    }
}
