//! The files of other tools, and figures for papers.
