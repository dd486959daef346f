//! What the commands print for a linear circuit.

use std::io::{self, Write};

use crate::analysis::Verdict;
use crate::explain::linear::{LinearStatistics, LinearVerdict, letters};
use crate::explain::number::outwards;
use crate::machine::{Alphabet, Source, Transducer};
use crate::session::Session;
use crate::session::load::{LinearImport, linear_form};
use crate::support::control::Control;
use crate::support::error::{Error, Result, within_limits};
use crate::support::text::visible;

use super::source::Laws;

/// The source that is asked for, for a circuit whose states are not listed.
pub(super) fn source_for(loaded: &LinearImport, laws: &Laws) -> Result<Source> {
    let alphabets = Transducer::new(letters(&loaded.circuit)?, Alphabet::bits());
    let mut session = Session::new(alphabets);
    session.source = loaded.source.clone();
    laws.apply(&mut session)?;
    match session.target.is_uniform() {
        true => Ok(session.source),
        false => Err(Error::Invalid(
            "a target needs the states, and this circuit is too wide to list; check a narrower version of it".into(),
        )),
    }
}

/// For a listed circuit that has this verdict: that of its linear form, which may name a parity.
pub(super) fn second_opinion(
    session: &Session,
    verdict: Verdict,
    control: &Control,
) -> Result<Option<LinearVerdict>> {
    let fails = verdict == Verdict::DoesNotPreserve && session.target.is_uniform();
    match linear_form(session).filter(|it| fails && it.is_small()) {
        Some(circuit) => within_limits(LinearVerdict::of(circuit, &session.source, control)),
        None => Ok(None),
    }
}

pub(super) fn verdict(out: &mut dyn Write, found: &LinearVerdict) -> io::Result<()> {
    writeln!(out, "{}", visible(&found.summary()))?;
    (found.remarks().iter()).try_for_each(|it| writeln!(out, "  {}", visible(it)))
}

/// The columns are those of a listed machine's table.
pub(super) fn csv(out: &mut dyn Write, found: Option<&LinearStatistics>) -> io::Result<()> {
    writeln!(out, "component,figure,index,value,lower,upper,note")?;
    let Some(found) = found else {
        return Ok(());
    };
    writeln!(out, "1,lossless,,{},,,", found.is_lossless)?;
    for (figure, bounds) in found.numbers() {
        let (value, [lower, upper]) = (bounds.exact().map(ToString::to_string), outwards(&bounds));
        writeln!(
            out,
            "1,{figure},,{},{lower:?},{upper:?},",
            value.unwrap_or_default()
        )?;
    }
    found.skipped.iter().try_for_each(|(figure, cause)| {
        writeln!(
            out,
            "1,{},,,,,\"skipped: {}\"",
            figure.name(),
            cause.replace('"', "\"\"")
        )
    })
}
