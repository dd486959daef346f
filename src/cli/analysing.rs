//! What the commands that analyse a machine share: their flags, the first steps, and the exit codes.

use std::path::Path;

use super::failure::{AMBIGUOUS, FAILED, Failure, failure_in};
use super::files::{read_quietly, read_session, tell_notices};
use super::linear;
use super::progress::with_progress;
use super::source::{Laws, SourceFlags, TargetFlags};
use crate::analysis::Verdict;
use crate::explain::digits::Digits;
use crate::explain::evidence::Evidence;
use crate::explain::json::{self, Json};
use crate::explain::linear::LinearVerdict;
use crate::explain::{Answer, Runs, wording};
use crate::formats::ImportOptions;
use crate::session::Session;
use crate::session::load::file_label;
use crate::support::control::Control;
use crate::support::error::Error;
use crate::support::text::visible;

// The flags of every command that analyses.
#[derive(Debug, clap::Args)]
pub(super) struct Options {
    /// Print one JSON object a line
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub source: SourceFlags,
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

    pub fn apply(
        &self,
        laws: &Laws,
        mut session: Session,
        path: &Path,
    ) -> Result<Session, Failure> {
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

// The flags of `check` and `why`, whose exit code is the verdict.
#[derive(Debug, clap::Args)]
pub(super) struct VerdictFlags {
    /// Exit with 1 when a machine passes only because it accepts no normal input
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    question: Question,
    #[command(flatten)]
    pub target: TargetFlags,
    #[command(flatten)]
    digits: Digits,
    #[command(flatten)]
    pub options: Options,
}

impl VerdictFlags {
    /// Decides a machine whose states are listed.
    pub fn decide(&self, session: &Session, control: &Control) -> Result<Decided, Error> {
        let answer = self.question.decompose(session, control)?;
        let evidence = Evidence::gather(&answer, self.digits, self.options.json, control)?;
        Ok(Decided {
            linear: linear::second_opinion(session, answer.verdict(), control)?,
            code: match answer.verdict() {
                Verdict::Preserves => u8::from(self.strict && answer.analysis.is_vacuous()),
                verdict => code_of(verdict),
            },
            answer,
            evidence,
        })
    }
}

pub(super) struct Decided {
    pub answer: Answer,
    pub evidence: Evidence,
    /// For a circuit that fails and is linear too.
    linear: Option<LinearVerdict>,
    pub code: u8,
}

impl Decided {
    /// The keys of `check`.
    pub fn json(&self, json: &mut Json) -> Result<(), Failure> {
        json::check(json, &self.answer, &self.evidence)?;
        Ok((self.linear.iter()).try_for_each(|it| json::linear::parity(json, it))?)
    }

    /// A lower-case clause on the parity that is biased, if the circuit has one.
    pub fn parity(&self) -> Option<String> {
        let found = self.linear.as_ref().filter(|it| it.parity().is_some())?;
        Some(format!(
            "the circuit is linear, and {}",
            visible(&found.reason())
        ))
    }
}

pub(super) fn code_of(verdict: Verdict) -> u8 {
    match verdict {
        Verdict::Preserves => 0,
        Verdict::DoesNotPreserve => 1,
        Verdict::Ambiguous => AMBIGUOUS,
        Verdict::Undecided => FAILED,
    }
}
