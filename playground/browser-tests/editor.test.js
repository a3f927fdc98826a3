// The editor in a real browser: undo, its commands, breakpoints, and what is kept between visits.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { breakpoints, keys, reload, usePlayground } from "./fixture.js";
import { seeded } from "./seeded.js";

const COUNT = "var n;\nwhile n < 3 do begin\n  n is n + 1;\n  print n\nend.";
const playground = usePlayground();

const openWith = (fields) => playground.open(`#${new URLSearchParams(fields)}`);

function select(tab, range) {
  return tab.page.locator("#source").evaluate((box, range) => {
    box.focus();
    box.setSelectionRange(...range);
  }, range);
}

/** The labels under Yours, without their times. */
async function yours(tab) {
  await tab.page.focus("#source");
  await tab.page.focus("#examples");
  const labels = await tab.texts('optgroup[label="Yours"] option');
  return labels.map((label) => label.split(" · ").slice(0, 2).join(" · "));
}

test("random keys, undos and redos agree with a list of texts", async () => {
  const [tab, random] = [await openWith({ text: COUNT }), seeded(7)];
  const model = [COUNT];
  let at = 0;
  for (let move = 0; move < 80; move++) {
    const text = model[at];
    const [start, end] = random.range(text);
    const edits = ["x", "Backspace", "Control+x", "Tab", "Shift+Tab", "Control+/", "Enter"];
    const key = random.pick([
      ...edits,
      ...Array(3).fill("Control+z"),
      "Control+Shift+Z",
      "Control+y",
    ]);
    if (!edits.includes(key)) {
      await keys(tab, key);
      at = key === "Control+z" ? Math.max(0, at - 1) : Math.min(model.length - 1, at + 1);
    } else if (start < end) {
      await select(tab, [start, end]);
      await keys(tab, key);
      const typed = { x: "x", Backspace: "", "Control+x": "" }[key];
      const now =
        typed === undefined ? await tab.source() : text.slice(0, start) + typed + text.slice(end);
      if (now !== text) model.splice(++at, Infinity, now);
    }
    const shown = [await tab.source(), (await tab.texts(".line")).join("\n")];
    assert.deepEqual(shown, [model[at], model[at]], `move ${move}, ${key}`);
  }
});

test("2,000 lines are indented in one step", async () => {
  const text = `begin\n${"print 1;\n".repeat(2000)}print 2 end.`;
  const tab = await openWith({ text });
  await select(tab, [0, text.length]);
  await keys(tab, "Tab", "Control+z", "Control+y");
  assert.equal(await tab.source(), text.replace(/^/gm, "  "));
  await keys(tab, "Shift+Tab");
  assert.equal(await tab.source(), text);
});

test("undoing the choice of a program brings back the one before, whole", async () => {
  const tab = await playground.open("#name=mine.asm&lint=1&break=2&text=SET+1%0APRINT%0AHALT");
  await tab.page.focus("#source");
  await keys(tab, "Control+a", "Tab");
  await tab.page.focus("#examples");
  await tab.choose("examples", "hello.e0");
  await tab.page.check("#optimise");
  assert.equal(await tab.page.isVisible("#lint"), false);
  await tab.key("Control+z");
  assert.deepEqual(
    [await tab.source(), await tab.texts("#name"), await breakpoints(tab)],
    ["  SET 1\n  PRINT\n  HALT", ["mine.asm"], ["PRINT"]],
  );
  assert.equal(await tab.page.inputValue("#language"), "asm");
  assert.deepEqual(
    [await tab.page.isChecked("#optimise"), await tab.page.isChecked("#lint")],
    [false, true],
  );
  await tab.page.focus("#source");
  await keys(tab, "Control+/");
  assert.equal(await tab.source(), "  # SET 1\n  # PRINT\n  # HALT");
});

test("a word and a composition are a step each, also for the browser's own Undo", async () => {
  const tab = await playground.open("#text=");
  await tab.page.focus("#source");
  await tab.page.keyboard.type("// two words");
  const method = await playground.context.newCDPSession(tab.page);
  for (const text of ["k", "か", "かn"]) {
    await method.send("Input.imeSetComposition", { text, selectionStart: 1, selectionEnd: 1 });
  }
  await method.send("Input.insertText", { text: "漢" });
  assert.equal(await tab.source(), "// two words漢");
  for (const text of ["// two words", "// two "]) {
    await method.send("Input.dispatchKeyEvent", { type: "keyDown", commands: ["undo"] });
    assert.equal(await tab.source(), text);
  }
});

test("the partner of `end` or of a bracket is lit, and Ctrl+S downloads", async () => {
  const text = 'begin begin print "end" end; print (1 + (2)) end.';
  const tab = await openWith({ text });
  for (const [cursor, word, pair] of [
    [text.length - 1, "end", ["begin", "end"]],
    [text.indexOf("("), ")", ["(", ")"]],
  ]) {
    await select(tab, [cursor, cursor]);
    await tab.shows(".paired", word);
    assert.deepEqual(await tab.texts(".paired"), pair);
  }
  const [download] = await Promise.all([tab.page.waitForEvent("download"), keys(tab, "Control+s")]);
  assert.equal(await readFile(await download.path(), "utf8"), text);
});

test("a condition follows its line through edits and a reload, and holds the run", async () => {
  const tab = await playground.open();
  await tab.write(COUNT);
  await tab.page.locator(".gutter").nth(3).click({ button: "right" });
  await tab.page.keyboard.type("n =\n");
  await tab.shows(".line.refused");
  await keys(tab, "ArrowUp", "Shift+F9", "End");
  await tab.page.keyboard.type(" 2\n");
  await keys(tab, "Control+a", "Tab", "Control+Home", "Enter");
  await reload(tab);
  assert.deepEqual(await breakpoints(tab), ["print n if n = 2"]);
  await tab.press("Run");
  assert.deepEqual(await tab.output(), ["1"]);
});

test("Fix and Format are one step each, and keep the cursor and the breakpoints", async () => {
  const text = "begin print 'one'; print 2;\nprint 'three'\nend.";
  const tab = await openWith({ text, break: 2 });
  await select(tab, [text.indexOf("2"), text.indexOf("2")]);
  await tab.click("Fix");
  await tab.shows("#fix[hidden]");
  await tab.click("Format");
  await tab.shows(".line", /^\s*print 2;$/);
  assert.deepEqual(await breakpoints(tab), ['print "three"']);
  const atCursor = await tab.page.locator("#source").evaluate((it) => it.value[it.selectionStart]);
  assert.equal(atCursor, "2");
  await keys(tab, "Control+z");
  assert.equal(await tab.source(), text.replaceAll("'", '"'));
  await keys(tab, "Control+z");
  assert.equal(await tab.source(), text);
});

test("the work of every tab is kept, once, until it is deleted", async () => {
  const first = await playground.open("#name=a.e0&text=print+0.");
  await reload(first);
  await first.write("print 1.");
  const second = await playground.open();
  await second.write("print 2.");
  await first.page.close();
  const third = await playground.open();
  assert.deepEqual(await yours(third), ["a.e0 · print 2.", "a.e0 · print 1."]);

  await third.page.selectOption("#examples", "delete");
  await third.page.locator("#yours li button").last().click();
  await reload(third);
  assert.deepEqual(await yours(third), ["a.e0 · print 2."]);
});

test("six edits of one example are all kept, under labels that differ", async () => {
  const tab = await playground.open();
  const labels = [];
  for (let edit = 0; edit < 6; edit++) {
    await tab.choose("examples", "hello.e0");
    await tab.page.fill("#source", `${await tab.source()}// <b>${edit}`);
    labels.unshift(`hello.e0 · // <b>${edit}`);
  }
  assert.deepEqual(await yours(tab), labels);
});

test("storage that takes nothing is told of, and the tab keeps the work", async () => {
  await playground.context.addInitScript(() => {
    Object.defineProperty(globalThis, "localStorage", {
      get() {
        throw new DOMException("Access is denied", "SecurityError");
      },
    });
  });
  const tab = await playground.open("#name=a.e0&text=print+1.");
  await tab.shows("#notice", "full or forbidden");
  await tab.choose("examples", "hello.e0");
  assert.deepEqual(await yours(tab), ["a.e0 · print 1."]);
});

test("what the first release stored opens whole", async () => {
  const stored = {
    work: '{"name":"last.e0","text":"print 1.","optimise":true,"target":"ewvm"}',
    shelf: '[{"name":"old.avm","text":"exit","optimise":false,"target":""}]',
    file: "null",
    theme: '"dark"',
    stages: '["code"]',
  };
  await playground.context.addInitScript((stored) => {
    if (globalThis.location.host) Object.assign(globalThis.localStorage, stored);
  }, stored);
  const tab = await playground.open();
  const { page } = tab;
  assert.deepEqual(
    [await tab.source(), await page.isChecked("#optimise"), await page.inputValue("#target")],
    ["print 1.", true, "ewvm"],
  );
  await tab.shows('html[data-theme="dark"] #tree-pane[hidden]');
  assert.deepEqual(await yours(tab), ["last.e0 · print 1.", "old.avm · exit"]);
  await tab.choose("examples", "old.avm · exit");
  assert.deepEqual([await tab.source(), await page.inputValue("#language")], ["exit", "avm"]);
});
