//! A file for each pane.

mod blocks;
pub(super) mod common;
pub(super) mod components;
mod curves;
pub(super) mod diagram;
pub(super) mod editor;
mod figures;
mod grid;
pub(super) mod inspector;
mod plot;
mod run;
mod steps;
mod tiles;
pub(super) mod unlisted;
pub(super) mod verdict;
mod why;
