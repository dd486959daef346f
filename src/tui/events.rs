//! The event loop. It sleeps until a key, a signal or a worker wakes it.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event as TerminalEvent};

use super::screen;
use super::terminal::{Screen, give_back};
use super::theme::Theme;
use crate::workbench::job::Waker;
use crate::workbench::key::Key;
use crate::workbench::{Input, Request, Workbench};

/// A frame waits this long for work that is nearly done, rather than flicker through `computing`.
const GRACE: Duration = Duration::from_millis(5);
/// How often progress is redrawn, and a playing run moves on.
const TICK: Duration = Duration::from_millis(80);
/// A flood of keys is still drawn this often.
const LONGEST_BATCH: Duration = Duration::from_millis(30);

/// How often an idle workbench makes sure that it still has a terminal.
const VIGIL: Duration = Duration::from_secs(1);

enum Event {
    Terminal(TerminalEvent),
    Woken,
    Continued,
    Lost(io::Error),
}

/// Runs the workbench that `start` makes, until its user quits.
pub(crate) fn run(theme: Theme, start: impl FnOnce(Waker) -> Workbench) -> io::Result<()> {
    let (sender, events) = channel();
    let wake = sender.clone();
    let mut workbench = start(Waker::new(move || drop(wake.send(Event::Woken))));
    #[cfg(unix)]
    watch_signals(workbench.files.recovery.flusher(), sender.clone())?;
    let mut screen = Screen::open()?;
    thread::Builder::new().spawn(move || read_terminal(&sender))?;

    let mut last_tick = Instant::now();
    loop {
        for request in workbench.take_requests() {
            match request {
                Request::Quit => return Ok(()),
                Request::Suspend => screen.suspend()?,
                Request::Repaint => screen.repaint()?,
                Request::Copy(text) => screen.copy(&text)?,
            }
        }
        screen.draw(|frame| screen::draw(frame, &workbench, theme))?;
        // The frame has measured the panes, which may call for more rows.
        workbench.update();
        let event = match workbench.is_busy() || workbench.is_playing() {
            true => events
                .recv_timeout(TICK.saturating_sub(last_tick.elapsed()))
                .ok(),
            false if workbench.has_news() => None,
            false => Some(sleep(&events)),
        };
        if last_tick.elapsed() >= TICK {
            last_tick = Instant::now();
            workbench.tick();
        }
        take_batch(&mut workbench, &mut screen, event, &events)?;
    }
}

/// Waits for an event. A terminal can go without a signal, and crossterm then spins in silence.
fn sleep(events: &Receiver<Event>) -> Event {
    loop {
        match events.recv_timeout(VIGIL) {
            Ok(event) => return event,
            Err(_) if io::stdout().is_terminal() => {}
            Err(_) => return Event::Lost(io::Error::other("it has hung up")),
        }
    }
}

/// Handles an event, those in line behind it, and the work that ends within the grace.
fn take_batch(
    workbench: &mut Workbench,
    screen: &mut Screen,
    first: Option<Event>,
    events: &Receiver<Event>,
) -> io::Result<()> {
    let (start, mut next) = (Instant::now(), Some(first.unwrap_or(Event::Woken)));
    while let Some(event) = next {
        match event {
            Event::Terminal(TerminalEvent::Key(key)) => {
                for key in Key::from_event(key) {
                    workbench.handle(Input::Key(key));
                }
            }
            Event::Terminal(TerminalEvent::Paste(text)) => workbench.handle(Input::Paste(text)),
            Event::Terminal(_) | Event::Woken => {}
            Event::Continued => screen.resume()?,
            Event::Lost(error) => return Err(error),
        }
        if start.elapsed() > LONGEST_BATCH {
            workbench.update();
            break;
        }
        next = events.try_recv().ok().or_else(|| {
            workbench.update();
            let grace = GRACE.checked_sub(start.elapsed())?;
            let is_nearly_done = workbench.youngest_work().is_some_and(|age| age < GRACE)
                && !workbench.is_analysing_at_length();
            is_nearly_done.then(|| events.recv_timeout(grace).ok())?
        });
    }
    Ok(())
}

fn read_terminal(sender: &Sender<Event>) {
    loop {
        let event = event::read().map_or_else(Event::Lost, Event::Terminal);
        let is_lost = matches!(event, Event::Lost(_));
        if sender.send(event).is_err() || is_lost {
            return;
        }
    }
}

/// Ends the program from a thread of its own, since after a hang-up the others may never return.
#[cfg(unix)]
fn watch_signals(keep_edits: impl Fn() + Send + 'static, sender: Sender<Event>) -> io::Result<()> {
    use signal_hook::consts::{SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ};
    let caught = [SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXFSZ];
    let mut signals = signal_hook::iterator::Signals::new(caught)?;
    let watch = move || {
        for signal in &mut signals {
            match signal {
                SIGCONT => drop(sender.send(Event::Continued)),
                // The write that passed the size limit fails, and says so.
                SIGXFSZ => {}
                _ => {
                    keep_edits();
                    give_back();
                    std::process::exit(128 + signal);
                }
            }
        }
    };
    thread::Builder::new().spawn(watch).map(drop)
}
