//! The linear route against the listed states, and against the gates themselves.

mod comparing;
pub(crate) mod designs;
mod parities;
mod recognising;
