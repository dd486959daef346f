//! Bounds on the mean of a reward, without the stationary vector.
//!
//! Let `π M = root · π` and `M v = root · v`, both positive, and `π · v = 1`. Then `π` gives 0 to
//! every `(M − root · I) H`, so adding one to a reward keeps its mean `π · r`. And a mean lies
//! between the least and the greatest of `r[p] / v[p]`, being an average of them.
//!
//! Invariant: the mean of the reward is `(offset + π · residual) / scale`.

use super::poisson::{Poisson, Residual};
use crate::exact::bounds::Bounds;
use crate::exact::int::{Int, ratio};
use crate::support::control::Control;
use crate::support::error::Result;

#[derive(Debug)]
pub(crate) struct Mean<'a> {
    poisson: &'a Poisson,
    residual: Residual,
    offset: Int,
    scale: Int,
}

impl<'a> Mean<'a> {
    /// Of the reward `numerators / denominator`.
    pub fn new(
        poisson: &'a Poisson,
        numerators: Vec<Int>,
        denominator: Int,
        control: &Control,
    ) -> Result<Self> {
        Ok(Self {
            poisson,
            residual: poisson.residual(numerators, control)?,
            offset: Int::ZERO,
            scale: denominator,
        })
    }

    pub fn bounds(&self) -> Bounds {
        let bound = |rest: &Int| ratio(&(&self.offset + rest), &self.scale);
        Bounds {
            lower: bound(&self.residual.least),
            upper: bound(&self.residual.most),
        }
    }

    /// Narrows the bounds, usually by 30 bits. False when they have met, or floats cannot.
    pub fn narrow(&mut self, control: &Control) -> Result<bool> {
        let Residual {
            vector,
            least,
            most,
        } = &mut self.residual;
        if least == most {
            return Ok(false);
        }
        // What all entries share moves to the offset, and leaves the floats to the differences.
        let middle = (&*least + &*most) >> 1;
        for (value, weight) in vector.iter_mut().zip(self.poisson.eigenvector()) {
            *value -= &middle * weight;
        }
        *least -= &middle;
        *most -= &middle;
        self.offset += middle;
        let Some(round) = self.poisson.round(&self.residual, control)? else {
            return Ok(false);
        };
        self.offset *= &round.factor;
        self.scale *= round.factor;
        self.residual = round.residual;
        Ok(true)
    }
}
