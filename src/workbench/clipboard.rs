//! What a terminal's clipboard takes.

use super::notice::{Mistake, Notice};
use crate::support::text::count;

/// tmux drops a sequence of 1 MiB without a word, and base64 makes four bytes of three.
const MOST_BYTES: usize = ((1 << 20) - 64) / 4 * 3;
/// Other terminals' limits begin at 100,000 bytes of sequence.
const SAFE_BYTES: usize = (100_000 - 64) / 4 * 3;

/// What to say of sending a text, which no terminal confirms.
pub(super) fn receipt(text: &str) -> Result<Notice, Mistake> {
    let size = count(text.chars().count(), "character");
    let sent = format!("sent {size} to the terminal's clipboard");
    match text.len() {
        bytes if bytes <= SAFE_BYTES => Ok(Notice::info(sent)),
        bytes if bytes <= MOST_BYTES => Ok(Notice::warning(
            sent + "; some terminals drop so much, and x exports it",
        )),
        _ => Err(Mistake::new(format!(
            "a clipboard does not take {size}; x exports them"
        ))),
    }
}
