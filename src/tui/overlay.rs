//! What opens over the panes: choices, questions, the help, and a result in full.

use super::canvas::{Canvas, Span, span};
use super::footer::hint_spans;
use super::panes::common::{mark_selected, scrolled};
use super::theme::Tone;
use super::{help, roles};
use crate::workbench::Workbench;
use crate::workbench::cursor::Scroll;
use crate::workbench::hints::hints;
use crate::workbench::inspect::Passage;
use crate::workbench::mode::Mode;
use crate::workbench::prompt::choices::Choices;

const MOST_MENU_ROWS: usize = 14;
const MOST_TEXT_WIDTH: usize = 104;
const GUIDE_WIDTH: usize = 80;

pub(super) fn draw(canvas: &mut Canvas, workbench: &Workbench) {
    match &workbench.mode {
        Mode::Normal => {}
        Mode::Prompt(prompt) if prompt.choices.is_exhausted() => {
            let mut menu = canvas.rows(canvas.height().saturating_sub(3), 3);
            menu.clear();
            menu.frame(&[], true);
            (menu.inside()).line(2, 0, &[span("Nothing matches.", Tone::Warning)]);
        }
        Mode::Prompt(prompt) if prompt.choices.list.is_empty() => {}
        Mode::Prompt(prompt) if prompt.choices.is_menu => menu(canvas, &prompt.choices),
        Mode::Prompt(prompt) => completions(canvas, &prompt.choices),
        Mode::Question(question) => {
            let answers = hint_spans(&hints(workbench).0);
            ask(canvas, &question.wording, answers);
        }
        Mode::Roles(list) => {
            // The verdict on no machine would pass for the circuit's.
            if workbench.machine().states().len() == 0 && !workbench.is_unlisted() {
                canvas.clear();
            }
            roles::draw(canvas, list);
        }
        Mode::Help(state) if !state.is_whole() => {
            let (guide, left) = (
                workbench.guide(),
                canvas.width().saturating_sub(GUIDE_WIDTH) / 2,
            );
            let (mut column, title) = (
                canvas.part(left, 0, GUIDE_WIDTH, usize::MAX),
                format!("Help: {}", guide.title),
            );
            page(&mut column, &title, &state.scroll, |page| {
                help::of_pane(page, &guide)
            });
        }
        Mode::Help(state) => {
            let title = match state.pattern.trim() {
                "" => "Help: all keys".into(),
                pattern => format!("Help /{pattern}"),
            };
            page(canvas, &title, &state.scroll, |page| {
                help::whole(page, &state.pattern)
            });
        }
        Mode::Reading(scroll) => {
            let title = workbench.readout.as_ref().map_or("In full", |it| it.title);
            page(canvas, title, scroll, |page| {
                reading(page, &workbench.passages())
            });
        }
    }
}

/// Words on the last row, so that the verdict stays in sight while a transition is typed.
fn completions(canvas: &mut Canvas, choices: &Choices) {
    let mut border = canvas.rows(canvas.height().saturating_sub(1), 1);
    let word = |index: usize| {
        let text = border.elide(&choices.list[index].text, 24);
        let tone = if choices.selected == Some(index) {
            Tone::Cursor
        } else {
            Tone::Label
        };
        [span(text, tone), span("  ", Tone::Plain)]
    };
    let selected = choices.selected.unwrap_or(0);
    let fits = |first: &usize| {
        let width: usize = (*first..=selected)
            .map(|i| border.measure_line(&word(i)))
            .sum();
        width + 4 <= border.width()
    };
    let first = (0..=selected)
        .rev()
        .take_while(fits)
        .last()
        .unwrap_or(selected);
    let mut line: Vec<Span> = (first..choices.list.len()).flat_map(word).collect();
    line.pop();
    border.caption(0, false, &line);
}

fn menu(canvas: &mut Canvas, choices: &Choices) {
    let (list, selected) = (&choices.list, choices.selected.unwrap_or(0));
    let rows = (list.len().min(MOST_MENU_ROWS)).min(canvas.height().saturating_sub(3));
    let mut menu = canvas.rows(canvas.height().saturating_sub(rows + 2), rows + 2);
    menu.clear();
    menu.frame(&[], true);
    if list.len() > rows {
        let place = format!("{} of {}", selected + 1, list.len());
        menu.footnote(true, &[span(place, Tone::Faint)]);
    }
    let mut inside = menu.inside();
    let widest = |text: fn(&_) -> &String| list.iter().map(|c| inside.measure(text(c))).max();
    let tag_width = widest(|choice| &choice.tag).unwrap_or(0);
    let room = inside.width().saturating_sub(tag_width + 4);
    let text_width = widest(|choice| &choice.text).unwrap_or(0).min(room / 2);
    let first = (selected + 1).saturating_sub(rows);
    for (y, (index, choice)) in list.iter().enumerate().skip(first).take(rows).enumerate() {
        let mut row = inside.rows(y, 1);
        let own_width = if choice.detail.is_empty() {
            room
        } else {
            text_width
        };
        row.put(2, 0, &row.elide(&choice.text, own_width), Tone::Strong);
        let detail = [span(&choice.detail, Tone::Plain)];
        row.part(0, 0, room + 2, 1).line(text_width + 4, 0, &detail);
        (row.padded()).line_at_right(0, &[span(&choice.tag, Tone::Label)]);
        if choices.selected == Some(index) {
            mark_selected(&mut row, true);
        }
    }
}

fn ask(canvas: &mut Canvas, question: &str, answers: Vec<Span>) {
    let width = (canvas.measure(question).max(canvas.measure_line(&answers)) + 4).min(76);
    let left = canvas.width().saturating_sub(width) / 2;
    let mut column = canvas.part(left, 0, width, usize::MAX);
    let mut lines = (column.inside().padded()).wrap(&[span(question, Tone::Strong)], 8);
    lines.extend([Vec::new(), answers]);
    let height = lines.len() + 2;
    let mut dialog = column.rows(column.height().saturating_sub(height) / 2, height);
    dialog.clear();
    dialog.frame(&[], true);
    dialog.inside().padded().lines(&lines);
}

fn page(
    canvas: &mut Canvas,
    title: &str,
    scroll: &Scroll,
    text: impl FnOnce(&Canvas) -> Vec<Vec<Span>>,
) {
    let left = canvas.width().saturating_sub(MOST_TEXT_WIDTH) / 2;
    let mut column = canvas.part(left, 1, MOST_TEXT_WIDTH, usize::MAX);
    let lines = text(&column.inside().padded());
    let height = lines.len() + 2;
    let mut page = column.rows(column.height().saturating_sub(height) / 2, height);
    page.clear();
    page.frame(&[span(title, Tone::Strong)], true);
    scrolled(&mut page, &lines, scroll);
}

fn reading(page: &Canvas, passages: &[Passage]) -> Vec<Vec<Span>> {
    let mut lines = Vec::new();
    for passage in passages {
        lines.extend(page.wrap(&[span(&passage.heading, Tone::Accent)], usize::MAX));
        lines.extend(page.wrap(&[span(&passage.text, Tone::Plain)], usize::MAX));
        lines.push(Vec::new());
    }
    match lines.pop() {
        Some(_) => lines,
        None => vec![vec![span("There is nothing to read yet.", Tone::Faint)]],
    }
}
