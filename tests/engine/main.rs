//! The engine through its public faces: the library, and the commands that analyse.

mod cases;
mod commands;
mod constructions;
mod layers;
mod library;
mod machines;
mod program;
mod properties;
mod referee;
mod running;
mod vacuity;
