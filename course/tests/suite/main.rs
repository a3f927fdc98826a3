//! Tests of the course.

mod cases;
mod check;
mod marks;
mod random;
mod shrink;
mod starters;
mod students;
