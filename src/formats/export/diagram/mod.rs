//! State diagrams in TikZ and SVG, which share one layout.

mod circle;
mod graph;
mod medium;
mod svg;
mod tikz;

pub(crate) use graph::Diagram;
pub(crate) use medium::Medium;

use super::{Export, latex};
use crate::support::error::{Error, ROUND_THE_NUMBERS, Result};

/// More would outgrow TeX's memory, and any page.
const MAX_BYTES: usize = 300_000;

pub(super) use tikz::picture as tikz_picture;

/// A whole SVG file, or a picture for a document that loads TikZ.
pub(crate) fn export(diagram: &Diagram) -> Result<Export> {
    let too_long = || {
        Error::Limit(format!(
            "the labels of this figure are too long to draw; {ROUND_THE_NUMBERS}, or write DOT"
        ))
    };
    match diagram.medium {
        Medium::Tikz => match tikz::picture(diagram) {
            picture if picture.len() > MAX_BYTES => Err(too_long()),
            picture => Ok(latex::export(format!(
                "% Needs \\usepackage{{tikz}}.\n{picture}"
            ))),
        },
        Medium::Svg if diagram.labels().map(String::len).sum::<usize>() > MAX_BYTES => {
            Err(too_long())
        }
        Medium::Svg => Ok(svg::picture(diagram).into()),
    }
}
