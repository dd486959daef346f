//! A file for each dialect: how its drawings are known, and its rules for lists, words, weights and
//! the empty word.

pub(super) mod aalpy;
pub(super) mod borel;
pub(super) mod foma;
pub(super) mod fstdraw;
pub(super) mod hfst;
pub(super) mod learnlib;
pub(super) mod plain;
pub(super) mod sage;
pub(super) mod vcsn;
pub(super) mod walnut;

use super::drawing::Drawing;
use super::reading::Reading;
use crate::formats::Dialect;
use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::formats::import::tape::Spelling;

pub(super) fn read(
    dialect: Dialect,
    drawing: &Drawing<'_>,
    draft: &mut Draft<'_>,
) -> Read<Reading> {
    // These tools have a spelling of their own for the empty word, so `λ` and `ε` are symbols.
    let spelling = match dialect {
        Dialect::Foma | Dialect::Hfst | Dialect::Sage => Spelling::Exact,
        _ => Spelling::Symbols,
    };
    (draft.input.spelling, draft.output.spelling) = (spelling, spelling);
    match dialect {
        Dialect::Plain => plain::read(drawing, draft),
        Dialect::Aalpy => aalpy::read(drawing, draft),
        Dialect::Learnlib => learnlib::read(drawing, draft),
        Dialect::Fstdraw => fstdraw::read(drawing, draft),
        Dialect::Foma => foma::read(drawing, draft),
        Dialect::Hfst => hfst::read(drawing, draft),
        Dialect::Sage => sage::read(drawing, draft),
        Dialect::Vcsn => vcsn::read(drawing, draft),
        Dialect::Walnut => walnut::read(drawing, draft),
        Dialect::Borel => borel::read(drawing, draft),
    }
}
