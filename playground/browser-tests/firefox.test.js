// The main path in Firefox. Playwright needs a patched one, so Puppeteer drives this.

import assert from "node:assert/strict";
import { test } from "node:test";
import puppeteer from "puppeteer-core";
import { IS_STATIC, findProgram, startServer, startSite } from "./support.js";

test("in Firefox: type, undo, fix, run with input, step back, draw the graph, reload", async (t) => {
  const host = await (IS_STATIC ? startSite() : startServer([]));
  t.after(host.stop);
  const executablePath = findProgram("FIREFOX", "firefox", "firefox-esr");
  const defaultViewport = { width: 1280, height: 720 };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath, defaultViewport });
  t.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on("pageerror", (error) => errors.push(error));

  const settles = () => page.waitForSelector("body:not(.busy, .typing) #status:not(:empty)");
  const click = (selector) => page.click(selector).then(settles);
  const text = (selector) => page.$eval(selector, (it) => it.value ?? it.textContent);
  const withControl = async (key) => {
    await page.keyboard.down("Control");
    await page.keyboard.press(key);
    await page.keyboard.up("Control");
    await settles();
  };

  await page.goto(host.url);
  await settles();
  await page.click("#source");
  await withControl("a");
  await page.keyboard.type("var n;\nbegin\ncall readint[];\nn := rval;\nprint n * n end. oops");
  await withControl("z");
  assert.match(await text("#source"), /^var n;\nbegin\n {2}call readint.*end\. ?$/s);
  assert.match(await text("#problems"), /assigns with is/);
  await click("#fix");
  await page.waitForSelector("#problems:empty");
  const mended = await text("#source");
  assert.match(mended, /n is rval/);

  await click("#run");
  await page.keyboard.type("12\n");
  await page.waitForSelector("#status[data-status=finished]");
  assert.equal(await text("#output .written"), "144");
  await click("#output .written");
  assert.match(await text("#why"), /144 from MUL/);
  await click("#back");
  assert.equal(await text("#instruction"), "MUL");

  await page.select("#more", "graph");
  await page.waitForSelector("#graph .block.now");
  await page.reload();
  await settles();
  assert.equal(await text("#source"), mended);
  assert.deepEqual(errors, []);
});
