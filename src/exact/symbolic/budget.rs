//! How much arithmetic one request may take. It is counted, not timed, so a refusal is the same on
//! every computer.

use std::cell::Cell;

use crate::exact::prime::{Prime, primes};
use crate::support::control::Control;
use crate::support::error::{Error, FIX_A_PARAMETER, Result};

pub(crate) struct Budget<'a> {
    pub control: &'a Control,
    /// For quick tests that may prove two polynomials coprime.
    pub(super) prime: Prime,
    limit: u64,
    spent: Cell<u64>,
}

impl<'a> Budget<'a> {
    pub fn new(control: &'a Control) -> Self {
        Self::of(u64::MAX, control)
    }

    /// At most the usual one, for an attempt that has something to fall back on.
    pub fn of(work: u64, control: &'a Control) -> Self {
        Self {
            control,
            prime: primes(control).next().expect("there are primes"),
            limit: work.min(control.tuning().formula_work),
            spent: Cell::new(0),
        }
    }

    pub fn spent(&self) -> u64 {
        self.spent.get()
    }

    /// To be called before the work is done. It also checks for cancellation.
    pub(super) fn spend(&self, work: u64) -> Result<()> {
        self.spent.set(self.spent().saturating_add(work));
        if self.spent() > self.limit {
            return Err(Self::refusal());
        }
        self.control.check()
    }

    pub fn refusal() -> Error {
        Error::Limit(format!("the formulas grow too large; {FIX_A_PARAMETER}"))
    }
}
