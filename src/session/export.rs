//! A session in any format that is written: the one door for the commands and the workbench.

use std::path::{Path, PathBuf};

use super::Session;
#[cfg(feature = "cli")]
use super::save::{SaveError, save_bytes};
use crate::analysis::{Analysis, Component};
use crate::explain::figures::Figures;
use crate::explain::linear::LinearStatistics;
use crate::explain::{Answer, Part, Runs, wording};
use crate::formats::export::curves::Sketch;
use crate::formats::export::diagram::{self, Diagram};
use crate::formats::export::matrix::Matrix;
use crate::formats::export::options::{ExportOptions, Figure, MAX_DIGITS, find_stage};
use crate::formats::export::{Export, att, daut, dot, hoa, latex, report, statistics};
use crate::formats::{Target, companion_path};
use crate::machine::Source;
use crate::statistics::{Pattern, StatisticsOptions};
use crate::support::control::Control;
use crate::support::error::{
    CHOOSE_A_DRAWING, CHOOSE_A_TABLE, Error, FIX_A_PARAMETER, GIVE_THE_SOURCE, NAME_A_MATRIX,
    PICK_A_COMPONENT,
};
use crate::support::text::{listed, visible};

/// Why nothing was exported.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// What was asked for needs an unambiguous machine. The text names an input with two runs.
    #[error("an ambiguous machine has no matrices, frequencies or weighted automaton: {0}")]
    Ambiguous(String),
    /// The options do not fit, the format cannot hold the machine, or the analysis failed.
    #[error(transparent)]
    Refused(#[from] Error),
}

/// Writes a machine for another tool, or the figure, matrix or report that `options` name. By
/// default TikZ and SVG draw the transducer, and LaTeX is the report. It touches no file.
///
/// ```
/// use borel::{Control, ExportOptions, ImportOptions, Target, export, import};
///
/// let session = import("p -> p 0|01, 1|1", &ImportOptions::default())?.session;
/// let (mut options, control) = (ExportOptions::default(), Control::new());
/// let drawing = export(&session, Target::Dot, &options, &control)?;
/// assert!(drawing.text.contains(r#"s0 -> s0 [label="0/0 1"]"#));
///
/// options.matrix = Some("pi_hat".into());
/// let table = export(&session, Target::Csv, &options, &control)?;
/// assert!(table.text.contains("2/3,1/3"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// See [`ExportError`].
pub fn export(
    session: &Session,
    target: Target,
    options: &ExportOptions,
    control: &Control,
) -> Result<Export, ExportError> {
    let (machine, name) = (&*session.transducer, &session.name);
    let analysed = || components(session, options, control);
    if options.digits.is_some() {
        session.source.check_fixed("rounding")?;
    } else if options.figure == Some(Figure::Minimal) {
        session.source.check_fixed("the minimal automaton")?;
    }
    if options
        .digits
        .is_some_and(|digits| !(1..=MAX_DIGITS).contains(&digits))
    {
        return refuse(&format!("the number of digits goes from 1 to {MAX_DIGITS}"));
    }
    if options.block.is_some() && options.figure != Some(Figure::Parameter) {
        return refuse("a block is chosen only for the plot against a parameter");
    }
    let mut export = match (target, &options.matrix, options.figure) {
        (Target::Csv | Target::Latex, Some(_), None)
        | (Target::Tikz | Target::Svg, None, _)
        | (Target::Csv, None, Some(Figure::Parameter)) => {
            let mut export = match (&options.matrix, options.figure) {
                (Some(name), _) => matrix(&analysed()?, name, target, options, control)?,
                (None, None | Some(Figure::Transducer)) => {
                    diagram::export(&Diagram::transducer(machine, target.into())?)?
                }
                (None, Some(Figure::Parameter)) => curves(&analysed()?, target, options, control)?,
                (None, Some(figure)) => automaton(&analysed()?, figure, target, options, control)?,
            };
            if options.standalone && matches!(target, Target::Tikz | Target::Latex) {
                export.text = latex::standalone(&export.text);
            }
            return Ok(export);
        }
        (_, _, Some(_)) => return refuse(&format!("a figure is a drawing; {CHOOSE_A_DRAWING}")),
        (_, Some(_), _) => {
            return refuse(&format!("this format holds no matrix; {CHOOSE_A_TABLE}"));
        }
        (Target::Csv, ..) => {
            return refuse(&format!(
                "CSV holds one matrix; {NAME_A_MATRIX}, such as P_hat"
            ));
        }
        _ if options.component.is_some() || options.digits.is_some() => {
            return refuse("a component and digits are chosen only for a matrix or a figure");
        }
        (Target::Latex, ..) => {
            let answer = decompose(session, control)?.complete(control)?;
            let (notes, levels) = (&session.notes, session.levels());
            let circuit = session.gates.linear_behind(&session.transducer);
            return Ok(report::write(
                &answer, name, notes, levels, circuit, control,
            )?);
        }
        (Target::Ron, ..) => return Ok(Export::from(session.to_ron())),
        (Target::Daut, ..) => daut::write(machine),
        (Target::Att, ..) => att::write(machine)?,
        (Target::Openfst, ..) => att::write_openfst(machine)?,
        (Target::Dot, ..) => Export::from(dot::write(machine, name)),
        (Target::Hoa, ..) => hoa::write(machine, name),
    };
    if !session.source.is_uniform() {
        export.notices.push(format!(
            "this format has no place for the source; {GIVE_THE_SOURCE}"
        ));
    }
    if !session.target.is_uniform() {
        (export.notices).push("this format has no place for the target".into());
    }
    Ok(export)
}

/// What `borel stats --csv` prints: a row for each figure of each component that counts and writes.
/// Levels that `options` lack are the session's.
///
/// ```
/// use borel::{Control, ImportOptions, StatisticsOptions, export_statistics, import};
///
/// let session = import("p -> p 0|01, 1|1", &ImportOptions::default())?.session;
/// let table = export_statistics(&session, &StatisticsOptions::default(), &Control::new())?;
/// assert!(table.text.contains("\n1,output_rate,,3/2,1.5,1.5,\n"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// See [`ExportError`].
pub fn export_statistics(
    session: &Session,
    options: &StatisticsOptions,
    control: &Control,
) -> Result<Export, ExportError> {
    let (machine, uniform) = (session.transducer.clone(), Source::default());
    let answer = Answer::decompose(machine, &session.source, &uniform, Runs::Unique, control)?;
    check_unambiguous(&answer)?;
    let options = StatisticsOptions {
        levels: options.levels.clone().or_else(|| session.levels()),
        ..options.clone()
    };
    let circuit = session.gates.linear_behind(&session.transducer);
    let linear =
        LinearStatistics::beside_listing(circuit, &session.source, &options, None, control)?;
    let found = Figures::of_each(&answer, &options, linear.as_ref(), control)?;
    Ok(statistics::csv(&found, answer.analysis.transducer()).into())
}

fn refuse(cause: &str) -> Result<Export, ExportError> {
    Err(Error::Invalid(cause.into()).into())
}

fn decompose(session: &Session, control: &Control) -> Result<Answer, Error> {
    Answer::decompose(
        session.transducer.clone(),
        &session.source,
        &session.target,
        Runs::Unique,
        control,
    )
}

/// The analysis behind a matrix or a figure. The verdict is needed only to choose between components.
fn components(
    session: &Session,
    options: &ExportOptions,
    control: &Control,
) -> Result<Answer, Error> {
    let answer = decompose(session, control)?;
    if options.component.is_none() && answer.analysis.relevant_count() > 1 {
        answer.decide(control)?;
    }
    Ok(answer)
}

fn check_unambiguous(answer: &Answer) -> Result<(), ExportError> {
    let reason = wording::two_runs(&answer.analysis);
    reason.map_or(Ok(()), |it| {
        Err(ExportError::Ambiguous(visible(&it).into()))
    })
}

fn part<'a>(answer: &'a Answer, options: &ExportOptions) -> Result<Part<'a>, ExportError> {
    check_unambiguous(answer)?;
    Ok(options.part(answer)?)
}

/// Says which component was exported, where there was a choice and the user made none.
fn tell_choice(
    mut export: Export,
    analysis: &Analysis,
    chosen: Component<'_>,
    options: &ExportOptions,
) -> Export {
    let all = analysis.components().len();
    if all > 1 && options.component.is_none() {
        let (number, states) = (chosen.index() + 1, wording::component_name(chosen, 3));
        let states = visible(&states);
        export.notices.push(format!(
            "this is component {number} of {all}, {states}; {PICK_A_COMPONENT}"
        ));
    }
    export
}

fn matrix(
    answer: &Answer,
    name: &str,
    target: Target,
    options: &ExportOptions,
    control: &Control,
) -> Result<Export, ExportError> {
    let (part, output) = (
        part(answer, options)?,
        answer.analysis.transducer().output(),
    );
    let matrix = Matrix {
        part,
        stage: find_stage(name, part.component, output)?,
        output,
        digits: options.digits,
    };
    let export = match target {
        Target::Csv => matrix.csv(control)?,
        _ => matrix.latex(control)?,
    };
    Ok(tell_choice(
        export,
        &answer.analysis,
        part.component,
        options,
    ))
}

fn automaton(
    answer: &Answer,
    figure: Figure,
    target: Target,
    options: &ExportOptions,
    control: &Control,
) -> Result<Export, ExportError> {
    let (part, analysis) = (part(answer, options)?, &answer.analysis);
    let diagram = Diagram::of(
        figure,
        analysis.transducer(),
        part,
        options.digits,
        target.into(),
        control,
    )?;
    Ok(tell_choice(
        diagram::export(&diagram)?,
        analysis,
        part.component,
        options,
    ))
}

fn curves(
    answer: &Answer,
    target: Target,
    options: &ExportOptions,
    control: &Control,
) -> Result<Export, ExportError> {
    let (part, analysis) = (part(answer, options)?, &answer.analysis);
    if let names @ [_, _, ..] = analysis.source().parameters() {
        let names = listed(names);
        return refuse(&format!(
            "the plot is against one parameter, and the source has {names}; {FIX_A_PARAMETER}"
        ));
    } else if answer.has_parameters() {
        // For the witness, and the values at which it preserves.
        answer.decide(control)?;
    }
    let block = match &options.block {
        Some(text) => Pattern::parse(analysis.transducer().output(), text)?,
        None => Sketch::usual_block(part),
    };
    let sketch = Sketch::of(part, analysis.source(), &block, 0, control)?;
    let export = sketch.export(answer.special_values(), target)?;
    Ok(tell_choice(export, analysis, part.component, options))
}

/// Saves an export at `path`, and returns the files that were saved beside it.
#[cfg(feature = "cli")]
pub(crate) fn save_export(path: &Path, export: &Export) -> Result<Vec<PathBuf>, SaveError> {
    save_bytes(path, export.text.as_bytes())?;
    let save_beside = |(extension, text): &(&str, String)| {
        let companion = companion_path(path, extension);
        save_bytes(&companion, text.as_bytes()).map(|()| companion)
    };
    export.companions.iter().map(save_beside).collect()
}
