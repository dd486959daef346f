//! The file that is named on the command line, which may take seconds to read.

use std::path::PathBuf;

use ratatui::Frame;

use super::canvas::{Canvas, span};
use super::footer::hint_spans;
use super::panes::common::progress;
use super::theme::{Theme, Tone};
use crate::formats::ImportOptions;
use crate::formats::decode::is_regular_file;
use crate::session::load::{LoadError, file_label};
use crate::support::error::Result;
use crate::workbench::files::Opened;
use crate::workbench::hints::Hint;
use crate::workbench::job::{Activity, Job, Waker};

pub(crate) struct Opening {
    pub path: PathBuf,
    pub options: ImportOptions,
}

pub(super) type Reading = Job<Result<Opened, LoadError>>;

impl Opening {
    /// A file that is missing starts a new session under its name.
    pub(super) fn read(&self, waker: &Waker) -> Reading {
        let (path, options) = (self.path.clone(), self.options.clone());
        Job::spawn(waker, move |control| {
            Ok(match Opened::file(&path, &options, control) {
                Err(error) if error.is_missing() => Ok(Opened::empty(Some(&path))),
                opened => opened,
            })
        })
    }

    /// Anything else may be the terminal itself, which must not be taken until it has been read.
    pub(super) fn is_regular_file(&self) -> bool {
        is_regular_file(&self.path)
    }

    pub(super) fn draw(&self, frame: &mut Frame, activity: Activity, theme: Theme) {
        let mut screen = Canvas::new(frame.buffer_mut(), theme);
        let mut canvas = screen.padded();
        canvas.line(0, 0, &[span("borel", Tone::Accent)]);
        let doing = progress(
            &format!("Opening {}", file_label(&self.path)),
            Some(activity),
        );
        let left = canvas.width().saturating_sub(canvas.measure(&doing)) / 2;
        canvas.line(left, canvas.height() / 2, &[span(doing, Tone::Strong)]);
        let cancel = Hint {
            keys: "Esc".into(),
            action: "quit",
        };
        canvas.line(0, canvas.height().saturating_sub(1), &hint_spans(&[cancel]));
        theme.finish(frame.buffer_mut());
    }
}
