// Links: what they carry, and what happens to those that are old or damaged.

import assert from "node:assert/strict";
import { test } from "node:test";
import { breakpoints, reload, usePlayground } from "./fixture.js";

const DOUBLE = "begin\n  call readint[];\n  print 2 * rval;\n  print 0\nend.";
const playground = usePlayground();

test("a link of the first release opens", async () => {
  const tab = await playground.open(
    "#name=p%C3%A5.e0&optimise=1&target=ewvm&text=print+%22a+%26+b+%3D+100%25%22.%0A",
  );
  const { page } = tab;
  assert.deepEqual(
    [await tab.texts("#name"), await tab.source()],
    [["på.e0"], 'print "a & b = 100%".\n'],
  );
  assert.deepEqual(
    [await page.isChecked("#optimise"), await page.inputValue("#target")],
    [true, "ewvm"],
  );
});

test("a link carries the input, the breakpoints and the step, but not the query", async () => {
  // A page that comes by plain http has no clipboard, and shows the link.
  await playground.context.addInitScript(() => delete globalThis.Navigator.prototype.clipboard);
  const tab = await playground.open(
    `?note=private#${new URLSearchParams({ text: DOUBLE, break: "4:1 = 1" })}`,
  );
  await tab.press("Run");
  await tab.page.keyboard.type("21");
  await tab.key("Enter");
  await tab.click("Link");
  await tab.shows("#link-dialog[open]");
  const link = await tab.page.inputValue("#link-text");
  assert.ok(link.startsWith(`${new URL(".", playground.url)}#`), link);
  await tab.click("Close");
  await tab.write("print 1.");
  assert.ok(tab.page.url().endsWith("?note=private"));

  const other = await playground.open(link);
  assert.deepEqual(
    [await other.output(), await other.texts(".line.now"), await breakpoints(other)],
    [["42"], ["  print 0"], ["print 0 if 1 = 1"]],
  );
});

test("a teacher's input is ready for every run, until Restart or another program", async () => {
  const link = `#${new URLSearchParams({ text: DOUBLE, input: "21", ended: 1 })}`;
  const tab = await playground.open(link);
  const run = async () => (await tab.press("Run"), tab.output());
  assert.deepEqual(
    [await run(), await run()],
    [
      ["42", "0"],
      ["42", "0"],
    ],
  );
  await tab.write(DOUBLE.replace("2", "3"));
  assert.deepEqual(await run(), ["63", "0"]);
  await reload(tab);
  assert.deepEqual(await run(), ["63", "0"]);
  await tab.choose("examples", "hello.e0");
  assert.equal(await tab.page.isVisible("#given"), false);
  await tab.key("Control+z");
  assert.deepEqual(await run(), ["63", "0"]);

  await tab.press("Restart");
  assert.deepEqual(
    [await tab.step(), await run(), await tab.page.isVisible("#input")],
    [0, [], true],
  );
});

test("a damaged link gets a notice, and the work stays", async () => {
  const tab = await playground.open("#text=print+1.");
  for (const [fragment, reason] of [
    ["name=a.e0&te", "carries no program"],
    ["text=print%2", "cut short"],
    ["step=-1&text=x", "its step"],
    ["break=__proto__&text=x", "a breakpoint"],
  ]) {
    await tab.page.evaluate((it) => (globalThis.location.hash = it), fragment);
    await tab.shows("#notice", reason);
    assert.equal(await tab.source(), "print 1.");
  }
  assert.equal(await (await playground.open("#step=x&text=x")).source(), "print 1.");
});
