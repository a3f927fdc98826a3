//! Tests of the debugger.

mod support;
mod travel;
