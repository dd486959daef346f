//! What the machine reads.

use std::path::PathBuf;

use crate::machine::Alphabet;
use crate::machine::stream::Encoding;
use crate::session::store::places::Places;
use crate::support::text::quoted;
use crate::workbench::notice::Mistake;
use crate::workbench::stream::split_encoding;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Feed {
    Champernowne,
    Random { seed: u64 },
    File(PathBuf, Encoding),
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
                let (name, encoding) = split_encoding(name);
                let cause = || Mistake::new(format!("there is no file {}", quoted(name)));
                Self::File(path(name).ok_or_else(cause)?, encoding)
            }
            _ => match (input.parse_word(text), path(text)) {
                (Ok(_), _) => Self::Text(text.into()),
                (Err(_), Some(path)) => Self::File(path, Encoding::Text),
                (Err(error), None) => return Err(error.into()),
            },
        })
    }

    /// What [`parse`](Self::parse) takes, unless it is the default.
    pub fn saved(&self) -> Option<String> {
        (*self != Self::default()).then(|| match self {
            Self::Champernowne => "champernowne".into(),
            Self::Random { seed } => format!("random {seed}"),
            Self::File(path, Encoding::Text) => format!("file {}", path.display()),
            Self::File(path, Encoding::Bytes) => format!("file {} --bytes", path.display()),
            Self::File(path, _) => format!("file {} --binary", path.display()),
            Self::Text(text) => text.clone(),
        })
    }

    pub fn name(&self) -> String {
        match self {
            Self::Champernowne => "Champernowne".into(),
            Self::Random { seed } => format!("Random, seed {seed}"),
            Self::File(path, _) => path.file_name().unwrap_or_default().display().to_string(),
            Self::Text(_) => "Typed text".into(),
        }
    }
}
