// The way to the request handler on the static site: messages to a worker that runs WebAssembly.

/** @typedef {{id: number, json?: string, refusal?: string, death?: string}} Answer */

/** @type {Map<number, {resolve: (json: string) => void, reject: (error: Error) => void}>} */
const waiting = new Map();
let requests = 0;
/** @type {Worker | null} It loads while the page does. None from its death to the next request. */
let worker = start();

/**
 * Gives the handler's answer. A failure is thrown, in words for the user.
 * @param {string} path
 * @param {string | Blob} [body]
 * @param {AbortSignal} [signal] Gives up the request, and with it the run.
 * @returns {Promise<any>}
 */
export async function request(path, body, signal) {
  const id = ++requests;
  signal?.addEventListener("abort", () => bury(signal.reason));
  worker ??= start();
  worker.postMessage({ id, path, body });
  return JSON.parse(await new Promise((resolve, reject) => waiting.set(id, { resolve, reject })));
}

function start() {
  const started = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  started.addEventListener("error", (event) => {
    event.preventDefault();
    bury(deathBy(event.message || "it could not be loaded; try reloading the page"));
  });
  started.addEventListener("message", (/** @type {MessageEvent<Answer>} */ { data }) => {
    if (data.death !== undefined) return bury(deathBy(data.death));
    if (data.json === undefined) waiting.get(data.id)?.reject(new Error(data.refusal));
    else waiting.get(data.id)?.resolve(data.json);
    waiting.delete(data.id);
  });
  return started;
}

/** @param {string} cause */
function deathBy(cause) {
  const message = `the worker that compiles and runs has died (${cause})`;
  return new DOMException(message, "AbortError");
}

/**
 * Ends the worker, and fails all that it has not answered.
 * @param {Error} error
 */
function bury(error) {
  worker?.terminate();
  worker = null;
  for (const { reject } of waiting.values()) reject(error);
  waiting.clear();
}

// A browser has service workers only for https and localhost. Elsewhere all but offline use works.
addEventListener("load", () => {
  navigator.serviceWorker?.register("service-worker.js").catch(() => {});
});
