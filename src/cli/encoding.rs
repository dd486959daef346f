//! The flags that say how the symbols of a file are written.

use crate::machine::stream::Encoding;

/// What to add to a complaint about a file that is not text.
pub(super) const OTHER_ENCODINGS: &str =
    "; for packed bits, give --binary, and for a sample in each byte, --bytes";

#[derive(Debug, clap::Args)]
pub(super) struct EncodingFlags {
    /// Files of symbols are packed bits, most significant first
    #[arg(long)]
    binary: bool,
    /// Files of symbols have one sample in each byte, as in NIST SP 800-90B
    #[arg(long, conflicts_with = "binary")]
    bytes: bool,
}

impl EncodingFlags {
    pub fn get(&self) -> Encoding {
        match (self.binary, self.bytes) {
            (true, _) => Encoding::Binary,
            (_, true) => Encoding::Bytes,
            _ => Encoding::Text,
        }
    }
}
