//! Signals: ending with nothing lost, and job control.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::{io, thread};

use rustix::process::{self, Signal};
use signal_hook::consts::{
    SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGSTOP, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
};

use super::terminal::give_back;

/// What the event loop must see to.
pub(super) enum Call {
    Resized,
    Stop,
    Continued,
}

pub(super) struct Signals {
    /// Which of `SIGTSTP` and `SIGCONT` came last.
    last: Arc<AtomicUsize>,
}

impl Signals {
    /// Ends the program from a thread of its own, since after a hang-up the others may never return.
    pub fn watch(
        keep_edits: impl Fn() + Send + 'static,
        call: impl Fn(Call) + Send + 'static,
    ) -> io::Result<Self> {
        let last = Arc::new(AtomicUsize::new(0));
        for signal in [SIGTSTP, SIGCONT] {
            signal_hook::flag::register_usize(signal, last.clone(), signal as usize)?;
        }
        let caught = [
            SIGCONT, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGWINCH, SIGXFSZ,
        ];
        let mut signals = signal_hook::iterator::Signals::new(caught)?;
        thread::Builder::new().spawn(move || {
            for signal in &mut signals {
                match signal {
                    SIGWINCH => call(Call::Resized),
                    SIGTSTP if can_be_continued() => call(Call::Stop),
                    SIGCONT => call(Call::Continued),
                    // The write that passed the size limit fails, and says so.
                    SIGTSTP | SIGXFSZ => {}
                    _ => {
                        keep_edits();
                        give_back();
                        std::process::exit(128 + signal);
                    }
                }
            }
        })?;
        Ok(Self { last })
    }

    /// Stops this process, unless it has been told to go on since. Says whether it did.
    pub fn stop(&self) -> bool {
        self.last.load(SeqCst) == SIGTSTP as usize && signal_hook::low_level::raise(SIGSTOP).is_ok()
    }
}

/// A shell with job control gives each job a group of its own. The group that leads the session
/// has no such shell above it, and once stopped would stay so.
fn can_be_continued() -> bool {
    process::getsid(None).is_ok_and(|leader| leader != process::getpgrp())
}

/// Stops the whole job, with any script that wraps this program, as the terminal does for Ctrl-Z.
/// Says whether there is a shell to return to. The terminal is taken again on [`Call::Continued`].
pub(super) fn suspend_job() -> bool {
    if !can_be_continued() {
        return false;
    }
    // The shell takes the terminal as soon as the script stops.
    give_back();
    // Not `TSTP`: this process catches that and stops later, maybe after the job has gone on.
    let _ = process::kill_current_process_group(Signal::STOP);
    true
}
