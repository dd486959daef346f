//! AT&T text, as OpenFst, foma, HFST and lttoolbox write it.

mod labels;
mod listing;
mod rows;

use std::path::Path;

use labels::Convention;
pub(super) use labels::{CUSTOMARY_EMPTY, FOMA_EMPTY};
pub(in crate::formats) use labels::{EMPTY, is_reserved};
use rows::{Entry, Row, Rows, Separator};

use super::draft::Draft;
use super::tables;
use super::wildcard::Wildcards;
use crate::formats::diagnostic::Read;
use crate::formats::{Flag, Format, Zero};
use crate::machine::State;
use crate::support::text::{count, quoted};

pub(super) fn read(draft: &mut Draft<'_>, format: Format, file: Option<&Path>) -> Read {
    let mut rows = one_machine(draft)?;
    let is_foma = rows.text.contains('@') && rows.labels().any(is_reserved);
    let is_openfst = format == Format::Openfst;
    // Tables beside a file of foma's belong to another file.
    let sharing = tables::declare(draft, file.filter(|_| is_openfst || !is_foma))?;
    if splits_as_openfst(draft, rows, is_openfst) {
        rows.separator = Separator::Blanks;
    }
    let zero = meaning_of_zero(draft, rows, is_openfst, is_foma);
    let starts_at_zero = zero == Some(Zero::Digit) && draft.input.table.is_none();
    let is_settled = is_foma || draft.output.declared.is_some();
    let is_acceptor = draft.is_said_to_be_acceptor() || is_acceptor(draft, rows, is_settled)?;
    if is_acceptor {
        tables::copy_to_output(draft);
        draft.note("an acceptor: each transition copies what it reads");
    } else {
        draft.heed(Flag::Osymbols);
    }

    let mut reader = Reader {
        convention: Convention { zero, is_foma },
        is_acceptor,
        wildcards: Wildcards::default(),
        impossible: 0,
    };
    for row in listing::take(draft, rows)?.iter() {
        reader.add(draft, row)?;
    }
    reader.finish(draft)?;
    tables::narrow(draft, sharing)?;
    choose_start(draft, starts_at_zero);
    let is_number = |name: &str| name.parse::<u64>().is_ok();
    let are_numbers = draft.machine().names.iter().all(is_number);
    draft.sorts_states = are_numbers;
    draft.settle_acceptance(false);
    Ok(())
}

/// The rows up to a `--`, which nothing may follow.
fn one_machine<'a>(draft: &Draft<'a>) -> Read<Rows<'a>> {
    let rows = Rows::new(draft.text);
    let mut rest = rows.iter().skip_while(|row| !row.is_separator());
    match rows.text.contains("--").then(|| rest.next()).flatten() {
        None => Ok(rows),
        Some(separator) if rest.next().is_none() => Ok(rows.split_at(separator).0),
        Some(separator) => Err(draft.fault(
            separator.fields()[0],
            "this file has several machines, with `--` between them; keep one in each file (hfst-split does that)",
        )),
    }
}

/// OpenFst splits at spaces too, so its labels are numbers, or names without a space from a table.
fn splits_as_openfst(draft: &Draft<'_>, rows: Rows<'_>, is_openfst: bool) -> bool {
    let tables = || {
        [&draft.input, &draft.output]
            .into_iter()
            .flat_map(|tape| &tape.table)
    };
    let is_number = |label: &str| label.trim().bytes().all(|digit| digit.is_ascii_digit());
    match tables().next() {
        Some(_) => !tables().any(|table| table.alphabet.names().any(|name| name.contains('␣'))),
        None => is_openfst && rows.labels().all(|label| label != " " && is_number(label)),
    }
}

/// A file that has another spelling of the empty word is not read by its extension alone.
fn meaning_of_zero(
    draft: &Draft<'_>,
    rows: Rows<'_>,
    is_openfst: bool,
    is_foma: bool,
) -> Option<Zero> {
    // lt-print ends each arc with a tab, after its weight.
    let first_line = rows.text.lines().next().unwrap_or_default();
    let is_lttoolbox = first_line.ends_with("000000\t") && first_line.split('\t').count() == 6;
    if draft.options.zero.is_some() {
        draft.options.zero
    } else if draft.options.from == Some(Format::Openfst) {
        Some(Zero::Epsilon)
    } else if is_foma || is_lttoolbox || rows.has_empty_label() {
        Some(Zero::Digit)
    } else {
        let is_named = |label| CUSTOMARY_EMPTY.contains(&label);
        (is_openfst && !rows.labels().any(is_named)).then_some(Zero::Epsilon)
    }
}

/// Three columns are an acceptor's. Four may be a weighted acceptor's, which is never guessed.
fn is_acceptor(draft: &Draft<'_>, rows: Rows<'_>, is_settled: bool) -> Read<bool> {
    let mut arcs = rows.iter().filter(|row| row.fields().len() > 2).peekable();
    let Some(first) = arcs.peek().copied() else {
        let cause = "this AT&T text has no arc; if it is a symbol table, give it to --isymbols or --osymbols";
        return Err(draft.fault(rows.text, cause));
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
    if zero.is_some() && draft.options.initial.is_none() {
        if draft.input.table.is_none() {
            draft.heed(Flag::Zero);
        }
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
    convention: Convention,
    is_acceptor: bool,
    wildcards: Wildcards<'a>,
    /// The arcs of infinite weight, which is OpenFst's way to say that there is none.
    impossible: usize,
}

impl<'a> Reader<'a> {
    fn add(&mut self, draft: &mut Draft<'_>, row: Row<'a>) -> Read {
        let (entry, weight) = row.entry(draft.text, self.is_acceptor)?;
        let is_impossible = weight == Some(f64::INFINITY);
        if weight.is_some() && !is_impossible {
            draft.note("weights dropped");
        }
        match entry {
            // A later line for a state replaces an earlier one.
            Entry::Final(name) => {
                let state = state(draft, name)?;
                draft.set_accepting(state, !is_impossible);
            }
            Entry::Arc {
                from,
                to,
                read,
                write,
            } => {
                let ends = (state(draft, from)?, state(draft, to)?);
                let input = self.convention.side(draft, |draft| &draft.input, read)?;
                let output = self.convention.side(draft, |draft| &draft.output, write)?;
                match is_impossible {
                    true => self.impossible += 1,
                    false => self.wildcards.add(draft, read, ends, [&input, &output])?,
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
        self.wildcards.expand(draft)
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
