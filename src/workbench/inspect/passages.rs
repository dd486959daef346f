//! The selected result with nothing left out, for reading or copying.

use super::inspector::Inspector;
use super::results::Standing;
use super::run::Tape;
use super::sheet::Value;
use crate::explain::statistics::Row;
use crate::explain::{Part, formulas, wording};
use crate::session::Session;
use crate::support::text::sentence;
use crate::support::text::thousands;
use crate::workbench::view::{Pane, Tab};

const MOST_NAMED: usize = 500;

#[derive(Clone)]
pub(crate) struct Passage {
    pub heading: String,
    pub text: String,
}

/// A result that belongs to no pane.
pub(crate) struct Readout {
    pub title: &'static str,
    pub passages: Vec<Passage>,
    /// Whether an edit makes it out of date.
    pub is_about_machine: bool,
}

pub(crate) fn passage(heading: impl Into<String>, text: impl Into<String>) -> Passage {
    Passage {
        heading: heading.into(),
        text: text.into(),
    }
}

/// A number's fraction and its decimal.
fn whole(heading: String, value: &Value) -> Vec<Passage> {
    let mut passages = vec![passage(heading, value.spelled(false))];
    if let Value::Formula { plain, number, .. } = value {
        passages.push(passage("For SymPy or Sage", plain));
        passages.extend(whole("At the slider".into(), number));
    } else if let Value::Number {
        fraction, decimal, ..
    } = value
    {
        if fraction.len() > 40 {
            passages[0].heading += &format!(" ({} characters)", thousands(fraction.len()));
        }
        passages.extend((fraction != decimal).then(|| passage("As a decimal", decimal)));
    }
    passages
}

/// The result itself comes first. There is nothing while it is being computed.
pub(crate) fn passages(inspector: &Inspector, focus: Pane, session: &Session) -> Vec<Passage> {
    let passages = match (focus, inspector.tab) {
        (Pane::Verdict, _) => verdict_passages(inspector),
        (Pane::Components, _) => component_passages(inspector),
        (_, Tab::Steps) => cell_passages(inspector),
        (_, Tab::Blocks) => block_passages(inspector),
        (_, Tab::Run) => run_passages(inspector),
        (_, Tab::Stats) => figure_passages(inspector),
        (_, Tab::Plot) => curve_passages(inspector),
        (_, Tab::Notes) => Some(vec![passage("Notes", &session.notes)]),
        (_, Tab::Diagram) => verdict_passages(inspector),
    };
    let mut passages = passages.unwrap_or_default();
    if inspector.rounded(focus).is_some() && !passages.is_empty() {
        let about = |text| passage("The exact fraction", text);
        match (inspector.exact.answer(), inspector.exact.activity()) {
            (Some(Ok(value)), _) => {
                let exact = whole(passages[0].heading.clone(), value).swap_remove(0);
                passages[0] = exact;
            }
            (Some(Err(error)), _) => passages.insert(1, about(sentence(&error.to_string()))),
            (None, Some(activity)) => passages.insert(
                1,
                about(activity.spelled("It is being found") + ". Esc stops that."),
            ),
            (None, None) => {}
        }
    }
    passages
}

fn curve_passages(inspector: &Inspector) -> Option<Vec<Passage>> {
    if let Some(error) = inspector.curves.failure() {
        return Some(vec![passage("No plot", sentence(&error.to_string()))]);
    }
    let (block, [frequency, rate]) = (
        &inspector.curves.sketch()?.block,
        inspector.curves.readings()?,
    );
    let mut passages = whole(format!("Frequency of {block}"), frequency);
    passages.extend(whole("Output rate".into(), rate));
    let special = inspector.results.special_values().iter();
    passages
        .extend(special.map(|it| passage("It preserves at", formulas::special_value_in_full(it))));
    Some(passages)
}

fn figure_passages(inspector: &Inspector) -> Option<Vec<Passage>> {
    if let Some(error) = inspector.figures.failure() {
        return Some(vec![passage("No figures", sentence(&error.to_string()))]);
    }
    let (report, selected) = (inspector.figures.report()?, inspector.figures.selected()?);
    let others = report.rows.iter().filter(|it| it.name != selected.name);
    Some(
        [selected]
            .into_iter()
            .chain(others)
            .map(Passage::from)
            .collect(),
    )
}

fn verdict_passages(inspector: &Inspector) -> Option<Vec<Passage>> {
    let findings = inspector.results.findings()?;
    let mut passages = vec![match inspector.results.verdict() {
        Standing::Current(it) => passage(
            &it.headline,
            it.whole_reason
                .clone()
                .unwrap_or(sentence(it.reason.trim_start_matches([':', ',', ' ']))),
        ),
        Standing::Failed(cause) => passage("No verdict", sentence(&cause)),
        Standing::Computing(..) => return None,
    }];
    passages.push(passage(
        "Source",
        findings.answer.analysis.source().to_string(),
    ));
    let analysis = &findings.answer.analysis;
    let target = Some(analysis.target()).filter(|it| !it.is_uniform());
    passages.extend(target.map(|it| passage("Target", it.to_string())));
    let two_runs = wording::two_runs(analysis).filter(|_| analysis.is_about_every_run());
    passages.extend(two_runs.map(|it| passage("This is about every accepting run", sentence(&it))));
    passages.extend(
        wording::diamond(analysis).map(|it| passage("No verdict on every run", sentence(&it))),
    );
    passages.extend(
        inspector
            .results
            .at_point()
            .map(|it| passage("At the slider", it)),
    );
    let description = inspector.results.description();
    passages.extend((!description.is_empty()).then(|| passage("Besides", description.join(" "))));
    Some(passages)
}

fn component_passages(inspector: &Inspector) -> Option<Vec<Passage>> {
    let subject = inspector.results.subject()?;
    let Some(part @ Part { component, .. }) = subject.part() else {
        return verdict_passages(inspector);
    };
    let radius = component.radius();
    let bounds = match radius.exact() {
        Some(exact) => format!("ρ = {exact}"),
        None => format!(
            "ρ {}, proved to lie between {} and {}",
            wording::radius(&radius),
            radius.lower,
            radius.upper
        ),
    };
    let mut passages = vec![
        passage("States", wording::component_name(component, MOST_NAMED)),
        passage("Spectral radius", subject.at_point(bounds)),
        passage("Its part in the verdict", sentence(&part.reason())),
    ];
    if !radius.is_one() {
        let input = subject.machine().input();
        let lack = |(number, state)| {
            let letters = component.missing_letters(number);
            let names: Vec<&str> = letters
                .iter()
                .take(MOST_NAMED)
                .map(|&it| input.name(it))
                .collect();
            (!names.is_empty()).then(|| format!("{state}: {}\n", names.join(", ")))
        };
        let lacks = component
            .states()
            .enumerate()
            .take(MOST_NAMED)
            .filter_map(lack);
        passages.push(passage(
            "Letters that a state cannot read inside it",
            lacks.collect::<String>(),
        ));
    }
    Some(passages)
}

fn cell_passages(inspector: &Inspector) -> Option<Vec<Passage>> {
    let page = inspector.stepper.page().filter(|page| page.is_current)?;
    let (sheet, place) = (page.sheet, inspector.stepper.place());
    let mut passages = Vec::new();
    if sheet.table.shape().0 > 0 {
        let (table, window) = (
            &sheet.table,
            page.window.filter(|_| !inspector.stepper.is_filling())?,
        );
        let (row, column) = (table.row_label(place.row), table.column_label(place.column));
        let value = window
            .value((place.row, place.column))
            .unwrap_or(&Value::Zero);
        let heading = match table.shape().1 {
            1 => sentence(&row),
            _ => format!("Row {row}, column {column}"),
        };
        passages = whole(heading, value);
        let account = inspector.stepper.account();
        passages.extend(account.map(|it| passage(&it.meaning, &it.formula)));
        let sum = window.sum(place.row);
        passages.extend(sum.map(|sum| passage("Sum of the row", sum.spelled(false))));
    }
    passages.push(passage(&sheet.formula, &sheet.sentence));
    Some(passages)
}

fn run_passages(inspector: &Inspector) -> Option<Vec<Passage>> {
    let run = inspector.run.snapshot()?;
    let block = inspector.run.selected_block()?;
    let heading = || format!("Frequency of {} in the limit", run.blocks[block]);
    let exact = run
        .exact
        .as_ref()
        .map(|exact| whole(heading(), &exact[block].0));
    let mut passages = exact.unwrap_or_default();
    let tape = |tape: &Tape| format!("{} {}", tape.earlier, tape.latest);
    passages.extend([
        passage(
            format!("The last of {} read", thousands(run.read)),
            tape(&run.input),
        ),
        passage(
            format!("The last of {} written", thousands(run.written)),
            tape(&run.output),
        ),
        passage("Live runs, and their undecided output", run.live_runs()),
    ]);
    passages.extend(run.ending.as_ref().map(|ending| passage("The end", ending)));
    Some(passages)
}

fn block_passages(inspector: &Inspector) -> Option<Vec<Passage>> {
    if let Err(error) = inspector.blocks.chart()? {
        return Some(vec![passage("No chart", sentence(&error.to_string()))]);
    }
    let bar = inspector.blocks.selected()?;
    let mut passages = whole(format!("Frequency of {}", bar.block), &bar.frequency);
    passages.push(passage(
        if bar.is_against_uniform {
            "In a normal sequence"
        } else {
            "Under the target"
        },
        bar.expected.spelled(false),
    ));
    Some(passages)
}

impl From<&Row> for Passage {
    fn from(row: &Row) -> Self {
        match row.meaning {
            "" => passage(sentence(row.name), &row.whole),
            meaning => passage(format!("{} ({meaning})", sentence(row.name)), &row.whole),
        }
    }
}
