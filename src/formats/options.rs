//! What a file cannot say about itself: one definition for the commands, the workbench and the
//! library.

use std::ffi::OsString;
use std::path::PathBuf;

use super::format::Format;
use crate::circuit::roles::BitOrder;

pub(super) const YOSYS_SECONDS: u32 = 15;
pub(super) const YOSYS_MEBIBYTES: u32 = 2048;

#[cfg(feature = "cli")]
fn yosys_help(measure: &str, default: u32) -> String {
    format!("Verilog: how {measure} yosys may take [default: {default}]")
}

/// What a file cannot say about itself. Each option is a flag of the commands, and notices and
/// errors name it so: `input_alphabet` is `--input-alphabet`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[non_exhaustive]
#[cfg_attr(feature = "cli", command(next_help_heading = "Files from other tools", about = None, long_about = None))]
pub struct ImportOptions {
    /// The format of the file; by default its extension says, or else its content
    #[cfg_attr(feature = "cli", arg(long, value_name = "FORMAT", ignore_case = true))]
    pub from: Option<Format>,
    /// DOT: whose rules the labels follow; by default the drawing shows it
    #[cfg_attr(feature = "cli", arg(long, value_name = "TOOL", ignore_case = true))]
    pub dialect: Option<Dialect>,
    /// AT&T text and fstdraw: what label 0 means, where no symbol table or @0@ says
    #[cfg_attr(feature = "cli", arg(long, value_name = "MEANING"))]
    pub zero: Option<Zero>,
    /// AT&T text and DOT: the table of input symbols; for AT&T text, by default NAME.isyms
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE"))]
    pub isymbols: Option<SymbolTable>,
    /// AT&T text and DOT: the table of output symbols; for AT&T text, by default NAME.osyms
    #[cfg_attr(feature = "cli", arg(long, value_name = "FILE"))]
    pub osymbols: Option<SymbolTable>,
    /// AT&T text, DOT and Walnut: the machine has no outputs, so each transition copies its input
    #[cfg_attr(feature = "cli", arg(long))]
    pub acceptor: bool,
    /// The initial state, in place of the marked or assumed one
    #[cfg_attr(
        feature = "cli",
        arg(long, value_name = "STATE", allow_hyphen_values = true)
    )]
    pub initial: Option<String>,
    /// The input alphabet, in place of the declared or inferred one; wildcards range over it
    #[cfg_attr(
        feature = "cli",
        arg(
            long,
            value_name = "A,B,…",
            value_delimiter = ',',
            allow_hyphen_values = true
        )
    )]
    pub input_alphabet: Option<Vec<String>>,
    /// The output alphabet, in place of the declared or inferred one
    #[cfg_attr(
        feature = "cli",
        arg(
            long,
            value_name = "A,B,…",
            value_delimiter = ',',
            allow_hyphen_values = true
        )
    )]
    pub output_alphabet: Option<Vec<String>>,
    /// Code table: the headings of its columns, such as `state=RD,input=Data,output=Code,next=Next RD`
    #[cfg_attr(feature = "cli", arg(long, value_name = "PART=HEADING,…"))]
    pub columns: Option<String>,
    /// The port whose bits are the input symbol, such as `raw`, `bus[3:0]` or `a,b`. Any PORT may be an inner net, such as `osc.sample`
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "PORT"))]
    pub data_in: Option<String>,
    /// The port whose bits are the output symbol
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "PORT"))]
    pub data_out: Option<String>,
    /// Write the bits of the output one by one, from this end
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "msb|lsb", ignore_case = true, hide_possible_values = true))]
    pub serial: Option<BitOrder>,
    /// Write only while this output is 1, or with PORT=0, while it is 0
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "PORT"))]
    pub valid: Option<String>,
    /// Keep each input symbol up to and including a clock on which this output is 1, or with PORT=0, 0
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "PORT"))]
    pub ready: Option<String>,
    /// Hold this input at its active level until the state settles, then release it
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "PORT=LEVEL"))]
    pub reset: Vec<String>,
    /// Keep an input constant; it may be repeated
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "PORT=VALUE"))]
    pub hold: Vec<String>,
    /// The value of open bits: KISS2's -, Verilog's x, and registers that start unknown
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "0|1", value_parser = bit))]
    pub dont_care: Option<bool>,
    /// Verilog: the module to read, where there are several
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "MODULE"))]
    pub top: Option<String>,
    /// Verilog: set a parameter of that module to a number or a string; it may be repeated
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "NAME=VALUE"))]
    pub param: Vec<String>,
    /// Verilog: define a macro; it may be repeated
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "NAME[=VALUE]"))]
    pub define: Vec<String>,
    /// Verilog: another source file, or a folder of them; it may be repeated
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "PATH"))]
    pub with: Vec<PathBuf>,
    /// Verilog: how long yosys may take
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "SECONDS"))]
    #[cfg_attr(feature = "cli", arg(help = yosys_help("long", YOSYS_SECONDS)))]
    pub yosys_seconds: Option<u32>,
    /// Verilog: how much memory yosys may take
    #[cfg_attr(feature = "cli", arg(long, help_heading = CIRCUITS, value_name = "MIB"))]
    #[cfg_attr(feature = "cli", arg(help = yosys_help("much memory", YOSYS_MEBIBYTES)))]
    pub yosys_memory: Option<u32>,
    /// Write each output of a circuit on the clock that the circuit does, even if writing it early
    /// would take far fewer states. It is no flag: `borel run` sets it.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub keeps_timing: bool,
    /// Read the file as a language of finite words, for
    /// [`Transducer::selector`](crate::Transducer::selector). It is no flag: `borel select` sets it.
    #[cfg_attr(feature = "cli", arg(skip))]
    pub finite_words: bool,
}

#[cfg(feature = "cli")]
const CIRCUITS: &str = "Circuits";

#[cfg(feature = "cli")]
fn bit(text: &str) -> Result<bool, &'static str> {
    match text {
        "0" | "1" => Ok(text == "1"),
        _ => Err("it is 0 or 1"),
    }
}

/// The tool that drew a DOT file. Each has its own rules for lists, words, weights and the empty word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Dialect {
    /// By hand: `0,1/x y, 2/ε` has lists of inputs, and words of spaced symbols
    Plain,
    /// AALpy: `in/out`, where each side is one symbol, whatever it holds
    Aalpy,
    /// LearnLib and AutomataLib: `in / out`
    #[cfg_attr(feature = "cli", value(alias = "automatalib"))]
    Learnlib,
    /// OpenFst's fstdraw, and pynini: `in:out/weight`
    #[cfg_attr(feature = "cli", value(alias = "pynini", alias = "openfst"))]
    Fstdraw,
    /// foma: `a <b:c>`, with 0 for the empty word
    Foma,
    /// HFST: `a, b:c/weight`, with 00 for the empty word
    Hfst,
    /// SageMath: `0|0,1`, with - for the empty word
    Sage,
    /// Vcsn: `a|xy, b|\e`
    Vcsn,
    /// Walnut: `0, 1` or `[0,1]`, with any outputs on the states
    Walnut,
    /// borel's own, which declares its alphabets
    Borel,
}

impl Dialect {
    /// Its value for `--dialect`, and its name in a sentence.
    pub(crate) fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Plain => ("plain", "hand-written labels"),
            Self::Aalpy => ("aalpy", "AALpy"),
            Self::Learnlib => ("learnlib", "LearnLib"),
            Self::Fstdraw => ("fstdraw", "fstdraw and pynini"),
            Self::Foma => ("foma", "foma"),
            Self::Hfst => ("hfst", "HFST"),
            Self::Sage => ("sage", "Sage"),
            Self::Vcsn => ("vcsn", "Vcsn"),
            Self::Walnut => ("walnut", "Walnut"),
            Self::Borel => ("borel", "borel"),
        }
    }
}

/// What label `0` means in AT&T text, and in fstdraw's drawings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Zero {
    /// The empty word, as in OpenFst
    #[cfg_attr(feature = "cli", value(alias = "empty"))]
    Epsilon,
    /// The symbol 0, as in foma and HFST
    #[cfg_attr(feature = "cli", value(alias = "symbol"))]
    Digit,
}

/// An OpenFst symbol table: a name and a number on each line, where number 0 is the empty word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SymbolTable {
    /// The file that holds it.
    File(PathBuf),
    /// Its text.
    Text(String),
}

/// An argument of a command names a file.
impl From<OsString> for SymbolTable {
    fn from(path: OsString) -> Self {
        Self::File(path.into())
    }
}

/// An option that some files have no use for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flag {
    Dialect,
    Zero,
    Isymbols,
    Osymbols,
    Acceptor,
    Initial,
    Alphabets,
    Columns,
    Ports,
    Serial,
    DontCare,
    Module,
}

const IDLE: &str = "has no effect here";

/// Whether a notice is one of [`ImportOptions::idle_notices`].
pub(crate) fn is_idle_notice(notice: &str) -> bool {
    notice.starts_with("--") && notice.contains(IDLE)
}

impl ImportOptions {
    /// A notice for each option that was given, but is not among those that the reader `heeded`.
    pub(crate) fn idle_notices(&self, heeded: &[Flag]) -> Vec<String> {
        const TABLES: &str = "it is for AT&T text and DOT, on a side that has labels";
        const DECLARED: &str = "a session declares its alphabets";
        const PORTS: &str = "it is for a circuit in AIGER or Verilog";
        const VECTORS: &str = "it is for a circuit or KISS2";
        const VERILOG: &str = "it is for Verilog";
        let starts = match heeded.contains(&Flag::Ports) {
            true => "a circuit starts as its reset leaves it",
            false => "a session lists its initial states",
        };
        let flags = [
            (
                Flag::Dialect,
                "dialect",
                self.dialect.is_some(),
                "it is for DOT",
            ),
            (
                Flag::Zero,
                "zero",
                self.zero.is_some(),
                "it is for a label 0 in AT&T text or from fstdraw, where no table says what that means",
            ),
            (Flag::Isymbols, "isymbols", self.isymbols.is_some(), TABLES),
            (Flag::Osymbols, "osymbols", self.osymbols.is_some(), TABLES),
            (
                Flag::Acceptor,
                "acceptor",
                self.acceptor,
                "this file shows whether it has outputs",
            ),
            (
                Flag::Columns,
                "columns",
                self.columns.is_some(),
                "it is for a code table",
            ),
            (Flag::Initial, "initial", self.initial.is_some(), starts),
            (
                Flag::Alphabets,
                "input-alphabet",
                self.input_alphabet.is_some(),
                DECLARED,
            ),
            (
                Flag::Alphabets,
                "output-alphabet",
                self.output_alphabet.is_some(),
                DECLARED,
            ),
            (Flag::Ports, "data-in", self.data_in.is_some(), PORTS),
            (Flag::Ports, "data-out", self.data_out.is_some(), PORTS),
            (Flag::Ports, "valid", self.valid.is_some(), PORTS),
            (Flag::Ports, "ready", self.ready.is_some(), PORTS),
            (Flag::Ports, "reset", !self.reset.is_empty(), PORTS),
            (Flag::Ports, "hold", !self.hold.is_empty(), PORTS),
            (Flag::Serial, "serial", self.serial.is_some(), VECTORS),
            (
                Flag::DontCare,
                "dont-care",
                self.dont_care.is_some(),
                VECTORS,
            ),
            (Flag::Module, "top", self.top.is_some(), VERILOG),
            (Flag::Module, "param", !self.param.is_empty(), VERILOG),
            (Flag::Module, "define", !self.define.is_empty(), VERILOG),
            (Flag::Module, "with", !self.with.is_empty(), VERILOG),
        ];
        let idle = flags
            .iter()
            .filter(|(flag, _, is_given, _)| *is_given && !heeded.contains(flag));
        idle.map(|(_, name, _, why)| format!("--{name} {IDLE}: {why}"))
            .collect()
    }
}
