//! Lines, dots and text at fixed places, for SVG and TikZ alike.
//!
//! Lengths are in centimetres, and heights grow upwards.

use unicode_width::UnicodeWidthStr;

use crate::support::text::visible;

pub(super) type Point = [f64; 2];

/// The size of text, and the width of a character in a typewriter font. Few others are wider.
pub(super) const FONT_SIZE: f64 = 0.32;
pub(super) const CHARACTER_WIDTH: f64 = 0.61 * FONT_SIZE;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pen {
    Ink,
    Grid,
    /// Dashed, for a height to compare with.
    Guide,
    Curve,
    /// For what must stand out from a curve.
    Accent,
}

pub(super) enum Shape {
    Line(Vec<Point>, Pen),
    Dot(Point, Pen),
    /// Filled, between two opposite corners.
    Bar([Point; 2], Pen),
    Text(Text),
}

pub(super) struct Text {
    pub text: String,
    /// On its middle line.
    pub at: Point,
    pub anchor: Anchor,
    /// Whether it reads upwards.
    pub is_turned: bool,
}

/// Which end of a text is at its place.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

pub(super) fn text_width(text: &str) -> f64 {
    CHARACTER_WIDTH * visible(text).width() as f64
}

impl Text {
    pub fn new(text: impl Into<String>, at: Point, anchor: Anchor) -> Self {
        Self {
            text: text.into(),
            at,
            anchor,
            is_turned: false,
        }
    }

    pub fn turned(self) -> Self {
        Self {
            is_turned: true,
            ..self
        }
    }

    /// Two opposite corners of a box that holds it.
    pub fn corners(&self) -> [Point; 2] {
        let (width, [x, y]) = (text_width(&self.text), self.at);
        let start = match self.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => -width / 2.0,
            Anchor::End => -width,
        };
        [(start, -0.6), (start + width, 0.6)].map(|(along, across)| match self.is_turned {
            true => [x + across * FONT_SIZE, y + along],
            false => [x + along, y + across * FONT_SIZE],
        })
    }
}
