//! Which files make up a design, and which of their modules is its top.

use std::ops::Range;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::assembly::{Assembly, read_source};
use super::lexer::{code, is_identifier};
use super::outline::{Unit, only_top, units};
use crate::formats::ImportOptions;
use crate::formats::diagnostic::{Read, ReadError, io_cause};
use crate::support::text::{listing, quoted};

/// A file beside the one that was opened.
struct Part {
    path: PathBuf,
    text: String,
    /// Its modules and packages, and its macros with their backquotes.
    defines: Vec<String>,
    /// Whether it has macros or a package, which must come before their use.
    comes_first: bool,
    has_modules: bool,
}

impl Part {
    fn read(path: &Path) -> Read<Self> {
        let text = read_source(path)?;
        let tokens = code(&text);
        let units = units(&tokens);
        let macros = tokens.windows(2).filter(|pair| pair[0].text == "`define");
        let mut defines: Vec<String> = macros.map(|pair| format!("`{}", pair[1].text)).collect();
        let comes_first = !defines.is_empty() || units.iter().any(|unit| !unit.is_module);
        let has_modules = units.iter().any(|unit| unit.is_module);
        defines.extend(units.into_iter().map(|unit| unit.name));
        Ok(Self {
            path: path.into(),
            text,
            defines,
            comes_first,
            has_modules,
        })
    }
}

pub(super) struct Design<'a> {
    /// The text of the file that was opened.
    pub own: &'a str,
    file: Option<&'a Path>,
    pub folder: &'a Path,
    options: &'a ImportOptions,
    /// The files that are read, and those in the folders of `--with` that are not yet.
    parts: Vec<Part>,
    shelf: Vec<Part>,
    pub assembly: Assembly,
    pub units: Vec<Unit>,
    /// The place of the top among the units.
    top: usize,
}

impl<'a> Design<'a> {
    pub fn new(own: &'a str, file: Option<&'a Path>, options: &'a ImportOptions) -> Self {
        Self {
            own,
            file,
            folder: file.and_then(Path::parent).unwrap_or(Path::new("")),
            options,
            parts: Vec::new(),
            shelf: Vec::new(),
            assembly: Assembly::default(),
            units: Vec::new(),
            top: 0,
        }
    }

    /// Reads the files of `--with`, and then those that have what the top still lacks.
    pub fn gather(&mut self) -> Read {
        for path in &self.options.with {
            if path.is_dir() {
                // A file that cannot be read matters only if it is needed, and then that is said.
                let files = sources_in(path)?.into_iter();
                self.shelf
                    .extend(files.filter_map(|it| Part::read(&it).ok()));
            } else if !self.has(path) {
                self.parts.push(Part::read(path)?);
            }
        }
        loop {
            let own = self.assemble()?;
            self.units = units(&self.assembly.code());
            self.top = self.choose_top(own).map_err(ReadError::new)?;
            let before = self.parts.len();
            let macros = self
                .assembly
                .missing_macros
                .iter()
                .map(|it| format!("`{it}"));
            for name in self
                .missing_units()
                .into_iter()
                .chain(macros)
                .collect::<Vec<_>>()
            {
                if let Some(part) = self.find(&name)? {
                    // A package or a header that was needed later is needed by the earlier ones.
                    let place = if part.has_modules {
                        self.parts.len()
                    } else {
                        0
                    };
                    self.parts.insert(place, part);
                }
            }
            if self.parts.len() == before {
                return Ok(());
            }
        }
    }

    pub fn top(&self) -> &Unit {
        &self.units[self.top]
    }

    /// The other files that are read, as far as [`gather`](Self::gather) came.
    pub fn files(&self) -> Vec<PathBuf> {
        let tokens = self.assembly.code();
        let loads = tokens
            .windows(3)
            .filter(|it| it[0].text.starts_with("$readmem"));
        let tables = loads.filter_map(|it| it[2].text.strip_prefix('"')?.strip_suffix('"'));
        // A table's name may also reach `$readmemh` through a parameter.
        let strings = tokens
            .iter()
            .filter_map(|it| it.text.strip_prefix('"')?.strip_suffix('"'));
        let strings = strings.chain(
            self.options
                .param
                .iter()
                .filter_map(|it| it.split(['=', '"']).rfind(|it| !it.is_empty())),
        );
        let named = strings
            .map(|name| self.folder.join(name))
            .filter(|path| path.is_file());
        let mut files: Vec<PathBuf> = tables
            .map(|name| self.folder.join(name))
            .chain(named)
            .collect();
        files.extend(self.parts.iter().map(|part| part.path.clone()));
        files.extend(
            self.options
                .with
                .iter()
                .filter(|path| !path.is_dir())
                .cloned(),
        );
        files.extend_from_slice(&self.assembly.included);
        files.sort_unstable();
        files.dedup();
        files
    }

    pub fn is_system_verilog(&self) -> bool {
        let paths = self.parts.iter().map(|part| &*part.path).chain(self.file);
        paths
            .filter_map(Path::extension)
            .any(|it| it.eq_ignore_ascii_case("sv"))
    }

    fn has(&self, path: &Path) -> bool {
        let real = path.canonicalize().ok();
        let read = self.parts.iter().map(|part| &*part.path).chain(self.file);
        let mut read = read.chain(self.assembly.included.iter().map(|it| &**it));
        real.is_some() && read.any(|other| other.canonicalize().ok() == real)
    }

    /// Makes the assembly afresh, and gives the part of it that the opened file became.
    fn assemble(&mut self) -> Read<Range<usize>> {
        let with = self.options.with.iter();
        let folders = with.filter_map(|it| {
            if it.is_dir() {
                Some(&**it)
            } else {
                it.parent()
            }
        });
        let folders = [self.folder].into_iter().chain(folders);
        self.assembly = Assembly::new(folders.map(PathBuf::from).collect());
        let macros = self.options.define.iter().map(|it| definition(it));
        let macros = macros.collect::<Read<Vec<String>>>()?.join("\n");
        self.assembly.add(&macros, Some("--define"), self.folder)?;
        let add_parts = |assembly: &mut Assembly, first: bool| {
            let mut parts = self.parts.iter().filter(|part| part.comes_first == first);
            parts.try_for_each(|part| {
                let folder = part.path.parent().unwrap_or(self.folder);
                let label = part.path.to_string_lossy();
                assembly.add(&part.text, Some(&label), folder).map(drop)
            })
        };
        add_parts(&mut self.assembly, true)?;
        let own = self.assembly.add(self.own, None, self.folder)?;
        add_parts(&mut self.assembly, false)?;
        Ok(own)
    }

    fn choose_top(&self, own: Range<usize>) -> Result<usize, String> {
        let name = match &self.options.top {
            Some(name) => name,
            None => {
                let units = self
                    .units
                    .iter()
                    .filter(|unit| own.contains(&unit.span.start));
                &only_top(&units.collect::<Vec<_>>())?.name
            }
        };
        let is_it = |unit: &Unit| unit.is_module && unit.name == *name;
        self.units.iter().position(is_it).ok_or_else(|| {
            let modules = self.units.iter().filter(|unit| unit.is_module);
            let modules: Vec<String> = modules.map(|unit| quoted(&unit.name)).collect();
            let (name, modules) = (quoted(name), listing(modules.into_iter()));
            format!("--top: {name} is not a module here. Modules: {modules}")
        })
    }

    /// The names that the top uses, directly or through others.
    pub fn used(&self) -> HashSet<&str> {
        let (mut seen, mut waiting) = (HashSet::default(), vec![&*self.top().name]);
        while let Some(name) = waiting.pop() {
            if seen.insert(name) {
                let units = self.units.iter().filter(|unit| unit.name == name);
                waiting.extend(units.flat_map(|unit| &unit.uses).map(String::as_str));
            }
        }
        seen
    }

    fn missing_units(&self) -> Vec<String> {
        let is_missing = |name: &&str| self.units.iter().all(|unit| unit.name != *name);
        let mut names =
            Vec::from_iter(self.used().into_iter().filter(is_missing).map(String::from));
        // An `import` may also stand outside every module.
        let tokens = self.assembly.code();
        let imports = tokens.windows(2).filter(|pair| pair[0].text == "import");
        names.extend(
            imports
                .map(|pair| pair[1].text)
                .filter(is_missing)
                .map(String::from),
        );
        names.sort_unstable();
        names
    }

    /// A file that is not read yet and defines `name`: `NAME.v` beside the opened one, or one in
    /// the folders of `--with`.
    fn find(&mut self, name: &str) -> Read<Option<Part>> {
        let defines = |part: &Part| part.defines.iter().any(|it| it == name);
        if self.parts.iter().any(defines) {
            return Ok(None);
        }
        let beside = ["v", "sv"].map(|extension| self.folder.join(format!("{name}.{extension}")));
        let mut beside = beside.iter().filter(|_| is_identifier(name));
        if let Some(path) = beside.find(|path| path.is_file() && !self.has(path)) {
            return Part::read(path).map(|part| Some(part).filter(defines));
        }
        let fits = |part: &Part| {
            defines(part) && !self.has(&part.path) && !(name.starts_with('`') && part.has_modules)
        };
        let mut places = Vec::from_iter((0..self.shelf.len()).filter(|&at| fits(&self.shelf[at])));
        let is_namesake =
            |&at: &usize| self.shelf[at].path.file_stem().is_some_and(|it| it == name);
        if places.iter().any(is_namesake) {
            places.retain(is_namesake);
        }
        match places[..] {
            [] => Ok(None),
            [place] => Ok(Some(self.shelf.remove(place))),
            _ => Err(ReadError::new(format!(
                "{} is defined in {}; name one of these files with --with",
                quoted(name.trim_start_matches('`')),
                listing(
                    places
                        .iter()
                        .map(|&at| self.shelf[at].path.to_string_lossy().into())
                )
            ))),
        }
    }
}

fn sources_in(folder: &Path) -> Read<Vec<PathBuf>> {
    let entries = folder.read_dir().map_err(|error| {
        ReadError::new(format!(
            "cannot read {}: {}",
            folder.display(),
            io_cause(&error)
        ))
    })?;
    let is_source = |path: &PathBuf| {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        ["v", "sv", "vh", "svh"].iter().any(|it| extension == *it) && path.is_file()
    };
    let mut files = Vec::from_iter(entries.flatten().map(|it| it.path()).filter(is_source));
    files.sort_unstable();
    Ok(files)
}

/// The directive for `NAME` or `NAME=VALUE`. As in simulators, a bare name is 1.
fn definition(setting: &str) -> Read<String> {
    let (name, value) = setting.split_once('=').unwrap_or((setting, "1"));
    let is_one_line = !value.contains(char::is_control) && !value.ends_with('\\');
    match is_identifier(name) && is_one_line {
        true => Ok(format!("`define {name} {value}")),
        false => Err(ReadError::new(format!(
            "--define: {} is not a name, or a name and a value as in WIDTH=4",
            quoted(setting)
        ))),
    }
}
