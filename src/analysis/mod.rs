//! The steps of the paper, from a transducer to its verdict.
