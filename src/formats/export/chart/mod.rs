//! What a chart shows, and where its ticks go: the same for the terminal, TikZ and SVG.

mod axis;
mod content;
mod page;

pub(crate) use axis::{Axis, Scale, Spacing};
pub(crate) use content::{Chart, Guide};
pub(crate) use page::picture;
