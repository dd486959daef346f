//! A session's link to the circuit that its machine was read from.

use std::fs::File;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use crate::formats::{Format, ImportOptions};
use crate::machine::{Source, Transducer};
use crate::support::text::visible;

#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub file: PathBuf,
    /// The flags that the user gave. Those of a comment in the file are read with it.
    pub options: ImportOptions,
    /// Where `file` and the paths of `--with` start from. Empty for the working directory.
    pub folder: PathBuf,
    /// What the circuit last gave. The link holds only while the session has this machine, and
    /// the session takes the circuit's source only while it has this one.
    pub machine: Arc<Transducer>,
    pub source: Source,
    /// Why the circuit has not been read, as in `coder.v is missing`.
    pub unread: Option<String>,
}

/// Two links are equal when a session file holds the same for them.
impl PartialEq for Link {
    fn eq(&self, other: &Self) -> bool {
        (&self.file, &self.options, &self.source) == (&other.file, &other.options, &other.source)
    }
}

impl Eq for Link {}

impl Link {
    /// The circuit's file inside a message.
    pub fn label(&self) -> String {
        visible(&self.file.to_string_lossy()).into()
    }

    fn resolve(&self, path: &Path) -> PathBuf {
        // The folder has no symbolic link in it, so `..` is its parent.
        let (mut folder, mut rest) = (real(&self.folder), path);
        while let Ok(after) = rest.strip_prefix("..") {
            folder.pop();
            rest = after;
        }
        folder.join(rest)
    }

    /// The circuit's file, and the options to read it with, where those that are `given` win.
    pub fn locate(&self, given: &ImportOptions) -> (PathBuf, ImportOptions) {
        let (file, mut own) = (self.resolve(&self.file), self.options.clone());
        (own.with.iter_mut()).for_each(|path| *path = self.resolve(path));
        let mut options = given.or(&own);
        options.from = Some(match is_aiger(&file) {
            true => Format::Aiger,
            false => Format::Verilog,
        });
        (file, options)
    }

    /// Keeps the flags among `options`, whose paths start from the working directory.
    pub fn take_flags(&mut self, options: &ImportOptions) {
        self.options = ImportOptions::default().or(options);
        for path in &mut self.options.with {
            *path = std::path::absolute(&*path).unwrap_or_else(|_| path.clone());
        }
    }

    /// The same link, for a session that is saved at `path`. `None` if a path is not Unicode.
    pub fn moved_to(&self, path: &Path) -> Option<Self> {
        let folder = folder_of(path);
        let spell = |target: &PathBuf| relative(&self.resolve(target), path, &folder);
        let mut moved = self.clone();
        moved.file = spell(&self.file)?;
        moved.options.with = self.options.with.iter().map(spell).collect::<Option<_>>()?;
        Some(Self { folder, ..moved })
    }
}

fn is_aiger(file: &Path) -> bool {
    let mut start = [0; 4];
    let mut peek = || File::open(file)?.read_exact(&mut start);
    Format::by_extension(file) == Some(Format::Aiger)
        || file.is_file() && peek().is_ok() && matches!(&start, b"aag " | b"aig ")
}

/// The folder that holds the session file at `path`, which may be a symbolic link to it.
pub(super) fn folder_of(path: &Path) -> PathBuf {
    let mut folder = real(path);
    folder.pop();
    folder
}

/// A path from the root with no symbolic link in it. Its last parts need not exist.
fn real(path: &Path) -> PathBuf {
    let path = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into());
    let resolved = path.ancestors().find_map(|start| {
        let mut real = start.canonicalize().ok()?;
        real.extend(path.strip_prefix(start).ok()?);
        Some(real)
    });
    resolved.unwrap_or(path)
}

/// The way from the `folder` of a `session` to `target`, with `/` on every system.
fn relative(target: &Path, session: &Path, folder: &Path) -> Option<PathBuf> {
    let between = |folder: &Path, target: &Path| {
        let pairs = folder.components().zip(target.components());
        let shared = pairs.take_while(|(a, b)| a == b).count();
        let ups = folder
            .components()
            .skip(shared)
            .map(|_| Component::ParentDir);
        let way = PathBuf::from_iter(ups.chain(target.components().skip(shared)));
        // Another drive can only be named.
        if shared == 0 { target.into() } else { way }
    };
    // A linked folder, such as `rtl`, keeps its name if that leads to the same place.
    let typed = std::path::absolute(session).ok()?;
    let plain = between(typed.parent()?, target);
    let way = match real(&folder.join(&plain)) == real(target) {
        true => plain,
        false => between(folder, target),
    };
    Some(match way.to_str()? {
        "" => ".".into(),
        text => text.replace(std::path::MAIN_SEPARATOR, "/").into(),
    })
}
