//! A source or a target as it is typed at the prompt: its probabilities, or the path of its table.

use super::document::edit::Side;
use crate::machine::Source;
use crate::session::source_file::open_source;
use crate::session::store::places::Places;
use crate::support::error::Result;

pub(super) fn parse(text: &str, side: Side, places: &Places) -> Result<Source> {
    let text = text.trim().trim_matches('\'');
    if text.is_empty() {
        return Ok(Source::default());
    }
    Source::with_parameters(text).or_else(|error| {
        let path = places.resolve(text);
        let is_table = |end: &str| text.to_lowercase().ends_with(end);
        match path.is_file() || [".csv", ".tsv"].into_iter().any(is_table) {
            true => open_source(&path, side.rewording()),
            false => Err(side.rewording()(error)),
        }
    })
}
