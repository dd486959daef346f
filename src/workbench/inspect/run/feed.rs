//! What the machine reads.

use std::path::PathBuf;

use crate::machine::Alphabet;
use crate::session::store::places::Places;
use crate::support::text::quoted;
use crate::workbench::notice::Mistake;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Feed {
    Champernowne,
    Random { seed: u64 },
    File(PathBuf),
    Text(String),
}

impl Default for Feed {
    fn default() -> Self {
        Self::Random { seed: 0 }
    }
}

impl Feed {
    pub fn parse(text: &str, input: &Alphabet, places: &Places) -> Result<Self, Mistake> {
        let text = text.trim();
        let (word, rest) = text.split_once(' ').unwrap_or((text, ""));
        let path = |text: &str| Some(places.resolve(text)).filter(|path| path.is_file());
        Ok(match (word, rest.trim()) {
            ("champernowne", "") => Self::Champernowne,
            ("random", "") => Self::default(),
            ("random", seed) => Self::Random {
                seed: (seed.parse()).map_err(|_| Mistake::new("a seed is a whole number"))?,
            },
            ("file", name) => {
                let cause = || Mistake::new(format!("there is no file {}", quoted(name)));
                Self::File(path(name).ok_or_else(cause)?)
            }
            _ => match (input.parse_word(text), path(text)) {
                (Ok(_), _) => Self::Text(text.into()),
                (Err(_), Some(path)) => Self::File(path),
                (Err(error), None) => return Err(error.into()),
            },
        })
    }

    pub fn name(&self) -> String {
        match self {
            Self::Champernowne => "Champernowne".into(),
            Self::Random { seed } => format!("Random, seed {seed}"),
            Self::File(path) => path.file_name().unwrap_or_default().display().to_string(),
            Self::Text(_) => "Typed text".into(),
        }
    }
}
