//! Tests of decoding files and of rendering diagnostics.

mod decoding;
mod rendering;
