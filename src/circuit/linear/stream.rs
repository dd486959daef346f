//! Running a linear circuit's gates on a stream.
//!
//! A machine with one state reads the stream and writes its bits, and the gates are a stage after it.
//! So the encodings, the limits and the errors are those of any machine.

use std::io::{Read, Write};
use std::sync::Arc;

use super::circuit::LinearCircuit;
use crate::circuit::vectors::every_vector;
use crate::machine::stream::{Encoding, Stage, StreamError, Streamed, stream_through};
use crate::machine::trim::Trim;
use crate::machine::{Alphabet, Runner, Symbol, Transducer};
use crate::support::control::Control;
use crate::support::error::Result;

/// Words of up to this many bits are letters, so that a source may give each a probability.
const MAX_LETTER_BITS: usize = 12;

impl LinearCircuit {
    /// The letters of its input in one word: 1, or its width.
    pub(crate) fn letters_per_word(&self) -> usize {
        match self.input_width() {
            ..=MAX_LETTER_BITS => 1,
            width => width,
        }
    }

    /// The symbols that a source for it must fit. One for bits always does.
    pub(crate) fn letters(&self) -> Result<Alphabet> {
        every_vector(self.input_width() / self.letters_per_word())
    }

    /// The machine that reads its letters, and writes their bits.
    pub(crate) fn feeder(&self) -> Result<Arc<Transducer>> {
        Arc::new(Transducer::copy(self.letters()?)).writing_bits()
    }

    /// Its gates, from the bits that they read to those that they write.
    pub(crate) fn stage(&self) -> Stage<'_> {
        let (mut simulation, mut written) = (self.simulation(), Vec::new());
        Box::new(move |bits| {
            (bits.iter()).for_each(|bit| simulation.feed(bit.index() == 1, &mut written));
            written.drain(..).map(|bit| Symbol(bit.into())).collect()
        })
    }

    /// Counts what its feeder has read in words.
    pub(crate) fn in_words(&self, mut done: Streamed) -> Streamed {
        let letters = self.letters_per_word() as u64;
        done.unread_bits += (done.read % letters) as u32;
        done.read /= letters;
        done
    }

    /// As [`stream`](crate::stream) does for a machine, by simulating the gates. It counts the words
    /// that it reads, and the bits that it writes.
    ///
    /// # Errors
    /// See [`StreamError`].
    pub fn stream(
        &self,
        input: impl Read,
        output: impl Write,
        encoding: Encoding,
        control: &Control,
    ) -> Result<Streamed, StreamError> {
        let feeder = self.feeder()?;
        let mut runner = Runner::new(feeder.clone(), Trim::new(&feeder, control)?.into());
        let done = stream_through(
            &mut runner,
            Some(self.stage()),
            (input, output),
            encoding,
            control,
        )?;
        Ok(self.in_words(done))
    }
}
