// The source pane. A plain text box does the editing, and the painter colours what lies under it.

import { find, reveal } from "./dom.js";
import { Painter } from "./painter.js";
import { follow, lineAt } from "./ranges.js";

/** @import { Next, Problem, Range, Token } from "./protocol.js" */

const INDENT = "  ";

/**
 * @typedef {object} Listener
 * @property {() => void} edit
 * @property {(range: Range | null) => void} point
 * @property {() => void} toggleBreakpoint
 */

export class Editor {
  #box = find("editor");
  #input = find("source", HTMLTextAreaElement);
  #painter = new Painter(find("lines"), this.#box);
  #listener;
  /** The text that the tokens and breakpoints belong to. */
  #text = "";
  /** @type {Token[]} */
  #tokens = [];
  /** @type {Problem[]} */
  #problems = [];
  /** @type {Range | null} */
  #lit = null;
  /** @type {Next | null} */
  #next = null;
  /** @type {Set<number>} */
  #breakpoints = new Set();
  #tabLeaves = false;
  #isEdited = false;

  /** @param {Listener} listener */
  constructor(listener) {
    this.#listener = listener;
    const input = this.#input;
    input.addEventListener("input", () => this.#onEdit());
    input.addEventListener("keydown", (event) => this.#onKey(event));
    input.addEventListener("keyup", (event) => {
      if (event.key.startsWith("Arrow")) this.#pointAt(input.selectionStart);
    });
    input.addEventListener("mousemove", (event) => this.#pointAt(this.#painter.offsetUnder(event)));
    input.addEventListener("mouseleave", () => listener.point(null));
    input.addEventListener("blur", () => listener.point(null));
    // The box around scrolls. If this one did too, its letters would part from their colours.
    input.addEventListener("scroll", () => input.scrollTo(0, 0));
    find("lines").addEventListener("click", (click) =>
      this.#toggle(this.#painter.lineUnder(click)),
    );
    this.#box.addEventListener("scroll", () => this.#paint());
    new ResizeObserver(() => this.#paint()).observe(this.#box);
  }

  get text() {
    return this.#text;
  }

  /** Starts afresh with another text. */
  set text(text) {
    this.#input.value = text;
    this.#input.setSelectionRange(0, 0);
    this.#text = this.#input.value;
    this.#painter.setText(this.#text);
    this.#tokens = [];
    this.#breakpoints.clear();
    this.#box.scrollTop = 0;
    this.#clearMarks();
  }

  get breakpoints() {
    return [...this.#breakpoints];
  }

  set breakpoints(lines) {
    this.#breakpoints = new Set(lines);
    this.#paint();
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

  /** @param {Range | null} range */
  light(range) {
    this.#lit = range;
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
    this.select(range);
    // No newer way to edit lets the user undo it.
    document.execCommand("insertText", false, text);
  }

  /** Until the server has read the new text, the old colours and breakpoints move along with it. */
  #onEdit() {
    const { value, selectionEnd } = this.#input;
    const moved = follow(this.#text, value, selectionEnd);
    const before = this.#painter.starts;
    this.#painter.setText(value);
    const lines = this.breakpoints.flatMap((line) => {
      const [start, end] = [before[line - 1], before[line] ?? this.#text.length].map(moved);
      return start < end ? [lineAt(this.#painter.starts, start)] : [];
    });
    this.#breakpoints = new Set(lines);
    this.#tokens = this.#tokens.map((token) => {
      return { ...token, range: [moved(token.range[0]), moved(token.range[1])] };
    });
    this.#text = value;
    this.#isEdited = true;
    this.#clearMarks();
    this.#revealCursor();
    this.#listener.edit();
  }

  #clearMarks() {
    [this.#problems, this.#lit, this.#next] = [[], null, null];
    this.#paint();
  }

  #revealCursor() {
    this.reveal([this.#input.selectionEnd, this.#input.selectionEnd]);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const { selectionStart: start, selectionEnd: end } = this.#input;
    const tabLeaves = this.#tabLeaves;
    if (event.key !== "Shift") this.#tabLeaves = event.key === "Escape";
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const line = lineAt(this.#painter.starts, start);
    const lineStart = this.#painter.starts[line - 1];
    if (event.key === "F9") {
      this.#toggle(line);
    } else if (event.key === "Enter") {
      const indent = this.#text.slice(lineStart, start).match(/^[ \t]*/);
      document.execCommand("insertText", false, `\n${indent}`);
    } else if (event.key !== "Tab" || tabLeaves) {
      return;
    } else if (start === end && !event.shiftKey) {
      this.replace([start, end], INDENT);
    } else {
      this.#shift([lineStart, end], event.shiftKey);
    }
    event.preventDefault();
  }

  /**
   * Indents whole lines by one more level, or by one less.
   * @param {Range} range
   * @param {boolean} less
   */
  #shift(range, less) {
    const lines = this.#text.slice(...range);
    const shifted = less ? lines.replace(/^( {1,2}|\t)/gm, "") : lines.replace(/^(?=.)/gm, INDENT);
    if (shifted === lines) return;
    const wasSelected = this.#input.selectionStart < range[1];
    this.replace(range, shifted);
    if (wasSelected) this.select([range[0], range[0] + shifted.length]);
  }

  /** @param {number} line */
  #toggle(line) {
    if (line > 0 && !this.#breakpoints.delete(line)) this.#breakpoints.add(line);
    this.#paint();
    this.#listener.toggleBreakpoint();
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
    if (this.#lit) marks.push({ class: "lit", range: this.#lit });
    const wrong = new Set(this.#problems.map((it) => (it.severity === "error" ? it.line : null)));
    this.#painter.paint(this.#tokens, marks, (line) => {
      const now = line === this.#next?.line ? "now" : "";
      const breakpoint = this.#breakpoints.has(line) ? "breakpoint" : "";
      return `${now} ${breakpoint} ${wrong.has(line) ? "has-error" : ""}`;
    });
  }

  /**
   * Where something is missing there is nothing to underline, so the character before it is taken.
   * @param {Range} range
   * @returns {Range}
   */
  #visible([start, end]) {
    if (start < end) return [start, end];
    const before = this.#text.slice(0, start).trimEnd();
    const width = [...before.slice(-2)].at(-1)?.length ?? 0;
    return width > 0 ? [before.length - width, before.length] : [start, start + 1];
  }

  /**
   * @param {Range} range
   * @returns {Range}
   */
  #firstLineOf([start, end]) {
    const lineEnd = this.#text.indexOf("\n", start);
    return [start, lineEnd < 0 ? end : Math.min(end, lineEnd)];
  }
}
