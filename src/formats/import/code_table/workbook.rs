//! Telling a spreadsheet's own file, which is not read.

use std::path::Path;

use memchr::memmem::find;

use super::header::has_header;
use crate::formats::diagnostic::{Read, ReadError};

const EXTENSIONS: [&str; 10] = [
    "xlsx", "xlsm", "xlsb", "xltx", "xls", "ods", "ots", "fods", "numbers", "gnumeric",
];

/// How a workbook starts, and what it holds further on.
const MARKS: [(&[u8], &[u8]); 6] = [
    (b"PK\x03\x04", b"xl/workbook"),
    (b"PK\x03\x04", b"opendocument.spreadsheet"),
    (b"\xd0\xcf\x11\xe0", b"W\0o\0r\0k\0b\0o\0o\0k\0"),
    (b"\xd0\xcf\x11\xe0", b"B\0o\0o\0k\0"),
    (b"<?xml", b"opendocument.spreadsheet"),
    (b"<?xml", b"schemas-microsoft-com:office:spreadsheet"),
];

/// Refuses a workbook, with the way out. Some programs give plain CSV a workbook's extension, and
/// that passes.
pub(crate) fn refuse_workbook(bytes: &[u8], file: Option<&Path>) -> Read {
    let extension = file.and_then(Path::extension).unwrap_or_default();
    let is_named = EXTENSIONS
        .iter()
        .any(|it| extension.eq_ignore_ascii_case(it));
    let is_table = || {
        let start = String::from_utf8_lossy(&bytes[..bytes.len().min(1 << 14)]);
        has_header(&start.replace('\0', ""))
    };
    let has_marks = |(start, inside): &(&[u8], &[u8])| {
        bytes.starts_with(start) && find(bytes, inside).is_some()
    };
    match MARKS.iter().any(has_marks) || is_named && !is_table() {
        true => Err(ReadError::new(
            "this is a spreadsheet's workbook; save the sheet with the table as CSV, with its columns formatted as text so that leading zeros stay",
        )),
        false => Ok(()),
    }
}
