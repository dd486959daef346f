//! The formats that are read, and how a file's own is told.

use std::path::{Path, PathBuf};

/// A format that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Format {
    /// A borel session
    Ron,
    /// Vcsn's daut: one transition a line, as in `1 -> 2 1|10`
    Daut,
    /// AT&T text, from OpenFst, foma or HFST
    Att,
    /// AT&T text in which label number 0 is the empty word
    Openfst,
    /// A Graphviz drawing, in one of several dialects
    Dot,
    /// A Walnut transducer or word automaton
    Walnut,
    /// A JFLAP Mealy machine, Moore machine or finite automaton
    #[cfg_attr(feature = "cli", value(alias = "jff"))]
    Jflap,
    /// A circuit as an and-inverter graph, in text or binary
    #[cfg_attr(feature = "cli", value(alias = "aag", alias = "aig"))]
    Aiger,
    /// A circuit in Verilog or SystemVerilog, which needs yosys
    #[cfg_attr(feature = "cli", value(alias = "systemverilog", alias = "sv"))]
    Verilog,
    /// A KISS2 state table
    #[cfg_attr(feature = "cli", value(alias = "kiss"))]
    Kiss2,
    /// A code table in CSV, TSV or Markdown
    #[cfg_attr(feature = "cli", value(alias = "csv", alias = "tsv"))]
    Table,
}

/// A path's extension in lower case, or `""`.
fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
}

/// Whether a path ends in `.fst.txt`, as OpenFst's text does.
fn is_openfst(path: &Path) -> bool {
    extension(path) == "txt" && extension(&path.with_extension("")) == "fst"
}

/// Where a symbol table lies: `a.isyms` for `a.att` and for `a.fst.txt`.
pub(crate) fn companion_path(file: &Path, table_extension: &str) -> PathBuf {
    let stem = file.with_extension("");
    match &*extension(&stem) {
        "fst" => stem.with_extension(table_extension),
        _ => file.with_extension(table_extension),
    }
}

impl Format {
    /// The format that an extension stands for. A bare `.txt` is used by several.
    pub fn by_extension(path: &Path) -> Option<Self> {
        match &*extension(path) {
            "ron" => Some(Self::Ron),
            "daut" => Some(Self::Daut),
            "att" | "fst" => Some(Self::Att),
            "dot" | "gv" => Some(Self::Dot),
            "walnut" => Some(Self::Walnut),
            "jff" | "jflap" => Some(Self::Jflap),
            "aag" | "aig" => Some(Self::Aiger),
            "v" | "sv" => Some(Self::Verilog),
            "kiss2" | "kiss" => Some(Self::Kiss2),
            "csv" | "tsv" | "md" => Some(Self::Table),
            _ if is_openfst(path) => Some(Self::Openfst),
            _ => None,
        }
    }

    pub(crate) fn is_circuit(self) -> bool {
        matches!(self, Self::Aiger | Self::Verilog)
    }

    /// The format's name in a sentence.
    pub(crate) fn title(self) -> &'static str {
        match self {
            Self::Ron => "RON",
            Self::Daut => "daut",
            Self::Att => "AT&T text",
            Self::Openfst => "OpenFst text",
            Self::Dot => "DOT",
            Self::Walnut => "Walnut",
            Self::Jflap => "JFLAP",
            Self::Aiger => "AIGER",
            Self::Verilog => "Verilog",
            Self::Kiss2 => "KISS2",
            Self::Table => "code table",
        }
    }
}

/// A format that is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Target {
    /// A borel session (.ron)
    Ron,
    /// Vcsn's daut: one transition a line (.daut)
    Daut,
    /// AT&T text for foma and HFST, with @0@ for the empty word (.att)
    Att,
    /// AT&T text for OpenFst, with the tables NAME.isyms and NAME.osyms (.fst.txt)
    Openfst,
    /// Graphviz (.dot, .gv)
    Dot,
    /// The input automaton, for Spot (.hoa)
    Hoa,
    /// A state diagram; see --figure (.tikz, .pgf)
    Tikz,
    /// A whole report, or with --matrix one matrix (.tex)
    #[cfg_attr(feature = "cli", value(alias = "report", alias = "tex"))]
    Latex,
    /// The matrix named by --matrix (.csv)
    Csv,
    /// A state diagram, for a browser or a word processor; see --figure (.svg)
    Svg,
}

impl Target {
    /// The format that a file's name asks for.
    pub fn by_extension(path: &Path) -> Option<Self> {
        match &*extension(path) {
            "ron" => Some(Self::Ron),
            "daut" => Some(Self::Daut),
            "att" => Some(Self::Att),
            _ if is_openfst(path) => Some(Self::Openfst),
            "dot" | "gv" => Some(Self::Dot),
            "hoa" => Some(Self::Hoa),
            "tikz" | "pgf" => Some(Self::Tikz),
            "tex" => Some(Self::Latex),
            "csv" => Some(Self::Csv),
            "svg" => Some(Self::Svg),
            _ => None,
        }
    }
}
