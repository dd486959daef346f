//! A fitted chain.

use std::io;

use num_rational::BigRational;

use super::writer::{Exact, Json};
use crate::explain::fit::NO_ASSESSMENT;
use crate::explain::number::outwards;
use crate::statistics::Fit;

pub(crate) fn fit(json: &mut Json, fit: &Fit) -> io::Result<()> {
    json.field("samples", fit.samples)?;
    json.list("alphabet", fit.alphabet.names())?;
    json.field("order", fit.order)?;
    json.key("rows")?.array(&fit.counts, |json, counts| {
        match counts.iter().sum::<u64>() {
            0 => json.value(()),
            total => json.array(counts, |json, &count| {
                json.value(Exact(&BigRational::new(count.into(), total.into())))
            }),
        }
    })?;
    json.list("losses", &fit.losses)?;
    json.field("entropy", fit.entropy.as_ref().map(outwards))?;
    json.field("min_entropy", fit.min_entropy.as_ref().map(outwards))?;
    json.key("warnings")?
        .array(&fit.warnings, |json, (kind, text)| {
            json.object(|json| {
                json.field("kind", kind)?;
                json.field("text", text)
            })
        })?;
    json.field("caveat", NO_ASSESSMENT)
}
