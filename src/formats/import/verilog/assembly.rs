//! The files of a design as one text, with their includes in place. Yosys gets only this text, so
//! every file is decoded alike, and no file's name is ever in a command.

use std::ops::Range;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::lexer::{Kind, Token, tokens};
use crate::formats::decode::{MAX_FILE_BYTES, decode_code, read_bytes};
use crate::formats::diagnostic::{Read, ReadError, io_cause, offset_of};
use crate::support::text::visible;

/// Includes inside includes.
const MAX_DEPTH: usize = 32;

/// A run of lines that come from one file.
#[derive(Debug)]
struct Stretch {
    /// Its first line in the whole text, and in its file.
    line: usize,
    line_in_file: usize,
    /// `None` for the file that was opened.
    file: Option<String>,
}

#[derive(Debug, Default)]
pub(super) struct Assembly {
    pub text: String,
    lines: usize,
    stretches: Vec<Stretch>,
    /// The parts of the text that an `ifdef` leaves out.
    skipped: Vec<Range<usize>>,
    /// For each open `ifdef`: whether its present branch counts, and whether any has.
    branches: Vec<(bool, bool)>,
    macros: HashSet<String>,
    /// Macros that are used where they are not defined.
    pub missing_macros: Vec<String>,
    /// Where includes are looked for, after the folder of the file that asks.
    folders: Vec<PathBuf>,
    /// The included files, also those that are not there.
    pub included: Vec<PathBuf>,
}

/// The text of a file that a design uses.
pub(super) fn read_source(path: &Path) -> Read<String> {
    let name = path.to_string_lossy();
    let bytes = read_bytes(path)
        .map_err(|error| ReadError::new(format!("cannot read {name}: {}", io_cause(&error))))?;
    let decoded = decode_code(bytes).map_err(|error| ReadError::new(format!("{name}: {error}")))?;
    Ok(decoded.text)
}

impl Assembly {
    pub fn new(folders: Vec<PathBuf>) -> Self {
        Self {
            folders,
            macros: ["SYNTHESIS", "YOSYS"]
                .map(String::from)
                .into_iter()
                .collect(),
            ..Self::default()
        }
    }

    /// Adds a file that messages call `label`, and gives the part of the text that it became.
    pub fn add(&mut self, text: &str, label: Option<&str>, folder: &Path) -> Read<Range<usize>> {
        // Each file starts as it would by itself.
        self.push("`default_nettype wire", label, 1);
        let start = self.text.len();
        self.inline(text, label, folder, 0)?;
        Ok(start..self.text.len())
    }

    fn push(&mut self, part: &str, file: Option<&str>, line_in_file: usize) {
        self.stretches.push(Stretch {
            line: self.lines + 1,
            line_in_file,
            file: file.map(String::from),
        });
        self.lines += part.matches('\n').count() + 1;
        self.text.extend([part, "\n"]);
    }

    fn is_active(&self) -> bool {
        self.branches.iter().all(|branch| branch.0)
    }

    fn inline(&mut self, text: &str, label: Option<&str>, folder: &Path, depth: usize) -> Read {
        if depth > MAX_DEPTH || (self.text.len() + text.len()) as u64 > MAX_FILE_BYTES {
            let file = label.unwrap_or("the file");
            return Err(ReadError::new(format!(
                "{file} is included without end; guard it with `ifndef"
            )));
        }
        let (mut copied, mut line, mut defined_until) = (0, 1, 0);
        let mut rest = tokens(text)
            .filter(|it| it.kind != Kind::Comment)
            .peekable();
        while let Some(token) = rest.next() {
            if token.kind != Kind::Directive || token.start < defined_until {
                continue;
            }
            let argument = rest.peek().copied().unwrap_or(token);
            let (was_active, place) = (self.is_active(), self.text.len() + token.start - copied);
            self.follow(token.text, argument.text);
            match (was_active, self.is_active(), token.text) {
                (true, false, _) => self.skipped.push(place..usize::MAX),
                (false, true, _) => self
                    .skipped
                    .iter_mut()
                    .rev()
                    .take(1)
                    .for_each(|it| it.end = place),
                (true, true, "`define") => defined_until = end_of_macro(text, token.start),
                (true, true, "`include") if argument.kind == Kind::String => {
                    let name = argument.text.trim_matches('"');
                    let Some(path) = self.find(name, folder) else {
                        continue;
                    };
                    self.push(&text[copied..token.start], label, line);
                    line += text[copied..argument.start].matches('\n').count();
                    copied = argument.span().end;
                    let folder = path.parent().unwrap_or(folder);
                    self.inline(&read_source(&path)?, Some(name), folder, depth + 1)?;
                }
                _ => {}
            }
        }
        self.push(&text[copied..], label, line);
        Ok(())
    }

    /// Keeps track of the macros, as the preprocessor will.
    fn follow(&mut self, directive: &str, argument: &str) {
        let (is_defined, is_active) = (self.macros.contains(argument), self.is_active());
        match (directive, self.branches.last_mut()) {
            ("`ifdef", _) => self.branches.push((is_defined, is_defined)),
            ("`ifndef", _) => self.branches.push((!is_defined, !is_defined)),
            ("`elsif", Some(it)) => *it = (!it.1 && is_defined, it.1 || is_defined),
            ("`else", Some(it)) => *it = (!it.1, true),
            ("`endif", _) => drop(self.branches.pop()),
            _ if !is_active => {}
            ("`define", _) => drop(self.macros.insert(argument.into())),
            ("`undef", _) => drop(self.macros.remove(argument)),
            _ if self.macros.contains(&directive[1..]) => {}
            _ => self.missing_macros.push(directive[1..].into()),
        }
    }

    fn find(&mut self, name: &str, folder: &Path) -> Option<PathBuf> {
        let folders = [folder]
            .into_iter()
            .chain(self.folders.iter().map(|it| &**it));
        let found = folders.map(|it| it.join(name)).find(|path| path.is_file());
        self.included
            .push(found.clone().unwrap_or_else(|| folder.join(name)));
        found
    }

    /// The tokens that are not comments, and that no `ifdef` leaves out.
    pub fn code(&self) -> Vec<Token<'_>> {
        let is_skipped = |token: &Token| {
            let earlier = self.skipped.partition_point(|it| it.start <= token.start);
            self.skipped[..earlier]
                .last()
                .is_some_and(|it| it.contains(&token.start))
        };
        let all = tokens(&self.text);
        all.filter(|it| it.kind != Kind::Comment && !is_skipped(it))
            .collect()
    }

    /// The file and the line there, of a line of the whole text.
    fn origin(&self, line: usize) -> Option<(Option<&str>, usize)> {
        let earlier = self.stretches.partition_point(|it| it.line <= line);
        let stretch = self.stretches[..earlier]
            .last()
            .filter(|_| line <= self.lines)?;
        Some((
            stretch.file.as_deref(),
            stretch.line_in_file + line - stretch.line,
        ))
    }

    /// `line 7`, or `part.v:7`.
    pub fn place(&self, line: usize) -> Option<String> {
        Some(match self.origin(line)? {
            (None, line) => format!("line {line}"),
            (Some(file), line) => format!("{}:{line}", visible(file)),
        })
    }

    /// A fault at a line of the whole text. `own` is the text of the file that was opened.
    pub fn fault(&self, own: &str, line: usize, cause: &str) -> ReadError {
        match self.origin(line) {
            Some((None, line)) => {
                let rest = &own[offset_of(own, line.min(own.lines().count()), 1)..];
                ReadError::on(own, rest.trim_start_matches([' ', '\t']), cause)
            }
            Some((Some(file), line)) => ReadError::new(format!("{file}:{line}: {cause}")),
            None => ReadError::new(cause),
        }
    }
}

/// A macro's definition runs to the first end of a line that has no backslash.
fn end_of_macro(text: &str, start: usize) -> usize {
    let mut ends = text[start..].match_indices('\n').map(|it| start + it.0);
    (ends.find(|&end| !text[..end].ends_with('\\'))).unwrap_or(text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn includes_are_put_in_place_and_lines_are_traced_back() {
        let folder = tempfile::tempdir().unwrap();
        let header = "`ifndef H\n`define H\nonce `include \"h.vh\"\n`endif";
        std::fs::write(folder.path().join("h.vh"), header).unwrap();
        let own = "a\n`include \"h.vh\" b\n`ifdef H c `elsif H d `else e `endif `W";
        let mut assembly = Assembly::default();
        assembly.add(own, None, folder.path()).unwrap();
        let code = assembly.code();
        let words = code
            .iter()
            .filter(|it| it.kind == Kind::Word && it.text != "H");
        let placed = words.skip(1).map(|word| {
            let line = assembly.text[..word.start].matches('\n').count() + 1;
            format!("{} {}", word.text, assembly.place(line).unwrap())
        });
        let wanted = ["a line 1", "once h.vh:3", "b line 2", "c line 3"];
        assert_eq!(placed.collect::<Vec<_>>(), wanted);
        assert!(assembly.missing_macros.contains(&"W".into()));
    }
}
