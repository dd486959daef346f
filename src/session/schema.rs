//! The shape of a session file, apart from the types that the program works with.

use std::borrow::Cow;
use std::fmt;
use std::marker::PhantomData;

use ron::value::RawValue;
use serde::Deserialize;
use serde::de::{Deserializer, Error, SeqAccess, Visitor};

use super::view::View;
use crate::formats::diagnostic::offset_in;
use crate::machine::transducer::MAX_TRANSITIONS;
use crate::support::text::thousands;

/// The newest version. Each adds fields to the last, so one reader serves them all.
pub(super) const VERSION: u64 = 3;

#[derive(Deserialize)]
#[serde(rename = "Session", deny_unknown_fields)]
pub(super) struct File<T> {
    pub version: u64,
    pub name: Option<T>,
    pub notes: Option<T>,
    pub circuit: Option<Circuit<T>>,
    pub transducer: Machine<T>,
    pub source: Option<T>,
    pub target: Option<T>,
    pub view: Option<View>,
    pub reference: Option<Pinned<T>>,
}

#[derive(Deserialize)]
#[serde(rename = "Reference", deny_unknown_fields)]
pub(super) struct Pinned<T> {
    pub name: Option<T>,
    pub round_trip: Option<bool>,
    pub skip: Option<(u32, u32)>,
    pub transducer: Machine<T>,
}

#[derive(Deserialize)]
#[serde(rename = "Circuit", deny_unknown_fields)]
pub(super) struct Circuit<T> {
    pub file: T,
    pub flags: Option<T>,
    pub source: Option<T>,
}

#[derive(Deserialize)]
#[serde(rename = "Transducer", deny_unknown_fields)]
pub(super) struct Machine<T> {
    pub input: List<T>,
    pub output: List<T>,
    pub states: Option<List<T>>,
    pub initial: List<T>,
    pub accepting: Option<List<T>>,
    pub transitions: List<Row<T>>,
    /// A linear circuit that is too wide to list, in AIGER.
    pub gates: Option<T>,
    pub serial: Option<bool>,
}

#[derive(Deserialize)]
#[serde(rename = "Transition", deny_unknown_fields)]
pub(super) struct Row<T> {
    pub from: T,
    pub read: T,
    pub write: T,
    pub to: T,
}

/// A list that is refused as soon as it passes the limit, before it takes the memory.
pub(super) struct List<T>(pub Vec<T>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for List<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(ListVisitor(PhantomData))
    }
}

pub(super) fn list_refusal() -> String {
    format!(
        "this list passes the limit of {} transitions, states or symbols; split the machine",
        thousands(MAX_TRANSITIONS)
    )
}

struct ListVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for ListVisitor<T> {
    type Value = List<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut entries: A) -> Result<List<T>, A::Error> {
        let mut list = Vec::new();
        while let Some(entry) = entries.next_element()? {
            if list.len() == MAX_TRANSITIONS {
                return Err(A::Error::custom(list_refusal()));
            }
            list.push(entry);
        }
        Ok(List(list))
    }
}

/// A string in the file.
pub(super) trait Literal: Sync {
    fn value(&self) -> Cow<'_, str>;

    /// Where it starts in `file`, if it remembers.
    fn offset(&self, file: &str) -> Option<usize>;
}

/// The quick kind: it borrows from the file, and forgets its place if it has an escape.
#[derive(Deserialize)]
#[serde(transparent)]
pub(super) struct Quick<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> From<&'a str> for Quick<'a> {
    fn from(text: &'a str) -> Self {
        Self(Cow::Borrowed(text))
    }
}

impl Literal for Quick<'_> {
    fn value(&self) -> Cow<'_, str> {
        Cow::Borrowed(&self.0)
    }

    fn offset(&self, file: &str) -> Option<usize> {
        let offset = offset_in(file, &self.0)?;
        offset.checked_sub('"'.len_utf8())
    }
}

/// The slow kind, which always knows its place.
impl Literal for &RawValue {
    fn value(&self) -> Cow<'_, str> {
        Cow::Owned(self.into_rust().unwrap_or_default())
    }

    fn offset(&self, file: &str) -> Option<usize> {
        offset_in(file, self.get_ron().trim_start())
    }
}
