//! What people call a command, besides its name and the words of its summary.

use super::table::Command::{self, *};
use crate::machine::Selection::Oblivious;
use crate::workbench::document::Direction;
use crate::workbench::document::edit::Side;
use crate::workbench::view::Tab;

/// In lower case. Of the commands that share a word, the palette lists the earlier first.
#[rustfmt::skip]
pub(crate) const SYNONYMS: &[(Command, &str)] = &[
    (Why, "fix mend repair explain reason debug counterexample fault"),
    (Waveform, "waveform trace gtkwave"),
    (SetSource, "bias biased coin probability probabilities distribution bernoulli markov hidden"),
    (Fit, "estimate learn measure samples"),
    (Within, "alarm health false wait first occurrence sync"),
    (SetTarget, "sampler expected goal"),
    (Show(Tab::Blocks), "bias histogram probability probabilities distribution"),
    (Show(Tab::Stats), "statistics entropy spectrum psd autocorrelation disparity balance rate"),
    (Show(Tab::Diagram), "graph picture draw automaton"),
    (Show(Tab::Steps), "matrix matrices algorithm proof"),
    (Show(Tab::Plot), "curve graph sweep"),
    (RunOn, "simulate test try"),
    (Open, "load import gallery verilog systemverilog aiger kiss2 circuit rtl jflap openfst walnut"),
    (Ports, "verilog aiger circuit pins signals reset clock"),
    (Export, "latex tex tikz svg csv dot graphviz report print"),
    (Copy, "yank"),
    (Add, "insert edge arc"),
    (Delete, "remove erase"),
    (Travel(Direction::Undo), "revert"),
    (Merge, "minimize minimise reduce simplify"),
    (Trim, "prune clean unreachable"),
    (ToggleInitial, "start"),
    (ToggleAccepting, "final buchi büchi"),
    (SetAlphabet(Side::Input), "letters symbols"),
    (SetAlphabet(Side::Output), "letters symbols"),
    (Select(Oblivious), "agafonov regexp"),
    (Compose, "chain cascade pipe"),
    (Compare, "equal equivalent equivalence same diff golden"),
    (RoundTrip, "decoder inverse loopback"),
    (Skip, "latency delay"),
    (SetDigits, "precision accuracy"),
    (Decimals, "float round"),
    (SetLevels, "voltage amplitude"),
    (Search, "find"),
    (Zoom, "maximize maximise fullscreen"),
    (Help, "keys shortcuts manual"),
    (Quit, "exit close"),
];
