//! Colours and glyphs. Nothing is signalled by colour alone, and the terminal's own foreground and
//! background are kept, so that light, dark and colourless terminals all work.

use std::borrow::Cow;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

use crate::support::text::visible;

// The terminal's own yellow, cyan and green, and its dim text, are often unreadable on white. These
// show on white and on black.
const AMBER: Color = Color::Indexed(166);
const TEAL: Color = Color::Indexed(31);
const GREEN: Color = Color::Indexed(28);
const GREY: Color = Color::Indexed(243);

/// What a piece of text means, as far as its look goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Tone {
    #[default]
    Plain,
    Strong,
    Faint,
    /// Keys, and the pane that has the focus.
    Accent,
    Label,
    Good,
    Bad,
    Warning,
    /// Behind the cell under the cursor, or live in a run.
    Lit,
    Changed,
    Underlined,
    Cursor,
    Mistake,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Theme {
    pub has_colour: bool,
    pub is_ascii: bool,
}

impl Theme {
    pub fn from_environment(is_ascii: bool) -> Self {
        Self {
            has_colour: std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
            is_ascii,
        }
    }

    pub(super) fn style(self, tone: Tone) -> Style {
        let (colour, modifier) = match tone {
            Tone::Plain => (None, Modifier::empty()),
            Tone::Strong => (None, Modifier::BOLD),
            Tone::Faint if self.has_colour => (Some(GREY), Modifier::empty()),
            Tone::Faint => (None, Modifier::DIM),
            Tone::Accent => (Some(TEAL), Modifier::BOLD),
            Tone::Label => (Some(TEAL), Modifier::empty()),
            Tone::Good => (Some(GREEN), Modifier::BOLD),
            Tone::Bad => (Some(Color::Red), Modifier::BOLD),
            Tone::Warning => (Some(AMBER), Modifier::empty()),
            Tone::Lit => (Some(Color::Magenta), Modifier::BOLD),
            Tone::Changed => (Some(AMBER), Modifier::BOLD),
            Tone::Underlined => (None, Modifier::UNDERLINED),
            Tone::Cursor => (None, Modifier::REVERSED),
            Tone::Mistake => (Some(Color::Red), Modifier::REVERSED),
        };
        let style = Style::new().add_modifier(modifier);
        match colour.filter(|_| self.has_colour) {
            Some(colour) => style.fg(colour),
            None => style,
        }
    }

    /// Text as it goes on the screen.
    pub(super) fn spell(self, text: &str) -> Cow<'_, str> {
        let text = visible(text);
        if !self.is_ascii || text.is_ascii() {
            return text;
        }
        let (mut plain, mut was_raised) = (String::new(), false);
        for c in text.chars() {
            let is_raised = matches!(c, '⁻' | '⁰' | '¹' | '²' | '³' | '⁴'..='⁹');
            plain.extend((is_raised && !was_raised).then_some('^'));
            was_raised = is_raised;
            match ascii_for(c) {
                Some(ascii) => plain.push_str(ascii),
                None => plain.push(c),
            }
        }
        Cow::Owned(plain)
    }

    /// The cells that a text takes on the screen.
    pub(super) fn measure(self, text: &str) -> usize {
        let text = self.spell(text);
        match text.is_ascii() {
            true => text.len(),
            false => text.graphemes(true).map(str::width).sum(),
        }
    }

    /// [`measure`](Self::measure), for work on another thread.
    pub(super) fn ruler(self) -> fn(&str) -> usize {
        const PLAIN: Theme = Theme {
            has_colour: false,
            is_ascii: false,
        };
        match self.is_ascii {
            true => |text| {
                Self {
                    is_ascii: true,
                    ..PLAIN
                }
                .measure(text)
            },
            false => |text| PLAIN.measure(text),
        }
    }

    /// Replaces the lines and dots that widgets draw, when only ASCII is wanted.
    pub(super) fn finish(self, buffer: &mut Buffer) {
        if self.is_ascii {
            for cell in &mut buffer.content {
                if let Some(ascii) = cell.symbol().chars().next().and_then(ascii_for) {
                    cell.set_symbol(&ascii[..1]);
                }
            }
        }
    }
}

/// Letters that are not listed are a user's own, and stay.
fn ascii_for(c: char) -> Option<&'static str> {
    Some(match c {
        'α' => "alpha",
        'π' => "pi",
        'μ' => "mu",
        'ρ' => "rho",
        'Σ' | '∑' => "sum",
        'ω' | 'ʷ' => "^w",
        'λ' | 'ε' => "\\e",
        '\u{302}' => "^",
        '⁰' => "0",
        '¹' | '𝟏' | '𝟙' => "1",
        '²' | '₂' => "2",
        '³' => "3",
        '⁴'..='⁹' => &"456789"[c as usize - '⁴' as usize..][..1],
        '√' => "sqrt",
        '⊕' => "^",
        '¬' => "!",
        '␣' => "_",
        '◆' => "#",
        '∞' => "inf",
        '−' | '⁻' | '–' | '—' | '─' | '┄' => "-",
        '·' | '⋅' => ".",
        '×' | '✗' => "x",
        '≈' => "~",
        '≠' => "!=",
        '≤' => "<=",
        '≥' => ">=",
        '∈' => "in",
        '…' => "...",
        '→' => "->",
        '←' => "<-",
        '›' | '▸' | '▶' | '»' | '⟩' => ">",
        '‹' | '◂' | '◀' | '«' | '⟨' => "<",
        '▲' | '↑' => "^",
        '▼' | '↓' => "v",
        '●' | '•' | '\u{2801}'..='\u{28ff}' => "*",
        '\u{2800}' => " ",
        '○' => "o",
        '✓' => "+",
        '‘' | '’' => "'",
        '“' | '”' => "\"",
        'ü' => "u",
        '│' | '┃' | '┊' => "|",
        '═' | '━' => "=",
        '║' => "H",
        '\u{2500}'..='\u{257f}' => "+",
        '\u{2580}'..='\u{259f}' => "#",
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// WCAG's relative luminance, for xterm's cube of colours and its ramp of greys.
    fn luminance(index: u8) -> f64 {
        let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
        let [red, green, blue] = match index {
            232.. => [8 + 10 * (index - 232); 3],
            _ => [36, 6, 1].map(|place| level((index - 16) / place % 6)),
        }
        .map(|part| ((f64::from(part) / 255.0 + 0.055) / 1.055).powf(2.4));
        0.2126 * red + 0.7152 * green + 0.0722 * blue
    }

    #[test]
    fn text_stands_out_from_white_and_from_black() {
        let theme = Theme {
            has_colour: true,
            is_ascii: false,
        };
        for tone in [
            Tone::Faint,
            Tone::Accent,
            Tone::Label,
            Tone::Good,
            Tone::Warning,
        ] {
            let style = theme.style(tone);
            let Some(Color::Indexed(index)) = style.fg else {
                panic!("{tone:?} is left to the terminal");
            };
            let light = luminance(index) + 0.05;
            assert!((1.05 / light).min(light / 0.05) > 3.5, "{tone:?}");
            assert!(!style.add_modifier.contains(Modifier::DIM));
        }
    }
}
