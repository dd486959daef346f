//! What a dialect makes of a drawing.

use super::drawing::Drawing;
use super::label::{Label, symbol};
use crate::formats::diagnostic::Read;
use crate::formats::import::daut::Labels;
use crate::formats::import::draft::Draft;
use crate::formats::import::limits::{MAX_ARCS, MAX_LABEL_BYTES, too_many, too_many_symbols};
use crate::formats::import::wildcard::Side;
use crate::support::text::quoted;

pub(super) const NO_LABEL: &str = "this edge has no label; give it one such as \"0/1\"";

const MAX_LIST_BYTES: usize = 1_000_000;

/// What an arc reads and writes.
pub(super) type Pair = [Side<'static>; 2];

/// The pair of two words, each with spaces between its symbols.
pub(super) fn pair(read: impl Into<String>, write: impl Into<String>) -> Pair {
    [read.into(), write.into()].map(|word| Side::Word(word.into()))
}

/// What the label of a state holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum StateLabels {
    /// A name, perhaps with what a finite input writes last: `q / x`.
    Names,
    /// A name, to the last space.
    Verbatim,
    /// A name, perhaps with a final weight: `q/0.5`.
    Weighted,
    /// A name and what entering the state writes, which the pairs then leave empty.
    Moore,
    /// That output alone.
    Outputs,
    /// A name and an output, which is 0 unless the state is final.
    Finality,
}

/// Which state is initial when no arrow marks one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    None,
    /// The bold one, or else the first.
    Bold,
    /// The one with this id.
    Id(&'static str),
}

pub(super) struct Reading {
    /// The arcs of each label of the drawing.
    pub arcs: Vec<Vec<Pair>>,
    arc_count: usize,
    bytes: usize,
    pub states: StateLabels,
    pub start: Start,
    /// Whether every state accepts when none is drawn as final.
    pub all_accept_by_default: bool,
    /// For Vcsn's labels, whose spelling may be known only once they are all in.
    pub vcsn_labels: Option<Labels>,
}

impl Reading {
    /// A reading of no label yet, with the defaults that a drawing by hand needs.
    pub fn new() -> Self {
        Self {
            arcs: Vec::new(),
            arc_count: 0,
            bytes: 0,
            states: StateLabels::Names,
            start: Start::Bold,
            all_accept_by_default: true,
            vcsn_labels: None,
        }
    }

    /// Reads each label with `arcs`. Every edge must have one.
    pub fn of_labels<'d>(
        drawing: &'d Drawing<'_>,
        draft: &mut Draft<'_>,
        mut arcs: impl FnMut(&mut Draft<'_>, &'d Label<'_>) -> Result<Vec<Pair>, String>,
    ) -> Read<Self> {
        let mut reading = Self::new();
        for label in &drawing.labels {
            let found = match label.text.is_empty() {
                true => Ok(Vec::new()),
                false => arcs(draft, label),
            };
            let pushed = found.and_then(|found| match found.is_empty() {
                true => Err(NO_LABEL.into()),
                false => reading.push(found),
            });
            pushed.map_err(|cause| draft.fault(label.place, cause))?;
        }
        Ok(reading)
    }

    /// Adds the arcs of the next label. The error names the limit that they pass.
    pub fn push(&mut self, arcs: Vec<Pair>) -> Result<(), String> {
        self.arc_count += arcs.len();
        self.bytes += arcs
            .iter()
            .flatten()
            .filter_map(Side::word)
            .map(str::len)
            .sum::<usize>();
        self.arcs.push(arcs);
        if self.arc_count > MAX_ARCS {
            Err(too_many("arcs", MAX_ARCS))
        } else if self.bytes > MAX_LABEL_BYTES {
            Err(too_many_symbols())
        } else {
            Ok(())
        }
    }

    /// For a tool that draws every final state as such.
    pub fn with_drawn_finals_only(self) -> Self {
        Self {
            all_accept_by_default: false,
            ..self
        }
    }

    pub fn with_states(self, states: StateLabels) -> Self {
        Self { states, ..self }
    }

    pub fn with_start(self, start: Start) -> Self {
        Self { start, ..self }
    }
}

/// The arc of an acceptor.
pub(super) fn copy(draft: &mut Draft<'_>, word: &str) -> Pair {
    draft.note("the labels have no output, so each transition copies what it reads");
    pair(word, word)
}

/// The arcs of an HTML label with inputs above one output, if that is what the label is.
pub(super) fn stacked(
    draft: &mut Draft<'_>,
    label: &Label<'_>,
) -> Option<Result<Vec<Pair>, String>> {
    let (inputs, output) = label.stacked()?;
    if inputs
        .split('|')
        .chain([output])
        .any(|side| side.trim().contains(' '))
    {
        draft.note("each side of an HTML label is one symbol, whose spaces are written `␣`");
    }
    Some(fan_out(
        inputs.split('|').collect(),
        symbol,
        &symbol(output),
    ))
}

/// An arc for each input, all with one output.
pub(super) fn fan_out(
    inputs: Vec<&str>,
    spell: impl Fn(&str) -> String,
    output: &str,
) -> Result<Vec<Pair>, String> {
    // The size of the file does not bound a long list times a long word.
    if inputs.len() > 1 && inputs.len().saturating_mul(output.len()) > MAX_LIST_BYTES {
        return Err(too_many(
            "bytes written by one list of inputs",
            MAX_LIST_BYTES,
        ));
    }
    Ok(inputs
        .into_iter()
        .map(|input| pair(spell(input), output))
        .collect())
}

/// Why a label of a Mealy machine is refused.
pub(super) fn lacks_output(text: &str) -> String {
    format!(
        "the label {} has no output, though others do; write \"input/output\", or say --acceptor if none is meant",
        quoted(text)
    )
}
