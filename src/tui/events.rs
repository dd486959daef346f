//! The event loop. It sleeps until a key, a signal or a worker wakes it.

use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::{Duration, Instant};

use super::opening::{Opening, Reading};
#[cfg(unix)]
use super::signals::{self, Call, Signals};
use super::terminal::Screen;
use super::theme::Theme;
use super::{input, screen};
use crate::session::load::LoadError;
use crate::session::store::places::Places;
use crate::workbench::files::Opened;
use crate::workbench::job::Waker;
use crate::workbench::key::{Input, Key};
use crate::workbench::notice::Notice;
use crate::workbench::{Request, Workbench};

/// A frame waits this long for work that is nearly done, rather than flicker through `computing`.
const GRACE: Duration = Duration::from_millis(5);
/// How often progress is redrawn, and a playing run moves on.
const TICK: Duration = Duration::from_millis(80);
/// A flood of keys is still drawn this often.
const LONGEST_BATCH: Duration = Duration::from_millis(30);

enum Event {
    Input(Input),
    Woken,
    #[cfg(unix)]
    Signal(Call),
    Lost(io::Error),
}

/// Why the workbench did not run until its user quit.
pub(crate) enum Stopped {
    File(LoadError),
    Terminal(io::Error),
}

impl From<io::Error> for Stopped {
    fn from(error: io::Error) -> Self {
        Self::Terminal(error)
    }
}

/// Writes the unsaved edits at once, from any thread. There are none until the workbench exists.
type Keeper = Arc<OnceLock<Box<dyn Fn() + Send + Sync>>>;

/// The terminal, and all that wakes the loop.
struct Console {
    screen: Screen,
    events: Receiver<Event>,
    theme: Theme,
    keeper: Keeper,
    #[cfg(unix)]
    signals: Signals,
}

/// Runs the workbench on a file, or on none, until its user quits.
pub(crate) fn run(theme: Theme, opening: Option<Opening>, places: Places) -> Result<(), Stopped> {
    let (sender, events) = channel();
    let wake = sender.clone();
    let waker = Waker::new(move || drop(wake.send(Event::Woken)));
    let mut reading = opening.map(|opening| (opening.read(&waker), opening));
    // A file that is read at once is refused before the screen is taken.
    let mut opened = None;
    if let Some((job, opening)) = &reading {
        let patience = if opening.is_regular_file() {
            TICK
        } else {
            Duration::MAX
        };
        let _ = events.recv_timeout(patience);
        opened = outcome(job)?;
        reading.take_if(|_| opened.is_some());
    }
    let (mut console, mut typed) = (Console::open(theme, sender, events)?, Vec::new());
    if let Some((job, opening)) = reading {
        opened = console.wait_for(&job, &opening, &mut typed)?;
        if opened.is_none() {
            return Ok(());
        }
    }
    let mut workbench = Workbench::new(opened, places, waker);
    let _ = (console.keeper).set(Box::new(workbench.files.recovery.flusher()));
    typed.into_iter().for_each(|input| workbench.handle(input));
    Ok(console.serve(&mut workbench)?)
}

fn outcome(reading: &Reading) -> Result<Option<Opened>, Stopped> {
    let read = reading.finished().transpose().map_err(io::Error::other)?;
    read.transpose().map_err(Stopped::File)
}

impl Console {
    fn open(theme: Theme, sender: Sender<Event>, events: Receiver<Event>) -> io::Result<Self> {
        let keeper = Keeper::default();
        #[cfg(unix)]
        let signals = {
            let (keeper, sender) = (keeper.clone(), sender.clone());
            let keep_edits = move || keeper.get().into_iter().for_each(|keep| keep());
            Signals::watch(keep_edits, move |call| {
                drop(sender.send(Event::Signal(call)))
            })?
        };
        let screen = Screen::open()?;
        thread::Builder::new().spawn(move || {
            let deliver =
                |input: Option<Input>| drop(sender.send(input.map_or(Event::Woken, Event::Input)));
            if let Err(error) = input::read(deliver) {
                let _ = sender.send(Event::Lost(error));
            }
        })?;
        Ok(Self {
            screen,
            events,
            theme,
            keeper,
            #[cfg(unix)]
            signals,
        })
    }

    /// Sees to an event, unless it is an input.
    fn sift(&mut self, event: Event) -> io::Result<Option<Input>> {
        match event {
            Event::Input(input) => return Ok(Some(input)),
            Event::Lost(error) => return Err(error),
            Event::Woken => {}
            #[cfg(unix)]
            Event::Signal(Call::Resized) => {}
            #[cfg(unix)]
            Event::Signal(Call::Stop) => self.screen.suspend(|| self.signals.stop())?,
            #[cfg(unix)]
            Event::Signal(Call::Continued) => self.screen.resume()?,
        }
        Ok(None)
    }

    /// Shows that a file is being read, and keeps what is typed meanwhile. `None` if the user quits.
    fn wait_for(
        &mut self,
        reading: &Reading,
        opening: &Opening,
        typed: &mut Vec<Input>,
    ) -> Result<Option<Opened>, Stopped> {
        loop {
            if let Some(opened) = outcome(reading)? {
                return Ok(Some(opened));
            }
            (self.screen).draw(|frame| opening.draw(frame, reading.activity(), self.theme))?;
            let event = self.events.recv_timeout(TICK).unwrap_or(Event::Woken);
            match self.sift(event)? {
                Some(Input::Key(Key::Ctrl('c'))) => return Ok(None),
                Some(Input::Key(Key::ESC | Key::Char('q'))) if typed.is_empty() => return Ok(None),
                Some(Input::Key(Key::Ctrl('z'))) => drop(suspend()),
                input => typed.extend(input),
            }
        }
    }

    fn serve(&mut self, workbench: &mut Workbench) -> io::Result<()> {
        let mut last_tick = Instant::now();
        loop {
            for request in workbench.take_requests() {
                match request {
                    Request::Quit => return Ok(()),
                    Request::Suspend if suspend() => {}
                    Request::Suspend => {
                        workbench.say(Notice::info("there is no shell to return to"))
                    }
                    Request::Repaint => self.screen.repaint()?,
                    Request::Copy(text) => self.screen.copy(&text)?,
                }
            }
            (self.screen).draw(|frame| screen::draw(frame, workbench, self.theme))?;
            // The frame has measured the panes, which may call for more rows.
            workbench.update();
            let patience = match workbench.is_busy() || workbench.inspector.is_playing() {
                _ if workbench.has_news() => Duration::ZERO,
                true => TICK.saturating_sub(last_tick.elapsed()),
                false => Duration::MAX,
            };
            let event = self.events.recv_timeout(patience).unwrap_or(Event::Woken);
            if last_tick.elapsed() >= TICK {
                last_tick = Instant::now();
                workbench.inspector.tick();
            }
            self.take_batch(workbench, event)?;
        }
    }

    /// Handles an event, those in line behind it, and the work that ends within the grace.
    fn take_batch(&mut self, workbench: &mut Workbench, first: Event) -> io::Result<()> {
        let (start, mut next) = (Instant::now(), Some(first));
        while let Some(event) = next {
            if let Some(input) = self.sift(event)? {
                workbench.handle(input);
            }
            if start.elapsed() > LONGEST_BATCH {
                workbench.update();
                break;
            }
            next = self.events.try_recv().ok().or_else(|| {
                workbench.update();
                let grace = GRACE.checked_sub(start.elapsed())?;
                let is_nearly_done = workbench.youngest_work().is_some_and(|age| age < GRACE)
                    && !workbench.inspector.results.is_analysing_at_length();
                is_nearly_done.then(|| self.events.recv_timeout(grace).ok())?
            });
        }
        Ok(())
    }
}

/// Says whether there is a shell to return to.
fn suspend() -> bool {
    #[cfg(unix)]
    return signals::suspend_job();
    #[cfg(not(unix))]
    false
}
