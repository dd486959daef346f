//! Results as JSON.
