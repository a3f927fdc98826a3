// The way to the request handler: HTTP, to `enkel play`. The static site has another such file.

/**
 * Gives the handler's answer. A failure is thrown, in words for the user.
 * @param {string} path
 * @param {string | Blob} [body]
 * @param {AbortSignal} [signal] Gives up the request, and with it the run.
 * @returns {Promise<any>}
 */
export async function request(path, body, signal) {
  const method = body ? "POST" : "GET";
  const response = await fetch(`api/${path}`, { method, body, signal }).catch(() => {
    signal?.throwIfAborted();
    throw new Error("the server does not answer. Is `enkel play` still running?");
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
