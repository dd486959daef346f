//! An ordered set of names.

use std::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::support::prefetch::warm;
use crate::support::text::nfc;

/// Distinct names in NFC, numbered in order of arrival.
///
/// They share one buffer, so a million of them are cloned by three copies.
#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    /// `(key, number)`.
    index: HashTable<(Key, u32)>,
    hasher: RandomState,
    /// What [`abridged`](Self::abridged) has left out, without its `=`.
    heading: Option<String>,
}

/// A short name itself, with its length last, or else a hash of a long one. Looking up a short
/// name then touches the table alone, which matters once the names outgrow the cache.
type Key = [u8; 8];

const LONG: u8 = u8::MAX;

impl Names {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn get(&self, id: u32) -> &str {
        let id = id as usize;
        &self.text[id.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[id]]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|id| self.get(id))
    }

    fn key(&self, name: &str) -> Key {
        let key = match name.len() {
            length @ ..8 => {
                name.bytes().fold(0, |key, byte| key << 8 | u64::from(byte)) | (length as u64) << 56
            }
            _ => self.hasher.hash_one(name) | u64::from(LONG) << 56,
        };
        key.to_le_bytes()
    }

    fn hash(hasher: &RandomState, key: Key) -> u64 {
        hasher.hash_one(u64::from_le_bytes(key))
    }

    pub fn find(&self, name: &str) -> Option<u32> {
        let name = nfc(name);
        let key = self.key(&name);
        let is_it =
            |&(other, id): &(Key, u32)| other == key && (key[7] != LONG || self.get(id) == name);
        self.index
            .find(Self::hash(&self.hasher, key), is_it)
            .map(|entry| entry.1)
    }

    /// The number of `name`, which is added when it is new.
    pub fn intern(&mut self, name: &str) -> u32 {
        self.find(name).unwrap_or_else(|| self.push_new(name))
    }

    /// Brings the table's entries for a batch of names into the cache.
    pub fn warm(&self, names: impl Iterator<Item = impl AsRef<str>>) {
        let hashes: Vec<u64> = names
            .map(|name| Self::hash(&self.hasher, self.key(name.as_ref())))
            .collect();
        warm(
            hashes
                .into_iter()
                .map(|hash| self.index.find(hash, |_| true).copied()),
        );
    }

    pub fn reserve(&mut self, more: usize) {
        self.index
            .reserve(more, |entry| Self::hash(&self.hasher, entry.0));
    }

    /// Adds a name that is known to be new.
    pub fn push_new(&mut self, name: &str) -> u32 {
        let (id, name) = (self.len() as u32, nfc(name));
        self.text.push_str(&name);
        self.ends.push(self.text.len());
        let (entry, hash) = ((self.key(&name), id), |entry: &(Key, u32)| {
            Self::hash(&self.hasher, entry.0)
        });
        self.index.insert_unique(hash(&entry), entry, hash);
        id
    }
}

/// The states of a circuit have names like `busy/count=1/011`, where only the values differ.
impl Names {
    /// The `busy/count=` of such names. It is looked for in the first two, since one may be `start`.
    pub fn head(&self) -> Option<&str> {
        let head = (self.iter().take(2)).find_map(|name| name.get(..=name.find('=')?))?;
        let is_plain = |c: char| c.is_alphanumeric() || "_$./:[]=".contains(c);
        (head.len() > 1 && head.chars().all(is_plain)).then_some(head)
    }

    /// The same names without their head, for people to read under a heading. `None` if they have
    /// no head in common, or would not all differ without it.
    pub fn abridged(&self) -> Option<Self> {
        let (head, mut short) = (self.head()?, Self::default());
        short.reserve(self.len());
        for (name, number) in self.iter().zip(0..) {
            let values = name.strip_prefix(head).unwrap_or(name);
            if values.is_empty() || values.contains('=') || short.intern(values) != number {
                return None;
            }
        }
        short.heading = head.strip_suffix('=').map(String::from);
        Some(short)
    }

    pub fn heading(&self) -> Option<&str> {
        self.heading.as_deref()
    }

    /// The whole name, for one that is typed as it is shown.
    pub fn completed(&self, typed: &str) -> Option<&str> {
        let whole = || self.find(&format!("{}{typed}", self.head()?));
        Some(self.get(self.find(typed).or_else(whole)?))
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut set = Self::default();
        for name in names {
            set.intern(name.as_ref());
        }
        set
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }
}

impl Eq for Names {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_head_that_tells_nothing_apart_is_left_out() {
        let abridged = |names: &str| {
            let short = Names::from_iter(names.split(' ')).abridged()?;
            Some(format!(
                "{}: {}",
                short.heading()?,
                Vec::from_iter(short.iter()).join(" ")
            ))
        };
        assert_eq!(
            abridged("start a/b=0/1 a/b=1/x").unwrap(),
            "a/b: start 0/1 1/x"
        );
        for names in [
            "a b",
            "a=0 b=1",
            "a=0 0",
            "(a=0,b) (a=1,b)",
            "a=0,b=0 a=1,b=0",
            "a= a=1",
        ] {
            assert_eq!(abridged(names), None, "{names}");
        }
    }
}
