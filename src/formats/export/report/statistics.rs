//! The section of a report on how far a component's output is from normal.

use super::page::{Page, list, number};
use crate::exact::symbolic::Notation;
use crate::explain::Part;
use crate::explain::figures::Figures;
use crate::explain::statistics::{levels_row, rows};
use crate::formats::export::latex::text;
use crate::formats::export::plot::Plot;
use crate::formats::export::put;
use crate::statistics::{Statistics, StatisticsOptions};
use crate::support::error::Result;

/// A longer formula does not fit a line, even when it is shrunk.
const LONGEST_FORMULA: usize = 160;

pub(super) fn section(page: &mut Page<'_>, part: Part<'_>) -> Result<()> {
    let options = StatisticsOptions {
        levels: page.levels.clone(),
        ..StatisticsOptions::default()
    };
    put!(page.text, "\\subsection*{{How far from normal}}");
    if let Some(levels) = options.levels_for(part.component)? {
        let sentence = levels_row(&levels, part.component.output()).value;
        let spaced = sentence.replace(", ", ",").replace(',', ", ");
        put!(
            page.text,
            "The output symbols have the levels {}.",
            text(&spaced)
        );
    }
    let figures = Figures::of(part, &options, page.linear.as_ref(), page.control)?;
    match part.has_parameters() {
        true => formulas(page, &figures, &options),
        false => numbers(page, &figures.numbers, &options),
    }
    Ok(())
}

fn formulas(page: &mut Page<'_>, found: &Figures, options: &StatisticsOptions) {
    for row in found.rows(page.machine, options) {
        let set = (found.formulas_of(row.figure).iter()).map(|it| number(&it.clone().into()));
        match set.len() {
            0 => put!(
                page.text,
                "\\textit{{{}}}: {}.\n",
                row.name,
                text(&row.value)
            ),
            _ => put!(
                page.text,
                "\\textit{{{}}} ({}): {}.\n",
                row.name,
                text(row.meaning),
                list(set)
            ),
        }
    }
    put!(
        page.text,
        "The other figures need a number for each parameter."
    );
}

fn numbers(page: &mut Page<'_>, found: &Statistics, options: &StatisticsOptions) {
    let formula = found
        .spectrum
        .as_ref()
        .filter(|it| it.to_string().len() <= LONGEST_FORMULA);
    put!(
        page.text,
        "\\begin{{longtable}}{{lp{{0.42\\linewidth}}p{{0.34\\linewidth}}}}"
    );
    for row in rows(found, page.machine, options) {
        let is_set_apart = formula.is_some() && row.is_density();
        let value = if is_set_apart {
            "$S(f)$, below".into()
        } else {
            text(&row.value)
        };
        put!(
            page.text,
            "{} & \\raggedright {value} & \\raggedright {} \\tabularnewline",
            row.name,
            text(row.meaning)
        );
    }
    put!(page.text, "\\end{{longtable}}");
    if let Some(spectrum) = formula {
        put!(
            page.text,
            "\\fit{{$\\displaystyle S(f) = {}$}}",
            spectrum.formatted(Notation::Latex)
        );
    }
    for picture in [Plot::Spectrum, Plot::Autocorrelation]
        .into_iter()
        .filter_map(|it| it.tikz(found).ok())
    {
        put!(page.text, "\\bigskip\\fit{{{picture}}}");
    }
}
