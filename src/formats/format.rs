//! The formats that are read, and how a file's own is told.

use std::path::{Path, PathBuf};

use clap::ValueEnum;

/// A format that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Format {
    /// A borel session
    Ron,
    /// Vcsn's daut: one transition a line, as in `1 -> 2 1|10`
    Daut,
    /// AT&T text, from OpenFst, foma or HFST
    Att,
    /// AT&T text in which label number 0 is the empty word
    Openfst,
    /// A Graphviz Mealy or Moore machine, as AALpy and LearnLib write it
    Dot,
    /// A Walnut transducer
    Walnut,
    /// A JFLAP Mealy or Moore machine
    #[value(alias = "jff")]
    Jflap,
}

/// A path's extension in lower case, or `""`.
fn extension(path: &Path) -> String {
    path.extension()
        .unwrap_or_default()
        .to_string_lossy()
        .to_lowercase()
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
    /// The format that an extension stands for. `.txt` is used by several.
    pub fn by_extension(path: &Path) -> Option<Self> {
        match &*extension(path) {
            "ron" => Some(Self::Ron),
            "daut" => Some(Self::Daut),
            "att" | "fst" => Some(Self::Att),
            "dot" | "gv" => Some(Self::Dot),
            "walnut" => Some(Self::Walnut),
            "jff" => Some(Self::Jflap),
            _ => None,
        }
    }

    /// The format's name in a sentence.
    pub fn title(self) -> &'static str {
        match self {
            Self::Ron => "RON",
            Self::Daut => "daut",
            Self::Att => "AT&T text",
            Self::Openfst => "OpenFst text",
            Self::Dot => "DOT",
            Self::Walnut => "Walnut",
            Self::Jflap => "JFLAP",
        }
    }
}

/// A format that is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Target {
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
    #[value(alias = "report", alias = "tex")]
    Latex,
    /// The matrix named by --matrix (.csv)
    Csv,
}

impl Target {
    /// The format that a file's name asks for.
    pub fn by_extension(path: &Path) -> Option<Self> {
        match &*extension(path) {
            "ron" => Some(Self::Ron),
            "daut" => Some(Self::Daut),
            "att" => Some(Self::Att),
            "txt" if extension(&path.with_extension("")) == "fst" => Some(Self::Openfst),
            "dot" | "gv" => Some(Self::Dot),
            "hoa" => Some(Self::Hoa),
            "tikz" | "pgf" => Some(Self::Tikz),
            "tex" => Some(Self::Latex),
            "csv" => Some(Self::Csv),
            _ => None,
        }
    }
}

/// What label `0` means in AT&T text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Zero {
    /// The empty word, as in OpenFst
    #[value(alias = "empty")]
    Epsilon,
    /// The symbol 0, as in foma and HFST
    #[value(alias = "symbol")]
    Digit,
}

/// What a file cannot say about itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, clap::Args)]
#[command(next_help_heading = "Files from other tools", about = None, long_about = None)]
pub(crate) struct ImportOptions {
    /// The format of the file [default: by extension, else by content]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    pub from: Option<Format>,
    /// AT&T text: what label 0 means, where no symbol table or @0@ says
    #[arg(long, value_name = "MEANING")]
    pub zero: Option<Zero>,
    /// AT&T text: the table of input symbols [default: NAME.isyms beside the file]
    #[arg(long, value_name = "FILE")]
    pub isymbols: Option<PathBuf>,
    /// AT&T text: the table of output symbols [default: NAME.osyms beside the file]
    #[arg(long, value_name = "FILE")]
    pub osymbols: Option<PathBuf>,
    /// AT&T text: an arc has one label, which it copies, and perhaps a weight
    #[arg(long)]
    pub acceptor: bool,
    /// The input alphabet, in place of the declared or inferred one; wildcards range over it
    #[arg(
        long,
        value_name = "A,B,…",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    pub input_alphabet: Option<Vec<String>>,
    /// The output alphabet, in place of the declared or inferred one
    #[arg(
        long,
        value_name = "A,B,…",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    pub output_alphabet: Option<Vec<String>>,
}
