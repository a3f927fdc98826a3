//! Tests of the debugger.

mod batch;
mod motions;
mod screens;
mod support;
mod travel;
