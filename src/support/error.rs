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

// Remedies that messages suggest, after a semicolon. They hold for any caller, and the commands add
// their flags.
pub(crate) const FIX_A_PARAMETER: &str = "fix a parameter";
pub(crate) const ASK_FOR_LESS: &str = "ask for the verdict, or for frequencies";
pub(crate) const ASK_FOR_THE_VERDICT: &str = "ask for its verdict or its statistics";
pub(crate) const ROUND_THE_NUMBERS: &str = "round the numbers";
pub(crate) const NAME_A_MATRIX: &str = "name a matrix";
pub(crate) const CHOOSE_A_TABLE: &str = "choose CSV or LaTeX";
pub(crate) const CHOOSE_A_DRAWING: &str = "choose TikZ or SVG";
pub(crate) const GIVE_A_PARAMETER: &str = "give it one";
pub(crate) const PICK_A_COMPONENT: &str = "you can pick another component";
pub(crate) const GIVE_THE_SOURCE: &str = "give the source again";
pub(crate) const USE_TEXT: &str = "read and write text";

/// For a result that the caller can do without: `None` when it is past a limit.
pub(crate) fn within_limits<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Limit(_)) => Ok(None),
        other => other.map(Some),
    }
}
