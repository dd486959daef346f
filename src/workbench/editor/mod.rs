//! The editor: its lists, and the commands that change the session.

mod editing;
mod filter;
mod lists;

pub(crate) use self::editing::{Doubt, Editing, Role, Taken};
pub(crate) use self::lists::{Editor, Item, List};
