//! KISS2, the state tables of SIS and of the MCNC benchmarks.

use std::collections::hash_map::Entry as Slot;

use super::imported::Imported;
use crate::circuit::vectors::{Letters, MAX_OUTPUT_WIDTH, Writer};
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::{Flag, Format, ImportOptions};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{State, Symbol, Transducer, Transition};
use crate::support::text::{count, quoted, thousands};

const MAX_WIDTH: usize = 64;
/// Rows times the pairs of a state and an input that each is held against.
const MAX_WORK: usize = 1 << 30;

/// The lines that a machine has once.
const HEADER: [&str; 7] = [".i", ".o", ".p", ".s", ".r", ".model", ".start_kiss"];

/// Whether a line after the end is a row, rather than prose or the rest of a BLIF file.
fn is_row(fields: &[&str]) -> bool {
    let is_cube = |field: &str| field.chars().all(|c| "01-".contains(c));
    matches!(fields, [input, _, _, output] if is_cube(input) && is_cube(output))
}

/// A vector in which some bits are open.
#[derive(Clone, Copy, Default)]
struct Cube {
    fixed: u64,
    ones: u64,
}

struct Row<'a> {
    line: &'a str,
    input: Cube,
    /// `None` is every state.
    from: Option<State>,
    /// `None` leaves it open.
    to: Option<State>,
    output: Cube,
}

/// What the rows say together about one state and one input.
#[derive(Clone, Copy, Default)]
struct Entry {
    to: Option<State>,
    output: Cube,
    /// The last row that said anything.
    row: u32,
}

#[derive(Default)]
struct Listing<'a> {
    text: &'a str,
    /// Only the states.
    machine: Transducer,
    name: &'a str,
    widths: [Option<usize>; 2],
    declared_rows: Option<usize>,
    reset: Option<&'a str>,
    rows: Vec<Row<'a>>,
}

impl<'a> Listing<'a> {
    fn read(text: &'a str) -> Read<Self> {
        let mut listing = Self {
            text,
            ..Self::default()
        };
        let (mut has_ended, mut declared) = (false, Vec::new());
        for line in text.lines() {
            let line = line.split('#').next().unwrap_or_default().trim();
            let fields: Vec<&str> = line.split_whitespace().take(5).collect();
            let Some(first) = fields.first() else {
                continue;
            };
            let number = || {
                let number = fields.get(1).and_then(|it| it.parse::<usize>().ok());
                number
                    .ok_or_else(|| listing.fault(line, format!("{} needs a number", quoted(first))))
            };
            let keyword = first.to_lowercase();
            let is_header = HEADER.contains(&&*keyword);
            let is_another = match has_ended {
                true => is_header && keyword != ".model" || is_row(&fields),
                false => {
                    is_header
                        && !listing.rows.is_empty()
                        && (declared.contains(&keyword) || [".i", ".o"].contains(&&*keyword))
                }
            };
            if is_another {
                let cause = "a second machine starts here; a file holds one, with its header before its rows and `.e` after them, so give each a file of its own";
                return Err(listing.fault(line, cause));
            } else if has_ended {
                continue;
            } else if is_header && !declared.contains(&keyword) {
                declared.push(keyword.clone());
            }
            match &*keyword {
                side @ (".i" | ".o") => {
                    let width = number()?;
                    if !(1..=MAX_WIDTH).contains(&width) {
                        let cause = "must give from 1 to 64 bits";
                        return Err(listing.fault(line, format!("`{side}` {cause}")));
                    }
                    listing.widths[usize::from(side == ".o")] = Some(width);
                }
                ".p" => listing.declared_rows = Some(number()?),
                ".r" => listing.reset = fields.get(1).copied(),
                ".model" => listing.name = fields.get(1).copied().unwrap_or_default(),
                ".e" | ".end" | ".end_kiss" => has_ended = !listing.rows.is_empty(),
                ".s" | ".ilb" | ".ob" | ".inputs" | ".outputs" | ".start_kiss" | ".code"
                | ".type" => {}
                other if other.starts_with('.') => {
                    return Err(listing.fault(line, format!("{} is not KISS2", quoted(first))));
                }
                _ => listing.add_row(line, &fields)?,
            }
        }
        Ok(listing)
    }

    fn fault(&self, part: &str, cause: impl ToString) -> ReadError {
        ReadError::on(self.text, part, cause)
    }

    fn add_row(&mut self, line: &'a str, fields: &[&str]) -> Read {
        let &[input, from, to, output] = fields else {
            return Err(self.fault(
                line,
                "a row has four fields: input, state, next state, output",
            ));
        };
        let (input, output) = (self.cube(input, 0)?, self.cube(output, 1)?);
        let [from, to] = [from, to]
            .map(|name| (!["*", "-", "ANY"].contains(&name)).then(|| self.machine.add_state(name)));
        if self.rows.len() == MAX_TRANSITIONS {
            let limit = thousands(MAX_TRANSITIONS);
            return Err(self.fault(line, format!("the table passes the limit of {limit} rows")));
        }
        self.rows.push(Row {
            line,
            input,
            from,
            to,
            output,
        });
        Ok(())
    }

    fn cube(&mut self, field: &str, side: usize) -> Read<Cube> {
        let width = *self.widths[side].get_or_insert(field.len().min(MAX_WIDTH));
        if field.len() != width || !field.chars().all(|c| "01-".contains(c)) {
            let (side, width) = (["input", "output"][side], count(width, "character"));
            return Err(self.fault(field, format!("an {side} is {width}, each `0`, `1` or `-`")));
        }
        Ok(field.chars().fold(Cube::default(), |cube, c| Cube {
            fixed: cube.fixed << 1 | u64::from(c != '-'),
            ones: cube.ones << 1 | u64::from(c == '1'),
        }))
    }

    /// An entry for each state and letter. Rows may overlap where they agree.
    fn entries(&self, letters: &Letters) -> Read<Vec<Entry>> {
        let (states, size) = (self.machine.states().len(), letters.values.len());
        let passes: usize = (self.rows.iter().map(|row| row.from.map_or(states, |_| 1))).sum();
        if states * size > MAX_TRANSITIONS || passes.saturating_mul(size) > MAX_WORK {
            return Err(ReadError::new(format!(
                "{} and {} input symbols in {} are too many, for the limit is {} transitions; list the inputs that occur in --input-alphabet",
                count(states, "state"),
                thousands(size),
                count(self.rows.len(), "row"),
                thousands(MAX_TRANSITIONS)
            )));
        }
        let mut entries = vec![Entry::default(); states * size];
        for (row, number) in self.rows.iter().zip(0..) {
            for from in row.from.map_or(0..states, |it| it.index()..it.index() + 1) {
                let pairs = entries[from * size..]
                    .iter_mut()
                    .zip(&letters.values)
                    .enumerate();
                for (letter, (entry, _)) in
                    pairs.filter(|it| it.1.1 & row.input.fixed == row.input.ones)
                {
                    let (old, new) = (entry.output, row.output);
                    if entry.to.zip(row.to).is_some_and(|(old, new)| old != new)
                        || (old.ones ^ new.ones) & old.fixed & new.fixed != 0
                    {
                        let earlier = self.fault(self.rows[entry.row as usize].line, "");
                        return Err(self.fault(
                            row.line,
                            format!(
                                "this row contradicts those up to line {}, in state {} on input {}",
                                earlier.position().unwrap_or_default().0,
                                quoted(self.machine.name(State(from as u32))),
                                letters.alphabet.name(Symbol(letter as u32))
                            ),
                        ));
                    }
                    *entry = Entry {
                        to: row.to.or(entry.to),
                        output: Cube {
                            fixed: old.fixed | new.fixed,
                            ones: old.ones | new.ones,
                        },
                        row: number,
                    };
                }
            }
        }
        Ok(entries)
    }

    fn start(&self, options: &ImportOptions, notices: &mut Vec<String>) -> Read<State> {
        let Some(name) = options.initial.as_deref().or(self.reset) else {
            let first = self
                .rows
                .iter()
                .find_map(|row| row.from)
                .unwrap_or(State(0));
            let name = quoted(self.machine.name(first));
            notices.push(format!(
                "there is no `.r`, so the first state, {name}, is initial (--initial names another)"
            ));
            return Ok(first);
        };
        let missing = || {
            self.fault(
                name,
                format!("no row has the initial state {}", quoted(name)),
            )
        };
        self.machine.find_state(name).ok_or_else(missing)
    }
}

pub(super) fn read(text: &str, options: &ImportOptions) -> Read<Imported> {
    let (listing, mut notices) = (Listing::read(text)?, Vec::new());
    let ([Some(inputs), Some(outputs)], 1..) = (listing.widths, listing.machine.states().len())
    else {
        return Err(ReadError::cut_short(
            text,
            "it has no row that names a state",
        ));
    };
    if let Some(declared) = listing.declared_rows.filter(|&it| it != listing.rows.len()) {
        let (declared, found) = (count(declared, "row"), thousands(listing.rows.len()));
        notices.push(format!("`.p` declares {declared}, but there are {found}"));
    }
    let start = listing.start(options, &mut notices)?;
    let letters = Letters::new(inputs, &options.roles()).map_err(ReadError::new)?;
    let mut writer = match (options.serial, &options.output_alphabet) {
        (None, None) if outputs > MAX_OUTPUT_WIDTH => {
            notices.push(format!(
                "the output alphabet is only those vectors of {outputs} bits that are written (--serial writes bits)"
            ));
            Writer::growing(outputs)
        }
        _ => Writer::new(outputs, &options.roles()).map_err(ReadError::new)?,
    };
    let (entries, every_bit) = (
        listing.entries(&letters)?,
        u64::MAX >> (MAX_WIDTH - outputs),
    );
    let (mut machine, mut words) = (listing.machine.clone(), foldhash::HashMap::default());
    for (place, entry) in entries.iter().enumerate() {
        let Some(to) = entry.to else { continue };
        let open = every_bit & !entry.output.fixed;
        if open != 0 && options.dont_care.is_none() {
            let output = listing.rows[entry.row as usize]
                .line
                .split_whitespace()
                .next_back();
            let cause = "a `-` in an output leaves that bit open, and the verdict depends on it; choose it with --dont-care 0 or --dont-care 1";
            return Err(listing.fault(output.unwrap_or_default(), cause));
        }
        let value = entry.output.ones
            | if options.dont_care == Some(true) {
                open
            } else {
                0
            };
        let write = match words.entry(value) {
            Slot::Occupied(known) => known.into_mut(),
            Slot::Vacant(slot) => slot.insert(writer.word(value).map_err(ReadError::new)?),
        };
        machine.transitions.push(Transition {
            from: State((place / letters.values.len()) as u32),
            read: Symbol((place % letters.values.len()) as u32),
            write: write.clone(),
            to,
        });
    }
    let open = entries.len() - machine.transitions.len();
    if open > 0 {
        notices.push(format!(
            "the table gives no next state for {} of its {} pairs of a state and an input, so those are rejected",
            thousands(open),
            thousands(entries.len())
        ));
    }
    (machine.input, machine.output) = (letters.alphabet, writer.into_alphabet());
    machine.initial[start.index()] = true;
    let heeded = [Flag::Alphabets, Flag::Initial, Flag::Serial, Flag::DontCare];
    notices.extend(options.idle_notices(&heeded));
    Ok(Imported::new(
        machine,
        listing.name.into(),
        Format::Kiss2,
        notices,
    ))
}
