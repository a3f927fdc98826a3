//! The course, in which a student builds a compiler and enkel checks every step.
//!
//! A chapter's written [`cases`] and [`random`] programs make up its [`paper`]. A [`student`]'s
//! compiler answers each question, and the [`judge`] finds what is wrong with the answer. [`check`]
//! stops at the first mistake and [`shrink`]s its program; [`marks`] goes on, and gives points.

#![doc(hidden)]

pub mod cases;
pub mod chapters;
pub mod check;
pub mod judge;
pub mod marks;
pub mod paper;
pub mod random;
pub mod report;
mod running;
pub mod shrink;
pub mod stages;
pub mod starters;
pub mod steps;
pub mod student;
pub mod weights;
pub mod witness;
