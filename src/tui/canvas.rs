//! Drawing text into a rectangle. Whatever falls outside is clipped, so any size is safe.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::Style;
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use super::theme::{Theme, Tone};

/// A piece of a line.
pub(super) type Span = (String, Tone);

pub(super) fn span(text: impl Into<String>, tone: Tone) -> Span {
    (text.into(), tone)
}

/// No screen shows more of one text, so no more is measured.
const MOST_BYTES: usize = 1 << 14;

fn head(text: &str) -> &str {
    let end = (0..=text.len().min(MOST_BYTES)).rfind(|&end| text.is_char_boundary(end));
    &text[..end.unwrap_or(0)]
}

/// The graphemes of a text, each with its width in cells.
pub(super) fn cells(text: &str) -> impl DoubleEndedIterator<Item = (&str, usize)> {
    text.graphemes(true).map(|cell| (cell, cell.width()))
}

pub(super) struct Canvas<'a> {
    buffer: &'a mut Buffer,
    area: Rect,
    pub theme: Theme,
}

impl<'a> Canvas<'a> {
    pub fn new(buffer: &'a mut Buffer, theme: Theme) -> Self {
        let area = buffer.area;
        Self {
            buffer,
            area,
            theme,
        }
    }

    pub fn width(&self) -> usize {
        self.area.width.into()
    }

    pub fn height(&self) -> usize {
        self.area.height.into()
    }

    fn rect(&self, x: usize, y: usize, width: usize, height: usize) -> Rect {
        let (x, y) = (x.min(self.width()), y.min(self.height()));
        Rect {
            x: self.area.x + x as u16,
            y: self.area.y + y as u16,
            width: width.min(self.width() - x) as u16,
            height: height.min(self.height() - y) as u16,
        }
    }

    fn within(&mut self, area: Rect) -> Canvas<'_> {
        Canvas {
            buffer: self.buffer,
            area,
            theme: self.theme,
        }
    }

    pub fn part(&mut self, x: usize, y: usize, width: usize, height: usize) -> Canvas<'_> {
        self.within(self.rect(x, y, width, height))
    }

    pub fn rows(&mut self, y: usize, height: usize) -> Canvas<'_> {
        self.part(0, y, usize::MAX, height)
    }

    /// The canvas less a column on each side.
    pub fn padded(&mut self) -> Canvas<'_> {
        self.part(1, 0, self.width().saturating_sub(2), usize::MAX)
    }

    /// The place on the whole screen of a cell of this canvas.
    pub fn position(&self, x: usize, y: usize) -> Option<Position> {
        let cell = self.rect(x, y, 1, 1);
        (!cell.is_empty()).then(|| cell.as_position())
    }

    pub fn measure(&self, text: &str) -> usize {
        self.theme.measure(head(text))
    }

    pub fn measure_line(&self, line: &[Span]) -> usize {
        line.iter().map(|(text, _)| self.measure(text)).sum()
    }

    /// Writes text, and returns the column after it.
    pub fn put(&mut self, x: usize, y: usize, text: &str, tone: Tone) -> usize {
        let room = self.rect(x, y, usize::MAX, 1);
        if !room.is_empty() {
            let (text, style) = (self.theme.spell(head(text)), self.theme.style(tone));
            self.buffer
                .set_stringn(room.x, room.y, text, room.width.into(), style);
        }
        x + self.measure(text)
    }

    /// Writes a line, ending in `…` where it does not fit. Returns the column after it.
    pub fn line(&mut self, x: usize, y: usize, line: &[Span]) -> usize {
        let end = (line.iter()).fold(x, |x, (text, tone)| self.put(x, y, text, *tone));
        if end > self.width() {
            let start = self.width().saturating_sub(self.measure("…"));
            self.put(start.max(x), y, "…", Tone::Plain);
        }
        end
    }

    pub fn line_at_right(&mut self, y: usize, line: &[Span]) {
        self.line(
            self.width().saturating_sub(self.measure_line(line)),
            y,
            line,
        );
    }

    pub fn lines(&mut self, lines: &[Vec<Span>]) {
        for (y, line) in lines.iter().take(self.height()).enumerate() {
            self.line(0, y, line);
        }
    }

    /// Adds a tone to what is already drawn.
    pub fn tint(&mut self, tone: Tone) {
        self.buffer.set_style(self.area, self.theme.style(tone));
    }

    /// Takes every colour away, as from a result that no longer holds.
    pub fn fade(&mut self) {
        self.buffer.set_style(self.area, Style::reset());
        self.tint(Tone::Faint);
    }

    /// Makes one bar in reverse of what is drawn, whatever its colours were.
    pub fn invert(&mut self) {
        self.buffer.set_style(self.area, Style::reset());
        self.tint(Tone::Cursor);
    }

    pub fn symbol(&self, x: usize, y: usize) -> &str {
        self.position(x, y)
            .map_or("", |at| self.buffer[at].symbol())
    }

    pub fn clear(&mut self) {
        self.widget(Clear);
    }

    pub fn widget(&mut self, widget: impl Widget) {
        if !self.area.is_empty() {
            widget.render(self.area, self.buffer);
        }
    }

    /// Draws a border with a title. The focus shows in the weight of the line, not only its colour.
    pub fn frame(&mut self, title: &[Span], has_focus: bool) {
        let (kind, tone) = match has_focus {
            true => (BorderType::Thick, Tone::Label),
            false => (BorderType::Rounded, Tone::Faint),
        };
        let block = Block::bordered().border_type(kind);
        self.widget(block.border_style(self.theme.style(tone)));
        self.caption(0, false, title);
    }

    /// Writes on the bottom border, at the left or the right.
    pub fn footnote(&mut self, at_right: bool, text: &[Span]) {
        if self.height() > 1 {
            self.caption(self.height() - 1, at_right, text);
        }
    }

    /// Writes on the border in row `y`.
    pub fn caption(&mut self, y: usize, at_right: bool, text: &[Span]) {
        let room = self.width().saturating_sub(2);
        let width = (self.measure_line(text) + 2).min(room);
        if width > 2 {
            let x = 1 + if at_right { room - width } else { 0 };
            let mut caption = self.part(x, y, width, 1);
            caption.clear();
            caption.padded().line(0, 0, text);
        }
    }

    /// What a border leaves.
    pub fn inside(&mut self) -> Canvas<'_> {
        let inner = self.area.inner(Margin::new(1, 1));
        self.within(if inner.is_empty() { Rect::ZERO } else { inner })
    }

    /// Shortens text to `width` cells by leaving out its middle.
    pub fn elide(&self, text: &str, width: usize) -> String {
        if self.measure(text) <= width {
            return text.into();
        }
        let room = width.saturating_sub(self.measure("…"));
        let fitting = |room: usize| {
            move |used: &mut usize, cell: &str| {
                *used += self.measure(cell);
                (*used <= room).then(|| cell.to_owned())
            }
        };
        let start: String = (text.graphemes(true).scan(0, fitting(room - room / 2))).collect();
        let end: Vec<String> = (text.graphemes(true).rev().scan(0, fitting(room / 2))).collect();
        start + "…" + &end.into_iter().rev().collect::<String>()
    }

    /// Breaks text into at most `most` lines of this canvas's width, at spaces where it can.
    pub fn wrap(&self, text: &[Span], most: usize) -> Vec<Vec<Span>> {
        let width = self.width().max(1);
        let (mut lines, mut used) = (vec![Vec::<Span>::new()], 0);
        for (text, tone) in text {
            for word in text.split_inclusive([' ', '\n']) {
                let needed = self.measure(word.trim_end());
                let whole = [word.trim_end_matches('\n')].into_iter();
                let pieces: Box<dyn Iterator<Item = &str>> = match needed <= width {
                    true => Box::new(whole),
                    false => Box::new(whole.flat_map(|word| word.graphemes(true))),
                };
                for piece in pieces {
                    let needed = self.measure(piece.trim_end());
                    if used > 0 && needed > 0 && used + needed > width {
                        lines.push(Vec::new());
                        used = 0;
                    }
                    if lines.len() > most {
                        return self.cut_short(lines, most);
                    }
                    used += self.measure(piece);
                    let piece = if used > width {
                        piece.trim_end()
                    } else {
                        piece
                    };
                    let last = lines.len() - 1;
                    match lines[last].last_mut() {
                        Some((text, same)) if same == tone => text.push_str(piece),
                        _ => lines[last].push(span(piece, *tone)),
                    }
                }
                if word.ends_with('\n') {
                    lines.push(Vec::new());
                    used = 0;
                }
            }
        }
        lines.pop_if(|line| line.is_empty());
        lines
    }

    fn cut_short(&self, mut lines: Vec<Vec<Span>>, most: usize) -> Vec<Vec<Span>> {
        lines.truncate(most);
        if let Some(last) = lines.last_mut() {
            last.push(span("…", Tone::Plain));
        }
        lines
    }

    /// Writes wrapped text from row `y` in at most `most` rows, and returns the row after it.
    pub fn paragraph(&mut self, y: usize, text: &[Span], most: usize) -> usize {
        let lines = self.wrap(text, most.min(self.height().saturating_sub(y)));
        self.rows(y, lines.len()).lines(&lines);
        y + lines.len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_canvas<T>(width: u16, act: impl FnOnce(&Canvas) -> T) -> T {
        let theme = Theme {
            has_colour: true,
            is_ascii: false,
        };
        act(&Canvas::new(
            &mut Buffer::empty(Rect::new(0, 0, width, 9)),
            theme,
        ))
    }

    fn wrapped(text: &str, width: u16, most: usize) -> Vec<String> {
        let lines = with_canvas(width, |c| c.wrap(&[span(text, Tone::Plain)], most));
        let joined = |line: Vec<Span>| line.into_iter().map(|(text, _)| text).collect();
        lines.into_iter().map(joined).collect()
    }

    #[test]
    fn text_breaks_at_spaces_and_inside_long_numbers() {
        assert_eq!(wrapped("one two\nthree", 7, 9), ["one two", "three"]);
        assert_eq!(wrapped("= 123456789", 6, 9), ["= 1234", "56789"]);
        assert_eq!(wrapped("one two three", 5, 2), ["one ", "two …"]);
    }

    #[test]
    fn widths_are_cells_not_bytes() {
        assert_eq!(with_canvas(9, |c| c.measure("P\u{302}状\u{1b}")), 9);
        assert_eq!(with_canvas(9, |c| c.elide("状態状態状態", 7)), "状…態");
    }
}
