//! Links `enkelvm` at a fixed address, where that is known to work.
//!
//! Otherwise the system has to patch some 15,000 pointers before each run, most of them Cranelift's,
//! and that is a third of the page faults of a short program. The stack, the heap, the libraries
//! and the JIT's code still get random addresses.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let is_static = env::var("CARGO_CFG_TARGET_FEATURE").is_ok_and(|it| it.contains("crt-static"));
    if env::var("TARGET").is_ok_and(|it| it == "x86_64-unknown-linux-gnu") && !is_static {
        println!("cargo::rustc-link-arg-bin=enkelvm=-no-pie");
    }
}
