//! Writing machines for other tools, and figures for papers. Nothing here touches a file.

pub(crate) mod aiger;
pub(crate) mod att;
pub(crate) mod chart;
pub(crate) mod curves;
pub(crate) mod daut;
pub(crate) mod diagram;
pub(crate) mod dot;
mod drawing;
pub(crate) mod hoa;
pub(crate) mod latex;
pub(crate) mod matrix;
pub(crate) mod options;
pub(crate) mod plot;
pub(crate) mod report;
pub(crate) mod statistics;
mod svg;
mod tikz;
pub(crate) mod vcd;

/// The text of a file, and what its format could not hold.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Export {
    /// The file itself.
    pub text: String,
    /// Files that belong beside it, by extension: OpenFst's symbol tables.
    pub companions: Vec<(&'static str, String)>,
    /// A lower-case clause each, safe to print.
    pub notices: Vec<String>,
}

/// A file that needs no other, and leaves nothing out.
impl From<String> for Export {
    fn from(text: String) -> Self {
        Self {
            text,
            ..Self::default()
        }
    }
}

/// Appends a formatted line to a `String`, which cannot fail.
macro_rules! put {
    ($text:expr, $($format:tt)*) => {{
        let _ = std::fmt::Write::write_fmt(&mut $text, format_args!($($format)*));
        $text.push('\n');
    }};
}
use put;
