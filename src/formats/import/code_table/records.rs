//! The rows of a CSV text.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

/// As many as a spreadsheet has. The cells beyond are dropped.
const MAX_COLUMNS: usize = 16_384;

#[derive(Default)]
pub(super) struct Record<'a> {
    /// The text from this row on.
    pub place: &'a str,
    pub cells: Vec<String>,
}

pub(super) struct Records<'a> {
    text: &'a str,
    at: usize,
    reader: Reader,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, separator: u8) -> Self {
        Self {
            text,
            at: 0,
            reader: ReaderBuilder::new().delimiter(separator).build(),
        }
    }
}

impl<'a> Iterator for Records<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let place = self.text.get(self.at..)?.trim_start_matches('\n');
        let (mut cells, mut cell, mut piece) = (Vec::new(), Vec::new(), [0; 256]);
        loop {
            let rest = &self.text.as_bytes()[self.at..];
            let (result, read, written) = self.reader.read_field(rest, &mut piece);
            self.at += read;
            cell.extend_from_slice(&piece[..written]);
            match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::End => return None,
                ReadFieldResult::Field { record_end } => {
                    if cells.len() < MAX_COLUMNS {
                        cells.push(String::from_utf8_lossy(&cell).into_owned());
                    }
                    cell.clear();
                    if record_end {
                        return Some(Record { place, cells });
                    }
                }
            }
        }
    }
}
