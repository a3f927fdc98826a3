// The editor's history and commands, without a browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { draftOf } from "../page/draft.js";
import { apply, difference, differences, followLines } from "../page/edits.js";
import { History } from "../page/history.js";
import { indent, newLine, outdent, toggleComment } from "../page/syntax.js";
import { seeded } from "./seeded.js";

const PIECES = ["", "a", " ", "\n", "begin\n", "  print 1;\n", "end", "é😀", "// x", "\t"];

function textOf(random, length) {
  return Array.from({ length }, () => random.pick(PIECES)).join("");
}

function historyOf(text, breakpoints = {}) {
  const history = new History();
  history.open(draftOf({ name: "a.e0", text, breakpoints }));
  return history;
}

function type(history, text) {
  for (const letter of text) {
    const [at] = history.selection;
    history.edit([[[at, at], letter]], [at + 1, at + 1], "insertText");
  }
}

/** The texts that undoing goes through. */
function undoAll(history) {
  const texts = [];
  while (history.undo()) texts.push(history.draft.text);
  return texts;
}

test("random edits, programs, undos and redos agree with a list of drafts", () => {
  for (let seed = 0; seed < 40; seed++) {
    const random = seeded(seed);
    const history = historyOf("begin\n  print 1\nend.", { 2: "x > 0" });
    const model = [history.draft];
    let at = 0;
    for (let move = 0; move < 60; move++) {
      const { text } = model[at];
      const [range, piece] = [random.range(text), textOf(random, 2)];
      const step = (draft) => model.splice(++at, Infinity, draft);
      const edit = (edits, expected = apply(text, edits)) => {
        history.edit(edits, [0, 0]);
        const { breakpoints } = history.draft;
        if (expected !== text) step({ ...model[at], text: expected, breakpoints });
      };
      const undo = () => assert.equal(Boolean(history.undo()), at > (at = Math.max(0, at - 1)));
      const redo = () => (history.redo(), (at = Math.min(model.length - 1, at + 1)));
      random.pick([
        () => edit([[range, piece]], text.slice(0, range[0]) + piece + text.slice(range[1])),
        () => edit(random.pick([indent, outdent, toggleComment])(text, range, "//")),
        () => edit(differences(text, piece + text + piece), piece + text + piece),
        () => {
          const text = textOf(random, 12);
          step(draftOf({ name: `${move}.asm`, text, optimise: true, breakpoints: { 1: "" } }));
          history.open(model[at]);
        },
        ...[undo, undo, redo, redo],
      ])();
      assert.deepEqual(history.draft, model[at], `seed ${seed}, move ${move}`);
    }
  }
});

test("comparing any two texts gives edits that make one of the other", () => {
  const random = seeded(1);
  for (let round = 0; round < 1000; round++) {
    const [before, after] = [textOf(random, random.below(15)), textOf(random, random.below(15))];
    assert.equal(apply(before, differences(before, after)), after);
    assert.equal(apply(before, [difference(before, after, random.below(after.length))]), after);
  }
  const [ones, twos] = ["1 ".repeat(5000), "2 ".repeat(5000)];
  assert.equal(apply(ones, differences(ones, twos)), twos);
});

test("indenting and commenting keep each breakpoint on its line, and are their own way back", () => {
  const random = seeded(2);
  for (let round = 0; round < 1000; round++) {
    const text = textOf(random, 12).replaceAll("//", "");
    const all = Object.fromEntries(text.split("\n").map((_, index) => [index + 1, `c${index}`]));
    const comment = (text, range) => toggleComment(text, range, "//");
    for (const command of [indent, outdent, comment]) {
      assert.deepEqual(followLines(all, text, command(text, random.range(text))), all);
    }
    const whole = (command, text) => apply(text, command(text, [0, text.length]));
    assert.equal(whole(outdent, whole(indent, text)), text);
    assert.equal(whole(comment, whole(comment, text)), text);
  }
});

test("a breakpoint follows its code to a new layout, and goes with its line", () => {
  const [before, after] = [
    "begin a is 1; b is 2;\nprint 'x' end.",
    'begin\n  a is 1;\n  b is 2;\n  print "x"\nend.',
  ];
  assert.deepEqual(followLines({ 2: "a = 1" }, before, differences(before, after)), { 4: "a = 1" });
  const without = (...range) => followLines({ 2: "" }, "a\nb\nc", [[range, ""]]);
  assert.deepEqual([without(2, 4), without(1, 3), without(2, 3)], [{}, {}, { 2: "" }]);
});

test("typing is undone by the word, and deleting by the run", () => {
  const history = historyOf("");
  type(history, "// two words");
  for (const at of [11, 10]) history.edit([[[at, at + 1], ""]], [at, at], "deleteContentBackward");
  history.selection = [0, 0];
  type(history, "x");
  assert.deepEqual(undoAll(history), ["// two wor", "// two words", "// two ", "// ", ""]);
});

test("undoing an edit keeps the breakpoints and switches that were set since", () => {
  const history = historyOf("a\nb");
  type(history, "x\n");
  history.amend({ breakpoints: { 3: "b > 0" }, optimise: true });
  history.undo();
  const { text, breakpoints, optimise } = history.draft;
  assert.deepEqual([text, breakpoints, optimise], ["a\nb", { 2: "b > 0" }, true]);
});

test("only a block that is begun and not ended indents the next line", () => {
  const after = (line, language = "e0") => newLine(line, line.length, language);
  for (const line of [" begin", " end else begin // b", " begin a is 1;"]) {
    assert.equal(after(line), "\n   ", line);
  }
  for (const line of [" // begin", ' print "begin"', " åbegin", " begin a end", " { begin"]) {
    assert.equal(after(line), "\n ", line);
  }
  assert.equal(after(" begin", "asm"), "\n ");
});
