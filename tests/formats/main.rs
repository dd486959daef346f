//! `borel convert`, and files of every format on the command line.

mod answers;
mod exports;
mod files;
mod library;
mod limits;
mod linked;
mod listed_linear;

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use tempfile::TempDir;

/// A scratch folder that starts with a copy of `files/`, and in which `borel` runs.
struct Desk(TempDir);

/// How a command ended.
#[derive(Debug)]
struct Run {
    code: i32,
    out: String,
    err: String,
}

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        let files = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats/files");
        for file in files.read_dir().unwrap().map(Result::unwrap) {
            fs::copy(file.path(), desk.0.path().join(file.file_name())).unwrap();
        }
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    fn finish(&self, command: &mut Command) -> Run {
        Run::of(command.current_dir(self.0.path()))
    }

    fn pipe(&self, input: impl Into<Vec<u8>>, arguments: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_borel"));
        self.finish(command.args(arguments.split(' ')).write_stdin(input))
    }

    fn run(&self, arguments: &str) -> Run {
        self.pipe("", arguments)
    }

    /// Runs a shell script, in which `$0` is the program.
    #[cfg(unix)]
    fn shell(&self, script: &str) -> Run {
        self.finish(Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_borel")]))
    }
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            code: output.status.code().expect("it ends by itself"),
            out: String::from_utf8(output.stdout).unwrap(),
            err: String::from_utf8(output.stderr).unwrap(),
        }
    }

    #[track_caller]
    fn output(self) -> String {
        assert_eq!(self.code, 0, "{self:?}");
        self.out
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        assert_eq!((self.code, &*self.out), (2, ""), "{self:?}");
        assert!(self.err.contains(cause), "{self:?}");
    }
}
