//! One step of the algorithm: where it is among the others, its formula, its table, and why the
//! selected cell is what it is.

use super::{grid, place_among, progress, waiting};
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::inspect::sheet::Account;
use crate::workbench::inspect::step::{Course, Kind, Step};
use crate::workbench::inspect::{Page, Standing};
use crate::workbench::view::Pane;

/// No strip has room for more steps on one side.
const MOST_NEIGHBOURS: usize = 24;

pub(super) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let ((course, step), stepper) = (workbench.course(), &workbench.stepper);
    let (place, total) = course.place(step);
    let mut note = format!("Step {}", place_among(place, total));
    if step.kind == Kind::Words && step.index < usize::MAX {
        note += &format!(", word {}", step.index + 1);
    }
    let taken = pane.measure(&note) + 2;
    pane.footnote(false, &[span(note, Tone::Plain)]);

    let activity = stepper.activities().into_iter().take(3).flatten().next();
    let mut inside = pane.inside();
    let mut inside = inside.padded();
    let strip = strip(&inside, &course, step, workbench);
    inside.line(0, 0, &strip);
    let mut body = inside.rows(1, usize::MAX);
    let has_failed = matches!(workbench.results.standing(), Standing::Failed(_));
    let Some(page) = stepper
        .page()
        .filter(|_| !has_failed && stepper.failure().is_none())
    else {
        return waiting(&mut body, workbench, stepper.failure(), activity);
    };
    let has_focus = workbench.focus == Pane::Inspector;
    let scrolled = draw_page(
        &mut body,
        &page,
        stepper.account(),
        has_focus,
        workbench.in_decimals,
    );
    let note = match activity {
        _ if !page.is_current => {
            body.fade();
            span("outdated", Tone::Changed)
        }
        Some(activity) if activity.elapsed.as_millis() > 50 => {
            span(progress("Computing", Some(activity)), Tone::Changed)
        }
        _ => span(scrolled, Tone::Faint),
    };
    pane.part(taken, 0, usize::MAX, usize::MAX)
        .footnote(true, &[note]);
}

/// Returns where the cursor is, if the table is larger than its room.
fn draw_page(
    body: &mut Canvas,
    page: &Page,
    account: Option<&Account>,
    has_focus: bool,
    in_decimals: bool,
) -> String {
    let (sheet, height) = (page.sheet, body.height());
    let gap = usize::from(height >= 18);
    let mut y = body.paragraph(
        gap,
        &[span(&sheet.formula, Tone::Strong)],
        1 + usize::from(height >= 12),
    );
    if height >= 9 || sheet.table.shape().0 == 0 {
        y = body.paragraph(y, &[span(&sheet.sentence, Tone::Plain)], 2 + 2 * gap);
    }
    let (rows, _) = sheet.table.shape();
    if rows == 0 {
        return String::new();
    }
    // The room under the table does not follow the explanation, or the table would jump.
    let reserved = (height / 4).min(6) + gap;
    let spare = height.saturating_sub(y + reserved + rows + 1);
    y += gap.max(usize::from(spare >= 2));
    let table_height = (rows + 1).min(height.saturating_sub(y + reserved));
    let scrolled = grid::draw(
        &mut body.rows(y, table_height),
        page,
        has_focus,
        in_decimals,
    );
    if let Some(account) = account {
        explain(&mut body.rows(y + table_height, usize::MAX), account);
    }
    scrolled
}

/// The meaning over the formula. Spare rows go to a gap, and then to a line for each `=`.
fn explain(canvas: &mut Canvas, account: &Account) {
    let room = canvas.height();
    let wrap = |formula: &str| canvas.wrap(&[span(formula, Tone::Strong)], room.saturating_sub(1));
    let mut formula = wrap(&account.formula);
    let stop = if formula.is_empty() { "." } else { ":" };
    let meaning = [span(format!("{}{stop}", account.meaning), Tone::Plain)];
    let meaning = canvas.wrap(&meaning, room - formula.len());
    if let Some((name, sides)) = account
        .formula
        .split_once(" = ")
        .filter(|_| formula.len() > 1)
    {
        let stacked = wrap(&format!("{name} = {}", sides.replace(" = ", "\n= ")));
        if meaning.len() + stacked.len() < room {
            formula = stacked;
        }
    }
    let lines = [meaning, formula].concat();
    canvas
        .rows(usize::from(lines.len() < room), room)
        .lines(&lines);
}

/// The names of the steps around this one, as many as fit.
fn strip(canvas: &Canvas, course: &Course, step: Step, workbench: &Workbench) -> Vec<Span> {
    let (place, total) = course.place(step);
    let first = place.saturating_sub(MOST_NEIGHBOURS);
    let name = |(at, step): (usize, Step)| {
        let name = canvas.elide(&step.name(workbench.machine().output()), 16);
        match at == place {
            true => span(format!("[{name}]"), Tone::Accent),
            false => span(format!(" {name} "), Tone::Faint),
        }
    };
    let near = course
        .steps()
        .enumerate()
        .skip(first)
        .take(2 * MOST_NEIGHBOURS + 1);
    let names: Vec<Span> = near.map(name).collect();
    let here = (place - first).min(names.len().saturating_sub(1));
    let room = canvas.width().saturating_sub(2 * canvas.measure("…"));
    let mut shown = here..names.len().min(here + 1);
    for _ in 0..names.len() {
        let fits =
            |range: &std::ops::Range<usize>| canvas.measure_line(&names[range.clone()]) <= room;
        shown = Some(shown.start..names.len().min(shown.end + 1))
            .filter(fits)
            .unwrap_or(shown);
        shown = Some(shown.start.saturating_sub(1)..shown.end)
            .filter(fits)
            .unwrap_or(shown);
    }
    let more = |is_more: bool| is_more.then(|| span("…", Tone::Faint));
    let (before, after) = (
        more(first + shown.start > 0),
        more(first + shown.end < total),
    );
    (before
        .into_iter()
        .chain(names[shown].iter().cloned())
        .chain(after))
    .collect()
}
