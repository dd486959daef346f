//! The two runs of an ambiguous machine, as text.

use unicode_width::UnicodeWidthStr;

use crate::machine::{Ambiguity, Transducer};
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
