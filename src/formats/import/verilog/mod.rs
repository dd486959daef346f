//! Verilog and SystemVerilog, with the meaning that a simulator gives them.
//!
//! 1. [`design`] finds the files and the top, and [`assembly`] makes one text of them.
//! 2. [`respell`] changes what yosys would take otherwise than a simulator does.
//! 3. [`yosys`] runs a [`script`] that parses, elaborates and flattens, and writes [`rtlil`].
//!    [`frontends`] chooses its parser.
//! 4. [`builder`] makes gates of the [`cells`], [`storage`] and [`memory`] that reach an output.

mod assembly;
mod bounds;
mod builder;
mod cells;
mod comment;
mod design;
mod frontends;
mod lexer;
mod log;
mod memory;
mod nets;
mod outline;
mod respell;
mod rtlil;
mod script;
mod sketch;
mod storage;
mod terminals;
mod yosys;

use std::path::{Path, PathBuf};

use self::comment::Comment;
use self::design::Design;
use self::yosys::Yosys;
use super::circuit;
use super::imported::Imported;
use crate::formats::diagnostic::{Read, ReadError};
use crate::formats::{Format, ImportOptions};
use crate::support::control::Control;

pub(super) fn read(
    text: &str,
    file: Option<&Path>,
    given: &ImportOptions,
    control: &Control,
) -> Read<Imported> {
    let comment = applicable_comment(text, file, given)?;
    let options = given.or(&comment.options);
    let mut design = Design::new(text, file, &options);
    let installed = Yosys::installed(design.folder, &options, control);
    if installed.is_empty() {
        return Err(ReadError::for_want_of_yosys());
    }
    design.gather()?;
    let mut netlist = frontends::netlist(&design, &installed, &options, control)?;
    netlist.name.clone_from(&design.top().name);
    let is_garbled = |token: &lexer::Token| token.text.contains(char::REPLACEMENT_CHARACTER);
    if design.assembly.code().iter().any(is_garbled) {
        netlist
            .notices
            .push("a string or a name is not UTF-8, and its other bytes were replaced".into());
    }
    if !comment.text.is_empty() {
        netlist
            .notices
            .insert(0, format!("its comment gives {}", comment.text));
    }
    Ok(Imported {
        source: comment.source,
        ..circuit::machine(netlist, Format::Verilog, &options, control)?
    })
}

/// The other files that a design reads, as far as they can be told, even if it is broken.
pub(super) fn files_used(text: &str, file: &Path, given: &ImportOptions) -> Vec<PathBuf> {
    let comment = applicable_comment(text, Some(file), given).unwrap_or_default();
    let options = given.or(&comment.options);
    let mut design = Design::new(text, Some(file), &options);
    let _ = design.gather();
    design.files()
}

/// The flags in the file's comments. They are for its top, and so not for another module.
fn applicable_comment(text: &str, file: Option<&Path>, given: &ImportOptions) -> Read<Comment> {
    let comment = Comment::read(text)?;
    let Some(top) = given.top.as_ref().filter(|_| !comment.text.is_empty()) else {
        return Ok(comment);
    };
    let mut own = given.or(&comment.options);
    own.top.clone_from(&comment.options.top);
    let mut design = Design::new(text, file, &own);
    let is_for_another = design.gather().is_ok() && design.top().name != *top;
    Ok(if is_for_another {
        Comment::default()
    } else {
        comment
    })
}
