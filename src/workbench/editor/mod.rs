//! The editor: its lists, and the commands that change the session.

mod doubt;
mod editing;
mod filter;
mod lists;

pub(crate) use self::doubt::{Doubt, Taken};
pub(crate) use self::editing::{Editing, Role};
pub(crate) use self::lists::{Editor, Item, List};
