// The service worker, which keeps one version of the site for use offline.
//
// The page is asked for anew at each visit, and so a new version is seen at once. All else lies in
// a folder that is named after its content, and never changes.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

/** @type {string[]} `cargo site` fills this in. */
const FILES = [/* the files */];
/** With a slower network than this, the page that is kept is shown. */
const PATIENCE_MILLISECONDS = 3000;

const { scope } = worker.registration;
/** Several copies of the site may share an origin, and so the names of caches. */
const PREFIX = `enkel ${scope} `;
const CACHE = PREFIX + FILES[0];

worker.addEventListener("install", (event) => event.waitUntil(keep()));
worker.addEventListener("activate", (event) => event.waitUntil(forgetOthers()));
worker.addEventListener("fetch", (event) => {
  const path = event.request.url.split(/[?#]/)[0].slice(scope.length);
  const isOwn = event.request.url.startsWith(scope) && event.request.method === "GET";
  if (isOwn && ["", "index.html"].includes(path)) event.respondWith(page(path));
  if (isOwn && FILES.includes(path)) event.respondWith(file(path));
});

async function keep() {
  const cache = await caches.open(CACHE);
  await cache.addAll(FILES);
  // A host may redirect from this name, and the answer to a visit must not be a redirected one.
  const response = await fetch("index.html", { cache: "no-cache" });
  const text = await response.text();
  if (!text.includes(FILES[0].split("/")[0])) throw new Error("the page is of another version");
  await cache.put("index.html", new Response(text, { headers: { "Content-Type": "text/html" } }));
  await worker.skipWaiting();
}

async function forgetOthers() {
  const others = (await caches.keys()).filter((it) => it.startsWith(PREFIX) && it !== CACHE);
  await Promise.all(others.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** @param {string} path */
async function page(path) {
  const kept = await caches.match("index.html", { cacheName: CACHE });
  const signal = kept && AbortSignal.timeout(PATIENCE_MILLISECONDS);
  const asked = fetch(scope + path, { cache: "no-cache", redirect: "manual", signal });
  if (!kept) return asked;
  return asked.then((it) => (it.status >= 500 ? kept : it)).catch(() => kept);
}

/** @param {string} path */
async function file(path) {
  return (await caches.match(path, { cacheName: CACHE })) ?? fetch(path);
}
