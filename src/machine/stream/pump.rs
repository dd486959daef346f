//! Feeding a run, by the quickest way that its machine allows.

use std::io::{self, ErrorKind, Read, Write};

use super::bits::{Unpacker, sample_bytes};
use super::encoding::Encoding;
use super::sink::{HEAD_LENGTH, Sink, Spelling, Stage};
use super::steps::Steps;
use super::strides::Strides;
use crate::machine::run::Letter;
use crate::machine::symbols::Symbols;
use crate::machine::tally::Tally;
use crate::machine::{Runner, Symbol};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::count;

/// Letters that are run at once, when each writes one symbol.
const BATCH: usize = 1 << 12;
const CHUNK: usize = 1 << 16;
/// Bytes that go letter by letter before the table of bytes is tried again.
const DETOUR: usize = 16;

/// Why a stream stopped before its end.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StreamError {
    /// The input could not be read, or holds what is no symbol. What came before it was written.
    #[error("{0}")]
    Input(String),
    /// The output could not be written.
    #[error("cannot write the output: {0}")]
    Output(#[from] io::Error),
    /// The symbols are not bits, a limit was passed, or the work was cancelled.
    #[error(transparent)]
    Run(#[from] Error),
}

/// What a stream has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Streamed {
    /// Symbols read.
    pub read: u64,
    /// Symbols written.
    pub written: u64,
    /// The next symbol, if the run stopped because no accepted sequence goes on with it.
    pub rejected: Option<Symbol>,
    /// Bits at the end of a binary input that make no whole symbol.
    pub unread_bits: u32,
    /// Bits at the end of a binary output that make no whole byte, and were dropped.
    pub dropped_bits: u32,
    pub(crate) has_skipped_point: bool,
    /// Whether bytes that were all 0 or 1 stood for strings of several bits.
    pub(crate) has_narrow_samples: bool,
}

impl Streamed {
    /// A clause for each thing that was left out.
    pub(crate) fn notices(&self) -> Vec<String> {
        let bits = |number: u32| (number > 0).then(|| count(number as usize, "bit"));
        let notices = [
            (self.has_skipped_point).then(|| "passed over a decimal point in the input".into()),
            (self.has_narrow_samples && self.read > 0).then(|| {
                "every byte is 0 or 1, yet each was read as a whole symbol of several bits".into()
            }),
            bits(self.unread_bits).map(|bits| {
                format!("the input ends with {bits} of an incomplete symbol, not read")
            }),
            bits(self.dropped_bits)
                .map(|bits| format!("dropped the last {bits} of the output, an incomplete byte")),
        ];
        notices.into_iter().flatten().collect()
    }
}

pub(crate) struct Pump<'a> {
    runner: &'a mut Runner,
    /// Where there is one run, and never a choice.
    steps: Option<Steps>,
    sink: Sink<'a>,
    written: Vec<Symbol>,
    /// The most symbols to read.
    limit: u64,
    done: Streamed,
    control: &'a Control,
}

impl<'a> Pump<'a> {
    pub fn new(
        runner: &'a mut Runner,
        tally: Tally,
        limit: Option<u64>,
        control: &'a Control,
    ) -> Self {
        let (machine, trim) = runner.machine();
        let steps = runner.only_state().and_then(|_| Steps::new(machine, trim));
        Self {
            runner,
            steps,
            sink: Sink::new(tally),
            written: Vec::new(),
            limit: limit.unwrap_or(u64::MAX),
            done: Streamed::default(),
            control,
        }
    }

    pub fn through(mut self, stage: Option<Stage<'a>>) -> Self {
        self.sink.stage = stage;
        self
    }

    /// Has the output written, to what `open` gives once the symbols are known to suit.
    pub fn write_to<W: Write + 'a, E: From<Error>>(
        &mut self,
        encoding: Encoding,
        open: impl FnOnce() -> Result<W, E>,
    ) -> Result<(), E> {
        let alphabet = self.runner.machine().0.output();
        self.sink.spelling = match encoding {
            Encoding::Text => Spelling::text(alphabet),
            Encoding::Binary => Spelling::packed(alphabet)?,
            Encoding::Bytes => Spelling::Bytes(sample_bytes(alphabet, "output")?),
        };
        self.sink.ends_line = encoding == Encoding::Text;
        self.sink.out = Box::new(open()?);
        Ok(())
    }

    /// An error unless the input symbols can be read so.
    pub fn check_input(&self, encoding: Encoding) -> Result<(), Error> {
        match encoding {
            Encoding::Text => Ok(()),
            _ => Unpacker::new(self.runner.machine().0.input(), encoding).map(drop),
        }
    }

    fn is_open(&self) -> bool {
        self.done.rejected.is_none() && self.done.read < self.limit
    }

    /// How many of the next `letters` letters are within the limit.
    fn wanted(&self, letters: usize) -> usize {
        (self.limit - self.done.read).min(letters as u64) as usize
    }

    pub fn feed_letters(
        &mut self,
        mut letters: impl Iterator<Item = Letter>,
    ) -> Result<(), StreamError> {
        let mut batch = Vec::new();
        while self.is_open() {
            let before = self.done.read;
            let letters = letters.by_ref().take(self.wanted(BATCH));
            if self.steps.is_some() {
                batch.clear();
                batch.extend(letters.map(|letter| letter.symbol));
                self.feed(&batch)?;
            } else {
                self.feed_each(letters)?;
            }
            if self.done.read == before {
                break;
            }
        }
        Ok(())
    }

    pub fn feed_file(&mut self, input: impl Read, encoding: Encoding) -> Result<(), StreamError> {
        let outcome = match encoding {
            Encoding::Text => self.feed_text(input),
            _ => self.feed_bytes(input, encoding),
        };
        if matches!(outcome, Err(StreamError::Input(_))) {
            self.sink.flush()?;
        }
        outcome
    }

    fn feed_text(&mut self, input: impl Read) -> Result<(), StreamError> {
        let alphabet = self.runner.machine().0.input().clone();
        let (mut symbols, mut batch) = (Symbols::new(Box::new(input), &alphabet), Vec::new());
        while self.is_open() {
            batch.clear();
            let has_ended = symbols.refill(&mut batch);
            self.done.has_skipped_point = symbols.reader.has_skipped_point;
            self.feed(&batch)?;
            self.sink.flush()?;
            // A mistake counts only if the run gets that far.
            if !self.is_open()
                || has_ended.map_err(|error| StreamError::Input(error.to_string()))?
            {
                break;
            }
        }
        Ok(())
    }

    fn feed_bytes(&mut self, mut input: impl Read, encoding: Encoding) -> Result<(), StreamError> {
        let alphabet = self.runner.machine().0.input();
        let mut unpacker = Unpacker::new(alphabet, encoding)?;
        self.done.has_narrow_samples =
            encoding == Encoding::Bytes && alphabet.bit_width() > Some(1);
        let steps = self.steps.as_ref().filter(|_| self.sink.stage.is_none());
        let mut strides = steps.and_then(|steps| Strides::new(steps, &mut unpacker, &self.sink));
        let (mut chunk, mut batch) = (vec![0; CHUNK], Vec::new());
        while self.is_open() {
            let mut bytes = match input.read(&mut chunk) {
                Ok(0) => {
                    self.done.unread_bits = unpacker.rest.count;
                    break;
                }
                Ok(length) => &chunk[..length],
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => return Err(StreamError::Input(error.kind().to_string())),
            };
            self.done.has_narrow_samples =
                self.done.has_narrow_samples && bytes.iter().all(|&it| it <= 1);
            while !bytes.is_empty() && self.is_open() {
                let mut detour = bytes.len();
                if let Some(strides) = &mut strides {
                    bytes = &bytes[self.stride(strides, bytes, 8 / unpacker.width as usize)?..];
                    detour = bytes.len().min(DETOUR);
                }
                batch.clear();
                let unpacked = unpacker.unpack(&bytes[..detour], &mut batch);
                bytes = &bytes[detour..];
                self.feed(&batch)?;
                if let (Err(value), true) = (unpacked, self.is_open()) {
                    return Err(StreamError::Input(unpacker.stranger(value, self.done.read)));
                }
            }
            self.sink.flush()?;
        }
        if let Some((strides, steps)) = strides.zip(self.steps.as_ref()) {
            strides.settle(steps, &mut self.sink);
        }
        Ok(())
    }

    /// Takes as many whole bytes as the table can, and says how many.
    fn stride(
        &mut self,
        strides: &mut Strides,
        bytes: &[u8],
        letters: usize,
    ) -> Result<usize, Error> {
        let is_under_way = self.sink.head.len() == HEAD_LENGTH && self.sink.tally.has_stem();
        let bytes = &bytes[..self.wanted(bytes.len() * letters) / letters];
        let (Some(steps), Some(mut state), true) =
            (&self.steps, self.runner.only_state(), is_under_way)
        else {
            return Ok(0);
        };
        let taken = strides.run(steps, &mut state, bytes, &mut self.sink);
        if let Some(&byte) = bytes[..taken].last() {
            self.runner.jump(state, strides.last_letter(byte));
        }
        self.done.read += (taken * letters) as u64;
        self.control.reach(self.done.read)?;
        Ok(taken)
    }

    fn feed(&mut self, letters: &[Symbol]) -> Result<(), StreamError> {
        let letters = &letters[..self.wanted(letters.len())];
        let (Some(steps), Some(mut state)) = (&self.steps, self.runner.only_state()) else {
            return self.feed_each(letters.iter().map(|&symbol| symbol.into()));
        };
        for batch in letters.chunks(BATCH.div_ceil(steps.longest_word.max(1))) {
            let read = steps.run(&mut state, batch, &mut self.written);
            if let Some(&last) = batch[..read].last() {
                self.runner.jump(state, Some(last));
            }
            self.sink.add(&self.written)?;
            self.done.read += read as u64;
            self.done.rejected = batch.get(read).copied();
            self.control.reach(self.done.read)?;
            if self.done.rejected.is_some() {
                break;
            }
        }
        Ok(())
    }

    fn feed_each(&mut self, letters: impl Iterator<Item = Letter>) -> Result<(), StreamError> {
        self.written.clear();
        for letter in letters {
            let Some(word) = self.runner.step(letter)? else {
                self.done.rejected = Some(letter.symbol);
                break;
            };
            self.written.extend_from_slice(word);
            if self.written.len() >= BATCH {
                self.sink.add(&self.written)?;
                self.written.clear();
            }
            self.done.read += 1;
            self.control.reach(self.done.read)?;
        }
        Ok(self.sink.add(&self.written)?)
    }

    /// Ends the output, and gives the counts of its blocks and its first symbols.
    pub fn finish(mut self) -> io::Result<(Streamed, Tally, Vec<Symbol>)> {
        self.sink.finish()?;
        self.done.written = self.sink.tally.total;
        self.done.dropped_bits = self.sink.packer.count;
        Ok((self.done, self.sink.tally, self.sink.head))
    }
}
