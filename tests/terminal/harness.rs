//! The real program in a pseudo-terminal, with a home of its own.

use std::fs;
use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::path::PathBuf;
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, PtyPair, PtySize, native_pty_system};
use tempfile::TempDir;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);
/// How often a condition that sends no output is looked at again.
const GLANCE: Duration = Duration::from_millis(20);

pub const BOREL: &str = env!("CARGO_BIN_EXE_borel");

fn side(cells: u16) -> NonZeroU16 {
    cells.try_into().unwrap()
}

/// The working folder of some programs, which also holds their state and data.
pub struct Home(TempDir);

impl Home {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// A home with the paper's Figure 2 in `a.ron`.
    pub fn with_figure_2() -> Self {
        let home = Self::new();
        home.write(
            "a.ron",
            include_str!("../../assets/gallery/paper-figure-2.ron"),
        );
        home
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    /// The texts of the recovery files.
    pub fn drafts(&self) -> Vec<String> {
        let entries = fs::read_dir(self.path("state/borel/recovery"));
        let paths = entries
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        let whole = paths.filter(|path| path.extension().is_some_and(|end| end == "ron"));
        whole
            .filter_map(|path| fs::read_to_string(path).ok())
            .collect()
    }

    pub fn borel(&self, arguments: &[&str]) -> Terminal {
        self.run(BOREL, arguments)
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Terminal {
        let size = PtySize::default();
        let pty = native_pty_system().openpty(size).unwrap();
        let mut command = CommandBuilder::new(program);
        command.args(arguments);
        command.cwd(self.0.path());
        command.env("TERM", "xterm-256color");
        command.env("XDG_STATE_HOME", self.path("state"));
        command.env("XDG_DATA_HOME", self.path("data"));
        let (mut reader, (sender, output)) = (pty.master.try_clone_reader().unwrap(), channel());
        thread::spawn(move || {
            let mut bytes = [0; 1 << 14];
            while let Ok(length @ 1..) = reader.read(&mut bytes) {
                let _ = sender.send(bytes[..length].to_vec());
            }
        });
        Terminal {
            first_modes: format!("{:?}", pty.master.get_termios()),
            child: pty.slave.spawn_command(command).unwrap(),
            keys: pty.master.take_writer().unwrap(),
            parser: vt100::Parser::new(side(size.rows), side(size.cols), 0),
            sent: Vec::new(),
            pty,
            output,
        }
    }
}

pub struct Terminal {
    pty: PtyPair,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    /// Every byte that the program has sent.
    pub sent: Vec<u8>,
    first_modes: String,
}

impl Terminal {
    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    pub fn wait_until(&mut self, what: &str, is_so: impl Fn(&mut Self) -> bool) -> &mut Self {
        let start = Instant::now();
        while !is_so(self) {
            let screen = self.screen();
            assert!(start.elapsed() < PATIENCE, "waited for {what}:\n{screen}");
            if let Ok(bytes) = self.output.recv_timeout(GLANCE) {
                self.parser.process(&bytes);
                self.sent.extend(bytes);
            }
        }
        self
    }

    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Self {
        self.wait_until(text, |terminal| terminal.screen().contains(text))
    }

    pub fn screen(&self) -> String {
        let screen = self.parser.screen();
        screen
            .rows(0, screen.size().1.get())
            .collect::<Vec<_>>()
            .join("\n")
    }

    pub fn resize(&mut self, rows: u16, cols: u16) -> &mut Self {
        self.parser.screen_mut().set_size(side(rows), side(cols));
        let size = PtySize {
            rows,
            cols,
            ..PtySize::default()
        };
        self.pty.master.resize(size).unwrap();
        self
    }

    pub fn signal(&mut self, name: &str) -> &mut Self {
        self.signal_to(&self.child.process_id().unwrap().to_string(), name)
    }

    pub fn signal_to(&mut self, process: &str, name: &str) -> &mut Self {
        let kill = format!("kill -{name} {process}");
        assert!(
            Command::new("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        self
    }

    #[track_caller]
    pub fn exit_code(&mut self) -> u32 {
        self.wait_until("the end", |it| it.child.try_wait().unwrap().is_some());
        self.child.wait().unwrap().exit_code()
    }

    /// Waits for the screen, the cursor and the modes that the program found.
    #[track_caller]
    pub fn see_restored(&mut self) -> &mut Self {
        self.wait_until("the terminal to be restored", |terminal| {
            let screen = terminal.parser.screen();
            !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste())
                && format!("{:?}", terminal.pty.master.get_termios()) == terminal.first_modes
        })
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}
