// A server and a browser for a file of tests, and a fresh profile for each test in it.

import assert from "node:assert/strict";
import { after, afterEach, before, beforeEach } from "node:test";
import { Tab, startBrowser, startServer } from "./support.js";

export function usePlayground() {
  let server, browser, errors;
  const playground = {
    url: "",
    context: null,
    /** Opens a tab. `ending` follows the page's path. */
    async open(ending = "") {
      const tab = new Tab(await playground.context.newPage());
      await tab.page.goto(new URL(ending, playground.url).href);
      await tab.settles();
      return tab;
    },
  };
  before(async () => {
    [server, browser] = await Promise.all([startServer([]), startBrowser()]);
    playground.url = server.url;
  });
  after(() => Promise.all([server?.stop(), browser?.close()]));
  beforeEach(async () => {
    errors = [];
    playground.context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
    playground.context.on("weberror", (error) => errors.push(error.error()));
  });
  afterEach(async () => {
    await playground.context.close();
    assert.deepEqual(errors, []);
  });
  return playground;
}

export async function keys(tab, ...names) {
  for (const name of names) await tab.page.keyboard.press(name);
}

export async function reload(tab) {
  await tab.page.reload();
  await tab.settles();
}

/** Each breakpoint as its line's text, and its condition if it has one. */
export function breakpoints(tab) {
  return tab.page
    .locator(".line.breakpoint")
    .evaluateAll((lines) => lines.map((it) => `${it.textContent} ${it.dataset.note}`.trim()));
}
