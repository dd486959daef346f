//! The flag `-v`, which prints the engine's log on standard error.

use std::time::Instant;

use log::{LevelFilter, Log, Metadata, Record};

use super::failure::tell;

/// When the program began.
struct Logger(Instant);

impl Log for Logger {
    fn enabled(&self, metadata: &Metadata) -> bool {
        metadata.target().starts_with(env!("CARGO_CRATE_NAME"))
    }

    fn log(&self, record: &Record) {
        if self.enabled(record.metadata()) {
            let seconds = self.0.elapsed().as_secs_f64();
            tell(format_args!("[{seconds:7.3} s] {}", record.args()));
        }
    }

    fn flush(&self) {}
}

pub(super) fn start() {
    if log::set_logger(Box::leak(Box::new(Logger(Instant::now())))).is_ok() {
        log::set_max_level(LevelFilter::Debug);
    }
}
