//! `borel select`.

use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::Arc;

use super::failure::{Failure, Outcome, failure_in};
use super::files::{read_session, write_session};
use crate::formats::ImportOptions;
use crate::machine::{Alphabet, Selection, Transducer};
use crate::session::Session;
use crate::support::control::Control;
use crate::support::error::Result;

const EXAMPLES: &str = "\
A regular expression is made of symbols, λ, ., [...], (...), |, *, +, ? and {m,n}, and must match
the whole prefix.

Examples:
  borel select --regex '(0|1)*1' --alphabet 0,1 -o after-one.ron
  borel select --automaton even.daut --non-oblivious -o - | borel check -";

/// Build the selector that keeps a symbol when its prefix is in a language
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("language").required(true))]
pub(super) struct Args {
    /// The language, as a regular expression
    #[arg(
        long,
        value_name = "RE",
        group = "language",
        requires = "alphabet",
        allow_hyphen_values = true
    )]
    regex: Option<String>,
    /// The language, as a deterministic machine: accepting states are final, outputs are ignored
    #[arg(long, value_name = "FILE", group = "language")]
    automaton: Option<PathBuf>,
    /// The symbols, with commas between; an automaton has its own by default
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    alphabet: Option<String>,
    /// Let the prefix include the symbol itself
    #[arg(long)]
    non_oblivious: bool,
    /// Where to write the result, in the format of its extension; - for standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,
    #[command(flatten)]
    import: ImportOptions,
}

pub(super) fn run(args: Args) -> Outcome {
    let selection = if args.non_oblivious {
        Selection::NonOblivious
    } else {
        Selection::Oblivious
    };
    let alphabet = args
        .alphabet
        .map(|symbols| Alphabet::new(symbols.split(',').map(str::trim)))
        .transpose();
    let alphabet = alphabet.map_err(|cause| Failure::refused(format!("in --alphabet: {cause}")))?;
    let (selector, language) = match args.automaton {
        Some(path) => {
            let options = ImportOptions {
                finite_words: true,
                ..args.import
            };
            let session = read_session(&path, &options)?;
            let automaton = over(Arc::unwrap_or_clone(session.transducer), alphabet);
            let language = if session.name.is_empty() {
                "an automaton".into()
            } else {
                session.name
            };
            (
                automaton
                    .and_then(|automaton| automaton.selector(selection))
                    .map_err(failure_in(&path))?,
                language,
            )
        }
        None => {
            let regex = args.regex.unwrap_or_default();
            (
                Transducer::regex_selector(
                    &regex,
                    &alphabet.unwrap_or_default(),
                    selection,
                    &Control::new(),
                )?,
                regex,
            )
        }
    };
    let mut session = Session::new(selector);
    session.name = selection.title(&language);
    write_session(&session, &args.output)?;
    Ok(ExitCode::SUCCESS)
}

/// The automaton, reading another alphabet that holds all its letters.
fn over(mut automaton: Transducer, alphabet: Option<Alphabet>) -> Result<Transducer> {
    if let Some(alphabet) = alphabet {
        for transition in &mut automaton.transitions {
            transition.read = alphabet.lookup(automaton.input.name(transition.read))?;
        }
        automaton.input = alphabet;
    }
    Ok(automaton)
}
