//! The saved document.

mod bulk;
mod document;
pub(crate) mod export;
pub(crate) mod gallery;
mod link;
pub(crate) mod load;
pub(crate) mod opened;
mod read;
pub(crate) mod reference;
#[cfg(feature = "cli")]
pub(crate) mod save;
mod schema;
#[cfg(feature = "cli")]
pub(crate) mod source_file;
#[cfg(feature = "cli")]
pub(crate) mod store;
mod syntax;
mod text;
pub(crate) mod view;
mod write;

pub use crate::formats::diagnostic::ReadError;
pub use document::Session;
