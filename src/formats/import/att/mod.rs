//! AT&T text, as OpenFst, foma, HFST and lttoolbox write it.

mod labels;
mod rows;
mod table;

use std::path::{Path, PathBuf};

use labels::{Convention, Label, expand};
pub(in crate::formats) use labels::{EMPTY, is_reserved};
use rows::{Entry, Row, rows};
use table::Table;

use super::draft::{Draft, Read};
use super::limits::too_many;
use super::tape::Tape;
use crate::formats::diagnostic::{ReadError, offset_in};
use crate::formats::{Format, ImportOptions, Zero};
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::machine::{Alphabet, State};
use crate::support::text::{count, quoted};

pub(super) fn read(
    draft: &mut Draft<'_>,
    format: Format,
    path: &Path,
    options: &ImportOptions,
) -> Read {
    let text = one_machine(draft)?;
    let is_foma = text.contains('@')
        && rows(text).any(|row| row.fields().iter().skip(2).any(|label| is_reserved(label)));
    let is_openfst = format == Format::Openfst;
    let zero = (options.zero)
        .or(is_openfst.then_some(Zero::Epsilon))
        .or(is_foma.then_some(Zero::Digit));
    let mut convention = |side, given: &Option<PathBuf>, extension| -> Read<Convention> {
        // Tables beside a file of foma's belong to another file.
        let found = || table::beside(path, extension).filter(|_| is_openfst || !is_foma);
        let table = given
            .clone()
            .or_else(found)
            .map(|path| Table::read(&path, side));
        let table = table.transpose()?;
        for notice in table.iter().flat_map(|table| &table.notices) {
            draft.note(notice);
        }
        Ok(Convention {
            table,
            zero,
            is_foma,
        })
    };
    let input = convention("input", &options.isymbols, "isyms")?;
    let output = convention("output", &options.osymbols, "osyms")?;
    let starts_at_zero = zero == Some(Zero::Digit) && input.table.is_none();
    let is_settled = is_foma || output.table.is_some() || draft.output.declared.is_some();
    let is_acceptor = options.acceptor || is_acceptor(draft, text, is_settled)?;
    let mut reader = Reader {
        input,
        output,
        is_acceptor,
        wildcards: Vec::new(),
        impossible: 0,
    };

    let text = reader.take_alphabets(draft, text)?;
    for row in rows(text) {
        reader.add(draft, row)?;
    }
    reader.finish(draft)?;
    choose_start(draft, starts_at_zero);
    let are_numbers = draft
        .machine()
        .names
        .iter()
        .all(|name| name.parse::<u64>().is_ok());
    draft.sorts_states = are_numbers;
    draft.settle_acceptance(false);
    Ok(())
}

/// The text up to a `--`, which nothing may follow.
fn one_machine<'a>(draft: &Draft<'a>) -> Read<&'a str> {
    let text = draft.text;
    let mut rest = rows(text).skip_while(|row| !row.is_separator());
    match text.contains("--").then(|| rest.next()).flatten() {
        None => Ok(text),
        Some(separator) if rest.next().is_none() => Ok(before(text, separator)),
        Some(separator) => Err(draft.fault(
            separator.fields()[0],
            "this file has several machines, with `--` between them; keep one in each file (hfst-split does that)",
        )),
    }
}

fn before<'a>(text: &'a str, row: Row<'_>) -> &'a str {
    let start = offset_in(text, row.fields()[0]);
    &text[..start.unwrap_or(text.len())]
}

/// Three columns are an acceptor's. Four may be a weighted acceptor's, which is never guessed.
fn is_acceptor(draft: &Draft<'_>, text: &str, is_settled: bool) -> Read<bool> {
    let mut arcs = rows(text).filter(|row| row.fields().len() > 2).peekable();
    let Some(first) = arcs.peek().copied() else {
        let cause = "this AT&T text has no arc; if it is a symbol table, give it to --isymbols or --osymbols";
        return Err(draft.fault(text, cause));
    };
    let ends_in_decimal = |row: Row<'_>| matches!(row.fields(), [_, _, _, last] if last.contains('.') && last.parse::<f64>().is_ok());
    if !is_settled && arcs.clone().all(ends_in_decimal) {
        return Err(draft.fault(
            first.fields()[3],
            "the fourth column may be an acceptor's weight or a transducer's output; say --acceptor, or give --output-alphabet",
        ));
    }
    Ok(arcs.all(|row| row.fields().len() == 3))
}

/// foma and HFST start at state 0, and OpenFst at the state of the first line.
fn choose_start(draft: &mut Draft<'_>, starts_at_zero: bool) {
    let machine = draft.machine();
    let Some(first) = machine.states().next() else {
        return;
    };
    let zero = machine.find_state("0").filter(|&zero| zero != first);
    let name = quoted(machine.name(first));
    draft.set_initial(zero.filter(|_| starts_at_zero).unwrap_or(first));
    if zero.is_some() {
        draft.note(match starts_at_zero {
            true => {
                format!("runs start at state 0, as in foma and HFST, not at {name} as in OpenFst")
            }
            false => {
                format!("runs start at {name}, as in OpenFst, not at state 0 as in foma and HFST")
            }
        });
    }
}

struct Reader<'a> {
    input: Convention,
    output: Convention,
    is_acceptor: bool,
    /// They wait until every symbol that the file names is known.
    wildcards: Vec<(&'a str, (State, State), Label<'a>, Label<'a>)>,
    /// The arcs of infinite weight, which is OpenFst's way to say that there is none.
    impossible: usize,
}

impl<'a> Reader<'a> {
    /// Declares the alphabets of the symbol tables, or those that our own writer lists last, on
    /// arcs between two states that nothing else names. Returns the text before that list.
    fn take_alphabets(&mut self, draft: &mut Draft<'_>, text: &'a str) -> Read<&'a str> {
        if self.is_acceptor {
            draft.note("an acceptor: each transition copies what it reads");
        }
        let output = if self.is_acceptor {
            &self.input
        } else {
            &self.output
        };
        for (tape, side) in [(&mut draft.input, &self.input), (&mut draft.output, output)] {
            if let Some(table) = &side.table {
                tape.declare(table.alphabet.clone());
            }
        }
        let Some(last) = rows(text).next_back().filter(|row| row.fields().len() == 4) else {
            return Ok(text);
        };
        let ends = &last.fields()[..2];
        let list = rows(text)
            .rev()
            .take_while(|row| row.fields().starts_with(ends));
        let first = list.last().unwrap_or(last);
        let (machine, list) = text.split_at(before(text, first).len());
        let names_an_end = |row: Row<'_>| {
            let states = if row.fields().len() > 2 { 2 } else { 1 };
            row.fields()[..states]
                .iter()
                .any(|state| ends.contains(state))
        };
        let is_one_sided =
            |row: Row<'_>| matches!(row.fields(), [_, _, EMPTY, _] | [_, _, _, EMPTY]);
        if first.fields()[2..] != [EMPTY, EMPTY]
            || ends[0] == ends[1]
            || ends[0] == "0"
            || machine.trim().is_empty()
            || !rows(list).all(is_one_sided)
            || rows(machine).any(names_an_end)
        {
            return Ok(text);
        }
        for (tape, column) in [(&mut draft.input, 2), (&mut draft.output, 3)] {
            let labels = rows(list).map(|row| row.fields()[column]);
            match Alphabet::new(labels.filter(|&label| label != EMPTY)) {
                Ok(alphabet) => tape.declare(alphabet),
                Err(error) => return Err(ReadError::on(text, list, error)),
            }
        }
        draft.note(format!(
            "alphabets taken from the arcs of state {}, which no run reaches",
            quoted(ends[0])
        ));
        Ok(machine)
    }

    fn add(&mut self, draft: &mut Draft<'_>, row: Row<'a>) -> Read {
        let (entry, weight) = row.entry(draft.text, self.is_acceptor)?;
        let is_impossible = weight == Some(f64::INFINITY);
        if weight.is_some() && !is_impossible {
            draft.note("weights dropped");
        }
        match entry {
            Entry::Final(name) => {
                let state = state(draft, name)?;
                if !is_impossible {
                    draft.set_accepting(state);
                }
            }
            Entry::Arc {
                from,
                to,
                read,
                write,
            } => {
                let ends = (state(draft, from)?, state(draft, to)?);
                let output = if self.is_acceptor {
                    &self.input
                } else {
                    &self.output
                };
                match (self.input.label(draft, read)?, output.label(draft, write)?) {
                    _ if is_impossible => self.impossible += 1,
                    (Label::Text(input), Label::Text(output)) => {
                        draft.arc(read, ends, input, output)?
                    }
                    _ if self.wildcards.len() == MAX_TRANSITIONS => {
                        return Err(draft.fault(read, too_many("transitions", MAX_TRANSITIONS)));
                    }
                    (input, output) => self.wildcards.push((read, ends, input, output)),
                }
            }
        }
        Ok(())
    }

    fn finish(self, draft: &mut Draft<'_>) -> Read {
        if self.impossible > 0 {
            let arcs = count(self.impossible, "arc");
            draft.note(format!(
                "{arcs} of weight Infinity dropped: no run may take one"
            ));
        }
        let unnamed = |tape: &Tape| {
            let is_named = |name| {
                [&draft.input, &draft.output]
                    .iter()
                    .any(|t| t.tokens.find(name).is_some())
            };
            let names = tape
                .declared
                .as_ref()
                .filter(|_| !self.wildcards.is_empty())?
                .names();
            Some(
                names
                    .filter(|&name| !is_named(name))
                    .map(String::from)
                    .collect(),
            )
        };
        let unnamed = [unnamed(&draft.input), unnamed(&draft.output)];
        for (place, ends, read, write) in self.wildcards {
            let labels =
                expand(read, write, &unnamed).map_err(|cause| draft.fault(place, cause))?;
            let mut labels = labels.peekable();
            draft.note(match labels.peek() {
                Some(_) => {
                    "wildcards stand for the symbols of the alphabet that the file does not name"
                }
                None => "arcs with wildcards dropped: the file names every symbol of the alphabet",
            });
            for (read, write) in labels {
                draft.arc(place, ends, read, write)?;
            }
        }
        Ok(())
    }
}

/// States are numbers, so `007` is `7`. With a table of states OpenFst allows names.
fn state(draft: &mut Draft<'_>, name: &str) -> Read<State> {
    match name
        .strip_prefix('0')
        .and_then(|rest| rest.parse::<u64>().ok())
    {
        Some(number) => draft.state(&number.to_string()),
        None => draft.state(name),
    }
}
