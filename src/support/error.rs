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
}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;
