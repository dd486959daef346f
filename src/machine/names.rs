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
