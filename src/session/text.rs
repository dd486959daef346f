//! A session to and from the text of its file. The reader and the writer both import the type, so
//! these two methods of it stand above them.

use std::convert::Infallible;

use super::document::Session;
use super::{read, write};
use crate::formats::diagnostic::ReadError;

impl Session {
    /// Reads the text of a session file. It opens no other file, so a session that follows a
    /// circuit is [possibly out of date](Self::possibly_out_of_date).
    ///
    /// # Errors
    /// The place and cause of the first fault. A file of a newer version is refused as such. So is
    /// one of a circuit that is too wide to list, which [`linear::open`](crate::linear::open) takes.
    pub fn from_ron(text: &str) -> Result<Self, ReadError> {
        let session = read::session(text.trim_start_matches('\u{feff}'))?;
        session.check_listed().map(|()| session)
    }

    /// The text of a session file, which [`from_ron`](Self::from_ron) reads back whole.
    pub fn to_ron(&self) -> String {
        let mut text = String::new();
        let Ok(()) = write::pieces::<Infallible>(self, |piece| {
            text += piece;
            Ok(())
        });
        text
    }
}
