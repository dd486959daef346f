//! `borel stats`.

mod text;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use num_rational::BigRational;
use num_traits::Signed;

use super::analysing::{Options, decompose_unambiguous};
use super::failure::{Failure, Outcome, failure_in, tell};
use super::files::json_line;
use super::files::mark_text;
use super::files::preface;
use super::progress::with_progress;
use crate::analysis::ComponentVerdict;
use crate::circuit::linear::LinearCircuit;
use crate::explain::figures::Figures;
use crate::explain::json;
use crate::explain::linear::LinearStatistics;
use crate::explain::wording;
use crate::formats::Target;
use crate::formats::export::plot::Plot;
use crate::formats::export::statistics::{csv, linear_csv};
use crate::machine::source::parse_number;
use crate::session::Session;
use crate::session::save::save_bytes;
use crate::statistics::{Levels, Statistic, StatisticsOptions};
use crate::support::control::Control;
use crate::support::text::visible;

const EXAMPLES: &str = "\
Examples:
  borel examples 4b5b | borel stats - --levels=-1,1
  borel examples von-neumann | borel stats - --source '0.9,0.1;0.1,0.9' --only entropy --digits 10
  borel examples miller | borel stats - --plot-spectrum miller.svg
  borel examples ami | borel stats - --csv > ami.csv";

const IDLE_LOSS: &str =
    "note: --loss has no effect, since this is no linear circuit that maps each block by itself";

/// Say how far the output is from normal: entropy, run limits, spectrum
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// A session, a file of another tool, or - for standard input
    file: PathBuf,
    /// A number for each output symbol, in order [default: the symbols' own values]
    #[arg(long, value_name = "-1,0,1", allow_hyphen_values = true)]
    levels: Option<Levels>,
    /// The distance from uniform, for blocks of up to this length [default: up to 256 blocks]
    #[arg(long, value_name = "K")]
    length: Option<usize>,
    /// The autocorrelation, for lags of up to this [default: 8]
    #[arg(long, value_name = "K")]
    lags: Option<usize>,
    /// Work for some seconds more, if need be, to have the entropies to N decimal places
    #[arg(long, value_name = "N")]
    digits: Option<u32>,
    /// For a linear corrector, the input min-entropy at which a word lacks this many bits [default: 0.001]
    #[arg(long, value_name = "BITS", value_parser = parse_loss)]
    loss: Option<BigRational>,
    /// Work out just these figures
    #[arg(
        long,
        value_name = "FIGURE,…",
        value_delimiter = ',',
        hide_possible_values = true
    )]
    only: Vec<Statistic>,
    /// Print a table, with a row for each figure
    #[arg(long, conflicts_with = "json")]
    csv: bool,
    /// Also write the spectrum to a .svg, .tikz or .csv file
    #[arg(long, value_name = "PATH")]
    plot_spectrum: Option<PathBuf>,
    /// Also write the autocorrelation to a .svg, .tikz or .csv file
    #[arg(long, value_name = "PATH")]
    plot_autocorrelation: Option<PathBuf>,
    #[command(flatten)]
    options: Options,
}

/// `0.001`, `1/1000` or `2^-32`.
fn parse_loss(text: &str) -> Result<BigRational, &'static str> {
    let loss = match text.strip_prefix("2^-").map(str::parse::<u16>) {
        Some(Ok(bits @ ..=1_000)) => Some(BigRational::new(
            1.into(),
            num_bigint::BigInt::from(1) << bits,
        )),
        _ => parse_number(text),
    };
    loss.filter(Signed::is_positive)
        .ok_or("give a positive number, such as 0.001 or 2^-32")
}

fn target(path: &Path) -> Result<Target, Failure> {
    match Target::by_extension(path) {
        Some(target @ (Target::Csv | Target::Svg | Target::Tikz | Target::Latex)) => Ok(target),
        _ => Err(Failure::refused(format!(
            "the name {} must end in .svg, .csv or .tikz",
            visible(&path.to_string_lossy())
        ))),
    }
}

pub(super) fn run(mut args: Args) -> Outcome {
    // A table has the whole names of states, as JSON has.
    args.options.json |= args.csv;
    let plots = [
        (Plot::Spectrum, &args.plot_spectrum),
        (Plot::Autocorrelation, &args.plot_autocorrelation),
    ];
    let plots = plots
        .into_iter()
        .filter_map(|(plot, path)| Some((plot, path.as_deref()?)));
    let plots: Vec<_> = plots
        .map(|(plot, path)| Ok((plot, path, target(path)?)))
        .collect::<Result<_, Failure>>()?;
    let mut options = StatisticsOptions {
        levels: args.levels.clone(),
        length: args.length,
        lags: args.lags,
        digits: args.digits,
        only: args.only.clone(),
    };
    let loss = args
        .loss
        .clone()
        .unwrap_or_else(LinearStatistics::usual_loss);
    let (session, control) = (args.options.open_any(&args.file, None)?, Control::new());
    match session.unlisted() {
        Some(_) if !plots.is_empty() => {
            return Err(Failure::refused(
                "a plot needs the states, and this circuit is too wide to list",
            ));
        }
        Some(circuit) => return unlisted(&args, (circuit, &session), &options, &loss),
        None => {}
    }
    options.levels = options.levels.or_else(|| session.levels());
    (options
        .levels
        .iter()
        .try_for_each(|it| it.check_fits(session.transducer.output())))
    .map_err(failure_in(&args.file))?;
    if !plots.is_empty() {
        session
            .source
            .check_fixed("a plot")
            .map_err(failure_in(&args.file))?;
    }
    let answer = decompose_unambiguous(&session, None, &args.file, &control)?;
    let analysis = &answer.analysis;
    let found = with_progress(&control, || {
        let (circuit, source) = (session.gates.linear(), &session.source);
        let linear =
            LinearStatistics::beside_listing(circuit, source, &options, Some(&loss), &control)?;
        Figures::of_each(&answer, &options, linear.as_ref(), &control)
    });
    let found = found.map_err(failure_in(&args.file))?;
    if args.loss.is_some() && found.iter().all(|it| it.numbers.corrector.is_none()) {
        tell(IDLE_LOSS);
    }
    if found.is_empty() {
        let is_silent = analysis
            .components()
            .any(|it| it.verdict() == ComponentVerdict::FiniteOutput);
        let cause = if is_silent {
            "the output is finite".into()
        } else {
            wording::reason(analysis)
        };
        tell(format_args!(
            "note: there are no figures: {}",
            visible(&cause)
        ));
    }

    let (machine, mut out) = (analysis.transducer(), BufWriter::new(io::stdout().lock()));
    if args.csv {
        mark_text(&mut io::stderr(), &session)?;
        out.write_all(csv(&found, machine).as_bytes())?;
    } else if args.options.json {
        json_line(&mut out, &session, &args.file, |json| {
            json::statistics(json, &answer, &found)
        })?;
    } else {
        preface(&mut out, &session)?;
        (found.iter()).try_for_each(|it| text::component(&mut out, it, machine, &options))?;
    }
    out.flush()?;

    for (plot, path, target) in plots {
        let first = found
            .first()
            .ok_or_else(|| Failure::refused("there is nothing to plot"))?;
        let text = plot
            .write(&first.numbers, target)
            .map_err(failure_in(&args.file))?;
        save_bytes(path, text.as_bytes())?;
        if found.len() > 1 {
            let name = wording::component_name(first.component, 3);
            tell(format_args!(
                "note: the plot is of the first component, {}",
                visible(&name)
            ));
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn unlisted(
    args: &Args,
    (circuit, session): (&LinearCircuit, &Session),
    options: &StatisticsOptions,
    loss: &BigRational,
) -> Outcome {
    let source = &session.source;
    let (control, writes) = (Control::new(), circuit.bits_per_period()[1] > 0);
    let found = with_progress(&control, || {
        writes.then(|| LinearStatistics::of(circuit, source, options, loss, &control))
    });
    let found = found.transpose().map_err(failure_in(&args.file))?;
    match &found {
        None => tell("note: there are no figures: the output is finite"),
        Some(found) if args.loss.is_some() && found.corrector.is_none() => tell(IDLE_LOSS),
        Some(_) => {}
    }
    let mut out = BufWriter::new(io::stdout().lock());
    if args.csv {
        mark_text(&mut io::stderr(), session)?;
        out.write_all(linear_csv(found.as_ref()).as_bytes())?;
    } else if args.options.json {
        json_line(&mut out, session, &args.file, |json| {
            json::linear::statistics(json, (circuit, source), found.as_ref())
        })?;
    } else if let Some(found) = &found {
        mark_text(&mut out, session)?;
        text::unlisted(&mut out, circuit, found, options)?;
    }
    out.flush()?;
    Ok(ExitCode::SUCCESS)
}
