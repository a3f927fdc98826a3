//! Tests of the debugger.

mod batch;
mod breakpoints;
mod motions;
mod screens;
mod support;
mod travel;
mod why;
