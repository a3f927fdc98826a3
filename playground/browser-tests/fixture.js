// A playground and a browser for a file of tests, and a fresh profile for each test in it.

import assert from "node:assert/strict";
import { after, afterEach, before, beforeEach } from "node:test";
import { IS_STATIC, Tab, startBrowser, startServer, startSite } from "./support.js";

/** A test also fails if a script does, or if anything is asked of another host. */
export function usePlayground(isStatic = IS_STATIC) {
  let host, browser, errors;
  const playground = {
    url: "",
    context: null,
    /** Opens a tab. `ending` follows the page's path. */
    open: (ending = "") => Tab.open(playground.context, new URL(ending, playground.url).href),
  };
  before(async () => {
    [host, browser] = await Promise.all([isStatic ? startSite() : startServer([]), startBrowser()]);
    playground.url = host.url;
  });
  after(() => Promise.all([host?.stop(), browser?.close()]));
  beforeEach(async () => {
    errors = [];
    playground.context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
    playground.context.on("weberror", (error) => errors.push(error.error()));
    playground.context.on("request", (request) => {
      if (!request.url().startsWith("http://127.0.0.1:")) errors.push(request.url());
    });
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
