//! The labels of foma and HFST that stand for any symbol that the file does not name.

use std::borrow::Cow;

use super::draft::Draft;
use super::limits::too_many;
use super::tape::Tape;
use crate::formats::diagnostic::Read;
use crate::machine::State;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::support::text::quoted;

/// One side of an arc.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Side<'a> {
    /// Symbols with spaces between, or `""` for the empty word.
    Word(Cow<'a, str>),
    /// Any symbol that the file does not name, copied.
    Identity,
    /// Any symbol that the file does not name.
    Unknown,
}

impl Side<'_> {
    pub const EMPTY: Self = Self::Word(Cow::Borrowed(""));

    /// `None` for a wildcard.
    pub fn word(&self) -> Option<&str> {
        match self {
            Self::Word(word) => Some(word),
            Self::Identity | Self::Unknown => None,
        }
    }

    fn to_static(&self) -> Side<'static> {
        match self {
            Self::Word(word) => Side::Word(word.to_string().into()),
            Self::Identity => Side::Identity,
            Self::Unknown => Side::Unknown,
        }
    }
}

/// Whether a label is a flag diacritic, such as `@P.CASE.NOM@`.
pub(super) fn is_flag(label: &str) -> bool {
    matches!(label.as_bytes(), [b'@', kind, b'.', .., b'@'] if b"PNRDCUE".contains(kind))
}

/// Why a flag diacritic is refused.
pub(super) fn flag_refusal(label: &str) -> String {
    format!(
        "the flag diacritic {} has no meaning here; remove the flags first, with foma's `eliminate flags`",
        quoted(label)
    )
}

/// The arcs with wildcards, which wait until every symbol that the file names is known.
#[derive(Default)]
pub(super) struct Wildcards<'a> {
    arcs: Vec<(&'a str, (State, State), [Side<'static>; 2])>,
}

impl<'a> Wildcards<'a> {
    /// Adds an arc to the draft, or keeps it for later if it has a wildcard.
    pub fn add(
        &mut self,
        draft: &mut Draft<'_>,
        place: &'a str,
        ends: (State, State),
        sides: [&Side<'_>; 2],
    ) -> Read {
        match sides {
            [Side::Word(read), Side::Word(write)] => return draft.arc(place, ends, read, write),
            _ if self.arcs.len() == MAX_TRANSITIONS => {
                return Err(draft.fault(place, too_many("transitions", MAX_TRANSITIONS)));
            }
            _ => self.arcs.push((place, ends, sides.map(Side::to_static))),
        }
        Ok(())
    }

    /// Adds an arc for each symbol that a wildcard stands for.
    pub fn expand(self, draft: &mut Draft<'_>) -> Read {
        if self.arcs.is_empty() {
            return Ok(());
        }
        let tapes = [&draft.input, &draft.output];
        let is_named = |name| tapes.iter().any(|tape| tape.tokens.find(name).is_some());
        let unnamed = tapes.map(|tape: &Tape| {
            let names = tape.declared.as_ref()?.names();
            Some(
                names
                    .filter(|&name| !is_named(name))
                    .map(String::from)
                    .collect(),
            )
        });
        for (place, ends, sides) in &self.arcs {
            let pairs = pairs(sides, &unnamed).map_err(|cause| draft.fault(place, cause))?;
            let mut pairs = pairs.peekable();
            draft.note(match pairs.peek() {
                Some(_) => {
                    "wildcards stand for the symbols of the alphabet that the file does not name"
                }
                None => "arcs with wildcards dropped: the file names every symbol of the alphabet",
            });
            for (read, write) in pairs {
                draft.arc(place, *ends, read, write)?;
            }
        }
        Ok(())
    }
}

/// The labels that an arc with a wildcard stands for, given the symbols left to range over.
fn pairs<'a>(
    [read, write]: &'a [Side<'static>; 2],
    [inputs, outputs]: &'a [Option<Vec<String>>; 2],
) -> Result<impl Iterator<Item = (&'a str, &'a str)>, String> {
    let choices = |label: &'a Side<'_>, others: &'a Option<Vec<String>>, side| match (label, others)
    {
        (Side::Word(word), _) => Ok(vec![&**word]),
        (_, Some(others)) => Ok(others.iter().map(String::as_str).collect()),
        (_, None) => Err(format!(
            "a wildcard needs an alphabet to range over; give it with --{side}-alphabet"
        )),
    };
    let copies = *write == Side::Identity;
    if (*read == Side::Identity) != copies {
        return Err("the identity wildcard must be on both sides of its arc".into());
    }
    let reads = choices(read, inputs, "input")?;
    let writes = match copies {
        true => Vec::new(),
        false => choices(write, outputs, "output")?,
    };
    // Two unknown symbols differ; the identity wildcard is for when they do not.
    let must_differ = *read == Side::Unknown && *write == Side::Unknown;
    Ok(reads.into_iter().flat_map(move |input| {
        let outputs = writes.clone().into_iter().chain(copies.then_some(input));
        outputs
            .map(move |output| (input, output))
            .filter(move |(a, b)| !must_differ || a != b)
    }))
}
