//! Reading a capture, whose alphabet is whatever it turns out to hold.

use std::io::Read;

use encoding_rs::UTF_8;
use foldhash::HashMap;

use super::counts::Counts;
use crate::machine::stream::Encoding;
use crate::machine::{Alphabet, Symbol};
use crate::support::control::Control;
use crate::support::error::{Error, Result};
use crate::support::text::{is_bit_string, is_hidden, quoted, thousands};

const CHUNK: u64 = 1 << 16;
const MAX_KINDS: usize = 256;
/// Text whose words are all this short is a sample in each word, unless it is bits.
const LONGEST_WORD: usize = 12;
/// In the table of bytes, past the numbers of the samples.
const UNSEEN: u16 = 256;
const BLANK: u16 = 257;

/// The start of the cause of an error, by which a front end knows to offer other encodings.
pub(crate) const NOT_TEXT: &str = "this is not text";

pub(super) struct Capture {
    pub counts: Counts,
    /// Each kind of sample, in the order of first sight.
    names: Vec<String>,
    numbers: HashMap<String, u8>,
    /// The number of the sample that a byte is, once it has been seen.
    by_byte: [u16; 256],
    samples: Vec<u8>,
    /// For text with a sample in each word, the word so far.
    word: Option<String>,
    has_skipped_point: bool,
    /// Why the first bytes seem to be in another encoding.
    pub suspicion: Option<&'static str>,
}

impl Capture {
    pub fn read(mut input: impl Read, encoding: Encoding, control: &Control) -> Result<Self> {
        let mut capture = Self {
            counts: Counts::new(),
            names: Vec::new(),
            numbers: HashMap::default(),
            by_byte: [UNSEEN; 256],
            samples: Vec::new(),
            word: None,
            has_skipped_point: false,
            suspicion: None,
        };
        let (mut chunk, mut text, mut decoder) = (Vec::new(), String::new(), UTF_8.new_decoder());
        control.begin("counting", 0);
        for round in 0u64.. {
            chunk.clear();
            let read = input.by_ref().take(CHUNK).read_to_end(&mut chunk);
            let is_last = read.map_err(|error| Error::Invalid(error.kind().to_string()))? == 0;
            if round == 0 {
                capture.suspicion = suspicion(&chunk, encoding);
            }
            match encoding {
                Encoding::Binary => capture.take_bits(&chunk)?,
                Encoding::Bytes => {
                    capture.take_bytes(&chunk, |own, byte| own.number(&byte.to_string()))?
                }
                Encoding::Text => {
                    text.clear();
                    text.reserve(4 * CHUNK as usize);
                    let _ = decoder.decode_to_string(&chunk, &mut text, is_last);
                    if round == 0 && has_words(&text) {
                        capture.word = Some(String::new());
                    }
                    text.extend(is_last.then_some(' '));
                    capture.take_text(&text)?;
                }
            }
            capture.counts.add(&capture.samples, capture.names.len());
            capture.samples.clear();
            control.reach(capture.counts.total)?;
            if is_last {
                break;
            }
        }
        Ok(capture)
    }

    fn mistake(&self, cause: String) -> Error {
        let place = self.counts.total + self.samples.len() as u64 + 1;
        Error::Invalid(format!("sample {}: {cause}", thousands(place)))
    }

    fn number(&mut self, name: &str) -> Result<u16> {
        if let Some(&number) = self.numbers.get(name) {
            return Ok(number.into());
        } else if name.contains(|c| c == char::REPLACEMENT_CHARACTER || is_hidden(c)) {
            return Err(self.mistake(NOT_TEXT.into()));
        } else if name.contains([',', ';']) {
            return Err(self.mistake(format!(
                "{} is no sample; separate the samples by white space",
                quoted(name)
            )));
        } else if self.names.len() == MAX_KINDS {
            let cause = format!(
                "{} is a new value after {MAX_KINDS} others, which is the limit; keep fewer bits of each sample",
                quoted(name)
            );
            return Err(self.mistake(cause));
        }
        self.numbers.insert(name.into(), self.names.len() as u8);
        self.names.push(name.into());
        Ok(self.names.len() as u16 - 1)
    }

    fn take_bits(&mut self, bytes: &[u8]) -> Result<()> {
        self.number("0").and(self.number("1"))?;
        self.samples.resize(8 * bytes.len(), 0);
        for (bits, byte) in self.samples.chunks_exact_mut(8).zip(bytes) {
            bits.copy_from_slice(&[7, 6, 5, 4, 3, 2, 1, 0].map(|place| byte >> place & 1));
        }
        Ok(())
    }

    /// `meet` says what a byte is that is not in the table. It may have to be asked again.
    fn take_bytes(
        &mut self,
        mut bytes: &[u8],
        meet: fn(&mut Self, u8) -> Result<u16>,
    ) -> Result<()> {
        loop {
            let (table, before) = (&self.by_byte, self.samples.len());
            self.samples.resize(before + bytes.len(), 0);
            let (room, mut kept, mut taken) = (&mut self.samples[before..], 0, 0);
            for number in bytes
                .iter()
                .map(|&it| table[usize::from(it)])
                .take_while(|&it| it != UNSEEN)
            {
                room[kept] = number as u8;
                (kept, taken) = (kept + usize::from(number != BLANK), taken + 1);
            }
            self.samples.truncate(before + kept);
            let Some((&byte, rest)) = bytes[taken..].split_first() else {
                return Ok(());
            };
            let number = meet(self, byte)?;
            self.samples.extend(u8::try_from(number).ok());
            (self.by_byte[usize::from(byte)], bytes) = (number, rest);
        }
    }

    /// As in a run, one decimal point is passed over.
    fn meet_character(&mut self, c: char) -> Result<u16> {
        match c {
            _ if c.is_whitespace() => Ok(BLANK),
            '.' if !std::mem::replace(&mut self.has_skipped_point, true) => Ok(UNSEEN),
            _ => self.number(c.encode_utf8(&mut [0; 4])),
        }
    }

    fn take_text(&mut self, text: &str) -> Result<()> {
        if self.word.is_none() && text.is_ascii() {
            return self.take_bytes(text.as_bytes(), |own, byte| own.meet_character(byte.into()));
        }
        let mut word = self.word.take();
        for c in text.chars() {
            let number = match &mut word {
                None => self.meet_character(c)?,
                Some(word) if word.len() > 4 * LONGEST_WORD => {
                    return Err(self.mistake(format!(
                        "{} is far longer than the samples before it",
                        quoted(word)
                    )));
                }
                Some(word) if !c.is_whitespace() => {
                    word.push(c);
                    continue;
                }
                Some(word) if word.is_empty() => continue,
                Some(word) => self.number(word).inspect(|_| word.clear())?,
            };
            self.samples.extend(u8::try_from(number).ok());
        }
        self.word = word;
        Ok(())
    }

    /// Its samples in order, numbers by value; and the symbol of each kind of sample. A capture of
    /// bits has both, even if one never occurs.
    pub fn alphabet(&self) -> Result<(Alphabet, Vec<Symbol>)> {
        let mut alphabet = Alphabet::bits();
        if self.names.iter().any(|name| alphabet.find(name).is_none()) {
            let mut names = Vec::from_iter(&self.names);
            names.sort_by_key(|name| (name.parse::<i64>().ok(), *name));
            alphabet = Alphabet::new(names)?;
        }
        let symbols = self
            .names
            .iter()
            .map(|name| alphabet.lookup(name))
            .collect::<Result<_>>()?;
        Ok((alphabet, symbols))
    }
}

/// Whether text that starts so has a sample in each word, and not in each character.
fn has_words(text: &str) -> bool {
    let words = || text.split_whitespace();
    let is_bits = words().all(is_bit_string);
    let longest = words().map(|word| word.chars().count()).max().unwrap_or(0);
    !is_bits && words().nth(1).is_some() && (2..=LONGEST_WORD).contains(&longest)
}

fn suspicion(start: &[u8], encoding: Encoding) -> Option<&'static str> {
    let has_only = |bytes: &[u8]| start.iter().all(|it| bytes.contains(it));
    let is_varied = start.len() >= 16 && start.iter().any(|&it| it != start[0]);
    match encoding {
        Encoding::Text => None,
        _ if is_varied && has_only(b"01 \r\n") => {
            Some("its bytes spell 0 and 1, so it seems to be text")
        }
        Encoding::Binary if is_varied && has_only(&[0, 1]) => {
            Some("its bytes are all 0 or 1, so it seems to have one sample in each byte")
        }
        _ => None,
    }
}
