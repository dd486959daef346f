//! Proved bounds in a few linear passes, where the exact answer would be thousands of digits long.
//!
//! Floats find a near solution, which is rounded to integers. Its residual is then computed
//! exactly, and bounds the error. A poor guess makes the bounds wide, never wrong.

mod mean;
mod poisson;
mod transient;

pub(crate) use mean::Mean;
pub(crate) use poisson::Poisson;
pub(crate) use transient::Transient;
