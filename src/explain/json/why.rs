//! The keys of `why`.

use std::io;

use super::writer::{Exact, Json};
use crate::explain::why::{Change, Diagnosis};

/// They follow those of `check`.
pub(crate) fn why(json: &mut Json, diagnosis: &Diagnosis) -> io::Result<()> {
    let (machine, fault) = (
        diagnosis.answer.analysis.transducer(),
        diagnosis.fault.as_ref(),
    );
    let output = machine.output();
    match fault.and_then(|it| it.skew.as_ref()) {
        None => ["after", "next"]
            .into_iter()
            .try_for_each(|key| json.field(key, ()))?,
        Some(skew) => {
            json.word("after", output, &skew.after)?;
            json.key("next")?.object(|json| {
                (output.names().zip(&skew.next))
                    .try_for_each(|(name, it)| json.field(name, Exact(it)))
            })?;
            json.word("block", output, &skew.block)?;
            json.key("shares")?.array(&skew.shares, |json, it| {
                json.object(|json| {
                    json.key("transition")?.transition(machine, it.transition)?;
                    json.field("share", Exact(&it.share))
                })
            })?;
        }
    }
    match fault {
        None => json.field("input", ())?,
        Some(fault) => {
            json.word("input", machine.input(), &fault.input(machine))?;
            json.word("output", output, &fault.output(machine))?;
        }
    }
    json.key("mends")?.array(diagnosis.mends(), |json, mend| {
        json.object(|json| {
            json.key("transition")?
                .transition(machine, mend.transition)?;
            match &mend.change {
                Change::Write(word) => json.word("write", output, word),
                Change::To(state) => json.field("to", machine.name(*state)),
            }
        })
    })?;
    json.field("mends_complete", diagnosis.has_every_mend())
}
