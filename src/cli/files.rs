//! The files that commands read and write.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Read, Write};
use std::path::Path;

use super::failure::{Failure, Outcome, tell};
use super::progress::with_progress;
use crate::explain::json::Json;
use crate::formats::decode::is_standard;
use crate::formats::diagnostic::io_cause;
use crate::formats::export::Export;
use crate::formats::export::options::ExportOptions;
use crate::formats::{ImportOptions, Target};
use crate::session::Session;
use crate::session::export::{export, save_export};
use crate::session::load::{Import, LoadError, file_label, open_file};
use crate::session::store::watch::would_overwrite;
use crate::support::control::Control;
use crate::support::text::visible;

/// Opens a file of any format, or `-`, and tells what was assumed on standard error.
pub(super) fn read_session(path: &Path, options: &ImportOptions) -> Result<Session, Failure> {
    let loaded = read_quietly(path, options)?.listed(path)?;
    tell_notices(path, &loaded.notices);
    Ok(loaded.session)
}

/// Its session may be [unlisted](Session::unlisted).
pub(super) fn read_quietly(path: &Path, options: &ImportOptions) -> Result<Import, LoadError> {
    let control = Control::new();
    let read = || open_file(path, options, &control);
    // A spinner would write over what is being typed.
    match is_standard(path) && io::stdin().is_terminal() {
        true => read(),
        false => with_progress(&control, read),
    }
}

/// Opens a file of any length, or `-`. `advice` ends the complaint if that fails.
pub(super) fn open_stream(path: &Path, advice: &str) -> Result<Box<dyn Read>, Failure> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path).and_then(|file| match path.is_dir() {
        true => Err(io::ErrorKind::IsADirectory.into()),
        false => Ok(file),
    });
    let name = file_label(path);
    Ok(Box::new(file.map_err(|error| {
        Failure::Refused(format!("cannot read {name}: {}{advice}", io_cause(&error)))
    })?))
}

pub(super) fn tell_notices(path: &Path, notices: &[String]) {
    for notice in notices {
        tell(format_args!("note: {}: {notice}", file_label(path)));
    }
}

/// The lines before a report: that it is about the stored copy of a circuit, and what the names of
/// the states give.
pub(super) fn preface(out: &mut dyn Write, session: &Session) -> io::Result<()> {
    mark_text(out, session)?;
    match session.transducer.names.heading() {
        Some(heading) => writeln!(
            out,
            "A state is named by the values of {}.",
            visible(heading)
        ),
        None => Ok(()),
    }
}

/// Marks a report that is about the stored copy of a circuit.
pub(super) fn mark_text(out: &mut dyn Write, session: &Session) -> io::Result<()> {
    let cause = session.possibly_out_of_date();
    cause.map_or(Ok(()), |cause| {
        writeln!(out, "Possibly out of date: {cause}.")
    })
}

/// One line of JSON about the session in a file. `fill` writes the keys that follow `file`.
pub(super) fn json_line<E: From<io::Error>>(
    out: &mut dyn Write,
    session: &Session,
    path: &Path,
    fill: impl FnOnce(&mut Json) -> Result<(), E>,
) -> Result<(), E> {
    Json::line(out, |json| {
        if let Some(cause) = session.possibly_out_of_date() {
            json.field("possibly_out_of_date", cause)?;
        }
        json.field("file", path.to_string_lossy())?;
        fill(json)
    })
}

/// Whether writing one path would lose the file that is being read, which may be standard input.
pub(super) fn would_lose(written: &Path, read: &Path) -> bool {
    let read = if is_standard(read) {
        Path::new("/dev/stdin")
    } else {
        read
    };
    !is_standard(written) && would_overwrite(written, read)
}

/// Where a report goes: to standard error if the symbols or the table take standard output.
pub(super) fn report_stream(output: Option<&Path>) -> BufWriter<Box<dyn Write>> {
    BufWriter::new(match output.is_some_and(is_standard) {
        true => Box::new(io::stderr().lock()),
        false => Box::new(io::stdout().lock()),
    })
}

/// Writes a session in the format of the path's extension, or else as RON.
pub(super) fn write_session(session: &Session, path: &Path) -> Result<(), Failure> {
    let target = Target::by_extension(path).unwrap_or(Target::Ron);
    let export = export(session, target, &ExportOptions::default(), &Control::new())?;
    write_export(&export, path)
}

/// Writes to a file, safely, or to standard output for `-`, and tells what was left out.
pub(super) fn write_export(export: &Export, path: &Path) -> Result<(), Failure> {
    if !is_standard(path) {
        for companion in save_export(path, export)? {
            tell(format_args!("note: also wrote {}", file_label(&companion)));
        }
    } else if export.companions.is_empty() {
        print(&export.text)?;
    } else {
        return Err(Failure::refused(
            "OpenFst text needs its symbol tables beside it; name a file to write, such as machine.fst.txt",
        ));
    }
    for notice in &export.notices {
        tell(format_args!("note: {notice}"));
    }
    Ok(())
}

/// Prints a report whose exit code is a verdict, which a closed pipe must not turn into 0.
pub(super) fn print_verdict(text: &[u8], code: u8) -> Outcome {
    match io::stdout().write_all(text).map_err(Failure::from) {
        Ok(()) | Err(Failure::ClosedPipe) => Ok(code.into()),
        Err(failure) => Err(failure),
    }
}

/// Writes to standard output. Some formats have no escapes, so a terminal is shielded here.
pub(super) fn print(text: &str) -> io::Result<()> {
    let mut out = io::stdout().lock();
    if out.is_terminal() {
        for line in text.lines() {
            writeln!(
                out,
                "{}",
                line.split('\t').map(visible).collect::<Vec<_>>().join("\t")
            )?;
        }
    } else {
        out.write_all(text.as_bytes())?;
    }
    out.flush()
}
