//! `borel check`: each file on a core of its own, and the results in order.

mod ambiguity;
pub(super) mod report;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use super::analysing::{VerdictFlags, code_of};
use super::failure::{FAILED, Failure, Outcome, failure_in};
use super::files::{json_line, tell_notices};
use super::linear;
use super::progress::with_progress;
use super::source::Laws;
use crate::explain::json;
use crate::session::Session;
use crate::session::load::{file_label, open_file};
use crate::support::control::Control;

const EXAMPLES: &str = "\
Exit code: 0 preserves, 1 does not (or with --strict, does so vacuously), 3 ambiguous, 2 bad file,
usage or limit. With several files it is 2 if any failed, else the highest.

Examples:
  borel examples von-neumann | borel check - --source 1/3,2/3
  borel examples and-gate | borel check - --source p,1-p
  borel examples oblivious-selector | borel check - --source p,1-p --target p,1-p
  borel examples times-3-naive | borel check - --every-run
  borel check large.ron --json --digits 6
  borel check --strict --json models/*.dot";

/// Decide whether each machine preserves normality
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Sessions, files of other tools, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    flags: VerdictFlags,
}

struct Checked {
    notices: Vec<String>,
    /// What to print, and the exit code.
    result: Result<(Vec<u8>, u8), Failure>,
}

impl Args {
    fn check(&self, path: &Path, laws: &Laws, control: &Control) -> Checked {
        let mut notices = Vec::new();
        let mut attempt = || {
            let options = &self.flags.options;
            let loaded = open_file(path, &options.import, control)?;
            notices = loaded.notices;
            let session = options.apply(laws, loaded.session, path)?;
            let mut text = Vec::new();
            if !options.json && self.files.len() > 1 {
                write!(text, "{}: ", file_label(path))?;
            }
            let code = self.report(&mut text, &session, path, control)?;
            Ok((text, code))
        };
        let result = attempt();
        Checked { notices, result }
    }

    /// Gives the exit code.
    fn report(
        &self,
        out: &mut dyn Write,
        session: &Session,
        path: &Path,
        control: &Control,
    ) -> Result<u8, Failure> {
        if let Some(circuit) = session.unlisted() {
            let found = linear::decide(circuit, session, control).map_err(failure_in(path))?;
            match self.flags.options.json {
                true => json_line(out, session, path, |json| json::linear::check(json, &found)),
                false => linear::verdict(out, session, &found),
            }?;
            return Ok(code_of(found.verdict()));
        }
        let decided = self
            .flags
            .decide(session, control)
            .map_err(failure_in(path))?;
        if self.flags.options.json {
            json_line(out, session, path, |json| decided.json(json))?;
        } else {
            if let Some(cause) = session.possibly_out_of_date() {
                write!(out, "Possibly out of date ({cause}): ")?;
            }
            report::text(out, &decided.answer, &decided.evidence)?;
            (decided.parity().iter()).try_for_each(|clause| writeln!(out, "  {clause}"))?;
        }
        Ok(decided.code)
    }

    /// Prints each file's result as soon as the earlier ones are out.
    fn print(&self, results: &mpsc::Receiver<(usize, Checked)>, control: &Control) -> Outcome {
        let mut ready: Vec<Option<Checked>> = self.files.iter().map(|_| None).collect();
        let mut codes = Vec::new();
        for (index, path) in self.files.iter().enumerate() {
            with_progress(control, || {
                while ready[index].is_none()
                    && let Ok((done, checked)) = results.recv()
                {
                    ready[done] = Some(checked);
                }
            });
            let checked = ready[index]
                .take()
                .ok_or_else(|| Failure::refused("a worker stopped"))?;
            tell_notices(path, &checked.notices);
            match checked.result {
                Err(failure) => {
                    failure.report();
                    codes.push(FAILED);
                }
                Ok((text, code)) => {
                    codes.push(code);
                    match io::stdout().write_all(&text).map_err(Failure::from) {
                        // The exit code is a verdict, so a closed pipe must not turn it into 0.
                        Err(Failure::ClosedPipe) => break,
                        other => other?,
                    }
                }
            }
        }
        Ok(ExitCode::from(if codes.contains(&FAILED) {
            FAILED
        } else {
            codes.into_iter().max().unwrap_or(0)
        }))
    }
}

pub(super) fn run(args: Args) -> Outcome {
    let laws = &Laws::read(&args.flags.options.source, Some(&args.flags.target))?;
    let (control, next) = (Control::new(), AtomicUsize::new(0));
    let workers = thread::available_parallelism()
        .map_or(1, usize::from)
        .min(args.files.len());
    let (sender, results) = mpsc::channel();
    thread::scope(|scope| {
        for sender in vec![sender; workers] {
            let (args, control, next) = (&args, &control, &next);
            scope.spawn(move || {
                let indices = std::iter::from_fn(|| {
                    Some(next.fetch_add(1, Relaxed)).filter(|&index| index < args.files.len())
                });
                indices
                    .take_while(|_| control.check().is_ok())
                    .try_for_each(|index| {
                        sender
                            .send((index, args.check(&args.files[index], laws, control)))
                            .ok()
                    })
            });
        }
        let outcome = args.print(&results, &control);
        control.cancel();
        outcome
    })
}
