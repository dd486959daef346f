//! The two runs of an ambiguous machine, and the two paths of a diamond.

use std::io;

use super::writer::Json;
use crate::machine::{Ambiguity, Diamond, Transducer};

pub(super) fn ambiguity_json(
    json: &mut Json,
    machine: &Transducer,
    ambiguity: &Ambiguity,
) -> io::Result<()> {
    json.word("prefix", machine.input(), &ambiguity.prefix)?;
    json.word("loop", machine.input(), &ambiguity.cycle)?;
    json.key("runs")?.array(&ambiguity.runs, |json, run| {
        let (prefix, cycle) = run.split_at(ambiguity.prefix.len());
        json.object(|json| {
            path_json(json.key("prefix")?, machine, prefix)?;
            path_json(json.key("loop")?, machine, cycle)
        })
    })
}

pub(super) fn diamond_json(
    json: &mut Json,
    machine: &Transducer,
    diamond: &Diamond,
) -> io::Result<()> {
    json.field("from", machine.name(diamond.from))?;
    json.word("word", machine.input(), &diamond.word)?;
    json.field("to", machine.name(diamond.to))?;
    (json.key("paths")?).array(&diamond.paths, |json, path| path_json(json, machine, path))
}

fn path_json(json: &mut Json, machine: &Transducer, places: &[usize]) -> io::Result<()> {
    json.array(places, |json, &place| json.transition(machine, place))
}
