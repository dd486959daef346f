//! A list as it is shown: the places that a search leaves, and a cursor over them.

use super::cursor::{Cursor, Motion};
use crate::support::text::nfc;

#[derive(Clone, Default)]
pub(crate) struct Listing {
    /// Over the rows that are shown.
    pub cursor: Cursor,
    pattern: String,
    /// The place of each row in the whole list, unless that is the row itself.
    places: Option<Vec<usize>>,
}

impl Listing {
    pub fn pattern(&self) -> &str {
        &self.pattern
    }

    /// The rows stay as they are until the next [`show`](Self::show).
    pub fn set_pattern(&mut self, text: &str) {
        self.pattern = nfc(text.trim()).into();
    }

    pub fn show(&mut self, places: Option<Vec<usize>>) {
        self.places = places;
    }

    /// Shows the places for which `matches` holds of the pattern, or all if there is none.
    pub fn filter(&mut self, length: usize, matches: impl Fn(usize, &str) -> bool) {
        let passing = (0..length).filter(|&place| matches(place, &self.pattern));
        self.places = (!self.pattern.is_empty()).then(|| passing.collect());
    }

    pub fn row_count(&self, length: usize) -> usize {
        self.places.as_ref().map_or(length, Vec::len)
    }

    pub fn place(&self, row: usize) -> usize {
        self.places.as_ref().map_or(row, |places| places[row])
    }

    /// The row of a place, or else of the next one that is shown.
    pub fn row(&self, place: usize) -> usize {
        let Some(places) = &self.places else {
            return place;
        };
        let own = places.iter().position(|&other| other == place);
        own.unwrap_or_else(|| places.iter().filter(|&&other| other < place).count())
    }

    pub fn selected(&self, length: usize) -> Option<usize> {
        let rows = self.row_count(length);
        (rows > 0).then(|| self.place(self.cursor.within(rows)))
    }

    pub fn select(&mut self, place: usize) {
        self.cursor.set(self.row(place));
    }

    /// Selects a place, dropping the search if that hides it.
    pub fn reveal(&mut self, place: usize) {
        if self
            .places
            .as_ref()
            .is_some_and(|places| !places.contains(&place))
        {
            (self.pattern, self.places) = (String::new(), None);
        }
        self.select(place);
    }

    pub fn go(&mut self, motion: Motion, length: usize) {
        self.cursor.go(motion, self.row_count(length));
    }
}
