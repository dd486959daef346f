//! What a dialect makes of a drawing.

use super::drawing::Drawing;
use super::label::{Label, symbol};
use crate::formats::diagnostic::Read;
use crate::formats::import::daut::Labels;
use crate::formats::import::draft::Draft;
use crate::formats::import::wildcard::Side;
use crate::support::text::quoted;

pub(super) const NO_LABEL: &str = "this edge has no label; give it one such as \"0/1\"";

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
    pub states: StateLabels,
    pub start: Start,
    /// Whether every state accepts when none is drawn as final.
    pub all_accept_by_default: bool,
    /// For Vcsn's labels, whose spelling may be known only once they are all in.
    pub vcsn_labels: Option<Labels>,
}

impl Reading {
    /// A reading with the defaults that a drawing by hand needs.
    pub fn new(arcs: Vec<Vec<Pair>>) -> Self {
        Self {
            arcs,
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
        let read = |label: &'d Label<'_>| {
            let arcs = match label.text.is_empty() {
                true => Ok(Vec::new()),
                false => arcs(draft, label),
            };
            match arcs {
                Ok(arcs) if arcs.is_empty() => Err(draft.fault(label.place, NO_LABEL)),
                arcs => arcs.map_err(|cause| draft.fault(label.place, cause)),
            }
        };
        Ok(Self::new(
            drawing.labels.iter().map(read).collect::<Read<_>>()?,
        ))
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
pub(super) fn stacked(draft: &mut Draft<'_>, label: &Label<'_>) -> Option<Vec<Pair>> {
    let (inputs, output) = label.stacked()?;
    if inputs
        .split('|')
        .chain([output])
        .any(|side| side.trim().contains(' '))
    {
        draft.note("each side of an HTML label is one symbol, whose spaces are written `␣`");
    }
    Some(
        inputs
            .split('|')
            .map(|input| pair(symbol(input), symbol(output)))
            .collect(),
    )
}

/// Why a label of a Mealy machine is refused.
pub(super) fn lacks_output(text: &str) -> String {
    format!(
        "the label {} has no output, though others do; write \"input/output\", or say --acceptor if none is meant",
        quoted(text)
    )
}
