//! Keys and pastes from the terminal.

// Compiled in tests everywhere, so that it is checked on Unix too.
#[cfg(any(not(unix), test))]
#[cfg_attr(unix, allow(dead_code))]
mod console;
#[cfg(unix)]
mod decoder;
#[cfg(unix)]
mod unix;

#[cfg(not(unix))]
pub(super) use self::console::read;
#[cfg(unix)]
pub(super) use self::unix::read;
