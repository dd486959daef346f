//! `borel stats`.

mod text;

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use super::check::{Options, decompose_unambiguous, failure_in};
use super::failure::{Failure, Outcome, tell};
use super::progress::with_progress;
use crate::analysis::ComponentVerdict;
use crate::explain::figures::Figures;
use crate::explain::json::{self, Json};
use crate::explain::wording;
use crate::formats::Target;
use crate::formats::export::plot::Plot;
use crate::formats::export::statistics::csv;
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
    let (session, control) = (args.options.open(&args.file)?, Control::new());
    let options = StatisticsOptions {
        levels: args.levels.clone().or_else(|| session.levels()),
        length: args.length,
        lags: args.lags,
        digits: args.digits,
        only: args.only.clone(),
    };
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
    let found = with_progress(&control, || Figures::of_each(&answer, &options, &control));
    let found = found.map_err(failure_in(&args.file))?;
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
        super::files::mark_text(&mut io::stderr(), &session)?;
        out.write_all(csv(&found, machine).as_bytes())?;
    } else if args.options.json {
        Json::line(&mut out, |json| {
            super::files::mark_json(json, &session)?;
            json.field("file", args.file.to_string_lossy())?;
            json::statistics(json, &answer, &found)
        })?;
    } else {
        super::files::preface(&mut out, &session)?;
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
