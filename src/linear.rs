//! Circuits that are linear over GF(2), such as scramblers and CRCs, of any width.
