//! The workbench without its terminal, so that tests can drive it.
