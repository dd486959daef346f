//! Progress of long work, on standard error when that is a terminal.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::support::control::Control;

/// Quick work shows nothing.
const DELAY: Duration = Duration::from_millis(300);
const REFRESH: Duration = Duration::from_millis(100);

/// Does the work, showing the stages that it reports to `control`. The line is gone when it returns.
pub(super) fn with_progress<T>(control: &Control, work: impl FnOnce() -> T) -> T {
    // The log would break up the line.
    if !io::stderr().is_terminal() || log::log_enabled!(log::Level::Debug) {
        return work();
    }
    let (working, finished) = mpsc::channel();
    let shower = start_showing(finished, control.clone());
    let result = work();
    drop(working);
    let _ = shower.map(JoinHandle::join);
    result
}

/// Without a thread, the work goes on unseen.
fn start_showing(finished: Receiver<()>, control: Control) -> io::Result<JoinHandle<()>> {
    thread::Builder::new().spawn(move || show_until(&finished, &control))
}

fn show_until(finished: &Receiver<()>, control: &Control) {
    let mut shown = None;
    while finished.recv_timeout(if shown.is_some() { REFRESH } else { DELAY })
        == Err(RecvTimeoutError::Timeout)
    {
        let (bar, progress) = (
            shown.get_or_insert_with(ProgressBar::new_spinner),
            control.progress(),
        );
        let template = if progress.total == 0 {
            "{spinner} {msg} {elapsed}"
        } else {
            "{spinner} {msg} {bar:24} {percent}% {elapsed}"
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style);
        }
        bar.set_message(if progress.stage.is_empty() {
            "reading"
        } else {
            progress.stage
        });
        bar.set_length(progress.total);
        bar.set_position(progress.done);
        bar.tick();
    }
    if let Some(bar) = shown {
        bar.finish_and_clear();
    }
}
