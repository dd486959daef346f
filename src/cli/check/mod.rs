//! `borel check`, and what the other commands that analyse share with it.

mod ambiguity;
pub(super) mod report;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc;
use std::thread;

use super::failure::{Failure, Outcome};
use super::files::{mark_json, read_quietly, read_session, tell_notices};
use super::linear;
use super::progress::with_progress;
use super::source::{Laws, SourceFlags, TargetFlags};
use crate::analysis::Verdict;
use crate::explain::digits::Digits;
use crate::explain::evidence::Evidence;
use crate::explain::json::{self, Json};
use crate::explain::linear::json as linear_json;
use crate::explain::{Answer, Runs, wording};
use crate::formats::ImportOptions;
use crate::session::Session;
use crate::session::load::{file_label, open_file};
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::visible;

const FAILED: u8 = 2;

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
    /// Exit with 1 when a machine passes only because it accepts no normal input
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    target: TargetFlags,
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    options: Options,
}

// The flags of every command that analyses.
#[derive(Debug, clap::Args)]
pub(super) struct Options {
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    source: SourceFlags,
    #[command(flatten)]
    pub import: ImportOptions,
}

impl Options {
    /// For a command that can do without the states: the session may be [unlisted](Session::unlisted).
    pub fn open_any(&self, path: &Path, target: Option<&TargetFlags>) -> Result<Session, Failure> {
        let (laws, loaded) = (
            Laws::read(&self.source, target)?,
            read_quietly(path, &self.import)?,
        );
        tell_notices(path, &loaded.notices);
        self.apply(&laws, loaded.session, path)
    }

    fn apply(&self, laws: &Laws, mut session: Session, path: &Path) -> Result<Session, Failure> {
        laws.apply(&mut session).map_err(failure_in(path))?;
        if !self.json {
            session.abridge_names();
        }
        Ok(session)
    }

    /// The session in a file, with the source that was asked for and no target.
    pub fn open(&self, path: &Path) -> Result<Session, Failure> {
        self.open_against(path, None)
    }

    pub fn open_against(
        &self,
        path: &Path,
        target: Option<&TargetFlags>,
    ) -> Result<Session, Failure> {
        let laws = Laws::read(&self.source, target)?;
        self.apply(&laws, read_session(path, &self.import)?, path)
    }
}

// The flag of the commands that can answer for an ambiguous machine.
#[derive(Clone, Copy, Debug, Default, clap::Args)]
pub(super) struct Question {
    /// For an ambiguous machine, ask whether every accepting run writes a normal output
    #[arg(long)]
    every_run: bool,
}

impl Question {
    /// The components, without the verdict.
    pub fn decompose(self, session: &Session, control: &Control) -> Result<Answer, Error> {
        let runs = if self.every_run {
            Runs::Every
        } else {
            Runs::Unique
        };
        Answer::decompose(
            session.transducer.clone(),
            &session.source,
            &session.target,
            runs,
            control,
        )
    }
}

/// An error of the core, with the file that it is about.
pub(super) fn failure_in(path: &Path) -> impl Fn(Error) -> Failure {
    move |error| Failure::refused(format!("{}: {error}", file_label(path)))
}

/// The components of a machine that must have a verdict, without that verdict. `question` is `None`
/// for a command that lacks its flag.
pub(super) fn decompose_unambiguous(
    session: &Session,
    question: Option<Question>,
    path: &Path,
    control: &Control,
) -> Result<Answer, Failure> {
    let answer = with_progress(control, || {
        question.unwrap_or_default().decompose(session, control)
    })
    .map_err(failure_in(path))?;
    if answer.analysis.verdict() != Verdict::Ambiguous {
        return Ok(answer);
    }
    let mut cause = wording::reason(&answer.analysis);
    match wording::diamond(&answer.analysis) {
        Some(diamond) => cause += &format!(", and {diamond}"),
        None if question.is_some() => cause += "; --every-run asks about every accepting run",
        None => {}
    }
    Err(Failure::Ambiguous(format!(
        "{}: the machine is ambiguous: {}",
        file_label(path),
        visible(&cause)
    )))
}

pub(super) fn exit_code(answer: &Answer, is_strict: bool) -> u8 {
    match answer.verdict() {
        Verdict::Preserves => u8::from(is_strict && answer.analysis.is_vacuous()),
        verdict => code_of(verdict),
    }
}

pub(super) fn code_of(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Preserves => 0,
        Verdict::DoesNotPreserve => 1,
        Verdict::Ambiguous => 3,
        Verdict::Undecided => FAILED,
    }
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
            let loaded = open_file(path, &self.options.import, control)?;
            notices = loaded.notices;
            let session = self.options.apply(laws, loaded.session, path)?;
            let mut text = Vec::new();
            if !self.options.json && self.files.len() > 1 {
                write!(text, "{}: ", file_label(path))?;
            }
            let code = match session.unlisted() {
                None => self.check_listed(&mut text, &session, path, control)?,
                Some(circuit) => {
                    let found =
                        linear::decide(circuit, &session, control).map_err(failure_in(path))?;
                    match self.options.json {
                        true => Json::line(&mut text, |json| {
                            mark_json(json, &session)?;
                            json.field("file", path.to_string_lossy())?;
                            linear_json::check(json, &found)
                        }),
                        false => linear::verdict(&mut text, &session, &found),
                    }?;
                    code_of(found.verdict())
                }
            };
            Ok((text, code))
        };
        let result = attempt();
        Checked { notices, result }
    }

    /// Gives the exit code.
    fn check_listed(
        &self,
        out: &mut dyn Write,
        session: &Session,
        path: &Path,
        control: &Control,
    ) -> Result<u8, Failure> {
        let answer = (self.question.decompose(session, control)).map_err(failure_in(path))?;
        let evidence = Evidence::gather(&answer, self.digits, self.options.json, control)
            .map_err(failure_in(path))?;
        let linear =
            linear::second_opinion(session, answer.verdict(), control).map_err(failure_in(path))?;
        if self.options.json {
            Json::line(out, |json| {
                mark_json(json, session)?;
                json.field("file", path.to_string_lossy())?;
                json::check(json, &answer, &evidence)?;
                (linear.iter())
                    .try_for_each(|it| linear_json::parity(json, it).map_err(Failure::from))
            })?;
        } else {
            if let Some(cause) = session.possibly_out_of_date() {
                write!(out, "Possibly out of date ({cause}): ")?;
            }
            report::text(out, &answer, &evidence)?;
            if let Some(found) = linear.filter(|it| it.parity().is_some()) {
                writeln!(
                    out,
                    "  the circuit is linear, and {}",
                    visible(&found.reason())
                )?;
            }
        }
        Ok(exit_code(&answer, self.strict))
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
    let laws = &Laws::read(&args.options.source, Some(&args.target))?;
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
