//! The terminal: it draws the workbench and hands it keys, and decides nothing.

mod canvas;
mod diagram;
mod events;
mod footer;
mod overlay;
mod panes;
mod screen;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;

pub(crate) use events::run;
pub(crate) use theme::Theme;
