//! Decides, exactly, whether a finite-state transducer preserves Borel normality.
//!
//! Build a [`Transducer`], or read a [`Session`], and [`analyse`] it. Each [`Component`] of the
//! [`Analysis`] gives block frequencies and the matrices of Carton's algorithm, as [`BigRational`]s.
//!
//! ```
//! use borel::{Alphabet, Control, Source, Transducer, Verdict, analyse};
//!
//! // Von Neumann's extractor: 01 gives 0, 10 gives 1, and an equal pair gives nothing.
//! let bits = Alphabet::new(["0", "1"])?;
//! let mut extractor = Transducer::new(bits.clone(), bits.clone());
//! extractor.set_initial("even", true);
//! for (from, read, write, to) in [
//!     ("even", "0", "", "saw0"),
//!     ("even", "1", "", "saw1"),
//!     ("saw0", "0", "", "even"),
//!     ("saw0", "1", "0", "even"),
//!     ("saw1", "0", "1", "even"),
//!     ("saw1", "1", "", "even"),
//! ] {
//!     extractor.add_transition(from, read, write, to)?;
//! }
//!
//! // It makes normal output from a biased coin.
//! let control = Control::new();
//! let coin: Source = "1/3,2/3".parse()?;
//! let analysis = analyse(extractor.clone(), &coin, &control)?;
//! assert_eq!(analysis.verdict(), Verdict::Preserves);
//! let component = analysis.components().next().unwrap();
//! assert_eq!(component.output_rate(&control)?.to_string(), "2/9");
//!
//! // It fails on a source that tends to repeat itself.
//! let sticky: Source = "0.9,0.1;0.1,0.9".parse()?;
//! let analysis = analyse(extractor, &sticky, &control)?;
//! let witness = analysis.components().find_map(|component| component.witness()).unwrap();
//! assert_eq!(bits.spell(&witness.block), "00");
//! assert_eq!(witness.frequency.to_string(), "5/28");
//! # Ok::<(), borel::Error>(())
//! ```
//!
//! On a large machine the exact fraction costs far more than the verdict: [`decompose`] shows how
//! to prove the verdict and bounds alone. [`Transducer::explore`] builds a machine from a function.
//! [`analyse_parametric`] answers in [`Formula`]s, for every bias of the source at once, and
//! [`Analysis::for_every_run`] decides many machines that are ambiguous. [`compare`] decides
//! whether two machines write the same sequence.
//! A [`Source`] may have any order or hidden states, [`Fit`] makes one from a capture of noise,
//! [`Analysis::against`] takes one as the target, and [`FirstOccurrence`] times a health test's alarm.
//! The default feature `cli` holds the commands and the workbench, which a program does not need.
//!
//! [`Analysis::to_json`] gives the commands' JSON, and the `log` crate's debug level says which
//! methods were tried.
//!
//! Work that may be long takes a [`Control`], which holds its [`Limits`], and through which another
//! thread can watch or cancel it.
//! Only [`import_file`] and a [`SymbolTable::File`] open a file, and only [`Format::Verilog`], or a
//! session that follows such a file, runs another program. The library's sentences are for
//! people and may be reworded; its types stay.

#![deny(unsafe_code)]
#![warn(missing_docs)]
// The front ends are the only users of some of what lies below them. Code that nothing uses is
// caught by the build that has them.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Lets the unit tests share the random machines of `tests`.
#[cfg(test)]
extern crate self as borel;

mod analysis;
mod circuit;
#[cfg(feature = "cli")]
mod cli;
mod exact;
mod explain;
mod formats;
pub mod linear;
mod machine;
mod parametric;
mod session;
mod statistics;
mod support;
#[cfg(feature = "cli")]
mod tui;
#[cfg(feature = "cli")]
mod workbench;

pub use analysis::weighted::{WeightedAutomaton, WeightedTransition};
pub use analysis::{
    Analysis, Bias, Component, ComponentVerdict, Precision, Verdict, Witness, analyse, decompose,
};
pub use circuit::roles::BitOrder;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::run as run_command_line;
pub use exact::Bounds;
pub use explain::vacuity::{UnusedSymbols, Vacuity};
pub use explain::why::{Change, Diagnosis, Mend};
pub use explain::{Report, Stage};
pub use formats::export::Export;
pub use formats::export::options::{ExportOptions, Figure};
pub use formats::export::plot::Plot;
pub use formats::{Dialect, Format, ImportOptions, SymbolTable, Target, Zero};
pub use machine::compare::{
    Adjustment, Agreement, CompareError, CompareOptions, Comparison, Difference, DifferenceKind,
    compare,
};
pub use machine::stream::{Encoding, StreamError, Streamed, stream};
pub use machine::{
    Alphabet, Ambiguity, Class, Diamond, Runner, Selection, Source, State, Symbol, Theorem,
    Transducer, Transition,
};
pub use num_rational::BigRational;
pub use parametric::{
    Formula, LeadingBias, ParametricAnalysis, ParametricComponent, ParametricWitness, SpecialValue,
    analyse_parametric,
};
pub use session::export::{ExportError, export, export_statistics};
pub use session::load::{Import, LoadError, import, import_file, import_file_with_control};
pub use session::{ReadError, Session};
pub use statistics::{
    Collision, Cycle, Distance, Drift, FirstOccurrence, Fit, Levels, ParametricStatistics, Pattern,
    SpectralLine, Spectrum, Statistic, Statistics, StatisticsOptions,
};
pub use support::control::{Control, Progress};
pub use support::error::Error;
pub use support::tuning::Limits;
