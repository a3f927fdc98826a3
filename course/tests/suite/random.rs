//! Tests of random programs.
