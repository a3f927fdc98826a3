//! The public items of every release, each with its type. This test passes by compiling.
//!
//! A struct is built from all its fields and an enum matched without a wildcard, where a user may do
//! so, and a trait is implemented with only what it requires. So an addition that would break a user
//! breaks this too. Add what a release adds, and never change a line.

#![expect(clippy::type_complexity, reason = "the types are spelt out on purpose")]

macro_rules! implements {
    ($type:ty: $($bounds:tt)+) => {{
        fn holds<T: $($bounds)+>() {}
        holds::<$type>();
    }};
}

mod bytecode;
mod compiler;
mod debugger;
mod editor;
mod machines;
mod playground;
mod source;
mod stdlib;
mod vm;
