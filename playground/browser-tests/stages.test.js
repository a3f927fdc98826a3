// The stages beyond tokens, tree and bytecode; `why`; and the page on a phone.

import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { usePlayground } from "./fixture.js";
import { IS_STATIC } from "./support.js";

const SUM = `var total;
procedure add[n];
  while n > 0 do begin
    total is total + 2 * 3;
    n is n - 1
  end;
begin
  call add[2];
  print total
end.`;

const playground = usePlayground();
let tab, page;
beforeEach(async () => ({ page } = tab = await playground.open()));

test("the symbol table is linked to every use of a name, and follows an edit", async () => {
  await tab.write(SUM);
  await tab.choose("more", "Symbols");
  await page.locator("#detail .row", { hasText: "total" }).hover();
  assert.deepEqual(await tab.texts("#lines .lit"), Array(4).fill("total"));
  await tab.pointAt("n");
  assert.deepEqual(await tab.texts("#detail .lit span"), ["n", "parameter", "local 0"]);
  await tab.write("const size = 4; print size.");
  await tab.shows("#detail .row", "sizeconst= 4");
  await tab.press("Close this stage");
  assert.ok(await page.locator("#tree").isVisible());
});

test("the flow graph lights the running block, and shows the chosen analysis", async () => {
  await tab.write(SUM);
  await tab.choose("more", "Flow graph");
  await tab.shows("#graph .block.now", "CALL :add");
  await page.locator(".gutter").nth(4).click();
  await tab.press("Run");
  await tab.shows("#graph .block.now", "n is n - 1");
  assert.deepEqual(await tab.texts("#graph .edge"), ["", "true", "false", ""]);
  await tab.choose("analysis", "liveness");
  await tab.shows("#graph .block.now .fact", /live in: .*n/);
  await tab.pointAt("print");
  await tab.shows("#graph .lit", "PRINT");
  await tab.choose("target", "EWVM");
  await tab.shows("#detail[data-empty*='only of code for the enkel VM']");
});

test("no edge of an example's flow graph goes through a block", async () => {
  await tab.choose("more", "Flow graph");
  await tab.choose("examples", "calculator.e0");
  for (const optimise of [false, true]) {
    await page.setChecked("#optimise", optimise);
    await tab.settles();
    for (const name of await tab.texts("#routine option")) {
      await tab.choose("routine", name);
      const crossings = await page.locator("#graph").evaluate((graph) => {
        const blocks = [...graph.querySelectorAll(".block")];
        const isInside = ({ x, y }) =>
          blocks.some(({ offsetLeft: left, offsetTop: top, offsetWidth, offsetHeight }) => {
            return x > left && x < left + offsetWidth && y > top + 1 && y < top + offsetHeight - 1;
          });
        return [...graph.querySelectorAll("polyline")].filter((line) => {
          const lengths = Array.from({ length: line.getTotalLength() / 8 }, (_, at) => at * 8);
          return lengths.some((length) => isInside(line.getPointAtLength(length)));
        }).length;
      });
      assert.equal(crossings, 0, name);
    }
  }
});

test("the optimiser shows one pass, before and after, linked to its line", async () => {
  await tab.write(SUM);
  await tab.choose("more", "Optimiser");
  await tab.choose("pass", "fold constants");
  assert.deepEqual((await tab.texts("#detail .changed span")).slice(0, 2), ["SET 2", "SET 6"]);
  await page.locator("#detail .changed").first().hover();
  assert.equal((await tab.texts("#lines .lit")).join(""), "total is total + 2 * 3;");
});

test("a server also shows SSA and native code", { skip: IS_STATIC }, async () => {
  await tab.write(SUM);
  await tab.choose("more", "SSA");
  await tab.pointAt("print");
  await tab.shows("#detail .quote.lit", "print total");
  await tab.choose("more", "Native code");
  await tab.shows("#detail .label", "block0:");
});

test("a click on a value or on output says why, and a cause leads to its step", async () => {
  await tab.write(SUM);
  await tab.press("Run");
  await page.locator(".cell", { hasText: "total" }).locator(".value").click();
  await tab.shows("#why-what", "total = 12");
  await page.locator("#why .row", { hasText: "12 from ADD" }).click();
  await tab.shows("#instruction", "ADD");
  await page.locator("#output .later").click();
  await tab.shows("#why-what", "Written by PRINT");
  await tab.write("print 1.");
  assert.ok(await page.locator("#why-pane").isHidden());
});

test("a phone shows the source, the stack, the output and Run at once", async () => {
  await page.setViewportSize({ width: 360, height: 640 });
  for (const stage of ["More", "Flow graph"]) {
    await tab.choose("more", stage);
    for (const selector of ["#editor", ".stack", "#output", "#run", "#status"]) {
      const { x, y, width, height } = await page.locator(selector).boundingBox();
      assert.ok(x + width <= 360 && y + height <= 640 && height >= 16, `${selector}, ${stage}`);
    }
  }
});
