//! The symbols in typed labels: wildcards, new symbols, and words that could mean several things.

use foldhash::HashSet;

use super::edit::Side;
use super::guests::{Guests, list_symbols};
use crate::formats::line::{Label, Line};
use crate::formats::typed::WILDCARD;
use crate::machine::alphabet::EMPTY_WORD;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{Alphabet, Transducer};
use crate::support::text::{nfc, quoted, thousands};
use crate::workbench::notice::Mistake;

/// How other tools, and people, write the empty word.
const LOOKS_EMPTY: [&str; 9] = [
    "eps", "epsilon", "<eps>", "lambda", "empty", "none", "@0@", "ϵ", "Λ",
];

/// Symbols that some people write for the empty word, and others mean as they are.
const MAY_BE_EMPTY: [&str; 3] = ["e", "-", "_"];

/// What a user says of a doubtful word.
#[derive(Clone, Copy)]
pub(crate) enum Reading {
    Empty,
    OneSymbol,
    Letters,
}

/// Typed lines, with what has been settled of their words.
pub(crate) struct Typed {
    pub(super) lines: Vec<Line>,
    whole_symbols: Vec<String>,
    may_split: bool,
    may_read_words: bool,
}

fn labels(lines: &[Line]) -> impl Iterator<Item = &Label> + Clone {
    lines.iter().flat_map(|line| match line {
        Line::Transitions { labels, .. } => labels.as_slice(),
        _ => &[],
    })
}

fn label_lists(lines: &mut [Line]) -> impl Iterator<Item = &mut Vec<Label>> {
    lines.iter_mut().filter_map(|line| match line {
        Line::Transitions { labels, .. } => Some(labels),
        _ => None,
    })
}

fn is_wild(machine: &Transducer, side: Side, text: &str) -> bool {
    text == WILDCARD && side.of(machine).find(WILDCARD).is_none()
}

impl Typed {
    pub fn new(lines: Vec<Line>) -> Self {
        Self {
            lines,
            whole_symbols: Vec::new(),
            may_split: false,
            may_read_words: false,
        }
    }

    fn words(&self) -> impl Iterator<Item = &str> + Clone {
        labels(&self.lines).flat_map(|label| label.write.text.split_whitespace())
    }

    fn reads(&self) -> impl Iterator<Item = &str> + Clone {
        labels(&self.lines).map(|label| label.read.text.as_str())
    }

    /// A word that would grow an alphabet, and probably means something else.
    pub fn doubtful_word(&self, machine: &Transducer) -> Option<(Side, String)> {
        let read = self.doubtful_read(machine).map(|it| (Side::Input, it));
        read.or_else(|| Some((Side::Output, self.doubtful_write(machine)?)))
    }

    /// Several characters, as in `11|1`, where every input symbol is one. The first lines of a
    /// machine may bring long symbols of their own.
    fn doubtful_read(&self, machine: &Transducer) -> Option<String> {
        let input = machine.input();
        if self.may_read_words || !input.is_one_character_each() {
            return None;
        }
        let is_doubtful = |word: &&str| {
            nfc(word).chars().nth(1).is_some()
                && !EMPTY_WORD.iter().chain(&LOOKS_EMPTY).any(|it| it == word)
                && (!machine.transitions().is_empty() || input.word(word).is_ok())
        };
        self.reads().find(is_doubtful).map(String::from)
    }

    /// A word that looks like the empty one, or that would be cut into letters of which some are
    /// met nowhere else.
    fn doubtful_write(&self, machine: &Transducer) -> Option<String> {
        let (output, reads) = (machine.output(), self.reads());
        let is_read =
            |word| machine.input().find(word).is_some() || self.reads().any(|it| it == word);
        let looks_empty = Vec::from_iter(
            MAY_BE_EMPTY
                .into_iter()
                .filter(|it| !is_read(it))
                .chain(LOOKS_EMPTY),
        );
        let met: HashSet<&str> = (machine.input().names().chain(output.names()))
            .chain(reads.chain(self.words()).chain([WILDCARD]))
            .collect();
        let splits = !self.may_split
            && (self.whole_symbols.iter()).all(|it| it.chars().nth(1).is_none())
            && output.is_one_character_each();
        let is_new = |c: char| !c.is_numeric() && !met.contains(&*c.encode_utf8(&mut [0; 4]));
        let is_doubtful = |word: &&str| {
            let is_settled = self.may_split || self.whole_symbols.iter().any(|it| it == word);
            !is_settled
                && output.word(word).is_err()
                && (looks_empty.contains(word)
                    || splits
                        && nfc(word).chars().nth(1).is_some()
                        && nfc(word).chars().any(is_new))
        };
        self.words().find(is_doubtful).map(String::from)
    }

    pub fn settle(&mut self, side: Side, word: &str, reading: Reading) {
        match reading {
            _ if side == Side::Input => self.may_read_words = true,
            Reading::OneSymbol => self.whole_symbols.push(word.into()),
            Reading::Letters => self.may_split = true,
            Reading::Empty => {
                for label in label_lists(&mut self.lines).flatten() {
                    let others = label.write.text.split_whitespace().filter(|it| *it != word);
                    label.write.text = others.collect::<Vec<_>>().join(" ");
                }
            }
        }
    }

    /// Spells out the wildcards and adds the new symbols, and says which: they change the verdict.
    pub(super) fn bring_symbols(
        &mut self,
        machine: &mut Transducer,
        guests: &mut Guests,
    ) -> Result<Vec<String>, Mistake> {
        forget_unwanted_bits(machine, Side::Input, self.reads(), guests);
        let old_inputs = machine.input.len();
        for Label { read, .. } in labels(&self.lines) {
            let text = read.text.as_str();
            if machine.input.find(text).is_none()
                && EMPTY_WORD.iter().chain(&LOOKS_EMPTY).any(|it| *it == text)
            {
                let cause = format!(
                    "a transition reads exactly one symbol, never the empty word; :input can declare {} as a symbol",
                    quoted(text)
                );
                return Err(Mistake::at(read.span.clone(), cause));
            }
            if !is_wild(machine, Side::Input, text) {
                machine.input.add(text)?;
            }
        }
        self.expand_wildcards(machine)?;

        forget_unwanted_bits(machine, Side::Output, self.words(), guests);
        let old_outputs = machine.output.len();
        for symbol in &self.whole_symbols {
            machine.output.add(symbol)?;
        }
        for word in self.words() {
            if machine.output.word(word).is_ok() {
                continue;
            } else if !machine.output.is_one_character_each() {
                machine.output.add(word)?;
                continue;
            }
            for c in nfc(word).chars() {
                machine.output.add(c.encode_utf8(&mut [0; 4]))?;
            }
        }

        let mut remarks = Vec::new();
        for (side, old) in Side::BOTH.into_iter().zip([old_inputs, old_outputs]) {
            let new = side.of(machine).names().skip(old);
            if new.len() > 0 {
                guests.admit_symbols(side, new.clone());
                remarks.push(format!(
                    "added {} to the {} alphabet",
                    list_symbols(new),
                    side.name()
                ));
            }
        }
        Ok(remarks)
    }

    fn expand_wildcards(&mut self, machine: &Transducer) -> Result<(), Mistake> {
        let letters = |label: &Label| -> Vec<String> {
            match is_wild(machine, Side::Input, &label.read.text) {
                true => machine.input().names().map(String::from).collect(),
                false => vec![label.read.text.clone()],
            }
        };
        let copies = is_wild(machine, Side::Output, WILDCARD);
        let mut total = machine.transitions().len();
        for list in label_lists(&mut self.lines) {
            for label in std::mem::take(list) {
                let letters = letters(&label);
                total += letters.len();
                if letters.is_empty() {
                    let cause =
                        "there is no input symbol for `*` to stand for; :input declares some";
                    return Err(Mistake::at(label.read.span, cause));
                } else if total > MAX_TRANSITIONS {
                    let most = thousands(MAX_TRANSITIONS);
                    return Err(Mistake::new(format!(
                        "a machine has {most} transitions at most"
                    )));
                }
                for letter in letters {
                    let mut label = label.clone();
                    if copies && label.write.text.contains(WILDCARD) {
                        label.write.text =
                            label.write.text.replace(WILDCARD, &format!(" {letter} "));
                        // A long letter is copied as the one symbol that it is.
                        let is_long =
                            letter.chars().nth(1).is_some() || EMPTY_WORD.contains(&&*letter);
                        if is_long && !self.whole_symbols.contains(&letter) {
                            self.whole_symbols.push(letter.clone());
                        }
                    }
                    label.read.text = letter;
                    list.push(label);
                }
            }
        }
        Ok(())
    }
}

/// A new session starts over bits. When its first words have no digit, they were not wanted.
fn forget_unwanted_bits<'a>(
    machine: &mut Transducer,
    side: Side,
    words: impl Iterator<Item = &'a str>,
    guests: &mut Guests,
) {
    let is_telling = |word: &&str| !EMPTY_WORD.contains(word) && *word != WILDCARD;
    let mut words = words.filter(is_telling).peekable();
    let is_lettered = words.peek().is_some() && words.all(|w| !w.contains(char::is_numeric));
    if is_lettered && machine.transitions.is_empty() && *side.of(machine) == Alphabet::bits() {
        guests.displace_bits(side, machine);
    }
}
