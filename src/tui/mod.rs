//! The terminal: it draws the workbench and hands it keys, and decides nothing.

mod abbreviation;
mod canvas;
mod events;
mod footer;
mod help;
mod input;
mod opening;
mod overlay;
mod panes;
mod roles;
mod screen;
#[cfg(unix)]
mod signals;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

pub(crate) use events::{Stopped, run};
pub(crate) use opening::Opening;
pub(crate) use theme::Theme;
