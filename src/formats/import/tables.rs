//! Which symbol tables a file has, and what they say of its alphabets.

use std::path::Path;

use super::draft::Draft;
use super::table::Table;
use super::tape::Tape;
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::{Flag, SymbolTable, companion_path};
use crate::machine::Alphabet;

/// How the tables of the two sides are related.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sharing {
    None,
    /// Two copies: the sides may have one alphabet, or a tool saved its one table twice.
    Copies,
    OneFile,
}

/// Declares the alphabets of the tables that were given, or else that lie beside `file`.
pub(super) fn declare(draft: &mut Draft<'_>, file: Option<&Path>) -> Read<Sharing> {
    let source =
        |given: &Option<SymbolTable>, extension| given.clone().or_else(|| beside(file?, extension));
    let sources = [
        source(&draft.options.isymbols, "isyms"),
        source(&draft.options.osymbols, "osyms"),
    ];
    let mut notices = Vec::new();
    for (tape, source) in [&mut draft.input, &mut draft.output]
        .into_iter()
        .zip(&sources)
    {
        let Some(source) = source else { continue };
        let (table, told) = Table::read(source, tape.side)?;
        tape.declare(table.alphabet.clone());
        tape.table = Some(table);
        notices.extend(told);
    }
    notices.iter().for_each(|notice| draft.note(notice));
    draft.heed(Flag::Isymbols);
    Ok(match sources {
        [Some(SymbolTable::File(a)), Some(SymbolTable::File(b))] if a == b => Sharing::OneFile,
        [Some(_), _] if draft.input.table == draft.output.table => Sharing::Copies,
        _ => Sharing::None,
    })
}

/// The table that lies beside a file: one for this side, or `.syms` for both.
fn beside(file: &Path, extension: &str) -> Option<SymbolTable> {
    let extensions = [extension, &extension.to_uppercase(), "syms", "SYMS"];
    let mut paths = extensions
        .map(|extension| companion_path(file, extension))
        .into_iter();
    paths
        .find(|path| path != file && path.is_file())
        .map(SymbolTable::File)
}

/// An acceptor writes what it reads, so its input table serves for the output too.
pub(super) fn copy_to_output(draft: &mut Draft<'_>) {
    if !draft.output.is_given {
        draft.output.declared = (draft.input.table.as_ref()).map(|table| table.alphabet.clone());
    }
    draft.output.table.clone_from(&draft.input.table);
}

/// A table for both sides does not say which symbols are read and which written. Unless all are
/// read, each side keeps those that its labels have. Two copies pass for one table only when the
/// sides have no symbol in common, since a machine over one alphabet has equal tables too.
pub(super) fn narrow(draft: &mut Draft<'_>, sharing: Sharing) -> Read {
    let Some(table) = draft
        .input
        .table
        .as_ref()
        .map(|table| table.alphabet.clone())
    else {
        return Ok(());
    };
    let has = |tape: &Tape, name: &str| tape.tokens.find(name).is_some();
    let (read, unread): (Vec<_>, Vec<_>) = table.names().partition(|name| has(&draft.input, name));
    let is_written = |name: &&str| has(&draft.output, name);
    if sharing == Sharing::None
        || unread.is_empty()
        || draft.input.is_given && draft.output.is_given
    {
        return Ok(());
    }
    let are_apart = read.len() > 1 && !read.iter().any(is_written) && unread.iter().any(is_written);
    if sharing == Sharing::Copies && !are_apart {
        draft.note("the two tables are equal, and each is taken for the alphabet of its side; if one table serves both, give that file to both --isymbols and --osymbols");
        return Ok(());
    }
    for tape in [&mut draft.input, &mut draft.output] {
        if !tape.is_given {
            let used = Alphabet::new(table.names().filter(|name| has(tape, name)));
            tape.declared = Some(used.map_err(ReadError::new)?);
        }
    }
    draft.note("one table serves both sides, so each has the symbols that its labels use (--input-alphabet and --output-alphabet declare others)");
    Ok(())
}
