//! The machines that are compiled into the program.

use super::Session;
use crate::support::error::{Error, Result};
use crate::support::text::{nearest, quoted};

/// A session of the gallery. Its notes say what it shows and what to try.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Example {
    pub name: &'static str,
    /// Its kind. Those of one kind are listed together.
    pub group: &'static str,
    /// The session file.
    pub text: &'static str,
}

macro_rules! gallery {
    ($($group:literal: [$($name:literal),* $(,)?]),* $(,)?) => {
        &[$($(Example {
            name: $name,
            group: $group,
            text: include_str!(concat!("../../assets/gallery/", $name, ".ron")),
        }),*),*]
    };
}

/// The first is what the workbench opens with.
pub(crate) const GALLERY: &[Example] = gallery![
    "the paper": ["paper-figure-2", "paper-figure-5", "paper-figure-6-left", "paper-figure-6-right"],
    "extractors": [
        "von-neumann", "von-neumann-biased", "von-neumann-sticky", "and-gate", "and-then-von-neumann",
        "elias", "blum", "peres-at-once", "peres",
    ],
    "health tests": ["repetition-count"],
    "line codes": ["ami", "mlt-3", "miller", "mfm", "4b5b", "scrambler"],
    "coders": ["gray-code", "knuth-yao-die", "tans"],
    "selectors": ["oblivious-selector", "non-oblivious-selector", "group-selector"],
    "arithmetic": ["divide-by-3", "times-3-naive", "times-3", "non-adjacent-form", "parity"],
];

impl Example {
    pub fn find(name: &str) -> Result<Self> {
        GALLERY
            .iter()
            .copied()
            .find(|example| example.name == name)
            .ok_or_else(|| {
                let nearest =
                    nearest(name, GALLERY.iter().map(|example| example.name)).unwrap_or_default();
                Error::Invalid(format!(
                    "there is no example {}; the nearest is {}",
                    quoted(name),
                    quoted(nearest)
                ))
            })
    }

    pub fn session(self) -> Session {
        Session::from_ron(self.text).expect("the tests read every example")
    }
}
