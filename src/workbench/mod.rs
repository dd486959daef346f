//! The workbench without its terminal: keys go in, and a state that can be drawn comes out.
//!
//! The editor, the prompt, the files and the inspector each own their state, and return what
//! should happen next. [`Workbench`] only routes between them.

mod build;
mod clipboard;
pub(crate) mod commands;
pub(crate) mod cursor;
pub(crate) mod diagram;
pub(crate) mod document;
#[cfg(test)]
pub(crate) mod driver;
pub(crate) mod editor;
pub(crate) mod export;
pub(crate) mod files;
pub(crate) mod hints;
pub(crate) mod inspect;
pub(crate) mod job;
pub(crate) mod key;
mod law;
pub(crate) mod listing;
pub(crate) mod mode;
pub(crate) mod notice;
pub(crate) mod prompt;
mod question;
pub(crate) mod reference;
mod router;
mod stream;
mod suggest;
#[cfg(test)]
mod tests;
pub(crate) mod unlisted;
pub(crate) mod view;
pub(crate) mod why;

pub(crate) use self::router::{Request, Workbench};
