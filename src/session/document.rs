//! A machine, with what its author keeps beside it.

use std::path::Path;
use std::sync::Arc;

use super::link::Link;
use super::reference::Reference;
use super::view::View;
use crate::circuit::linear::LinearCircuit;
use crate::circuit::trace::KeptCircuit;
use crate::formats::ImportOptions;
use crate::formats::diagnostic::ReadError;
use crate::machine::{Source, Transducer};
use crate::statistics::Levels;
use crate::support::error::ASK_FOR_THE_VERDICT;
use crate::support::text::{count, visible};

/// A transducer with its name, notes and source: what a session file holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Session {
    /// A title, which may be empty.
    pub name: String,
    /// Free text, which may be empty.
    pub notes: String,
    /// The machine, possibly half built.
    pub transducer: Arc<Transducer>,
    /// The law of the input.
    pub source: Source,
    /// The law that the output should have. It is uniform, unless one is set.
    pub target: Source,
    pub(crate) view: Option<View>,
    pub(crate) circuit: Option<Link>,
    pub(crate) gates: KeptCircuit,
    pub(crate) reference: Option<Arc<Reference>>,
}

impl Session {
    /// A session with no name or notes, whose input letters are equally likely.
    pub fn new(transducer: impl Into<Arc<Transducer>>) -> Self {
        Self {
            transducer: transducer.into(),
            ..Self::default()
        }
    }

    /// Why the machine may be out of date, if it is the stored copy of a circuit that was not read:
    /// a lower-case clause, safe to print. [`import_file`](crate::import_file) reads the circuit
    /// afresh, unless its file or yosys is missing.
    pub fn possibly_out_of_date(&self) -> Option<&str> {
        self.link()?.unread.as_deref()
    }

    /// Its linear circuit, if that is too wide to list. The transducer is then no machine.
    pub(crate) fn unlisted(&self) -> Option<&LinearCircuit> {
        self.gates.unlisted(&self.transducer)
    }

    /// For those that need the states.
    pub(crate) fn check_listed(&self) -> Result<(), ReadError> {
        self.unlisted().map_or(Ok(()), |circuit| {
            Err(ReadError::new(format!(
                "this needs the states, but a circuit of {}, with words of {} in and {} out, is too wide to list. It is linear; {ASK_FOR_THE_VERDICT}",
                count(circuit.state_bits(), "state bit"),
                count(circuit.input_width(), "bit"),
                circuit.output_width()
            )))
        })
    }

    /// The link to its circuit, unless the machine has been changed since the circuit gave it.
    pub(crate) fn link(&self) -> Option<&Link> {
        (self.circuit.as_ref()).filter(|link| link.machine == self.transducer)
    }

    /// Links it to the circuit in `file`, which under these `options` gave the session `read`.
    pub(crate) fn link_to(&mut self, file: &Path, options: &ImportOptions, read: &Self) {
        self.circuit = Some(Link {
            file: file.into(),
            options: ImportOptions::default().or(options),
            folder: Default::default(),
            machine: read.transducer.clone(),
            source: read.source.clone(),
            unread: None,
        });
    }

    /// Takes what its circuit gives now, and returns a notice of that.
    pub(crate) fn refresh(&mut self, fresh: &Self, given: &ImportOptions) -> Option<String> {
        let link = self.circuit.as_mut()?;
        let asks_for_another = given.keeps_timing || !given.flags().is_empty();
        let change = match asks_for_another || self.transducer == fresh.transducer {
            true => "",
            false => ", which now gives another machine than the saved one",
        };
        if self.source == link.source {
            self.source = fresh.source.clone();
        }
        (self.transducer, self.gates) = (fresh.transducer.clone(), fresh.gates.clone());
        (link.machine, link.source) = (fresh.transducer.clone(), fresh.source.clone());
        link.unread = None;
        Some(format!("follows {}{change}", link.label()))
    }

    /// Makes its link start from a session file at `path`. Returns a notice if the link is lost.
    pub(crate) fn move_to(&mut self, path: &Path) -> Option<String> {
        let file = self.circuit.as_ref()?.file.file_name().unwrap_or_default();
        let label = visible(&file.to_string_lossy()).into_owned();
        let cause = match self.link() {
            Some(_) => "whose path is not Unicode",
            None => "since the machine was changed",
        };
        self.circuit = self.link().and_then(|link| link.moved_to(path));
        (self.circuit.is_none()).then(|| format!("the session does not follow {label}, {cause}"))
    }

    /// Shortens the names of a circuit's states to their values, for a report that is only read.
    pub(crate) fn abridge_names(&mut self) {
        let Some(names) = self.transducer.names.abridged() else {
            return;
        };
        let link = self.link().cloned();
        Arc::make_mut(&mut self.transducer).names = names.into();
        self.circuit = link.map(|link| Link {
            machine: self.transducer.clone(),
            ..link
        });
    }

    /// The levels that were set in the workbench, while they fit the output alphabet.
    pub(crate) fn levels(&self) -> Option<Levels> {
        let levels = self.view.as_ref()?.levels.parse::<Levels>().ok();
        levels.filter(|it| it.check_fits(self.transducer.output()).is_ok())
    }
}
