//! Everything that a user can ask for. One table feeds the keys, the hint bar, the palette, the
//! help and the documented key list.

mod entry;
mod guide;
#[cfg(test)]
mod manual;
mod marks;
mod synonyms;
mod table;

pub(crate) use self::entry::{Entry, Scope};
pub(crate) use self::guide::{Guide, Tip};
pub(crate) use self::marks::{MARKS, PROMPT_KEYS};
pub(crate) use self::synonyms::SYNONYMS;
pub(crate) use self::table::{Command, GROUPS, entries};
