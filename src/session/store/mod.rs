//! Where sessions are kept between runs.
