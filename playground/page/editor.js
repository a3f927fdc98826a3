// The source pane. A plain text box does the editing, and the painter colours what lies under it.

import { Gutter } from "./breakpoints.js";
import { find, reveal } from "./dom.js";
import { differences, follow } from "./edits.js";
import { History } from "./history.js";
import { Painter } from "./painter.js";
import { lineAt } from "./ranges.js";
import { pairAt } from "./syntax.js";
import { TextBox } from "./textbox.js";

/** @import { Draft } from "./draft.js" */
/** @import { Edit } from "./edits.js" */
/** @import { Moment, Next, Problem, Range, Token } from "./protocol.js" */

/**
 * @typedef {object} Listener
 * @property {() => void} edit
 * @property {() => void} open Another program has come, by choice or by undo.
 * @property {(range: Range | null) => void} point
 * @property {() => void} changeBreakpoints
 */

export class Editor {
  #box = find("editor");
  #input = find("source", HTMLTextAreaElement);
  #painter = new Painter(find("lines"), this.#box);
  #history = new History();
  #textBox = new TextBox(this.#input, this.#history, {
    edit: (edits) => this.#onEdit(edits),
    open: () => this.#onOpen(),
  });
  #gutter;
  #listener;
  /** @type {Token[]} */
  #tokens = [];
  /** @type {Problem[]} */
  #problems = [];
  /** @type {Range[]} */
  #lit = [];
  /** @type {Next | null} */
  #next = null;
  #isEdited = false;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    const input = this.#input;
    const cursorLine = () => lineAt(this.#painter.starts, input.selectionStart);
    this.#gutter = new Gutter(this.#history, this.#painter, cursorLine, () => {
      this.#paint();
      listener.changeBreakpoints();
    });
    document.addEventListener("selectionchange", () => this.#paint());
    input.addEventListener("keyup", (event) => {
      if (event.key.startsWith("Arrow")) this.#pointAt(input.selectionStart);
    });
    input.addEventListener("mousemove", (event) => this.#pointAt(this.#painter.offsetUnder(event)));
    input.addEventListener("mouseleave", () => listener.point(null));
    input.addEventListener("blur", () => listener.point(null));
    // The box around scrolls. If this one did too, its letters would part from their colours.
    input.addEventListener("scroll", () => input.scrollTo(0, 0));
    this.#box.addEventListener("scroll", () => this.#paint());
    new ResizeObserver(() => this.#paint()).observe(this.#box);
  }

  get draft() {
    return this.#history.draft;
  }

  /** @param {string} extension The first of those that the language has. */
  set language(extension) {
    this.#textBox.language = extension;
  }

  /**
   * Goes on to another program. Undo brings back the one before.
   * @param {Draft} draft
   */
  open(draft) {
    this.#textBox.open(draft);
  }

  /** @param {Partial<Omit<Draft, "text">>} changes */
  amend(changes) {
    this.#history.amend(changes);
  }

  /**
   * Puts the breakpoints where the debugger has set them.
   * @param {Moment} moment
   */
  settleBreakpoints(moment) {
    this.#gutter.settle(moment);
  }

  /**
   * @param {Token[]} tokens
   * @param {Problem[]} problems
   * @param {Next | null} next
   */
  show(tokens, problems, next) {
    this.#tokens = tokens;
    this.#problems = problems;
    this.#next = next;
    this.#paint();
    // The problems with an edit may have taken the room where it was made.
    if (this.#isEdited) this.#revealCursor();
    this.#isEdited = false;
  }

  /** @param {Range[]} ranges */
  light(ranges) {
    this.#lit = ranges;
    this.#paint();
  }

  /** @param {Range} range */
  reveal([start]) {
    const line = this.#painter.line(lineAt(this.#painter.starts, start));
    if (line) reveal(this.#box, line.offsetTop, line.offsetTop + line.offsetHeight);
  }

  /** @param {Range} range */
  select(range) {
    this.#input.setSelectionRange(...range);
    this.#input.focus({ preventScroll: true });
    this.reveal(range);
  }

  /**
   * @param {Range} range
   * @param {string} text
   */
  replace(range, text) {
    this.#input.focus({ preventScroll: true });
    this.#textBox.replace(range, text);
  }

  /**
   * Changes to another version of the same text, in one step. What is at the top stays there.
   * @param {string} text
   */
  rewrite(text) {
    const edits = differences(this.draft.text, text);
    const { scrollTop } = this.#box;
    const top = this.#painter.starts[this.#painter.linesAbove(scrollTop)] ?? 0;
    /** @param {number} offset */
    const heightOf = (offset) =>
      this.#painter.line(lineAt(this.#painter.starts, offset))?.offsetTop ?? 0;
    const gap = heightOf(top) - scrollTop;
    this.#textBox.edit(edits);
    this.#box.scrollTop = scrollTop && heightOf(follow(edits)(top)) - gap;
    this.#isEdited = false;
  }

  #onOpen() {
    this.#painter.setText(this.draft.text);
    this.#tokens = [];
    this.#box.scrollTop = 0;
    this.#clearMarks();
    this.#revealCursor();
    this.#listener.open();
  }

  /**
   * Until the handler has read the new text, the old colours move along with it.
   * @param {Edit[]} edits
   */
  #onEdit(edits) {
    const moved = follow(edits);
    this.#painter.setText(this.draft.text);
    this.#tokens = this.#tokens.map((token) => {
      return { ...token, range: [moved(token.range[0]), moved(token.range[1])] };
    });
    this.#isEdited = true;
    this.#clearMarks();
    this.#revealCursor();
    this.#listener.edit();
  }

  #clearMarks() {
    [this.#problems, this.#lit, this.#next] = [[], [], null];
    this.#paint();
  }

  #revealCursor() {
    this.reveal([this.#input.selectionEnd, this.#input.selectionEnd]);
  }

  /** @param {number | null} offset */
  #pointAt(offset) {
    const at = offset ?? -1;
    const token = this.#tokens.find(({ range }) => range[0] <= at && at < range[1]);
    this.#listener.point(token && token.class !== "comment" ? token.range : null);
  }

  #paint() {
    const marks = this.#problems.flatMap(({ severity, range }) =>
      range ? [{ class: /** @type {string} */ (severity), range: this.#visible(range) }] : [],
    );
    if (this.#next?.range) marks.push({ class: "now", range: this.#firstLineOf(this.#next.range) });
    for (const range of this.#lit) marks.push({ class: "lit", range });
    const [start, end] = this.#textBox.selection;
    if (start === end && document.activeElement === this.#input) {
      const pair = pairAt(this.draft.text, this.#tokens, start);
      marks.push(...pair.map((range) => ({ class: "paired", range })));
    }
    const wrong = new Set(this.#problems.map((it) => (it.severity === "error" ? it.line : null)));
    this.#painter.paint(this.#tokens, marks, (line) => {
      const now = line === this.#next?.line ? "now" : "";
      const [breakpoint, note] = this.#gutter.lookOf(line);
      return [`${now} ${breakpoint} ${wrong.has(line) ? "has-error" : ""}`, note];
    });
  }

  /**
   * Where something is missing there is nothing to underline, so the character before it is taken.
   * @param {Range} range
   * @returns {Range}
   */
  #visible([start, end]) {
    if (start < end) return [start, end];
    const before = this.draft.text.slice(0, start).trimEnd();
    const width = [...before.slice(-2)].at(-1)?.length ?? 0;
    return width > 0 ? [before.length - width, before.length] : [start, start + 1];
  }

  /**
   * @param {Range} range
   * @returns {Range}
   */
  #firstLineOf([start, end]) {
    const lineEnd = this.draft.text.indexOf("\n", start);
    return [start, lineEnd < 0 ? end : Math.min(end, lineEnd)];
  }
}
