//! One step of the algorithm: where it is among the others, its formula, its table, and why the
//! selected cell is what it is.

use super::common::{place_among, progress, waiting};
use super::grid::{self, Look};
use super::tiles::Plan;
use crate::explain::outline::{Kind, Step};
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::inspect::course::Course;
use crate::workbench::inspect::sheet::Account;
use crate::workbench::inspect::{Page, Standing};
use crate::workbench::view::Pane;

/// No strip has room for more steps on one side.
const MOST_NEIGHBOURS: usize = 24;

pub(super) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let ((course, step), stepper) = (workbench.inspector.course(), &workbench.inspector.stepper);
    let (place, total) = course.place(step);
    let mut note = format!("Step {}", place_among(place, total));
    if step.kind == Kind::Words && step.index < usize::MAX {
        note += &format!(", word {}", step.index + 1);
    }
    let taken = pane.measure(&note) + 2;
    pane.footnote(false, &[span(note, Tone::Plain)]);

    let (activity, mut inside) = (stepper.activity(), pane.inside());
    let plan = Plan::new(
        &inside,
        [inside.width(), inside.height()],
        &workbench.inspector,
    );
    let has_failed = matches!(workbench.inspector.results.standing(), Standing::Failed(_));
    let plan = plan.filter(|_| !has_failed);
    stepper
        .tiling
        .room
        .set(plan.as_ref().map_or(1, |plan| plan.room));
    let strip = strip(&inside.padded(), &course, step, workbench);
    inside.padded().line(0, 0, &strip);
    let look = Look {
        has_focus: Some(workbench.focus == Pane::Inspector),
        in_decimals: workbench.inspector.in_decimals,
        as_list: stepper.as_list,
        operands: stepper.operands(),
    };
    let mut body = inside.rows(1, usize::MAX);
    let top = plan
        .as_ref()
        .map_or(0, |plan| plan.draw(&mut body, &workbench.inspector, look));
    let mut body = body.rows(top, usize::MAX);
    let mut body = body.padded();
    let Some(page) = stepper
        .page()
        .filter(|_| !has_failed && stepper.failure().is_none())
    else {
        return waiting(&mut body, workbench, stepper.failure(), activity);
    };
    let scrolled = match plan {
        Some(_) => draw_caption(&mut body, &page, stepper.account()),
        None => draw_page(&mut body, &page, stepper.account(), look),
    };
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

/// What is said under the tiles.
fn draw_caption(body: &mut Canvas, page: &Page, account: Option<&Account>) -> String {
    let text = [
        span(&page.sheet.formula, Tone::Strong),
        span(format!("   {}", page.sheet.sentence), Tone::Plain),
    ];
    let y = body.paragraph(0, &text, 2);
    if let Some(account) = account {
        explain(&mut body.rows(y, usize::MAX), account);
    }
    String::new()
}

/// Returns where the cursor is, if the table is larger than its room.
fn draw_page(body: &mut Canvas, page: &Page, account: Option<&Account>, look: Look) -> String {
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
    let rows = if look.lists(page) { height } else { rows };
    // The room under the table does not follow the explanation, or the table would jump.
    let reserved = (height / 4).min(6) + gap;
    let spare = height.saturating_sub(y + reserved + rows + 1);
    y += gap.max(usize::from(spare >= 2));
    let table_height = (rows + 1).min(height.saturating_sub(y + reserved));
    let scrolled = grid::draw(&mut body.rows(y, table_height), page, look);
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
    let tiling = &workbench.inspector.stepper.tiling;
    let name = |(at, step): (usize, Step)| {
        let has_tile = tiling.room.get() > 1 && tiling.is_pinned(step.kind);
        let name = canvas.elide(&step.name(workbench.machine().output()), 16);
        match at == place {
            true => span(format!("[{name}]"), Tone::Accent),
            false => span(
                format!(" {name} "),
                if has_tile { Tone::Plain } else { Tone::Faint },
            ),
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
