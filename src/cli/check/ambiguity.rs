//! The two runs of an ambiguous machine, and the two paths of a diamond.

use std::io;

use unicode_width::UnicodeWidthStr;

use crate::cli::json::Json;
use crate::machine::{Ambiguity, Diamond, Transducer};
use crate::support::text::visible;

/// Transitions of a run that are shown.
const RUN_LENGTH: usize = 40;

/// The two runs, one above the other, with the part that repeats in brackets.
pub(super) fn aligned_runs(machine: &Transducer, ambiguity: &Ambiguity) -> [String; 2] {
    let transition = |side: usize, step: usize| &machine.transitions()[ambiguity.runs[side][step]];
    let mut lines = ["run 1:".to_string(), "run 2:".to_string()];
    let mut append = |cell: &dyn Fn(usize) -> String| {
        let cells = [0, 1].map(|side| visible(&cell(side)).into_owned());
        let width = cells[0].width().max(cells[1].width());
        for (line, cell) in lines.iter_mut().zip(&cells) {
            *line += &format!(" {cell}{}", " ".repeat(width - cell.width()));
        }
    };
    append(&|side| machine.name(transition(side, 0).from).into());
    for step in 0..ambiguity.runs[0].len().min(RUN_LENGTH) {
        if step == ambiguity.prefix.len() {
            append(&|_| "(".into());
        }
        append(&|side| {
            format!(
                "-{}|{}->",
                machine.input().name(transition(side, step).read),
                machine.output().show(transition(side, step).write())
            )
        });
        append(&|side| machine.name(transition(side, step).to).into());
    }
    append(&|_| {
        if ambiguity.runs[0].len() > RUN_LENGTH {
            "… --json has the rest"
        } else {
            ")^ω"
        }
        .into()
    });
    lines
}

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
    json.array(places, |json, &place| {
        let transition = &machine.transitions()[place];
        json.object(|json| {
            json.field("from", machine.name(transition.from))?;
            json.field("read", machine.input().name(transition.read))?;
            json.word("write", machine.output(), transition.write())?;
            json.field("to", machine.name(transition.to))
        })
    })
}
