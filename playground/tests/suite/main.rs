//! Tests of the server, which each start one on 127.0.0.1. `browser-tests/` has those of the page.

mod access;
mod client;
mod compiling;
mod details;
mod requests;
mod running;
