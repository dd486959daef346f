//! Arcs as a file gives them, kept until the alphabets are known.

use super::fold::Silent;
use super::limits::{MAX_ARCS, MAX_LABEL_BYTES, MAX_SYMBOLS, too_many, too_many_symbols};
use super::states::Splitter;
use super::tape::{Tape, is_long};
use crate::formats::diagnostic::{Read, ReadError};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{State, Transducer, Transition};

#[derive(Debug)]
struct Arc {
    from: State,
    to: State,
    /// Where the file has it.
    at: u32,
    /// Its tokens in the pool: the input's start where the previous arc's end.
    read_end: u32,
    write_end: u32,
}

#[derive(Debug, Default)]
pub(super) struct Arcs {
    arcs: Vec<Arc>,
    pool: Vec<u32>,
    /// How many read something.
    reading: usize,
    label_bytes: usize,
}

impl Arcs {
    /// Adds the arc at byte `at`, with a label for each tape. The error names the limit that it passes.
    pub fn push(
        &mut self,
        at: usize,
        (from, to): (State, State),
        [(input, read), (output, write)]: [(&mut Tape, &str); 2],
    ) -> Result<(), String> {
        self.label_bytes += read.len() + write.len();
        if read.len() + write.len() > MAX_SYMBOLS || self.label_bytes > MAX_LABEL_BYTES {
            return Err(too_many_symbols());
        }
        let start = self.pool.len();
        let read_end = self.add_tokens(input, read);
        let write_end = self.add_tokens(output, write);
        self.reading += usize::from(read_end > start);
        if self.reading > MAX_TRANSITIONS {
            return Err(too_many("transitions", MAX_TRANSITIONS));
        } else if self.arcs.len() == MAX_ARCS {
            return Err(too_many("arcs", MAX_ARCS));
        } else if write_end > MAX_SYMBOLS
            || input.tokens.len().max(output.tokens.len()) > MAX_TRANSITIONS
        {
            return Err(too_many_symbols());
        }
        self.arcs.push(Arc {
            from,
            to,
            at: at as u32,
            read_end: read_end as u32,
            write_end: write_end as u32,
        });
        Ok(())
    }

    /// Appends the tokens of `label`, stopping once past a limit, and returns the pool's length.
    fn add_tokens(&mut self, tape: &mut Tape, label: &str) -> usize {
        let label = label.trim();
        for token in label.split_whitespace() {
            if self.pool.len() > MAX_SYMBOLS || tape.tokens.len() > MAX_TRANSITIONS {
                break;
            }
            tape.has_spaced_long_token |= is_long(token) && token.len() < label.len();
            self.pool.push(tape.tokens.intern(token));
        }
        self.pool.len()
    }

    /// Makes the arcs that read into transitions of `machine`, and returns the others.
    pub fn add_to(
        self,
        machine: &mut Transducer,
        [input, output]: [&Tape; 2],
        splitter: &mut Splitter,
        text: &str,
    ) -> Read<Vec<Silent>> {
        let (mut read, mut write, mut silent) = (Vec::new(), Vec::new(), Vec::new());
        let (mut start, mut symbols) = (0, 0);
        machine.transitions.reserve_exact(self.reading);
        for Arc {
            from,
            to,
            at,
            read_end,
            write_end,
        } in self.arcs
        {
            let fault = |cause| ReadError::at(text, at as usize, cause);
            let (middle, end) = (read_end as usize, write_end as usize);
            for (tape, alphabet, tokens, word) in [
                (input, &machine.input, start..middle, &mut read),
                (output, &machine.output, middle..end, &mut write),
            ] {
                word.clear();
                for &token in &self.pool[tokens] {
                    let resolved = tape.resolve(token, alphabet, word);
                    resolved.map_err(|error| fault(error.to_string()))?;
                }
            }
            (start, symbols) = (end, symbols + read.len() + write.len());
            if symbols > MAX_SYMBOLS {
                return Err(fault(too_many_symbols()));
            } else if machine.transitions.len() + read.len() > MAX_TRANSITIONS {
                return Err(fault(too_many("transitions", MAX_TRANSITIONS)));
            }
            let write = write[..].into();
            match read.split_last() {
                None => silent.push(Silent {
                    from,
                    write,
                    to,
                    at,
                }),
                Some((&read, prefix)) => {
                    let from = splitter.after(machine, from, prefix);
                    machine.transitions.push(Transition {
                        from,
                        read,
                        write,
                        to,
                    });
                }
            }
        }
        Ok(silent)
    }
}
