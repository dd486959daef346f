//! The editor: transitions, states or symbols, with what the analysis has to say of each.

use super::common::{NO_MATCH, mark_selected, place_among};
use crate::machine::{State, Transducer};
use crate::support::text::sentence;
use crate::support::text::thousands;
use crate::tui::abbreviation::Abbreviation;
use crate::tui::canvas::{Canvas, Span, span};
use crate::tui::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::document::edit::Side;
use crate::workbench::document::lines::label;
use crate::workbench::editor::{Item, List};
use crate::workbench::inspect::Remark;
use crate::workbench::view::Pane;

/// The columns for the selection's arrow and the dot of a lit transition.
const GUTTER: usize = 2;

/// The pane's width follows this many transitions from the top, so that scrolling never moves it.
const MEASURED: usize = 64;

/// The width at which no name or label is cut.
pub(in crate::tui) fn width(canvas: &Canvas, machine: &Transducer) -> usize {
    let items: Vec<Item> = (0..machine.transitions().len().min(MEASURED))
        .map(Item::Transition)
        .collect();
    let columns = Columns::whole(canvas, machine, &items);
    let heading = machine
        .names
        .heading()
        .map_or(0, |it| GUTTER + 1 + canvas.measure(it));
    (columns.from + columns.to + columns.rest).max(heading) + 2
}

pub(in crate::tui) fn draw(pane: &mut Canvas, workbench: &Workbench) {
    let (editor, machine) = (&workbench.editor, &*workbench.inspector.results.machine);
    let listing = editor.listing();
    let has_focus = workbench.focus == Pane::Editor;
    pane.frame(&title(pane, editor.list), has_focus);
    let heading = machine
        .names
        .heading()
        .filter(|_| editor.list != List::Symbols && pane.height() > 3);
    let top = usize::from(heading.is_some());
    let (rows, room) = (editor.row_count(machine), pane.inside().height() - top);
    let selected = listing.cursor.within(rows);
    let mut window = listing.cursor.window(rows, room);

    let lit = match editor.list {
        List::Transitions => workbench.inspector.lit(),
        _ => &[],
    };
    let is_lit = |row: usize| lit.binary_search(&listing.place(row)).is_ok();
    if let Some(&first) = lit
        .first()
        .filter(|_| !has_focus && !window.clone().any(is_lit))
    {
        let first = listing.row(first).min(rows - window.len());
        window = first..first + window.len();
    }

    footnotes(
        pane,
        workbench,
        (rows > room).then(|| place_among(selected, rows)),
    );
    let mut whole = pane.inside();
    if let Some(heading) = heading {
        let heading = whole.elide(heading, whole.width().saturating_sub(GUTTER + 1));
        whole.put(GUTTER + 1, 0, &heading, Tone::Label);
    }
    let mut inside = whole.rows(top, room);
    if rows == 0 {
        let advice = match (listing.pattern(), editor.list) {
            ("", List::Symbols) => "No symbols yet. :input and :output declare some.",
            ("", _) => "Nothing here yet. Press a and type a transition, as in\n1 -> 2 1|10",
            _ => NO_MATCH,
        };
        inside
            .padded()
            .paragraph(0, &[span(advice, Tone::Faint)], 5);
    }
    let items: Vec<Item> = (window.clone())
        .map(|row| editor.list.item(machine, listing.place(row)))
        .collect();
    let columns = Columns::new(&inside, machine, &items);
    let names = Abbreviation::among(machine.names.iter().take(MEASURED));
    for (y, (row, &item)) in window.zip(&items).enumerate() {
        let mut line = inside.rows(y, 1);
        let remark = workbench
            .inspector
            .results
            .findings()
            .and_then(|it| it.remark(item));
        let tone = match remark {
            _ if is_lit(row) => Tone::Lit,
            Some(Remark::Useless) => Tone::Faint,
            _ => Tone::Plain,
        };
        let text = columns.text(&line, machine, &names, item, tone);
        let tag = remark.map(|remark| tag(&line, machine, remark));
        let tag_width = tag.as_ref().map_or(0, |(text, _)| line.measure(text));
        (line.part(0, 0, line.width().saturating_sub(tag_width), 1)).line(GUTTER, 0, &text);
        line.line_at_right(0, tag.as_slice());
        if is_lit(row) {
            line.put(1, 0, "•", Tone::Lit);
        }
        if row == selected {
            mark_selected(&mut line, has_focus);
        }
    }
}

/// The three lists' names where they fit, else the current one between arrows.
fn title(pane: &Canvas, current: List) -> Vec<Span> {
    let name = |list: List| match list == current {
        true => span(sentence(list.name()), Tone::Strong),
        false => span(list.name(), Tone::Faint),
    };
    let mut all: Vec<Span> = (List::ALL.iter())
        .flat_map(|&list| [name(list), span(" ", Tone::Plain)])
        .collect();
    all.pop();
    match pane.measure_line(&all) + 4 <= pane.width() {
        true => all,
        false => vec![name(current), span(" ‹h l›", Tone::Faint)],
    }
}

fn footnotes(pane: &mut Canvas, workbench: &Workbench, place: Option<String>) {
    let (machine, filter) = (workbench.machine(), workbench.editor.listing().pattern());
    let place = place.unwrap_or_default();
    let room = pane.width().saturating_sub(pane.measure(&place) + 6);
    let alphabet = |side: Side, is_listed: bool| {
        let names = side.of(machine).names();
        match is_listed && names.len() <= 16 {
            true => format!("{{{}}}", names.collect::<Vec<_>>().join(",")),
            false => format!("{} symbols", thousands(names.len())),
        }
    };
    let both = |(a, b)| {
        format!(
            "{} → {}",
            alphabet(Side::Input, a),
            alphabet(Side::Output, b)
        )
    };
    let mut forms = [(true, true), (true, false), (false, true), (false, false)]
        .map(both)
        .into_iter()
        .chain([format!(
            "{} → {} symbols",
            machine.input().len(),
            machine.output().len()
        )]);
    let note = match filter {
        "" => span(
            forms
                .find(|it| pane.measure(it) <= room)
                .unwrap_or_default(),
            Tone::Plain,
        ),
        _ => span(pane.elide(&format!("/{filter}"), room), Tone::Changed),
    };
    pane.footnote(false, &[note]);
    pane.footnote(true, &[span(place, Tone::Faint)]);
}

fn tag(line: &Canvas, machine: &Transducer, remark: Remark) -> Span {
    let (text, tone) = match remark {
        Remark::Useless => ("useless".into(), Tone::Warning),
        Remark::Missing(letters) => {
            let names: Vec<&str> = letters
                .iter()
                .take(line.width())
                .map(|&it| machine.input().name(it))
                .collect();
            let listed = Some(format!("no {}", names.join(",")))
                .filter(|it| line.measure(it) <= line.width() * 3 / 10);
            (
                listed.unwrap_or_else(|| format!("lacks {}", letters.len())),
                Tone::Warning,
            )
        }
        Remark::FirstRun => ("run 1".into(), Tone::Bad),
        Remark::SecondRun => ("run 2".into(), Tone::Bad),
        Remark::BothRuns => ("both".into(), Tone::Bad),
    };
    span(format!(" {text}"), tone)
}

/// The widths of the two names, so that the visible rows line up.
struct Columns {
    from: usize,
    to: usize,
    /// The gutter, the marks, the arrow and the label.
    rest: usize,
}

impl Columns {
    fn whole(canvas: &Canvas, machine: &Transducer, items: &[Item]) -> Self {
        let mut widths = Self {
            from: 1,
            to: 1,
            rest: 0,
        };
        for &item in items {
            if let Item::Transition(place) = item {
                let transition = &machine.transitions()[place];
                let (read, write) = label(machine, transition);
                widths.from = widths
                    .from
                    .max(canvas.measure(machine.name(transition.from)));
                widths.to = widths.to.max(canvas.measure(machine.name(transition.to)));
                widths.rest = widths
                    .rest
                    .max(GUTTER + canvas.measure(&format!("▶● →   {read}|{write}")));
            }
        }
        widths
    }

    /// Names give way to the labels, down to two fifths of the pane.
    fn new(canvas: &Canvas, machine: &Transducer, items: &[Item]) -> Self {
        let whole = Self::whole(canvas, machine, items);
        let room = canvas
            .width()
            .saturating_sub(whole.rest)
            .max(canvas.width() * 2 / 5)
            .max(6);
        let from = whole
            .from
            .min((room / 2).max(room.saturating_sub(whole.to)));
        Self {
            from,
            to: whole.to.min(room - from),
            ..whole
        }
    }

    fn text(
        &self,
        canvas: &Canvas,
        machine: &Transducer,
        names: &Abbreviation,
        item: Item,
        tone: Tone,
    ) -> Vec<Span> {
        let mark = |is_set: bool, glyph: &str| span(if is_set { glyph } else { " " }, Tone::Label);
        let padded = |state: State, width: usize| {
            let name = names.shorten(canvas, machine.name(state), width);
            let gap = " ".repeat(width.saturating_sub(canvas.measure(&name)));
            (span(name, tone), span(gap, tone))
        };
        let marked = |state: State, name: Span| {
            let (initial, accepting) = (machine.is_initial(state), machine.is_accepting(state));
            vec![mark(initial, "▶"), name, mark(accepting, "●")]
        };
        match item {
            Item::State(state) => marked(state, span(machine.name(state), tone)),
            Item::Symbol(side, symbol) => vec![
                span(format!("{:<8}", side.name()), Tone::Faint),
                span(side.of(machine).name(symbol), tone),
            ],
            Item::Transition(place) => {
                let transition = &machine.transitions()[place];
                let (from, from_gap) = padded(transition.from, self.from);
                let (to, to_gap) = padded(transition.to, self.to);
                let (read, write) = label(machine, transition);
                let mut line = marked(transition.from, from);
                line.extend([from_gap, span(" → ", Tone::Faint), to, to_gap]);
                line.push(span(format!("  {read}|{write}"), tone));
                line
            }
        }
    }
}
