//! When a block is first written, in words; and the number of symbols as people type it.

use num_rational::BigRational;
use num_traits::{One, ToPrimitive};

use super::number::{brief, brief_bounds, decimal, rounded};
use crate::machine::source::parse_scientific;
use crate::statistics::FirstOccurrence;
use crate::support::text::{quoted, thousands};

/// `1000000`, `1,000,000`, `1e6`, `10^6` or `2^20`.
pub(crate) fn parse_length(text: &str) -> Result<u64, String> {
    let is_grouped = text.split(',').skip(1).all(|group| group.len() == 3);
    let plain = text.trim().replace([',', '_'], "");
    let length = match plain.split_once('^') {
        Some((base, power)) => (base.parse::<u64>().ok().zip(power.parse().ok()))
            .and_then(|(base, power)| base.checked_pow(power)),
        None => parse_scientific(&plain)
            .filter(BigRational::is_integer)
            .and_then(|it| it.to_u64()),
    };
    length.filter(|_| is_grouped).ok_or_else(|| {
        format!(
            "{} is not a whole number below 2^64; write 1024, 1e9 or 2^20",
            quoted(text)
        )
    })
}

pub(crate) fn heading(within: u64) -> String {
    let unit = if within == 1 { "symbol" } else { "symbols" };
    format!(
        "Written within {} {unit} read, from the start",
        thousands(within)
    )
}

/// A chance near 1 is given by what it lacks, as far as that is known.
pub(crate) fn chance(found: &FirstOccurrence) -> String {
    let bounds = &found.probability;
    let gap = BigRational::one() - &bounds.lower;
    match bounds.exact() {
        Some(exact) => brief(exact),
        None if rounded(bounds, 6) != "1" => brief_bounds(bounds),
        None if bounds.width() * BigRational::from_integer(1_000.into()) < gap => {
            format!("≈1 − {}", decimal(&gap, 2))
        }
        None => "≈1".into(),
    }
}

pub(crate) fn mean_wait(found: &FirstOccurrence) -> String {
    match &found.mean_wait {
        None => "past a limit".into(),
        Some(None) => "∞, since it may never be written".into(),
        Some(Some(wait)) => match wait.exact().filter(|it| !it.is_integer()).map(brief) {
            Some(fraction) if !fraction.starts_with('≈') => {
                format!("{fraction} ≈ {}", rounded(wait, 6))
            }
            _ => brief_bounds(wait),
        },
    }
}

/// What to say of a machine that guesses and rejects some inputs, as a lower-case clause.
pub(crate) fn caveat(found: &[FirstOccurrence]) -> Option<String> {
    let accepted = brief(found.first()?.accepted.as_ref()?);
    Some(format!(
        "an input is accepted with chance {accepted}, and one that is rejected writes nothing"
    ))
}
