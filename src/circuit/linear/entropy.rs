//! The entropies of a linear circuit's output.
//!
//! Let a period read `m` bits, and write bits of rank `r`: as many as it writes, less its free
//! parities. Let the source have `h` bits of entropy, or of min-entropy, in each bit. The output has
//! at most `r` and at most `m h`. Each output has `2^(m − r)` inputs in a period, so it has at least
//! `m h − (m − r)`. Also, `r` of its parities end with different input bits, each of which it fixes
//! once the earlier ones are given. So it has at least `r g`, where a bit has at least `g` whatever
//! came before it: for independent bits, `g = h`. These bounds meet for fair bits, and for a lossless
//! circuit, where `r = m`. Under a coin the circuit's code narrows them.

use num_rational::BigRational;
use num_traits::Zero;

use super::corrector::{Code, Corrector, generator};
use super::parity::Parities;
use super::system::System;
use crate::exact::Bounds;
use crate::exact::binary::Effort;
use crate::support::control::Control;
use crate::support::error::Result;

/// What matters of a source.
#[derive(Clone, Debug)]
pub(crate) struct Noise {
    /// For independent bits of one law: the chance of 0 less that of 1.
    pub bias: Option<BigRational>,
    /// Shannon's entropy and the min-entropy, for each bit.
    pub entropies: [Bounds; 2],
    /// The min-entropy that a bit is sure to have, in any state of the source.
    pub floor: BigRational,
}

#[derive(Clone, Debug)]
pub(crate) struct Entropies {
    /// Shannon's and the min-entropy, for each output bit. `None` without a source in numbers.
    pub per_bit: Option<[Bounds; 2]>,
    pub corrector: Option<Corrector>,
    /// Why the bounds are wider than the method can make them elsewhere, as a clause.
    pub caveat: Option<&'static str>,
}

const HAS_MEMORY: &str = "the input bits are not tosses of one coin, so the bounds on the entropies rest on the circuit's rank alone";
const OVERLAPS: &str =
    "the circuit does not work block by block, so the entropies have only bounds";
const TOO_LARGE: &str = "the code is too large to count, so its figures have only bounds";

/// For a system that writes, and whose output has this rank in each period.
pub(super) fn entropies(
    (system, rank): (&System, usize),
    noise: Option<&Noise>,
    loss: &BigRational,
    effort: Effort,
    control: &Control,
) -> Result<Entropies> {
    let (read, written) = (system.period.read, system.period.written);
    let whole = |number: usize| BigRational::from_integer(number.into());
    let bias = noise.and_then(|it| it.bias.as_ref());
    let is_settled = rank == read || rank == 0 || bias.is_some_and(Zero::is_zero);
    let narrowing = bias.filter(|_| !is_settled);

    let parities = Parities::finite(system, control)?;
    let is_plain = parities.spans().all(|it| it.1 == 1);
    let mut code = None;
    if is_plain || narrowing.is_some() {
        let generator = generator(system, &parities, control)?;
        if generator.1 || narrowing.is_some() {
            code = Some(Code::new(system, generator, is_plain, effort, control)?);
        }
    }

    let by_rank = |h: &Bounds, floor| Bounds {
        lower: match bias {
            Some(_) => whole(rank) * &h.lower,
            None => (whole(read) * &h.lower - whole(read - rank)).max(whole(rank) * floor),
        },
        upper: whole(rank).min(whole(read) * &h.upper),
    };
    let mut bounds = noise.map(|it| it.entropies.each_ref().map(|h| by_rank(h, &it.floor)));
    if let (Some(bounds), Some(code), Some(bias)) = (&mut bounds, &code, narrowing) {
        let full = whole(code.weights.dimension);
        for (bounds, loss) in bounds.iter_mut().zip(code.losses(bias, control)?) {
            bounds.lower = (&full - loss.upper).max(bounds.lower.clone());
            if code.is_blockwise {
                bounds.upper = (&full - loss.lower).min(bounds.upper.clone());
            }
        }
        let [shannon, least] = bounds;
        shannon.lower = shannon.lower.clone().max(least.lower.clone());
        least.upper = least.upper.clone().min(shannon.upper.clone());
    }
    let per_bit = |it: Bounds| Bounds {
        lower: it.lower / whole(written),
        upper: it.upper / whole(written),
    };
    Ok(Entropies {
        per_bit: bounds.map(|both| both.map(per_bit)),
        caveat: match &code {
            _ if noise.is_some() && bias.is_none() && !is_settled => Some(HAS_MEMORY),
            Some(code) if !code.is_blockwise => Some(OVERLAPS),
            Some(code) if !code.weights.is_exact() => Some(TOO_LARGE),
            _ => None,
        },
        corrector: (code.filter(|it| it.is_corrector))
            .map(|it| it.corrector(loss, control))
            .transpose()?,
    })
}
