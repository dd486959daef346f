//! Circuits that are linear over GF(2), such as scramblers and CRCs, of any width.
//!
//! [`open`] reads a file as the commands do. A [`LinearCircuit`] has a [`LinearVerdict`] and
//! [`LinearStatistics`], and can be [compared](LinearCircuit::compare) with another.
//!
//! ```
//! use borel::linear::{LinearVerdict, open};
//! use borel::{CompareOptions, Control, ImportOptions};
//!
//! let mut options = ImportOptions::default();
//! options.data_in = Some("d".into());
//! options.data_out = Some("y".into());
//! let control = Control::new();
//! let opened = open("tests/formats/linear/scrambler-58.aag", &options, &control)?;
//! let scrambler = opened.linear().unwrap();
//!
//! let found = LinearVerdict::of(scrambler, &"0.4,0.6".parse()?, &control)?;
//! assert_eq!(found.parity().unwrap().offsets, [0, 19, 58]);
//! assert_eq!(found.chance().unwrap().to_string(), "3/5");
//!
//! // It does not undo itself.
//! let mut question = CompareOptions::default();
//! question.round_trip = true;
//! assert!(!scrambler.compare(scrambler, &question, &control)?.is_equal());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::circuit::linear::{Corrector, LinearCircuit, Parity};
pub use crate::explain::linear::{LinearStatistics, LinearVerdict};
pub use crate::session::opened::{LinearImport, Opened, open};
