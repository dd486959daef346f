//! Taking the terminal, and giving it back however the program ends.

use std::io::{self, BufWriter, Stdout, Write};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use base64::Engine;
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::backend::CrosstermBackend;
use ratatui::{Frame, Terminal};

/// A frame leaves in one write, so that it never shows half drawn.
const FRAME_BYTES: usize = 1 << 18;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

fn take() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    IS_TAKEN.store(true, SeqCst);
    execute!(io::stdout(), EnterAlternateScreen)?;
    // Without it a paste arrives as keys, which still works for one line.
    let _ = execute!(io::stdout(), EnableBracketedPaste);
    Ok(())
}

/// Restores the terminal, from any thread. Errors are ignored: the terminal may be gone.
pub(super) fn give_back() {
    if IS_TAKEN.swap(false, SeqCst) {
        let _ = execute!(io::stdout(), DisableBracketedPaste);
        let _ = execute!(io::stdout(), LeaveAlternateScreen, cursor::Show);
        let _ = terminal::disable_raw_mode();
    }
}

/// The terminal in raw mode on its alternate screen, until this is dropped.
pub(super) struct Screen {
    terminal: Terminal<CrosstermBackend<Output>>,
    #[cfg(unix)]
    was_suspended: bool,
}

/// Standard output that goes quiet once the terminal is given back, so that ratatui does not
/// complain, or panic, about a terminal that has hung up.
struct Output(BufWriter<Stdout>);

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match IS_TAKEN.load(SeqCst) {
            true => self.0.write(bytes),
            false => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match IS_TAKEN.load(SeqCst) {
            true => self.0.flush(),
            false => Ok(()),
        }
    }
}

fn blank_terminal() -> io::Result<Terminal<CrosstermBackend<Output>>> {
    execute!(io::stdout(), terminal::Clear(terminal::ClearType::All))?;
    let output = Output(BufWriter::with_capacity(FRAME_BYTES, io::stdout()));
    Terminal::new(CrosstermBackend::new(output))
}

impl Screen {
    pub fn open() -> io::Result<Self> {
        if let Ok(kind @ ("dumb" | "unknown")) = std::env::var("TERM").as_deref() {
            return Err(io::Error::other(format!(
                "with TERM={kind} it cannot move its cursor"
            )));
        }
        let (report, keyboard) = (std::panic::take_hook(), std::thread::current().id());
        std::panic::set_hook(Box::new(move |panic| {
            // A worker's panic comes back as an error, and is shown on the live screen.
            if std::thread::current().id() == keyboard {
                give_back();
                report(panic);
            }
        }));
        let terminal = take().and_then(|()| blank_terminal());
        Ok(Self {
            terminal: terminal.inspect_err(|_| give_back())?,
            #[cfg(unix)]
            was_suspended: false,
        })
    }

    pub fn draw(&mut self, render: impl FnOnce(&mut Frame)) -> io::Result<()> {
        self.terminal.draw(render).map(drop)
    }

    /// Makes the next frame draw everything.
    pub fn repaint(&mut self) -> io::Result<()> {
        self.terminal = blank_terminal()?;
        Ok(())
    }

    /// Gives the terminal back while `stop` runs, which says whether the program was stopped.
    #[cfg(unix)]
    pub fn suspend(&mut self, stop: impl FnOnce() -> bool) -> io::Result<()> {
        give_back();
        self.was_suspended = stop();
        take()?;
        self.repaint()
    }

    /// After a stop from outside the shell has reset the modes, which crossterm does not notice.
    /// Setting them again leaves raw mode for a moment, and a key typed then can be lost, so it is
    /// not done after [`suspend`](Self::suspend).
    #[cfg(unix)]
    pub fn resume(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.was_suspended) {
            return Ok(());
        }
        terminal::disable_raw_mode()?;
        take()?;
        self.repaint()
    }

    /// Asks the terminal to put text on the clipboard (OSC 52), which works over SSH too.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        let encoded = base64::engine::general_purpose::STANDARD.encode(text);
        let mut output = io::stdout();
        write!(output, "\x1b]52;c;{encoded}\x07")?;
        output.flush()
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back();
    }
}
