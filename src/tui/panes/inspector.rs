//! The large pane, and its tabs.

use super::common::scrolled;
use super::tiles::Plan;
use super::{blocks, curves, diagram, figures, run, steps};
use crate::support::text::sentence;
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::commands::Command;
use crate::workbench::view::{Pane, Tab};

const MOST_NOTE_LINES: usize = 2_000;

/// What a tab needs that is not made of tiles.
const LEAST_HEIGHT: usize = 20;

/// The rows that it wants of `room`, which it shares with the diagram.
pub(in crate::tui) fn height(room: &Canvas, workbench: &Workbench) -> usize {
    let inside = [room.width(), room.height()].map(|it| it.saturating_sub(2));
    let plan = Plan::new(room, inside, &workbench.inspector);
    match plan.filter(|_| workbench.inspector.tab == Tab::Steps) {
        Some(plan) => plan.height() + 2,
        None => (room.height() * 3 / 5).max(LEAST_HEIGHT),
    }
}

pub(in crate::tui) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let source = workbench.inspector.results.source();
    pane.frame(
        &tabs(
            pane,
            workbench.inspector.tab,
            !source.parameters().is_empty(),
        ),
        workbench.focus == Pane::Inspector,
    );
    match workbench.inspector.tab {
        Tab::Plot => curves::draw(pane, workbench),
        Tab::Steps => steps::draw(pane, workbench),
        Tab::Diagram => diagram::draw(pane, workbench),
        Tab::Blocks => blocks::draw(pane, workbench),
        Tab::Run => run::draw(pane, workbench),
        Tab::Stats => figures::draw(pane, workbench),
        Tab::Notes => return notes(pane, workbench),
    }
    if (workbench.files.doubt(&workbench.document)).is_some_and(|it| it.is_certain) {
        pane.inside().fade();
    }
}

/// Each tab with its key. Where they do not fit, spaces go, then the current tab's key, and then all
/// the keys; the names go last. The plot is among them only when there is something to plot.
fn tabs(pane: &Canvas, current: Tab, has_parameters: bool) -> Vec<Span> {
    // How the current tab and the others are written, where `#` is the key and `@` the name.
    const FORMS: [[&str; 2]; 5] = [
        ["#[@]", "# @"],
        ["#[@]", "#@"],
        ["@", "#@"],
        ["@", "@"],
        ["#[@]", "#"],
    ];
    let [wider @ .., least] = FORMS.map(|[own, other]| {
        let name = |&tab: &Tab| {
            let (form, name, tone) = match tab == current {
                true => (own, sentence(tab.name()), Tone::Strong),
                false => (other, tab.name().into(), Tone::Faint),
            };
            let key = form
                .contains('#')
                .then(|| Command::Show(tab).entry().keys[0].to_string());
            [
                span(" ", Tone::Plain),
                span(key.unwrap_or_default(), Tone::Label),
                span(form.trim_start_matches('#').replace('@', &name), tone),
            ]
        };
        Tab::ALL
            .iter()
            .filter(|&&it| it != Tab::Plot || it == current || has_parameters)
            .flat_map(name)
            .skip(1)
            .collect::<Vec<Span>>()
    });
    let fits = |line: &Vec<Span>| pane.measure_line(line) + 4 <= pane.width();
    wider.into_iter().find(fits).unwrap_or(least)
}

fn notes(pane: &mut Canvas, workbench: &Workbench) {
    let session = workbench.document.session();
    let mut text = Vec::new();
    if !session.name.is_empty() {
        text.push(span(format!("{}\n\n", session.name), Tone::Strong));
    }
    text.push(match session.notes.as_str() {
        "" => span(
            "No notes yet. N edits them, and :name the title.",
            Tone::Faint,
        ),
        notes => span(notes, Tone::Plain),
    });
    if !workbench.document.assumptions.is_empty() {
        text.push(span("\n\nHow the file was read\n", Tone::Strong));
    }
    let assumptions = workbench.document.assumptions.iter();
    text.extend(assumptions.map(|clause| span(format!("• {}.\n", sentence(clause)), Tone::Plain)));
    let lines = pane.inside().padded().wrap(&text, MOST_NOTE_LINES);
    scrolled(pane, &lines, &workbench.inspector.notes);
}
