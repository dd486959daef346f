//! Why the core gave no answer.

/// Why a computation gave no answer. Each message is a whole sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// The request is too large. The message names the limit and what to do instead.
    #[error("{0}")]
    Limit(String),
    /// The request makes no sense for this machine. The message names the cause.
    #[error("{0}")]
    Invalid(String),
    /// An answer failed the exact check that every answer gets, and is withheld. This is a fault
    /// in borel or in the computer.
    #[error("{0} failed its exact check; this is a fault in borel, so please report it")]
    Unconfirmed(&'static str),
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// For a method that has another to fall back on: `None` when it is past a limit.
pub(crate) fn within_limits<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(_)) => Ok(None),
        other => other.map(Some),
    }
}
