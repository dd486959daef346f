//! What a label of AT&T text means, which depends on the tool that wrote it.

use std::borrow::Cow;

use crate::formats::diagnostic::Read;
use crate::formats::import::draft::Draft;
use crate::formats::import::spaces::without_space;
use crate::formats::import::tape::Tape;
use crate::formats::import::wildcard::{Side, flag_refusal, is_flag};
use crate::formats::{Flag, Zero};

/// The empty word of foma and HFST.
pub(in crate::formats) const EMPTY: &str = "@0@";

pub(in crate::formats::import) const FOMA_EMPTY: [&str; 2] = [EMPTY, "@_EPSILON_SYMBOL_@"];

/// What OpenFst's tables and lttoolbox call the empty word.
pub(in crate::formats::import) const CUSTOMARY_EMPTY: [&str; 5] =
    ["<eps>", "<epsilon>", "<EPS>", "ε", "\\e"];

/// How HFST spells the characters that would end a field, alone or inside a symbol.
const ESCAPES: [(&str, &str); 3] = [("@_SPACE_@", " "), ("@_TAB_@", "\t"), ("@_COLON_@", ":")];

/// Whether foma and HFST give this label a meaning of its own.
pub(in crate::formats) fn is_reserved(label: &str) -> bool {
    label == EMPTY
        || label.starts_with("@_") && label.ends_with("_@")
        || is_flag(label)
        || ESCAPES.iter().any(|(escape, _)| label.contains(escape))
}

/// How labels are read where no table names them.
pub(super) struct Convention {
    pub zero: Option<Zero>,
    /// Whether the file has labels that only foma and HFST write.
    pub is_foma: bool,
}

impl Convention {
    /// A label of the side that `tape` picks.
    pub fn side<'a>(
        &self,
        draft: &mut Draft<'_>,
        tape: for<'d> fn(&'d Draft<'_>) -> &'d Tape,
        label: &'a str,
    ) -> Read<Side<'a>> {
        if let Some(table) = &tape(draft).table {
            if table.is_empty_word(label) {
                return Ok(Side::EMPTY);
            } else if !is_reserved(label) || table.alphabet.find(label).is_some() {
                return Ok(symbol(draft, label.into()));
            }
        }
        Ok(match label {
            _ if FOMA_EMPTY.contains(&label) => Side::EMPTY,
            "@_IDENTITY_SYMBOL_@" => Side::Identity,
            "@_UNKNOWN_SYMBOL_@" => Side::Unknown,
            "0" => self.zero(draft, label)?,
            _ if is_flag(label) => return Err(draft.fault(label, flag_refusal(label))),
            _ if !self.is_foma && CUSTOMARY_EMPTY.contains(&label) => {
                draft.note(format!("label `{label}` taken as the empty word"));
                Side::EMPTY
            }
            _ if label.contains("@_") => {
                let undo = |text: String, (escape, plain)| text.replace(escape, plain);
                symbol(draft, ESCAPES.into_iter().fold(label.into(), undo).into())
            }
            _ => symbol(draft, label.into()),
        })
    }

    fn zero<'a>(&self, draft: &mut Draft<'_>, label: &'a str) -> Read<Side<'a>> {
        draft.heed(Flag::Zero);
        match self.zero {
            Some(Zero::Digit) => Ok(Side::Word(label.into())),
            Some(Zero::Epsilon) => {
                draft.note("label 0 taken as the empty word, as in OpenFst (--zero digit makes it a symbol)");
                Ok(Side::EMPTY)
            }
            None => Err(draft.fault(label, "label 0 is the empty word for OpenFst but a digit for foma and HFST, and nothing here says which; say --zero epsilon or --zero digit, or give --isymbols and --osymbols")),
        }
    }
}

fn symbol<'a>(draft: &mut Draft<'_>, text: Cow<'a, str>) -> Side<'a> {
    if text.is_empty() {
        draft.note("an empty field taken as the empty word");
    } else if text.contains(char::is_whitespace) {
        if text.ends_with(' ') && !text.trim().is_empty() {
            draft.note(
                "only tabs part the fields, as in foma, so a space after a label is in its symbol",
            );
        }
        draft.note("a space in a symbol is written `␣`, and a tab `␉`");
        return Side::Word(without_space(&text).into_owned().into());
    }
    Side::Word(text)
}
