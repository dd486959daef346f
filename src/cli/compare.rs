//! `borel compare`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::failure::{Failure, Outcome};
use super::files::{mark_text, print_verdict};
use super::grid::SCREEN;
use super::pair::PairFlags;
use super::progress::with_progress;
use crate::explain::compare::{Account, Refusal};
use crate::explain::json::Json;
use crate::machine::compare::{CompareOptions, parse_skip};
use crate::session::load::file_label;
use crate::support::control::Control;

const EXAMPLES: &str = "\
Exit code: 0 equal, 1 not equal, 3 ambiguous, 2 bad file, usage or limit.

Examples:
  borel compare encoder.v table.csv --data-in d --data-out q --reset rst=1
  borel compare encoder.v decoder.v --round-trip \\
    --first '--data-in d --data-out code' --second '--data-in code --data-out q'";

/// Decide whether two machines write the same sequence, or whether one undoes the other
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A session, a file of another tool, or - for standard input
    first: PathBuf,
    /// The machine to compare it with, or that is to undo it
    second: PathBuf,
    /// Compare FIRST followed by SECOND with a copy of the input
    #[arg(long)]
    round_trip: bool,
    /// Leave out the first I symbols of one output and the first J of the other; bits, if the widths differ
    #[arg(long, value_name = "I,J", value_parser = parse_skip)]
    skip: Option<[usize; 2]>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: PairFlags,
}

pub(super) fn run(args: Args) -> Outcome {
    let paths = [&*args.first, &args.second];
    let sessions = args.flags.read(paths)?.map(|it| it.session);
    let names = names(paths);
    let options = CompareOptions {
        round_trip: args.round_trip,
        skip: args.skip.unwrap_or_default(),
    };
    let (control, parties) = (
        Control::new(),
        sessions.each_ref().map(|it| (&it.transducer, &it.gates)),
    );
    let found = with_progress(&control, || Account::of(parties, names, &options, &control));
    let account = found.map_err(|refusal| match refusal {
        Refusal::Ambiguous(cause) => Failure::Ambiguous(cause),
        Refusal::Other(error) => error.into(),
    })?;

    let mut text = Vec::new();
    if args.json {
        Json::line(&mut text, |json| {
            let doubt = sessions.iter().find_map(|it| it.possibly_out_of_date());
            doubt.map_or(Ok(()), |cause| json.field("possibly_out_of_date", cause))?;
            json.list("files", paths.map(|path| path.to_string_lossy()))?;
            account.json(json)
        })?;
    } else {
        sessions
            .iter()
            .try_for_each(|it| mark_text(&mut text, it))?;
        report(&mut text, &account)?;
    }
    print_verdict(&text, u8::from(!account.comparison.is_equal()))
}

/// As few of the last parts of each path as tell the two apart.
fn names(paths: [&Path; 2]) -> [String; 2] {
    let parts = paths.map(|path| Vec::from_iter(path.components()));
    let ends = parts[0].iter().rev().zip(parts[1].iter().rev());
    let kept = 1 + ends.take_while(|(own, other)| own == other).count();
    let name = |parts: Vec<_>| {
        file_label(&PathBuf::from_iter(
            &parts[parts.len().saturating_sub(kept)..],
        ))
    };
    match parts.map(name) {
        [first, second] if first == second => ["the first", "the second"].map(String::from),
        names => names,
    }
}

fn report(out: &mut dyn Write, account: &Account) -> io::Result<()> {
    writeln!(out, "{}: {}", account.headline(), account.reason())?;
    (account.remarks.iter()).try_for_each(|remark| writeln!(out, "{remark}"))?;
    match account.picture(SCREEN).join("\n") {
        picture if picture.is_empty() => Ok(()),
        picture => writeln!(out, "\n{picture}"),
    }
}
