//! The formats that are read, and how a file's own is told.

use std::path::PathBuf;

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

impl Format {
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
    /// The input alphabet, where the file declares none; wildcards range over it
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    pub input_alphabet: Option<Vec<String>>,
    /// The output alphabet, where the file declares none
    #[arg(long, value_name = "A,B,…", value_delimiter = ',')]
    pub output_alphabet: Option<Vec<String>>,
}
