//! What a label of AT&T text means, which depends on the tool that wrote it.

use super::table::Table;
use crate::formats::Zero;
use crate::formats::import::draft::{Draft, Read};
use crate::support::text::{nfc, quoted};

/// The empty word of foma and HFST.
pub(in crate::formats) const EMPTY: &str = "@0@";

/// What OpenFst's tables and lttoolbox call the empty word.
const CUSTOMARY_EMPTY: [&str; 5] = ["<eps>", "<epsilon>", "<EPS>", "ε", "\\e"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Label<'a> {
    /// A symbol, or `""` for the empty word.
    Text(&'a str),
    /// Any symbol that the file does not name, copied.
    Identity,
    /// Any symbol that the file does not name.
    Unknown,
}

/// Whether foma and HFST give this label a meaning of its own.
pub(in crate::formats) fn is_reserved(label: &str) -> bool {
    label == EMPTY || label.starts_with("@_") && label.ends_with("_@") || is_flag(label)
}

/// A flag diacritic, such as `@P.CASE.NOM@`.
fn is_flag(label: &str) -> bool {
    matches!(label.as_bytes(), [b'@', kind, b'.', .., b'@'] if b"PNRDCUE".contains(kind))
}

/// How the labels of one side are read.
pub(super) struct Convention {
    pub table: Option<Table>,
    pub zero: Option<Zero>,
    /// Whether the file has labels that only foma and HFST write.
    pub is_foma: bool,
}

impl Convention {
    pub fn label<'a>(&self, draft: &mut Draft<'_>, text: &'a str) -> Read<Label<'a>> {
        if let Some(table) = &self.table {
            let is_empty = table.empty.as_deref() == Some(&nfc(text));
            if is_empty || !is_reserved(text) && text != " " || table.alphabet.find(text).is_some()
            {
                return Ok(Label::Text(if is_empty { "" } else { text }));
            }
        }
        Ok(Label::Text(match text {
            EMPTY | "@_EPSILON_SYMBOL_@" => "",
            "@_IDENTITY_SYMBOL_@" => return Ok(Label::Identity),
            "@_UNKNOWN_SYMBOL_@" => return Ok(Label::Unknown),
            " " | "@_SPACE_@" => {
                draft.note("the space symbol is written `␣`");
                "␣"
            }
            "@_TAB_@" => {
                draft.note("the tab symbol is written `␉`");
                "␉"
            }
            "@_COLON_@" => ":",
            "0" => match self.zero {
                Some(Zero::Digit) => text,
                Some(Zero::Epsilon) => {
                    draft.note("label 0 taken as the empty word");
                    ""
                }
                None => {
                    return Err(draft.fault(text, "label 0 is the empty word for OpenFst but a digit for foma and HFST, and nothing here says which; say --zero epsilon or --zero digit, or give --isymbols and --osymbols"));
                }
            },
            _ if is_flag(text) => {
                let cause = format!(
                    "the flag diacritic {} has no meaning here; remove the flags first, with foma's `eliminate flags`",
                    quoted(text)
                );
                return Err(draft.fault(text, cause));
            }
            _ if !self.is_foma && CUSTOMARY_EMPTY.contains(&text) => {
                draft.note(format!("label `{text}` taken as the empty word"));
                ""
            }
            _ => text,
        }))
    }
}

/// The labels that a pair with a wildcard stands for, given the symbols left to range over.
pub(super) fn expand<'a>(
    read: Label<'a>,
    write: Label<'a>,
    [inputs, outputs]: &'a [Option<Vec<String>>; 2],
) -> Result<impl Iterator<Item = (&'a str, &'a str)>, String> {
    let choices = |label, others: &'a Option<Vec<String>>, side| match (label, others) {
        (Label::Text(text), _) => Ok(vec![text]),
        (_, Some(others)) => Ok(others.iter().map(String::as_str).collect()),
        (_, None) => Err(format!(
            "a wildcard needs an alphabet to range over; give it with --{side}-alphabet"
        )),
    };
    if (read == Label::Identity) != (write == Label::Identity) {
        return Err("the identity wildcard must be on both sides of its arc".into());
    }
    let reads = choices(read, inputs, "input")?;
    let writes = match write {
        Label::Identity => Vec::new(),
        _ => choices(write, outputs, "output")?,
    };
    // Two unknown symbols differ; the identity wildcard is for when they do not.
    let must_differ = read == Label::Unknown && write == Label::Unknown;
    Ok(reads.into_iter().flat_map(move |input| {
        let copy = (write == Label::Identity).then_some(input);
        let outputs = writes.clone().into_iter().chain(copy);
        outputs
            .map(move |output| (input, output))
            .filter(move |(a, b)| !must_differ || a != b)
    }))
}
