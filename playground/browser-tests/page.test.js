// The page from end to end: a real browser, against `enkel play` or the static site.

import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { beforeEach, test } from "node:test";
import { usePlayground } from "./fixture.js";
import { IS_STATIC, REPOSITORY, startServer } from "./support.js";

const COUNT = "var n;\nwhile n < 3 do begin\n  n is n + 1;\n  print n\nend.";
const ENDLESS = "var n;\nwhile 1 = 1 do n is n + 1.";

const playground = usePlayground();
let tab, page;
beforeEach(async () => ({ page } = tab = await playground.open()));

test("type, see an error, mend it, run, and step back", async () => {
  await tab.write("");
  await page.keyboard.type("var total;\nbegin\ntotl is 6 * 7;\nprint total end.");
  await tab.shows("#problems", "E0201");
  await tab.shows("#lines .error", "totl");
  await tab.shows("#lines .keyword", "end");
  assert.match(await tab.source(), /\n {2}print/, "a block is indented, and a new line keeps that");

  await tab.click("line 3");
  await page.keyboard.type("total");
  await tab.shows("#status", "Ready");
  assert.deepEqual(await tab.texts("#problems li, #lines .error"), []);

  await tab.press("Run");
  assert.deepEqual([await tab.output(), await tab.texts("#status")], [["42"], ["Finished"]]);
  const last = await tab.step();
  await tab.press("Back");
  await tab.press("Back");
  assert.deepEqual([await tab.step(), await tab.output()], [last - 2, []]);
  assert.deepEqual(await tab.texts("#instruction, .stack .value"), ["42", "PRINT"]);
  await tab.shows(".line.now", "print total");
});

test("a fix that the compiler suggests takes one click, and can be undone", async () => {
  await tab.write("print 'hello'.");
  await tab.click("Fix it");
  assert.equal(await tab.source(), 'print "hello".');
  await tab.key("Control+z");
  assert.equal(await tab.source(), "print 'hello'.");
});

test("an input box appears when the program reads, and a new run asks again", async () => {
  await tab.write("begin call readint[]; print 2 * rval end.");
  assert.equal(await page.isVisible("#input"), false);
  for (const number of [21, 4]) {
    await tab.press("Run");
    await page.keyboard.type(String(number));
    await tab.key("Enter");
    assert.deepEqual(await tab.output(), [String(2 * number)]);
    assert.equal(await page.isVisible("#input"), false);
  }
});

test("a click on a character of output goes to the step that wrote it", async () => {
  await tab.write('begin\n  emit "é😀";\n  emit "x";\n  print "y"\nend.');
  await tab.press("Run");
  const { x, y, width, height } = await page.locator("#output .written").boundingBox();
  for (const [fromRight, line] of [
    [13, 'emit "x"'],
    [4, 'print "y"'],
    [width - 3, "é😀"],
  ]) {
    await page.mouse.click(x + width - fromRight, y + height / 2);
    await tab.shows(".line.now", line);
  }
  assert.deepEqual(await tab.texts("#output .later"), ["é😀xy"]);
});

test("large output shows all of a picture, and a click on it still goes to its step", async () => {
  await tab.choose("examples", "mandelbrot.e0");
  await tab.press("Run");
  const small = await page.locator("#output").boundingBox();
  await tab.click("Large");
  await tab.shows("#output-0");
  assert.equal((await tab.output()).length, 25);
  for (const row of ["#output-0", "#output-24"]) assert.ok(await tab.isInView("#output", row), row);

  await page.click("#output-2", { position: { x: 12, y: 10 } });
  await tab.settles();
  assert.equal((await tab.output()).length, 2);

  await tab.press("Close why");
  await page.press("#enlarge", "Enter");
  assert.deepEqual(await page.locator("#output").boundingBox(), small);
  assert.ok(await tab.isInView("#output", ".cursor"));
  assert.ok(await tab.isInView("#editor", ".line.now"));
});

test("an endless loop leaves the page and other tabs alive, and can be stopped", async () => {
  await tab.write(ENDLESS);
  await tab.click("Run");
  await tab.shows("#status", "Running");

  const other = await playground.open();
  await other.write("print 5.");
  await other.press("Run");
  assert.deepEqual(await other.output(), ["5"]);

  await page.bringToFront();
  await tab.press("Stop");
  assert.deepEqual(await tab.texts("#status"), ["Stopped"]);
  const step = await tab.step();
  await tab.press("Back");
  assert.equal(await tab.step(), step - 1);

  await page.reload();
  await tab.settles();
  assert.equal(await tab.source(), ENDLESS, "each tab keeps its own work");
});

test("markup in source, output, input, errors and names stays text", async () => {
  const markup = "<script>document.title = 1</script><img src=x>";
  const isInert = async () => assert.deepEqual(await tab.texts("main script, main img"), []);
  await tab.write(`begin print "${markup}"; call readint[] end. // ${markup}`);
  await tab.press("Run");
  await page.fill("#input", markup);
  await tab.press("Send");
  assert.equal((await tab.output())[0], markup);
  await tab.shows("#given", markup);
  await isInert();

  await page.goto(`${playground.url}#${new URLSearchParams({ name: `${markup}.vm`, text: markup })}`);
  await tab.shows("#problems .error");
  await tab.shows("#name", markup);
  await isInert();
});

test("pointing at one stage lights up the others", async () => {
  await tab.write("var n;\nbegin\n  n is 5;\n  print n * 7\nend.");
  await page.locator("#tree .row", { hasText: "print" }).hover();
  assert.equal((await tab.texts("#lines .lit")).join(""), "print n * 7");
  assert.deepEqual(await tab.texts("#tokens .lit > :first-child"), ["print", "n", "*", "7"]);
  assert.deepEqual(await tab.texts("#code .lit b"), ["LOAD", "SET", "MUL", "PRINT"]);

  await tab.pointAt("5");
  await tab.shows("#tree .lit", "number 5");
  await tab.shows("#code .lit", "SET 5");
  await page.locator("#code .row", { hasText: "MUL" }).hover();
  await tab.shows("#tree .lit", "*");
});

test("breakpoints follow their line and are hit both ways; a click watches a variable", async () => {
  await tab.write(COUNT);
  await page.locator(".gutter").nth(3).click();
  await page.press("#source", "Control+Home");
  await page.keyboard.type("// count\n");
  await tab.shows(".line.breakpoint", "print n");
  await tab.press("Run");
  await tab.press("Run");
  assert.deepEqual(
    [await tab.output(), await tab.texts("#status")],
    [["1"], ["Breakpoint on line 5"]],
  );
  await tab.press("Run backwards");
  assert.deepEqual(
    [await tab.output(), await tab.texts("#status")],
    [[], ["Breakpoint on line 5"]],
  );

  await page.locator(".cell", { hasText: /^n/ }).click();
  await tab.press("Run");
  assert.deepEqual(await tab.texts("#status"), ["n: 1 → 2"]);
});

test("the timeline, first, last and autoplay move through the run", async () => {
  await tab.write(COUNT);
  await tab.press("Last");
  assert.deepEqual(await tab.output(), ["1", "2", "3"]);
  await page.fill("#timeline", "12");
  await tab.settles();
  assert.deepEqual([await tab.step(), await tab.output()], [12, ["1"]]);
  await tab.press("First");
  assert.equal(await tab.step(), 0);

  await tab.choose("speed", "50/s");
  await tab.click("Autoplay");
  await tab.shows("#status", "Finished");
  assert.equal(await page.getAttribute("#autoplay", "aria-pressed"), "false");
});

test("each call is a bracketed frame on the stack, with the latest on top", async () => {
  await tab.write("procedure down[k];\n  call down[k + 1 / (2 - k)];\ncall down[1].");
  await tab.press("Run");
  await tab.shows("#problems .error", "zero");
  assert.deepEqual(await tab.texts(".stack .frame h3"), ["down #2", "down #1"]);
});

test("the switches change the code, and every target runs it", async () => {
  await tab.write("print 6 * 7.");
  await page.check("#optimise");
  await tab.shows("#code .row", "SET 42");
  for (const target of ["EWVM", "LSCVM", "Wheel"]) {
    await tab.choose("target", target);
    assert.doesNotMatch((await tab.texts("#code")).join(), /SET 42/);
    await tab.press("Run");
    assert.deepEqual(await tab.output(), ["42"], target);
  }
});

test("another target, -O or program scrolls to the next instruction; typing does not", async () => {
  const scrollDown = () => page.locator("#code").evaluate((box) => box.scrollTo(0, 1000));
  await tab.write(`begin\n${"  print 1;\n".repeat(100)}end.`);
  const changes = {
    target: () => tab.choose("target", "EWVM"),
    optimise: () => page.check("#optimise"),
    example: () => tab.choose("examples", "mandelbrot.e0"),
  };
  for (const [name, change] of Object.entries(changes)) {
    await scrollDown();
    await change();
    await tab.settles();
    assert.ok(await tab.isInView("#code", ".now"), name);
  }

  await scrollDown();
  await tab.write(`${await tab.source()}// typed`);
  assert.equal(await page.locator("#code").evaluate((box) => box.scrollTop), 1000);
});

test("every example loads, and a guest machine's can be edited and run", async () => {
  for (const name of await tab.texts("#examples optgroup option")) {
    await tab.choose("examples", name);
    assert.deepEqual(await tab.texts("#name, #problems li, #status"), [name, "Ready"]);
  }
  await tab.choose("language", "AbstractVM");
  await tab.write("push int8(6)\npush int32(7)\nmul\ndump\nexit");
  await tab.press("Run");
  assert.deepEqual(await tab.output(), ["42"]);
  assert.equal(await page.isVisible("#tokens"), false);
});

test("work survives a reload and an example, and travels in a link", async () => {
  const text = 'print "a & b = 100% #é+".';
  await tab.write(text);
  await page.check("#optimise");
  await page.reload();
  await tab.settles();
  assert.equal(await tab.source(), text);

  await playground.context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await tab.click("Link");
  const link = page.url();
  await tab.choose("examples", "hello.e0");
  await page.selectOption("#examples", { index: 1 });
  assert.equal(await tab.source(), text);

  await tab.write("print 0.");
  const other = await playground.open(link);
  assert.deepEqual([await other.source(), await other.page.isChecked("#optimise")], [text, true]);
});

test("a file can be opened and downloaded, and one that is no text is refused", async () => {
  const open = (name, buffer) =>
    page.setInputFiles("#file", { name, mimeType: "text/plain", buffer });
  await open("mitt första.p", Buffer.from('print "på".\r\n', "latin1"));
  await tab.shows("#lines .string", "på");
  const [download] = await Promise.all([page.waitForEvent("download"), tab.click("Download")]);
  assert.equal(await readFile(await download.path(), "utf8"), 'print "på".\n');
  assert.deepEqual(await tab.texts("#name"), ["mitt första.p"]);

  await open("photo.e0", Buffer.from([0, 0, 0, 0, 1, 2]));
  await tab.shows("#notice", "Cannot open photo.e0: this is a binary file");
});

test("a long program is coloured wherever it is scrolled to, and typing stays in view", async () => {
  await tab.write(`begin\n${"  print 1;\n".repeat(300)}  print 'z'\nend.`);
  await page.keyboard.type("\n\n!");
  await tab.shows("#problems .error");
  const [typed, editor] = await Promise.all(
    ["#lines .error", "#editor"].map((selector) => page.locator(selector).last().boundingBox()),
  );
  assert.ok(typed.y + typed.height <= editor.y + editor.height);
  await page.locator("#editor").evaluate((box) => box.scrollTo(0, box.scrollHeight / 2));
  await tab.shows('.line:has([data-number="160"]) .keyword', "print");
});

test("the keyboard is enough", async () => {
  await tab.write(COUNT);
  for (const key of ["ArrowUp", "F9", "Control+Enter"]) await tab.key(key);
  assert.deepEqual(await tab.texts("#status"), ["Breakpoint on line 4"]);
  const step = await tab.step();

  for (const key of ["Escape", "Tab", "ArrowDown", "ArrowDown"]) await tab.key(key);
  assert.deepEqual(await tab.texts("#lines .lit"), ["n"]);
  for (const key of ["ArrowRight", "F8", "ArrowLeft"]) await tab.key(key);
  assert.equal(await tab.step(), step + 1);

  for (const key of ["End", "Tab", "Tab", "Tab"]) await tab.key(key);
  for (const key of ["ArrowDown", "ArrowDown", "Enter"]) await tab.key(key);
  assert.deepEqual(await tab.output(), ["1"]);
});

test("nothing is cut off at 1280 by 720, at any zoom up to 200%", async () => {
  for (const zoom of [1, 1.25, 1.5, 2]) {
    const [width, height] = [1280, 720].map((size) => Math.round(size / zoom));
    await page.setViewportSize({ width, height });
    await tab.shows(zoom === 1 ? "#tree-pane:not([hidden])" : "#tree-pane[hidden]");
    for (const id of [
      "examples",
      "theme",
      "editor",
      "code",
      "machine",
      "output",
      "step",
      "status",
    ]) {
      const box = await page.locator(`#${id}`).boundingBox();
      assert.ok(box.x + box.width <= width && box.y + box.height <= height, `${id} at ${zoom}`);
    }
  }
});

test("the page starts with the command's file, and outlives a restart of the server", async (t) => {
  if (IS_STATIC) return t.skip();
  const first = await startServer(["examples/hello.e0"]);
  t.after(first.stop);
  const own = await playground.open(first.url);
  assert.equal(await own.source(), await readFile(join(REPOSITORY, "examples/hello.e0"), "utf8"));
  await own.write("print 8.");
  await own.page.reload();
  await own.settles();

  await first.stop();
  await own.press("Run");
  await own.shows("#status", "the server does not answer");
  const second = await startServer([], new URL(first.url).port);
  t.after(second.stop);
  await own.page.keyboard.press("Control+Enter");
  await own.shows("#output", "8");
});
