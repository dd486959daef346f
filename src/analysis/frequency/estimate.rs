//! Proved bounds on the quotient of two rewards' means, in a few linear passes.

use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::analysis::reward::Reward;
use crate::exact::{Bounds, Int, Mean, Poisson, Terms, int};
use crate::support::control::Control;
use crate::support::error::Result;

/// Encloses quotients by one base, whose mean is positive.
pub(super) struct Estimator<'a> {
    poisson: &'a Poisson,
    base: &'a Terms,
    base_mean: Mean<'a>,
    size: usize,
}

impl<'a> Estimator<'a> {
    pub fn new(
        poisson: &'a Poisson,
        base: &'a Terms,
        size: usize,
        control: &Control,
    ) -> Result<Self> {
        let mut dense = vec![Int::ZERO; size];
        for (state, value) in base {
            dense[*state as usize] = value.clone();
        }
        Ok(Self {
            poisson,
            base,
            base_mean: Mean::new(poisson, dense, Int::ONE, control)?,
            size,
        })
    }

    /// Narrows the bounds until they are enough, for at most `rounds` rounds of about 30 bits.
    /// `None` when floats give no bounds at all.
    ///
    /// What is enclosed is the distance from `guess`. If the guess is right because the two rewards
    /// differ only in when they are paid, the residual vanishes, and the bounds meet.
    pub fn quotient(
        &mut self,
        reward: &Reward,
        guess: &BigRational,
        rounds: usize,
        is_enough: impl Fn(&Bounds) -> bool,
        control: &Control,
    ) -> Result<Option<Bounds>> {
        control.begin("enclosing a frequency", 0);
        let (above, below) = (int(guess.numer()) * &reward.denominator, int(guess.denom()));
        let mut excess = vec![Int::ZERO; self.size];
        for (state, value) in &reward.terms {
            excess[*state as usize] = value * &below;
        }
        for (state, value) in self.base {
            excess[*state as usize] -= value * &above;
        }
        let mut excess = Mean::new(self.poisson, excess, below * &reward.denominator, control)?;
        let mut round = 0;
        loop {
            let (own, base) = (excess.bounds(), self.base_mean.bounds());
            let bounds = divided(&own, &base).map(|distance| Bounds {
                lower: (distance.lower + guess - &reward.error).max(BigRational::zero()),
                upper: distance.upper + guess + &reward.error,
            });
            if round == rounds
                || bounds
                    .as_ref()
                    .is_some_and(|it| it.exact().is_some() || is_enough(it))
            {
                return Ok(bounds);
            }
            round += 1;
            // Each mean is narrowed while it has a real share in the width of the quotient.
            let own_share = own.width() * &base.lower;
            let base_share = base.width() * own.lower.abs().max(own.upper.abs());
            let is_negligible =
                |share, other| share * BigRational::from_integer(65_536.into()) < other;
            let skips = [
                is_negligible(&own_share, base_share.clone()),
                is_negligible(&base_share, own_share.clone()),
            ];
            let narrow = |mean: &mut Mean, skips: bool| {
                if skips {
                    Ok(false)
                } else {
                    mean.narrow(control)
                }
            };
            let (first, second) = rayon::join(
                || narrow(&mut excess, skips[0] && bounds.is_some()),
                || narrow(&mut self.base_mean, skips[1] && bounds.is_some()),
            );
            if !(first? | second?) {
                return Ok(bounds);
            }
        }
    }
}

/// `None` while the divisor may be 0, unless the dividend is.
fn divided(above: &Bounds, below: &Bounds) -> Option<Bounds> {
    if above.exact().is_some_and(Zero::is_zero) {
        return Some(above.clone());
    }
    let over = |bound: &BigRational| [bound / &below.lower, bound / &below.upper];
    below.lower.is_positive().then(|| {
        let ([first, second], [third, fourth]) = (over(&above.lower), over(&above.upper));
        Bounds {
            lower: first.min(second),
            upper: third.max(fourth),
        }
    })
}
