//! The large pane, and its tabs.

use super::{blocks, run, scrolled, steps};
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::diagram::{self, Emphasis};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::commands::Command;
use crate::workbench::notice::sentence;
use crate::workbench::view::{Pane, Tab};

const MOST_NOTE_LINES: usize = 2_000;

pub(in crate::tui) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    pane.frame(
        &tabs(pane, workbench.tab),
        workbench.focus == Pane::Inspector,
    );
    match workbench.tab {
        Tab::Steps => steps::draw(pane, workbench),
        Tab::Diagram => diagram(pane, workbench),
        Tab::Blocks => blocks::draw(pane, workbench),
        Tab::Run => run::draw(pane, workbench),
        Tab::Notes => notes(pane, workbench),
    }
}

/// Each tab with its key, or the current one alone where they do not fit.
fn tabs(pane: &Canvas, current: Tab) -> Vec<Span> {
    let name = |tab: Tab, gap: &str| {
        let key = Command::Show(tab).entry().keys[0];
        let (text, tone) = match tab == current {
            true => (format!("[{}]", sentence(tab.name())), Tone::Strong),
            false => (format!("{gap}{}", tab.name()), Tone::Faint),
        };
        [
            span(key.to_string(), Tone::Label),
            span(text, tone),
            span(" ", Tone::Plain),
        ]
    };
    let mut all: Vec<Span> = Tab::ALL.iter().flat_map(|&tab| name(tab, " ")).collect();
    all.pop();
    match pane.measure_line(&all) + 4 <= pane.width() {
        true => all,
        false => name(current, "")[..2].into(),
    }
}

/// Fills a framed pane.
pub(in crate::tui) fn diagram(pane: &mut Canvas, workbench: &Workbench) {
    let Some(picture) = workbench.picture() else {
        return;
    };
    if picture.graph.nodes.is_empty() {
        let advice = span("No states yet. Press a to add a transition.", Tone::Faint);
        pane.inside().padded().paragraph(0, &[advice], 3);
        return;
    }
    let (selected, lit) = (picture.selected, picture.lit);
    let mut note = diagram::draw(
        &mut pane.inside(),
        picture.graph,
        &Emphasis { selected, lit },
    );
    if !picture.is_current {
        pane.inside().fade();
        note = "outdated".into();
    }
    let caption = picture
        .caption
        .or((!note.is_empty() && picture.is_current).then_some("near the selection"));
    pane.footnote(
        false,
        &[span(sentence(caption.unwrap_or_default()), Tone::Plain)],
    );
    pane.footnote(true, &[span(note, Tone::Faint)]);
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
    scrolled(pane, &lines, &workbench.notes);
}
