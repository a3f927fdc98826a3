//! The playground's request handler as WebAssembly, for `site/page/worker.js` to call.

use std::time::Duration;

use enkel_playground::{Document, Worker};
use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = Date)]
    fn now() -> f64;
}

/// The request handler, with one session.
#[wasm_bindgen]
pub struct Playground(Worker);

#[wasm_bindgen]
impl Playground {
    /// One that has the examples of `enkel play`.
    pub fn start() -> Playground {
        // Here the generator of random numbers finds no seed by itself.
        fastrand::seed(now().to_bits());
        let clock = || Duration::from_millis(now() as u64);
        let examples = enkel_examples::menu().map(|(name, text)| Document::new(name, text));
        Playground(Worker::new(&Vec::from_iter(examples), clock))
    }

    /// The answer to a request for `/api/PATH`, as JSON. A refusal is thrown, as a string.
    pub fn answer(&mut self, path: &str, body: Option<Vec<u8>>) -> Result<String, String> {
        self.0.answer(path, body.as_deref())
    }
}
