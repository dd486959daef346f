//! From the bytes that people save to the text that every reader takes.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::memchr;

use super::diagnostic::ReadError;

/// The largest file that is read.
pub(crate) const MAX_FILE_BYTES: u64 = 256 << 20;

/// Binary files that are easily taken for their textual kin, and the way out.
const BINARY_KINDS: [(&[u8], &str); 4] = [
    (
        b"\xd6\xfd\xb2\x7e",
        "this is a compiled OpenFst file; print it as text with fstprint",
    ),
    (
        b"HFST\0",
        "this is a compiled HFST file; print it as text with hfst-fst2txt",
    ),
    (
        b"\x1f\x8b",
        "this file is compressed with gzip; unpack it, or if foma saved it, use foma's `write att`",
    ),
    (
        b"PK\x03\x04",
        "this is a zip archive; unpack it, or if it is a workbook, save its sheet as CSV",
    ),
];

/// Text without a byte-order mark, whose lines end in `\n`.
#[derive(Debug)]
pub(crate) struct Decoded {
    pub text: String,
    /// Set when the encoding is a guess.
    pub notice: Option<String>,
}

/// Whether a path is `-`, which stands for standard input or output.
pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// Whether it can be read again, and without waiting for anyone.
pub(crate) fn is_regular_file(path: &Path) -> bool {
    !is_standard(path) && path.is_file()
}

/// The bytes of a file, or of standard input for `-`, up to the limit.
pub(crate) fn read_bytes(path: &Path) -> io::Result<Vec<u8>> {
    let too_large = || {
        let limit = MAX_FILE_BYTES >> 20;
        let message = format!(
            "it is larger than the limit of {limit} MiB; shorten its names, or split the machine"
        );
        io::Error::new(io::ErrorKind::FileTooLarge, message)
    };
    let (source, size): (Box<dyn Read>, u64) = if is_standard(path) {
        (Box::new(io::stdin().lock()), 0)
    } else {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        (Box::new(file), size)
    };
    if size > MAX_FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::with_capacity(size as usize);
    if source.take(MAX_FILE_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE_BYTES {
        return Err(too_large());
    }
    bytes.shrink_to_fit();
    Ok(bytes)
}

/// Decodes UTF-8, UTF-16 and UTF-32, and takes other text for Windows-1252.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<Decoded, ReadError> {
    if let Some((_, cause)) = BINARY_KINDS.iter().find(|kind| bytes.starts_with(kind.0)) {
        return Err(ReadError::new(cause));
    }
    let mut notice = None;
    let text = match bytes[..] {
        [0xff, 0xfe, 0, 0, ..] => utf32(&bytes, u32::from_le_bytes)?,
        [0, 0, 0xfe, 0xff, ..] => utf32(&bytes, u32::from_be_bytes)?,
        // Every format starts with an ASCII character, so UTF-16 shows even without its mark.
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => utf16(&bytes, UTF_16LE)?,
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => utf16(&bytes, UTF_16BE)?,
        _ => String::from_utf8(bytes).or_else(|error| {
            let (text, guess) = code_page(error.as_bytes(), error.utf8_error().valid_up_to())?;
            notice = Some(guess);
            Ok(text)
        })?,
    };
    let text = tidy(text);
    match memchr(0, text.as_bytes()) {
        Some(offset) => Err(ReadError::at(
            &text,
            offset,
            "a zero byte: this is not a text file",
        )),
        None => Ok(Decoded { text, notice }),
    }
}

/// Like [`decode`] for Verilog, whose code is ASCII. Only comments and strings can be in a code
/// page, so bytes that are not UTF-8 are replaced, whichever it is.
pub(crate) fn decode_code(bytes: Vec<u8>) -> Result<Decoded, ReadError> {
    let is_binary = bytes.contains(&0) || BINARY_KINDS.iter().any(|it| bytes.starts_with(it.0));
    if is_binary {
        return decode(bytes);
    }
    let text = tidy(String::from_utf8_lossy(&bytes).into_owned());
    Ok(Decoded { text, notice: None })
}

fn utf16(bytes: &[u8], encoding: &'static Encoding) -> Result<String, ReadError> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes);
    text.map(String::from).ok_or_else(|| damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, ReadError> {
    let character = |bytes: &[u8]| char::from_u32(unit(bytes.try_into().ok()?));
    let text: Option<String> = bytes.chunks(4).map(character).collect();
    text.ok_or_else(|| damaged("UTF-32"))
}

fn damaged(encoding: &str) -> ReadError {
    ReadError::new(format!(
        "the file starts as {encoding} text, but is damaged or cut short"
    ))
}

/// Reads bytes that are UTF-8 only up to `valid`, with a notice of the guess.
fn code_page(bytes: &[u8], valid: usize) -> Result<(String, String), ReadError> {
    let head = String::from_utf8_lossy(&bytes[..valid]);
    let fault = |cause: String| ReadError::at(&head, valid, cause);
    // A code page would garble whatever is UTF-8 already.
    if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) && !bytes.contains(&0) {
        return Err(fault(format!(
            "byte 0x{:02X} is not UTF-8, though other text in the file is; it is in another code page, mixes encodings or is cut short, so save it again as UTF-8",
            bytes[valid]
        )));
    }
    let text = WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let first = text[valid..].chars().next().unwrap_or_default();
    let notice = fault(format!(
        "not UTF-8, so read as Windows-1252, where this is `{first}`; if that is wrong, save the file as UTF-8"
    ));
    Ok((text.into_owned(), notice.to_string()))
}

fn tidy(mut text: String) -> String {
    let marks = text.len() - text.trim_start_matches('\u{feff}').len();
    text.drain(..marks);
    // DOS programs end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\u{1a}').len());
    if memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n");
        text = text.replace('\r', "\n");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_unicode_encoding_gives_the_same_text() {
        for text in ["\u{feff}a é\r\nλ\r", "a é\nλ\n"] {
            let units = || text.encode_utf16();
            for bytes in [
                text.as_bytes().to_vec(),
                units().flat_map(u16::to_le_bytes).collect(),
                units().flat_map(u16::to_be_bytes).collect(),
            ] {
                let decoded = decode(bytes).unwrap();
                assert_eq!((&*decoded.text, decoded.notice), ("a é\nλ\n", None));
            }
        }
        let wide = "\u{feff}aλ".chars().flat_map(|c| (c as u32).to_le_bytes());
        assert_eq!(decode(wide.collect()).unwrap().text, "aλ");
    }

    #[test]
    fn a_code_page_is_never_guessed_silently() {
        let decoded = decode(b"a\n\xe9\x80".to_vec()).unwrap();
        assert_eq!(decoded.text, "a\né€");
        assert!(decoded.notice.unwrap().starts_with("line 2, column 1"));
    }

    #[test]
    fn damaged_and_binary_files_are_named() {
        let cause = |bytes: &[u8]| decode(bytes.to_vec()).unwrap_err().to_string();
        assert!(cause(b"\xc3\xa9\n\xe9").starts_with("line 2, column 1: byte 0xE9"));
        assert!(cause(b"\xff\xfea\0b").contains("UTF-16"));
        assert!(cause(b"\xd6\xfd\xb2\x7e\x06").contains("fstprint"));
        assert!(cause(b"ELF\0\x80").contains("not a text file"));
    }
}
