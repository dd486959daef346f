//! JSON results. They are streamed, since a matrix can be larger than memory.

use std::fmt::Display;
use std::io::{self, Write};

use serde::{Serialize, Serializer};

use num_rational::BigRational;

use crate::exact::Bounds;
use crate::explain::digits::Digits;
use crate::machine::{Alphabet, Symbol, Transducer};
use crate::support::error::Error;

/// Why a result that is computed while it is written stopped half way.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Interrupted {
    #[error(transparent)]
    Output(#[from] io::Error),
    #[error(transparent)]
    Analysis(#[from] Error),
}

/// A JSON object or array that is being written.
pub(crate) struct Json<'a> {
    out: &'a mut dyn Write,
    is_empty: bool,
}

impl Json<'_> {
    /// Writes one object, and ends its line.
    pub fn line<E: From<io::Error>>(
        out: &mut dyn Write,
        fill: impl FnOnce(&mut Json) -> Result<(), E>,
    ) -> Result<(), E> {
        Json {
            out,
            is_empty: true,
        }
        .object(fill)?;
        Ok(out.write_all(b"\n")?)
    }

    fn separate(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.is_empty, false) {
            Ok(())
        } else {
            self.out.write_all(b",")
        }
    }

    /// Begins a field, whose value comes next.
    pub fn key(&mut self, key: &str) -> io::Result<&mut Self> {
        self.value(key)?;
        self.is_empty = true;
        self.out.write_all(b":")?;
        Ok(self)
    }

    pub fn value(&mut self, value: impl Serialize) -> io::Result<()> {
        self.separate()?;
        Ok(value.serialize(&mut serde_json::Serializer::with_formatter(
            &mut *self.out,
            Inert,
        ))?)
    }

    pub fn field(&mut self, key: &str, value: impl Serialize) -> io::Result<()> {
        self.key(key)?.value(value)
    }

    pub fn object<E: From<io::Error>>(
        &mut self,
        fill: impl FnOnce(&mut Json) -> Result<(), E>,
    ) -> Result<(), E> {
        self.nested(*b"{}", fill)
    }

    pub fn array<T, E: From<io::Error>>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Json, T) -> Result<(), E>,
    ) -> Result<(), E> {
        self.nested(*b"[]", |json| {
            items.into_iter().try_for_each(|item| write(json, item))
        })
    }

    pub fn list(
        &mut self,
        key: &str,
        items: impl IntoIterator<Item = impl Serialize>,
    ) -> io::Result<()> {
        self.key(key)?.array(items, |json, item| json.value(item))
    }

    pub fn word(&mut self, key: &str, alphabet: &Alphabet, word: &[Symbol]) -> io::Result<()> {
        self.list(key, word.iter().map(|&symbol| alphabet.name(symbol)))
    }

    /// The transition at a place, as `{from, read, write, to}`.
    pub fn transition(&mut self, machine: &Transducer, place: usize) -> io::Result<()> {
        let transition = &machine.transitions()[place];
        self.object(|json| {
            json.field("from", machine.name(transition.from))?;
            json.field("read", machine.input().name(transition.read))?;
            json.word("write", machine.output(), transition.write())?;
            json.field("to", machine.name(transition.to))
        })
    }

    /// The exact number under `key`, or null. If digits were asked for, its bounds follow.
    pub fn number(
        &mut self,
        key: &str,
        value: Option<&Bounds>,
        digits: Digits,
        apart_from: Option<&BigRational>,
    ) -> io::Result<()> {
        self.field(key, value.and_then(Bounds::exact).map(Exact))?;
        if digits.is_exact_in_json() {
            return Ok(());
        }
        let bounds = value.map(|value| digits.rounded_outwards(value, apart_from));
        let ends = (bounds.as_ref()).map(|it| [Exact(&it.lower), Exact(&it.upper)]);
        self.field(&format!("{key}_bounds"), ends)
    }

    fn nested<E: From<io::Error>>(
        &mut self,
        brackets: [u8; 2],
        fill: impl FnOnce(&mut Json) -> Result<(), E>,
    ) -> Result<(), E> {
        self.separate()?;
        self.out.write_all(&brackets[..1])?;
        fill(&mut Json {
            out: self.out,
            is_empty: true,
        })?;
        Ok(self.out.write_all(&brackets[1..])?)
    }
}

/// An exact number or formula, as a string in lowest terms.
pub(super) struct Exact<'a, T>(pub &'a T);

impl<T: Display> Serialize for Exact<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self.0)
    }
}

/// Also escapes what JSON allows but a terminal obeys, or a script takes for the end of a line.
struct Inert;

impl serde_json::ser::Formatter for Inert {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        mut text: &str,
    ) -> io::Result<()> {
        while let Some((start, hidden)) = text
            .char_indices()
            .find(|&(_, c)| crate::support::text::is_hidden(c))
        {
            write!(out, "{}\\u{:04x}", &text[..start], u32::from(hidden))?;
            text = &text[start + hidden.len_utf8()..];
        }
        out.write_all(text.as_bytes())
    }
}
