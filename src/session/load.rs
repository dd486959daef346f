//! Opening a file of any format as a session.

use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use super::document::Session;
use super::link::folder_of;
use super::read;
use super::syntax::has_comments;
use crate::circuit::linear::LinearCircuit;
use crate::circuit::ports::Ports;
use crate::circuit::trace::KeptCircuit;
use crate::formats::columns::Columns;
use crate::formats::decode::is_standard;
use crate::formats::decode::{Decoded, decode, decode_code, read_bytes};
use crate::formats::diagnostic::{ReadError, io_cause};
use crate::formats::flags::as_options;
use crate::formats::import::{
    Imported, by_content, import_aiger, is_binary_aiger, refuse_workbook,
};
use crate::formats::{self, Dialect, Format, ImportOptions};
use crate::support::control::Control;
use crate::support::text::visible;

/// A session, and what reading it showed about its file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The machine, with the name that the file gives it.
    pub session: Session,
    /// The format that it was read in.
    pub format: Format,
    /// For DOT, whose rules it was read by.
    pub dialect: Option<Dialect>,
    /// What was read and assumed: a lower-case clause each, safe to print. Show them, since a
    /// wrong assumption gives an exact verdict on another machine.
    pub notices: Vec<String>,
    /// Whether the file is a session with comments, which saving would drop.
    pub(crate) has_comments: bool,
    pub(crate) ports: Option<Ports>,
    pub(crate) columns: Option<Columns>,
}

impl Import {
    /// The linear form of the circuit that the machine was listed from, if it has one.
    pub fn linear(&self) -> Option<&LinearCircuit> {
        self.session.gates.linear()
    }

    fn new(imported: Imported, format: Format) -> Self {
        let machine = Arc::new(imported.transducer);
        Self {
            session: Session {
                name: imported.name,
                gates: KeptCircuit::new(imported.tracer, &machine),
                source: imported.source.unwrap_or_default(),
                ..Session::new(machine)
            },
            format,
            dialect: imported.dialect,
            notices: imported.notices,
            has_comments: false,
            ports: imported.ports,
            columns: imported.columns,
        }
    }

    fn for_programs(mut self) -> Self {
        (self.notices.iter_mut()).for_each(|notice| *notice = as_options(notice));
        self
    }

    /// For those that need the states of the file at `path`.
    pub(crate) fn listed(self, path: &Path) -> Result<Self, LoadError> {
        self.session.check_listed().map_err(|error| LoadError {
            file: file_label(path),
            cause: Cause::Content(error),
        })?;
        Ok(self)
    }
}

/// Why a file did not open. It displays as one line that names the file.
#[derive(Debug, thiserror::Error)]
pub struct LoadError {
    file: String,
    cause: Cause,
}

#[derive(Debug)]
enum Cause {
    Io(io::Error),
    Content(ReadError),
}

impl LoadError {
    /// Whether there is no such file.
    pub fn is_missing(&self) -> bool {
        matches!(&self.cause, Cause::Io(error) if error.kind() == io::ErrorKind::NotFound)
    }

    /// What keeps a circuit from being read here, when nothing is known to be wrong with it.
    pub(crate) fn absence(&self, circuit: &str) -> Option<String> {
        if self.is_missing() {
            return Some(format!("{circuit} is missing"));
        }
        let lacks_yosys = self.read_error()?.lacks_yosys();
        lacks_yosys.then(|| format!("reading {circuit} needs yosys, which is missing"))
    }

    /// What is wrong with the content, and where. `None` when the file could not be read at all.
    pub fn read_error(&self) -> Option<&ReadError> {
        match &self.cause {
            Cause::Io(_) => None,
            Cause::Content(error) => Some(error),
        }
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = &self.file;
        match &self.cause {
            Cause::Io(error) => write!(f, "cannot read {file}: {}", io_cause(error)),
            Cause::Content(error) => match error.position() {
                Some((line, column)) => write!(f, "{file}:{line}:{column}: {}", error.cause()),
                None => write!(f, "{file}: {}", error.cause()),
            },
        }
    }
}

/// A path inside a message, where `-` is standard input.
pub(crate) fn file_label(path: &Path) -> String {
    match &*path.to_string_lossy() {
        "-" => "standard input".into(),
        name => visible(name).into_owned(),
    }
}

/// Reads a machine from the text or the bytes of a file, in any [`Format`] and any of the usual
/// encodings. It opens no file, unless the options name a symbol table's, or yosys does for
/// Verilog.
///
/// ```
/// use borel::{Dialect, ImportOptions, import};
///
/// let drawing = r#"digraph { a -> a [label="0|0,1"]; a -> a [label="1|-"] }"#;
/// let mut options = ImportOptions::default();
/// options.dialect = Some(Dialect::Sage);
/// let found = import(drawing, &options)?;
///
/// let machine = &found.session.transducer;
/// let words = machine.transitions().iter().map(|t| machine.output().spell(t.write()));
/// assert_eq!(words.collect::<Vec<_>>(), ["01", ""]);
/// assert!(found.notices[0].starts_with("read as DOT: 1 state, 2 transitions"));
/// # Ok::<(), borel::ReadError>(())
/// ```
///
/// # Errors
/// The place and cause of the first fault. What is no transducer is refused by its name.
pub fn import(content: impl Into<Vec<u8>>, options: &ImportOptions) -> Result<Import, ReadError> {
    let read = interpret(content.into(), None, options, &Control::new());
    let mut loaded = read.map_err(ReadError::for_programs)?.for_programs();
    loaded.session.check_listed()?;
    (loaded.notices).extend(loaded.session.possibly_out_of_date().map(out_of_date));
    Ok(loaded)
}

/// Like [`import`] on the bytes of a file, or of standard input for `-`. The file's extension tells
/// its format, and symbol tables are looked for beside it. A session that follows a circuit gets
/// its machine from there, under the flags that it holds and the `options`, which override them.
///
/// ```
/// use borel::{Format, ImportOptions, import_file};
///
/// let found = import_file("tests/formats/files/extractor.fst.txt", &ImportOptions::default())?;
/// assert_eq!(found.format, Format::Openfst);
/// assert_eq!(found.session.transducer.states().len(), 3);
/// # Ok::<(), borel::LoadError>(())
/// ```
///
/// # Errors
/// Those of [`import`], a file that cannot be read or has more than 256 MiB, and the faults of a
/// session's circuit.
pub fn import_file(path: impl AsRef<Path>, options: &ImportOptions) -> Result<Import, LoadError> {
    import_file_with_control(path, options, &Control::new())
}

/// Like [`import_file`], for a circuit, which may take long to explore.
///
/// ```
/// use borel::{Control, ImportOptions, import_file_with_control};
///
/// let mut options = ImportOptions::default();
/// options.data_in = Some("raw".into());
/// options.data_out = Some("fair".into());
/// options.valid = Some("strobe".into());
/// let file = "tests/formats/answers/overlap.aag";
/// let machine = import_file_with_control(file, &options, &Control::new())?.session.transducer;
/// let names: Vec<_> = machine.states().map(|state| machine.name(state)).collect();
/// assert_eq!(names, ["last=0", "last=1"]);
/// # Ok::<(), borel::LoadError>(())
/// ```
///
/// # Errors
/// Those of [`import_file`], and one that says that the work was cancelled. A linear circuit that is
/// too wide to list is one too: [`linear::open`](crate::linear::open) takes it.
pub fn import_file_with_control(
    path: impl AsRef<Path>,
    options: &ImportOptions,
    control: &Control,
) -> Result<Import, LoadError> {
    open_for_programs(path.as_ref(), options, control)?.listed(path.as_ref())
}

pub(super) fn open_for_programs(
    path: &Path,
    options: &ImportOptions,
    control: &Control,
) -> Result<Import, LoadError> {
    let loaded = open_file(path, options, control).map_err(|error| match error.cause {
        Cause::Content(cause) => LoadError {
            cause: Cause::Content(cause.for_programs()),
            ..error
        },
        Cause::Io(_) => error,
    });
    loaded.map(Import::for_programs)
}

/// The same for the commands, whose messages name flags. Its session may be [unlisted](Session::unlisted).
pub(crate) fn open_file(
    path: &Path,
    options: &ImportOptions,
    control: &Control,
) -> Result<Import, LoadError> {
    let mut loaded = load_file(path, options, control)?;
    let Some(link) = &mut loaded.session.circuit else {
        return Ok(loaded);
    };
    let ((file, merged), label) = (link.locate(options), link.label());
    match check_regular(&file).and_then(|()| load_file(&file, &merged, control)) {
        Ok(fresh) => {
            if !options.flags().is_empty() {
                link.take_flags(&merged);
            }
            loaded
                .notices
                .extend(loaded.session.refresh(&fresh.session, options));
            loaded.notices.extend(fresh.notices);
        }
        // Flags ask for another machine than the stored one.
        Err(error) => match error.absence(&label).filter(|_| options.flags().is_empty()) {
            Some(cause) => {
                loaded.notices.push(out_of_date(&cause));
                link.unread = Some(cause);
            }
            None => {
                let cause = match error.cause {
                    Cause::Io(error) => ReadError::new(io_cause(&error)),
                    Cause::Content(error) => error,
                };
                return Err(LoadError {
                    file: format!("{} follows {label}", file_label(path)),
                    cause: Cause::Content(cause),
                });
            }
        },
    }
    Ok(loaded)
}

/// The notice for a stored machine whose circuit has not been read.
pub(crate) fn out_of_date(cause: &str) -> String {
    format!("possibly out of date: {cause}, so the machine is the one that was saved")
}

/// Opens one file, and not the circuit that it may follow.
pub(crate) fn load_file(
    path: &Path,
    options: &ImportOptions,
    control: &Control,
) -> Result<Import, LoadError> {
    let bytes = read_bytes(path).map_err(|error| LoadError {
        file: file_label(path),
        cause: Cause::Io(error),
    })?;
    load_bytes(bytes, path, options, control)
}

/// Refuses a folder, a device or a pipe, which may never end.
pub(crate) fn check_regular(path: &Path) -> Result<(), LoadError> {
    match path.exists() && !path.is_file() {
        true => Err(LoadError {
            file: file_label(path),
            cause: Cause::Io(io::Error::other("it is not a regular file")),
        }),
        false => Ok(()),
    }
}

/// Opens bytes that were read from `path`, which gives their format and symbol tables.
pub(crate) fn load_bytes(
    bytes: Vec<u8>,
    path: &Path,
    options: &ImportOptions,
    control: &Control,
) -> Result<Import, LoadError> {
    let file = Some(path).filter(|&path| !is_standard(path));
    let mut loaded = interpret(bytes, file, options, control).map_err(|error| LoadError {
        file: file_label(path),
        cause: Cause::Content(error),
    })?;
    if let Some(link) = &mut loaded.session.circuit
        && let Some(file) = file.filter(|it| it.is_file())
    {
        link.folder = folder_of(file);
    }
    Ok(loaded)
}

fn interpret(
    bytes: Vec<u8>,
    file: Option<&Path>,
    options: &ImportOptions,
    control: &Control,
) -> Result<Import, ReadError> {
    refuse_workbook(&bytes, file)?;
    if is_binary_aiger(&bytes) && options.from.is_none_or(|format| format == Format::Aiger) {
        return Ok(Import::new(
            import_aiger(&bytes, options, control)?,
            Format::Aiger,
        ));
    }
    let named = options.from.or(file.and_then(Format::by_extension));
    let is_verilog = str::from_utf8(&bytes).is_err()
        && named.or_else(|| by_content(&String::from_utf8_lossy(&bytes)).ok())
            == Some(Format::Verilog);
    let Decoded { text, notice } = if is_verilog {
        decode_code(bytes)
    } else {
        decode(bytes)
    }?;
    let read = |format| read_as(format, &text, file, options, control);
    let mut loaded = match (
        options.from,
        file.and_then(Format::by_extension),
        by_content(&text),
    ) {
        (_, _, Err(error)) if text.trim().is_empty() => Err(error),
        (Some(format), ..) => read(format),
        // A misnamed file is still read, if it opens with a mark that only its format has.
        (None, Some(named), Ok(seen))
            if seen != named && !matches!(seen, Format::Daut | Format::Att) =>
        {
            read(named).or_else(|error| read(seen).map_err(|_| error))
        }
        (None, Some(named), _) => read(named),
        // Under headings of its own, a table has nothing else to be told by.
        (None, None, Err(_) | Ok(Format::Daut | Format::Att)) if options.columns.is_some() => {
            read(Format::Table)
        }
        (None, None, seen) => read(seen?),
    }?;
    loaded.notices.extend(notice);
    Ok(loaded)
}

fn read_as(
    format: Format,
    text: &str,
    file: Option<&Path>,
    options: &ImportOptions,
    control: &Control,
) -> Result<Import, ReadError> {
    if format == Format::Ron {
        let session = read::session(text)?;
        return Ok(Import {
            // The options are for the circuit, where there is one.
            notices: match session.circuit {
                Some(_) => Vec::new(),
                None => options.idle_notices(&[]),
            },
            session,
            format,
            dialect: None,
            has_comments: has_comments(text),
            ports: None,
            columns: None,
        });
    }
    let imported = formats::import::import(text, format, file, options, control)?;
    Ok(Import::new(imported, format))
}
