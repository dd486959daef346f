//! The engine through its public faces: the library, and the commands that analyse.

#[cfg(feature = "cli")]
mod answers;
#[cfg(feature = "cli")]
mod cases;
#[cfg(feature = "cli")]
mod commands;
mod comparing;
mod constructions;
#[cfg(feature = "cli")]
mod digits;
mod every_run;
mod fitting;
mod formulas;
mod layers;
mod library;
#[allow(dead_code, reason = "the engine's unit tests use the rest")]
mod machines;
#[cfg(feature = "cli")]
mod methods;
mod occurrence;
#[cfg(feature = "cli")]
mod parameters;
#[cfg(feature = "cli")]
mod program;
mod properties;
mod referee;
#[cfg(feature = "cli")]
mod reports;
#[cfg(feature = "cli")]
mod running;
mod sources;
#[cfg(feature = "cli")]
mod statistics;
#[cfg(all(unix, feature = "cli"))]
mod streams;
#[cfg(feature = "cli")]
mod vacuity;
