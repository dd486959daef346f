//! The saved document.
