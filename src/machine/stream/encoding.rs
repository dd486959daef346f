//! Text, packed bits, or bytes.

/// How the symbols of a stream are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// As [`Alphabet::parse_word`](crate::Alphabet::parse_word) reads them, with a new line last.
    Text,
    /// As packed bits, most significant first, for symbols that are strings of bits.
    Binary,
    /// As one sample in each byte, as in NIST SP 800-90B, for symbols that are numbers up to 255 or
    /// strings of bits.
    Bytes,
}
