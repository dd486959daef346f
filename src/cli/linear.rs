//! What the commands print for a linear circuit.

use std::io::{self, Write};

use super::files::mark_text;
use crate::analysis::Verdict;
use crate::circuit::linear::LinearCircuit;
use crate::explain::linear::{LinearVerdict, check_no_target};
use crate::session::Session;
use crate::support::control::Control;
use crate::support::error::{Result, within_limits};
use crate::support::text::visible;

/// For a listed circuit that has this verdict: that of its linear form, which may name a parity.
pub(super) fn second_opinion(
    session: &Session,
    verdict: Verdict,
    control: &Control,
) -> Result<Option<LinearVerdict>> {
    let fails = verdict == Verdict::DoesNotPreserve && session.target.is_uniform();
    match session.gates.linear().filter(|it| fails && it.is_small()) {
        Some(circuit) => within_limits(LinearVerdict::of(circuit, &session.source, control)),
        None => Ok(None),
    }
}

pub(super) fn decide(
    circuit: &LinearCircuit,
    session: &Session,
    control: &Control,
) -> Result<LinearVerdict> {
    check_no_target(&session.target)?;
    LinearVerdict::of(circuit, &session.source, control)
}

pub(super) fn verdict(
    out: &mut dyn Write,
    session: &Session,
    found: &LinearVerdict,
) -> io::Result<()> {
    mark_text(out, session)?;
    writeln!(out, "{}", visible(&found.summary()))?;
    (found.remarks().iter()).try_for_each(|it| writeln!(out, "  {}", visible(it)))
}
