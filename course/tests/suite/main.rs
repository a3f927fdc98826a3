//! Tests of the course.

mod random;
mod shrink;
