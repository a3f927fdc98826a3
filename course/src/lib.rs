//! The course, in which a student builds a compiler and enkel checks every step.

#![doc(hidden)]

pub mod random;
pub mod shrink;
