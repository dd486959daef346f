//! The bottom of the screen: a notice or a prompt, over the hint bar.

use ratatui::layout::Position;

use super::canvas::{Canvas, Span, cells, span};
use super::panes::common::progress;
use super::theme::Tone;
use crate::workbench::Workbench;
use crate::workbench::hints::{Hint, hints};
use crate::workbench::notice::{Notice, Severity};
use crate::workbench::prompt::Prompt;

/// The most rows for a message, and for typed text.
const MOST_ROWS: usize = 6;

pub(super) struct Footer {
    lines: Vec<Vec<Span>>,
    /// The column and row of the text cursor.
    cursor: Option<(usize, usize)>,
}

impl Footer {
    pub fn new(screen: &mut Canvas, workbench: &Workbench) -> Self {
        let canvas = screen.padded();
        let most = (canvas.height() / 3).clamp(1, MOST_ROWS);
        let mut footer = match workbench.mode.prompt() {
            Some(prompt) => Self::prompting(&canvas, prompt, workbench, most),
            None => Self {
                lines: canvas.wrap(&message(workbench), most),
                cursor: None,
            },
        };
        if footer.lines.is_empty() {
            footer.lines.push(Vec::new());
        }
        footer.lines.push(hint_bar(&canvas, workbench));
        footer
    }

    fn prompting(canvas: &Canvas, prompt: &Prompt, workbench: &Workbench, most: usize) -> Self {
        let (mut lines, (x, y)) = typed_lines(canvas, prompt);
        let first = (y + 1).saturating_sub(most);
        lines = lines.into_iter().skip(first).take(most).collect();
        if let Some(mistake) = &prompt.mistake {
            lines.extend(canvas.wrap(&[span(&mistake.message, Tone::Bad)], most));
        }
        // What the last line did, while the next is typed.
        let above = canvas.wrap(&Vec::from_iter(workbench.notice.as_ref().map(notice)), most);
        Self {
            cursor: Some((x, above.len() + y - first)),
            lines: [above, lines].concat(),
        }
    }

    pub fn height(&self) -> usize {
        self.lines.len()
    }

    /// Returns where the terminal's cursor belongs.
    pub fn draw(&self, canvas: &mut Canvas) -> Option<Position> {
        canvas.clear();
        let mut canvas = canvas.padded();
        canvas.lines(&self.lines);
        self.cursor.and_then(|(x, y)| canvas.position(x, y))
    }
}

fn notice(notice: &Notice) -> Span {
    let tone = match notice.severity {
        Severity::Info => Tone::Plain,
        Severity::Warning => Tone::Changed,
        Severity::Error => Tone::Bad,
    };
    span(format!("{}\n", notice.text), tone)
}

fn message(workbench: &Workbench) -> Vec<Span> {
    if let Some((doing, activity)) = workbench.files.task() {
        return vec![span(progress(doing, Some(activity)), Tone::Plain)];
    }
    let mut message = Vec::from_iter(workbench.notice.as_ref().map(notice));
    if let Some(cause) = workbench.files.recovery.failure() {
        let warning = format!("Unsaved edits would not survive a crash: cannot write to {cause}");
        message.push(span(warning, Tone::Warning));
    }
    message
}

/// The title and the text, broken into lines, and the place of the cursor in them.
fn typed_lines(canvas: &Canvas, prompt: &Prompt) -> (Vec<Vec<Span>>, (usize, usize)) {
    let (text, cursor_at) = (prompt.text(), prompt.line.before_cursor().len());
    let fault = prompt.mistake.as_ref().and_then(|it| it.span.clone());
    let fault = fault.map_or(0..0, |span| span.start..span.end.max(span.start + 1));
    let title = canvas.elide(&prompt.title, canvas.width() / 2 + 2);
    let (mut x, mut at, mut cursor) = (canvas.measure(&title), 0, (0, 0));
    let mut lines = vec![vec![span(title, Tone::Accent)]];
    // The space at the end holds the cursor, or marks what is missing there.
    for (cell, _) in cells(text).chain([(" ", 1)]) {
        let shown = if cell == "\n" { " " } else { cell };
        let width = canvas.measure(shown);
        let starts_word = text[..at].ends_with(' ') && shown != " ";
        let word = starts_word
            .then(|| text[at..].split([' ', '\n']).next())
            .flatten();
        let needed = word
            .map(|word| canvas.measure(word))
            .filter(|&it| it <= canvas.width() / 2);
        if x + needed.unwrap_or(width) > canvas.width() && x > 0 {
            lines.push(Vec::new());
            x = 0;
        }
        let y = lines.len() - 1;
        if at <= cursor_at {
            cursor = (x, y);
        }
        let tone = if fault.contains(&at) {
            Tone::Mistake
        } else if prompt.is_offer && at < text.len() {
            Tone::Cursor
        } else {
            Tone::Plain
        };
        match lines[y].last_mut() {
            Some((text, same)) if *same == tone => text.push_str(shown),
            _ => lines[y].push(span(shown, tone)),
        }
        (x, at) = (x + width, at + cell.len());
        if cell == "\n" {
            lines.push(Vec::new());
            x = 0;
        }
    }
    (lines, cursor)
}

pub(super) fn hint_spans(hints: &[Hint]) -> Vec<Span> {
    let mut spans = Vec::new();
    for hint in hints {
        let gap = if spans.is_empty() { "" } else { "  " };
        spans.push(span(format!("{gap}{}", hint.keys), Tone::Accent));
        spans.push(span(format!(" {}", hint.action), Tone::Plain));
    }
    spans
}

fn hint_bar(canvas: &Canvas, workbench: &Workbench) -> Vec<Span> {
    let (essential, others) = hints(workbench);
    let mut room = (canvas.width()).saturating_sub(canvas.measure_line(&hint_spans(&essential)));
    let fits = |hint: &Hint| {
        let width = canvas.measure(&hint.keys) + canvas.measure(hint.action) + 3;
        room.checked_sub(width).map(|rest| room = rest).is_some()
    };
    let hints: Vec<Hint> = others.into_iter().filter(fits).chain(essential).collect();
    let mut bar = hint_spans(&hints);
    if let Some(prompt) = workbench.mode.prompt() {
        let advice = span(format!("{}   ", prompt.advice), Tone::Faint);
        // What to type matters more than the keys that every prompt has.
        while canvas.measure(&advice.0) + canvas.measure_line(&bar) > canvas.width()
            && !bar.is_empty()
        {
            bar.truncate(bar.len() - 2);
        }
        bar.insert(0, advice);
    }
    bar
}
