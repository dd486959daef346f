//! Sparse exact linear algebra. It knows nothing of automata.
