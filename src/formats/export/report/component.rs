//! The section of a report on one component: its matrices, automata and equivalence.

use super::page::{Page, list, number};
use super::statistics;
use crate::explain::outline::{self, Kind, Step};
use crate::explain::trace::met_words;
use crate::explain::{Part, Stage, table};
use crate::formats::export::diagram::{Diagram, Medium};
use crate::formats::export::latex::{name, text, word};
use crate::formats::export::matrix::{Matrix, symbol};
use crate::formats::export::put;
use crate::support::error::{Error, Result};

/// A wider table cannot be read on a page.
const MAX_TABLE_COLUMNS: usize = 20;
/// Larger matrices are lists of their entries, until this many have been listed.
const MAX_ENTRIES: usize = 20_000;
const MAX_LISTED_COLUMNS: usize = 200;
const MAX_WORDS: usize = 200;

/// What a stage is, said once before the first of its kind.
fn definition(stage: Stage) -> &'static str {
    match stage {
        Stage::M => {
            r"$M_{p,q}$ is the probability that the next letter labels a transition from $p$ to $q$."
        }
        Stage::Alpha => {
            r"$\alpha = M\alpha$ gives the probability that the input is accepted from each state."
        }
        Stage::Pi => r"$\pi = \pi M$ is scaled so that $\sum_q \pi_q\alpha_q = 1$.",
        Stage::Stationary => {
            r"The accepting run spends the share $\pi_q\alpha_q$ of its time in $q$."
        }
        Stage::P => r"The run is the Markov chain $P_{p,q} = M_{p,q}\,\alpha_q/\alpha_p$.",
        Stage::E => r"$E$ holds the probabilities of the steps that write nothing.",
        Stage::EStar => r"$E^* = (I-E)^{-1}$ sums the runs that write nothing.",
        Stage::D(symbol) if symbol.index() == 0 => {
            r"$D_b$ holds the probabilities of the steps that write $b$."
        }
        Stage::Mu(symbol) if symbol.index() == 0 => {
            r"$\mu(b) = E^* D_b$ weighs the runs that write just $b$, at their end."
        }
        Stage::D(_) | Stage::Mu(_) => "",
        Stage::PHat => {
            r"$\hat{P} = \sum_b \mu(b)$ is the chain that moves once for each symbol written."
        }
        Stage::PiHat => r"$\hat{\pi} = \hat{\pi}\hat{P}$ is its stationary vector.",
    }
}

pub(super) fn section(page: &mut Page<'_>, part @ Part { component, .. }: Part<'_>) -> Result<()> {
    for kind in outline::kinds(component) {
        if matches!(kind, Kind::Normalized | Kind::Weighted | Kind::Words) {
            put!(page.text, "\\subsection*{{{}}}", kind.title());
        }
        for stage in kind.stages(component.output()) {
            put!(page.text, "{}", definition(stage));
            matrix(page, part, stage)?;
        }
        match kind {
            Kind::P => {
                let rate = number(&part.output_rate(page.control)?);
                put!(
                    page.text,
                    "The output rate, in symbols written for each symbol read, is ${rate}$.\n"
                );
            }
            Kind::Normalized => {
                put!(page.text, "{}", kind.sentence());
                page.figure(Diagram::normalized(
                    page.machine,
                    component,
                    Medium::Tikz,
                    page.control,
                ))?;
            }
            Kind::Weighted => weighted(page, part)?,
            Kind::Words => {
                equivalence(page, part)?;
                statistics::section(page, part)?;
            }
            _ => {}
        }
    }
    Ok(())
}

fn weighted(page: &mut Page<'_>, part: Part<'_>) -> Result<()> {
    page.text += "The frequency of a block $w$ is $\\hat{\\pi}\\,\\mu(w)\\,\\mathbf{1}$, its weight in this automaton.\n";
    let automaton = match table::shape(part.component, Stage::PHat).1 {
        ..=MAX_LISTED_COLUMNS => table::trimmed_automaton(part, |weight| weight, page.control),
        _ => Err(Error::Limit("it has too many states to draw".into())),
    };
    page.figure(
        automaton
            .and_then(|it| Diagram::weighted(&it, page.machine.output(), Medium::Tikz, number)),
    )
}

fn matrix(
    page: &mut Page<'_>,
    part @ Part { component, .. }: Part<'_>,
    stage: Stage,
) -> Result<()> {
    let (output, (rows, columns)) = (page.machine.output(), table::shape(component, stage));
    let title = symbol(stage, output);
    if page.entries > MAX_ENTRIES || columns > MAX_LISTED_COLUMNS {
        page.is_abridged = true;
        let options = format!(
            "--matrix {} --component {}",
            Step::from(stage).typed_name(output),
            component.index() + 1
        );
        put!(
            page.text,
            "${title}$ is left out for its size; \\texttt{{borel convert {}}} writes it as CSV.\n",
            text(&options)
        );
    } else if columns <= MAX_TABLE_COLUMNS {
        page.entries += rows * columns;
        let matrix = Matrix {
            part,
            stage,
            output,
            digits: None,
        };
        put!(
            page.text,
            "\\fit{{${}$}}\n",
            matrix.equation(number, page.control)?
        );
    } else {
        let (label, mut entries) = (|at| name(&table::label(component, at)), Vec::new());
        for index in 0..rows {
            let row = table::quantities(part, stage, index, page.control)?;
            let from = if stage.is_vector() {
                String::new()
            } else {
                label(index) + ","
            };
            entries.extend(
                row.support()
                    .map(|to| format!("[{from}{}] = {}", label(to), number(&row.get(to)))),
            );
        }
        page.entries += entries.len();
        put!(
            page.text,
            "The entries of ${title}$ other than 0 are: {}.\n",
            list(entries.into_iter())
        );
    }
    Ok(())
}

fn equivalence(page: &mut Page<'_>, part: Part<'_>) -> Result<()> {
    let is_small = table::shape(part.component, Stage::PHat).1 <= MAX_LISTED_COLUMNS;
    let (words, is_finished) = met_words(part, if is_small { MAX_WORDS } else { 0 }, page.control)?;
    if !words.is_empty() {
        put!(
            page.text,
            "Words are met breadth first. A word is kept, and extended, when $\\hat{{\\pi}}\\mu(w)$ is independent of the earlier vectors."
        );
        put!(
            page.text,
            "{{\\renewcommand{{\\arraystretch}}{{1.3}}\\begin{{longtable}}{{p{{0.4\\linewidth}}ccl}}"
        );
        put!(page.text, "Word & Weight & Expected & \\\\ \\hline");
        for step in words {
            let fate = match step.fate {
                "differs" => "\\textbf{differs}",
                other => other,
            };
            // A long word breaks between groups of symbols.
            let spell = |symbols| word(page.machine.output(), symbols);
            let groups: Vec<String> = step.word.chunks(8).map(spell).collect();
            let block = if groups.is_empty() {
                spell(&[])
            } else {
                groups.join("$ $")
            };
            put!(
                page.text,
                "${block}$ & ${}$ & ${}$ & {fate} \\\\",
                number(&step.weight),
                number(&step.expected)
            );
        }
        put!(page.text, "\\end{{longtable}}}}");
    }
    if !is_finished {
        page.is_abridged = true;
        put!(page.text, "The other words are too many to list.");
    }
    let reason = page.sentence(&part.reason());
    put!(page.text, "So {reason}.");
    Ok(())
}
