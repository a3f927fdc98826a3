//! Tests of the server, which each start one on 127.0.0.1. `browser-tests/` has those of the page.

mod client;
mod compiling;
mod requests;
mod running;
