//! `borel why`.

use std::io::{self, Write};
use std::path::PathBuf;

use unicode_width::UnicodeWidthStr;

use super::analysing::{VerdictFlags, code_of};
use super::check::report;
use super::failure::{Failure, Outcome, failure_in, tell};
use super::files::{json_line, mark_text, preface, print_verdict, write_export};
use super::grid::SCREEN;
use super::linear;
use super::progress::with_progress;
use crate::analysis::Verdict;
use crate::circuit::linear::LinearCircuit;
use crate::circuit::trace::Trace;
use crate::explain::why::{Diagnosis, Explanation, mend_line, mends_heading};
use crate::explain::{json, ports};
use crate::formats::export::vcd::vcd;
use crate::session::Session;
use crate::support::control::Control;
use crate::support::text::{count, sentence, visible};

/// Text lists stop here. JSON has everything.
const LISTED: usize = 12;

const EXAMPLES: &str = "\
Exit code: as for check.

Examples:
  borel examples paper-figure-2 | borel why -
  borel why extractor.v --source p,1-p --vcd fault.vcd";

/// Say why a machine does not preserve normality, and which changes would mend it
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A session, a file of another tool, or - for standard input
    file: PathBuf,
    /// For a circuit, write the trace that shows the fault as a value change dump
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    #[command(flatten)]
    flags: VerdictFlags,
}

pub(super) fn run(args: Args) -> Outcome {
    let (session, control) = (
        (args.flags.options).open_any(&args.file, Some(&args.flags.target))?,
        Control::new(),
    );
    if let Some(circuit) = session.unlisted() {
        return unlisted(&args, circuit, &session);
    }
    if args.vcd.is_some() && session.gates.tracer.is_none() {
        return Err(Failure::refused(
            "--vcd needs a circuit, in Verilog or AIGER",
        ));
    }
    let found = with_progress(&control, || {
        let decided = args.flags.decide(&session, &control)?;
        Diagnosis::new(&decided.answer, &control).map(|diagnosis| (decided, diagnosis))
    });
    let (decided, diagnosis) = found.map_err(failure_in(&args.file))?;
    let (input, is_json) = (session.transducer.input(), args.flags.options.json);
    let trace = (session.gates.tracer.as_ref().zip(diagnosis.input()))
        .map(|(tracer, symbols)| tracer.trace(symbols.iter().map(|&it| input.name(it))));

    let mut text = Vec::new();
    if is_json {
        json_line(&mut text, &session, &args.file, |json| {
            decided.json(json)?;
            if let Some(trace) = &trace {
                ports::json(json.key("trace")?, trace)?;
            }
            json::why(json, &diagnosis).map_err(Failure::from)
        })?;
    } else if diagnosis.fault.is_some() {
        preface(&mut text, &session)?;
        fault(&mut text, &diagnosis, trace.as_ref())?;
        (decided.parity().iter()).try_for_each(|it| writeln!(text, "\n{}.", sentence(it)))?;
    } else {
        mark_text(&mut text, &session)?;
        report::text(&mut text, &decided.answer, &decided.evidence)?;
    }
    if !is_json && decided.answer.verdict() != Verdict::Preserves {
        writeln!(text, "\n{}", mends_heading(&diagnosis.mends))?;
        let mends = diagnosis.mends().iter();
        table(
            &mut text,
            mends.map(|it| mend_line(&session.transducer, it)).collect(),
            "mend",
        )?;
    }
    match (&args.vcd, &trace) {
        (Some(path), Some(trace)) => write_export(&vcd(trace), path)?,
        (Some(_), None) => tell("note: no component fails, so no trace was written"),
        (None, _) => {}
    }
    print_verdict(&text, decided.code)
}

/// A linear circuit has a parity in place of a block, and no transitions to mend.
fn unlisted(args: &Args, circuit: &LinearCircuit, session: &Session) -> Outcome {
    if args.vcd.is_some() {
        return Err(Failure::refused(
            "--vcd needs the states, and this circuit is too wide to list",
        ));
    }
    let (control, mut text) = (Control::new(), Vec::new());
    let found = with_progress(&control, || linear::decide(circuit, session, &control));
    let found = found.map_err(failure_in(&args.file))?;
    if args.flags.options.json {
        json_line(&mut text, session, &args.file, |json| {
            json::linear::why(json, &found)
        })?;
    } else {
        linear::verdict(&mut text, session, &found)?;
        (found.explanation().iter()).try_for_each(|it| writeln!(text, "\n{it}."))?;
    }
    print_verdict(&text, code_of(found.verdict()))
}

fn fault(out: &mut dyn Write, diagnosis: &Diagnosis, trace: Option<&Trace>) -> io::Result<()> {
    let Some(fault) = &diagnosis.fault else {
        return Ok(());
    };
    let explanation = Explanation::new(&diagnosis.answer, fault);
    writeln!(out, "{}\n", visible(&diagnosis.answer.summary().concat()))?;
    writeln!(out, "{}.", visible(&explanation.sentence))?;
    writeln!(out, "{}.", visible(&explanation.example))?;
    if let Some(trace) = trace {
        let lines = ports::lines(trace, SCREEN);
        (lines.iter()).try_for_each(|line| writeln!(out, "{}", line.concat()))?;
    }
    if let Some((heading, shares)) = explanation.shares {
        writeln!(out, "\n{}", visible(&heading))?;
        table(out, shares, "transition")?;
    }
    Ok(())
}

fn table(out: &mut dyn Write, rows: Vec<[String; 2]>, noun: &str) -> io::Result<()> {
    let shown = Vec::from_iter(
        rows.iter()
            .take(LISTED)
            .map(|row| row.each_ref().map(|it| visible(it))),
    );
    let width = shown.iter().map(|row| row[0].width()).max().unwrap_or(0);
    for [left, right] in &shown {
        writeln!(
            out,
            "  {left}{}   {right}",
            " ".repeat(width - left.width())
        )?;
    }
    match rows.len() - shown.len() {
        0 => Ok(()),
        more => writeln!(
            out,
            "  … and {}; --json lists them all",
            count(more, &format!("more {noun}"))
        ),
    }
}
