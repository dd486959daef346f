//! The terminal: it draws the workbench and decides nothing.
