// What only the static site has: its worker, its size, use offline, and new versions.

import assert from "node:assert/strict";
import { cp, mkdtemp, readFile, readdir, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, test } from "node:test";
import { gzipSync } from "node:zlib";
import { usePlayground } from "./fixture.js";
import { SITE, startSite } from "./support.js";

const playground = usePlayground(true);
let tab, page;
beforeEach(async () => ({ page } = tab = await playground.open()));

/** Waits until the service worker has kept this version, and no other. */
function keeps({ page }, version) {
  return page.evaluate(async (version) => {
    const { caches, location } = globalThis;
    await navigator.serviceWorker.ready;
    const own = async () => (await caches.keys()).filter((it) => it.includes(location.pathname));
    while (!(await own()).every((it) => it.includes(version))) await new Promise((done) => setTimeout(done));
  }, version);
}

test("it is at most 1.5 MB compressed", async () => {
  let size = 0;
  for (const entry of await readdir(SITE, { recursive: true, withFileTypes: true })) {
    if (entry.isFile()) size += gzipSync(await readFile(join(entry.parentPath, entry.name))).length;
  }
  assert.ok(size > 0 && size <= 1_500_000, `${size} bytes`);
});

test("it does not offer the JIT", async () => {
  assert.deepEqual((await tab.texts("#more option")).slice(1), ["Symbols", "Flow graph", "Optimiser"]);
});

test("a flood of output, a huge array and deep nesting each get their message", async () => {
  await tab.write('while 1 = 1 do print "flood".');
  await tab.press("Run");
  await tab.shows("#problems", "room for 256 KiB of output");
  await tab.write("array a:60000000; a.0 is 1.");
  await tab.shows("#problems", "room for 64 MiB of arrays");
  const nested = (open, inner, close) => open.repeat(2000) + inner + close.repeat(2000);
  await tab.write(`${nested("begin ", `print ${nested("(", "1", ")")}`, " end")}.`);
  await tab.shows("#problems", "nested more than 100 deep");
});

test("if the worker dies, the page says so and starts another, with the text intact", async () => {
  await tab.write("print 6 * 7.");
  await page.workers()[0].evaluate(() => {
    TextDecoder.prototype.decode = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  await tab.press("Run");
  await tab.shows("#notice", "has died (RuntimeError: unreachable)");
  await tab.shows("#status", "Ready");
  assert.equal(await tab.source(), "print 6 * 7.");
  await tab.press("Run");
  assert.deepEqual(await tab.output(), ["42"]);
});

test("Stop ends a worker that does not answer", async () => {
  await page.workers()[0].evaluate(() => {
    TextEncoder.prototype.encode = () => {
      for (;;);
    };
  });
  await tab.click("Run");
  await page.keyboard.press("Escape");
  await tab.shows("#notice", "given up");
  await tab.shows("#status", "Ready");
});

test("it picks up a new version, and works offline after a visit", async (t) => {
  const folder = await mkdtemp(join(tmpdir(), "enkel-site-"));
  t.after(() => rm(folder, { recursive: true }));
  await cp(SITE, folder, { recursive: true });
  const site = await startSite(folder);
  t.after(site.stop);
  const own = await playground.open(site.url);
  const old = (await readdir(folder)).find((name) => name.startsWith("enkel-"));
  await keeps(own, old);
  await own.write("print 8.");

  await rename(join(folder, old), join(folder, "enkel-next"));
  for (const path of ["index.html", "service-worker.js"].map((name) => join(folder, name))) {
    await writeFile(path, (await readFile(path, "utf8")).replaceAll(old, "enkel-next"));
  }
  const visited = await playground.open(site.url);
  await visited.shows("script[src^='enkel-next/']");
  await keeps(visited, "enkel-next");

  site.stop();
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
  const offline = await playground.open(`${site.url}?from=slides`);
  await offline.shows("script[src^='enkel-next/']");
  await offline.press("Run");
  assert.deepEqual(await offline.output(), ["8"]);
});
