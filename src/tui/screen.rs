//! Where each pane goes.

use ratatui::Frame;

use super::canvas::{Canvas, span};
use super::panes::{components, diagram, editor, inspector, unlisted, verdict};
use super::theme::{Theme, Tone};
use super::{footer, overlay};
use crate::explain::formulas;
use crate::support::text::count;
use crate::workbench::Workbench;
use crate::workbench::files::Doubt;
use crate::workbench::view::{Pane, Tab};

/// With less room than this, only the pane that has the focus is shown.
const LEAST_WIDTH: usize = 60;
const LEAST_HEIGHT: usize = 14;
/// The least that is worth giving to the diagram, under the inspector or else under the editor.
const LEAST_DIAGRAM_HEIGHT: usize = 12;
const LEAST_EDITOR_HEIGHT: usize = 8;
/// From this width on, the editor's column can widen for the diagram and leave two tiles abreast.
const WIDE: usize = 112;
const SIDE_DIAGRAM_WIDTH: usize = 44;

pub(super) fn draw(frame: &mut Frame, workbench: &Workbench, theme: Theme) {
    let mut canvas = Canvas::new(frame.buffer_mut(), theme);
    let footer = footer::Footer::new(&mut canvas, workbench);
    let body_height = canvas.height().saturating_sub(1 + footer.height());
    workbench.inspector.diagram.room.set(None);
    header(&mut canvas.rows(0, 1).padded(), workbench);
    body(&mut canvas.rows(1, body_height), workbench);
    overlay::draw(&mut canvas.rows(0, body_height + 1), workbench);
    let top = canvas.height().saturating_sub(footer.height());
    let cursor = footer.draw(&mut canvas.rows(top, usize::MAX));
    if let Some(cursor) = cursor {
        frame.set_cursor_position(cursor);
    }
    theme.finish(frame.buffer_mut());
}

fn header(canvas: &mut Canvas, workbench: &Workbench) {
    let (document, machine) = (&workbench.document, workbench.machine());
    let mut title = vec![
        span("borel", Tone::Accent),
        span(" · ", Tone::Faint),
        span(
            canvas.elide(&document.title(), (canvas.width() / 2).max(12)),
            Tone::Strong,
        ),
    ];
    if document.needs_saving() {
        title.push(span(" *", Tone::Changed));
    }
    if workbench.is_previewing() {
        title.push(span(" (trying a mend on)", Tone::Warning));
    }
    let doubt = workbench.files.doubt(document);
    if let Some(mark) = (workbench.files.difference()).or(doubt.as_ref().map(Doubt::title)) {
        title.push(span(format!(" ({mark})"), Tone::Warning));
    }
    title.extend(document.origin().map(|origin| {
        let name = canvas.elide(&origin.name(), (canvas.width() / 4).max(12));
        match (&document.circuit, document.is_detached()) {
            (Some(_), true) => span(format!(" (edited: no longer {name})"), Tone::Warning),
            (None, true) if origin.format.is_circuit() => {
                span(" (edited: no longer the circuit)", Tone::Warning)
            }
            (Some(_), false) => span(format!(" (from {name})"), Tone::Faint),
            (None, _) => span(format!(" (from {})", origin.format.title()), Tone::Faint),
        }
    }));
    let end = canvas.line(0, 0, &title);

    let mut facts = vec![
        count(machine.states().len(), "state"),
        count(machine.transitions().len(), "transition"),
    ];
    let source = workbench.inspector.results.source();
    if let Some(circuit) = document.session().unlisted() {
        facts = vec![count(circuit.state_bits(), "state bit"), "linear".into()];
    } else if !source.parameters().is_empty() {
        facts.insert(0, format!("numbers at {}", formulas::point(source)));
    }
    let findings = workbench.inspector.results.findings();
    facts.extend(
        findings
            .filter(|it| it.is_unambiguous() && !workbench.is_unlisted())
            .map(|_| "unambiguous".into()),
    );
    while !facts.is_empty() {
        let line = [span(facts.join(" · "), Tone::Plain)];
        if end + 2 + canvas.measure_line(&line) <= canvas.width() {
            return canvas.line_at_right(0, &line);
        }
        facts.pop();
    }
}

fn body(canvas: &mut Canvas, workbench: &Workbench) {
    let (width, height) = (canvas.width(), canvas.height());
    (workbench.is_cramped).set(width < LEAST_WIDTH || height < LEAST_HEIGHT);
    if workbench.is_zoomed || workbench.is_cramped.get() {
        return alone(canvas, workbench);
    }
    // Two runs and their cause, or a comparison, need more room than a verdict, and a list of mends more still.
    let tenths = match workbench.why {
        Some(_) => 5,
        None if workbench.is_unlisted() => 5,
        None if workbench.inspector.results.two_runs().is_some() => 4,
        None => 3 + usize::from(workbench.document.session().reference.is_some()),
    };
    let verdict_height = verdict::height(canvas, workbench).min(height * tenths / 10);
    let main = height - verdict_height;
    verdict::draw(&mut canvas.rows(main, verdict_height), workbench);
    if workbench.is_unlisted() {
        unlisted::equations(&mut canvas.part(0, 0, width / 2, main), workbench);
        return unlisted::statistics(&mut canvas.part(width / 2, 0, usize::MAX, main), workbench);
    }

    let usual = (width * 3 / 10).clamp(29, 36);
    let mut left = editor::width(canvas, &workbench.inspector.results.machine)
        .min(width * 7 / 16)
        .max(usual);
    let upper = main - components::height(workbench).min(main * 2 / 5 + 1);
    let machine = workbench.machine();
    let symbols = machine.input().len() + machine.output().len();
    let longest_list = (machine.transitions().len().max(machine.states().len())).max(symbols);
    // The editor keeps its borders, a heading and a row to grow into.
    let beside =
        spare(upper, (longest_list + 4).max(LEAST_EDITOR_HEIGHT)).filter(|_| width >= WIDE);
    if beside.is_some() {
        left = left.max(SIDE_DIAGRAM_WIDTH);
    }
    let tab = workbench.inspector.tab;
    let taken = inspector::height(&canvas.part(left, 0, usize::MAX, main), workbench);
    let below = spare(main, taken).filter(|_| !matches!(tab, Tab::Diagram | Tab::Stats));
    let beside = beside.filter(|_| below.is_none() && tab != Tab::Diagram);

    components::draw(&mut canvas.part(0, upper, left, main - upper), workbench);
    over_diagram(
        &mut canvas.part(0, 0, left, upper),
        editor::draw,
        beside,
        workbench,
    );
    over_diagram(
        &mut canvas.part(left, 0, usize::MAX, main),
        inspector::draw,
        below,
        workbench,
    );
}

/// The rows that a pane leaves, if they are enough for the diagram.
fn spare(height: usize, taken: usize) -> Option<usize> {
    (height.checked_sub(taken)).filter(|&rows| rows >= LEAST_DIAGRAM_HEIGHT)
}

fn over_diagram(
    canvas: &mut Canvas,
    draw: fn(&mut Canvas, &Workbench),
    diagram_height: Option<usize>,
    workbench: &Workbench,
) {
    let top = canvas.height() - diagram_height.unwrap_or(0);
    draw(&mut canvas.rows(0, top), workbench);
    if let Some(height) = diagram_height {
        let mut pane = canvas.rows(top, height);
        pane.frame(&[span("Diagram", Tone::Strong)], false);
        diagram::draw(&mut pane, workbench);
    }
}

/// One pane, over the first line of the verdict.
fn alone(canvas: &mut Canvas, workbench: &Workbench) {
    let draw = match workbench.focus {
        Pane::Editor if workbench.is_unlisted() => unlisted::equations,
        Pane::Inspector if workbench.is_unlisted() => unlisted::statistics,
        Pane::Editor => editor::draw,
        Pane::Components => components::draw,
        Pane::Inspector => inspector::draw,
        Pane::Verdict => return verdict::draw(canvas, workbench),
    };
    let last = canvas.height().saturating_sub(1);
    draw(&mut canvas.rows(0, last), workbench);
    (canvas.rows(last, 1).padded()).line(0, 0, &verdict::headline(workbench));
}
