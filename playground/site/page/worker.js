// The worker, which hands each request to the WebAssembly and posts the answer back.

import load, { Playground } from "./enkel.js";

/** A longer body is refused, so there is no need to read more of a huge file. */
const MOST_BYTES = 4 << 20;

const loaded = load().then(() => Playground.start());

/** @typedef {{id: number, path: string, body?: string | Blob}} Question */

addEventListener("message", async (/** @type {MessageEvent<Question>} */ { data }) => {
  const { id, path, body } = data;
  try {
    const playground = await loaded;
    postMessage({ id, json: playground.answer(path, await bytesOf(body)) });
  } catch (error) {
    // After a trap, such as a panic or a lack of memory, nothing in the module can be trusted.
    postMessage(typeof error === "string" ? { id, refusal: error } : { id, death: String(error) });
  }
});

/** @param {string | Blob | undefined} body */
async function bytesOf(body) {
  if (typeof body === "string") return new TextEncoder().encode(body);
  try {
    return body && new Uint8Array(await body.slice(0, MOST_BYTES).arrayBuffer());
  } catch {
    throw "it cannot be read";
  }
}
