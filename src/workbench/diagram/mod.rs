//! A state diagram in character cells: which states it shows, where they go, and how edges run.

mod drawing;
mod graph;
mod layout;
mod place;
mod route;
mod shape;
#[cfg(test)]
mod tests;

pub(crate) use self::drawing::{Drawing, Room};
pub(crate) use self::graph::{Centre, Drawable, Edge, Node};
pub(crate) use self::route::Wire;
pub(crate) use self::shape::{Area, Point};
