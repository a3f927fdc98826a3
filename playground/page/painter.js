// Syntax highlighting, with marks. Only the lines in view get their colours.

import { make } from "./dom.js";
import { firstWhere, lineStarts } from "./ranges.js";

/** @import { Range, Token } from "./protocol.js" */
/** @typedef {{class: string, range: Range}} Mark */
/** @typedef {[text: string, classes: string]} Piece */

/** Lines that are coloured beyond each edge, so that scrolling shows no plain ones. */
const MARGIN_LINES = 20;
/** The rest of an absurdly long line stays plain. */
const MOST_TOKENS_A_LINE = 500;

export class Painter {
  #box;
  #viewport;
  /** @type {{element: HTMLElement, text: string, painted: string}[]} */
  #lines = [];
  #text = "";
  #starts = [0];

  /**
   * @param {HTMLElement} box
   * @param {HTMLElement} viewport What scrolls it.
   */
  constructor(box, viewport) {
    this.#box = box;
    this.#viewport = viewport;
  }

  /** The offset at which each line begins. */
  get starts() {
    return this.#starts;
  }

  /**
   * @param {number} number From 1.
   * @returns {HTMLElement | undefined}
   */
  line(number) {
    return this.#lines[number - 1]?.element;
  }

  /**
   * Lays out `text`. The lines before and after those that have changed are kept.
   * @param {string} text
   */
  setText(text) {
    const [old, texts] = [this.#lines, text.split("\n")];
    const shorter = Math.min(old.length, texts.length);
    let [head, tail] = [0, 0];
    while (head < shorter && old[head].text === texts[head]) head++;
    while (tail < shorter - head && old.at(-1 - tail)?.text === texts.at(-1 - tail)) tail++;

    const added = texts
      .slice(head, texts.length - tail)
      .map((text) => ({ element: make("div", "line", text), text, painted: "" }));
    const after = old.slice(old.length - tail);
    for (const line of old.slice(head, old.length - tail)) line.element.remove();
    for (const line of added) this.#box.insertBefore(line.element, after[0]?.element ?? null);
    this.#lines = old.slice(0, head).concat(added, after);
    this.#text = text;
    this.#starts = lineStarts(text);
    this.#viewport.style.setProperty("--digits", String(Math.max(2, `${texts.length}`.length)));
  }

  /**
   * @param {Token[]} tokens In order.
   * @param {Mark[]} marks Few, and in any order.
   * @param {(line: number) => [classes: string, note: string]} lookOf
   */
  paint(tokens, marks, lookOf) {
    const { scrollTop, clientHeight } = this.#viewport;
    const [top, bottom] = [scrollTop, scrollTop + clientHeight].map((y) => this.linesAbove(y));
    const last = Math.min(this.#lines.length, bottom + MARGIN_LINES);
    for (let number = Math.max(1, top - MARGIN_LINES); number <= last; number++) {
      const line = this.#lines[number - 1];
      const start = this.#starts[number - 1];
      const end = start + line.text.length;
      const own = tokens.slice(
        firstWhere(tokens, ({ range }) => range[1] > start),
        firstWhere(tokens, ({ range }) => range[0] >= end),
      );
      const pieces = cut(this.#text, [start, end], own.slice(0, MOST_TOKENS_A_LINE), marks);
      const [look, note] = lookOf(number);
      const painted = [number, look, note, ...pieces.flat()].join("\n");
      if (line.painted === painted) continue;
      line.painted = painted;
      line.element.className = `line ${look}`;
      line.element.dataset.note = note;
      const gutter = make("span", "gutter");
      gutter.dataset.number = String(number);
      line.element.replaceChildren(gutter);
      for (const [words, classes] of pieces) line.element.append(make("span", classes, words));
    }
  }

  /**
   * The number of the line at a point of the window; 0 if there is none.
   * @param {MouseEvent} point
   */
  lineUnder({ clientX, clientY }) {
    const under = document.elementsFromPoint(clientX, clientY);
    return this.#lines.findIndex((line) => under.includes(line.element)) + 1;
  }

  /**
   * The offset of the piece of text at a point of the window.
   * @param {MouseEvent} point
   */
  offsetUnder(point) {
    const number = this.lineUnder(point);
    const under = document.elementsFromPoint(point.clientX, point.clientY);
    let offset = this.#starts[number - 1];
    for (const piece of this.line(number)?.children ?? []) {
      if (under.includes(piece)) return offset;
      offset += piece.textContent.length;
    }
    return null;
  }

  /** @param {number} y */
  linesAbove(y) {
    return firstWhere(this.#lines, ({ element }) => element.offsetTop >= y);
  }
}

/**
 * Cuts a line wherever a token or a mark begins or ends.
 * @param {string} text
 * @param {Range} line
 * @param {Token[]} tokens
 * @param {Mark[]} marks
 * @returns {Piece[]}
 */
function cut(text, [start, end], tokens, marks) {
  const inner = [...tokens, ...marks]
    .flatMap((it) => it.range)
    .filter((at) => at > start && at < end);
  const edges = [...new Set([start, ...inner, end])].sort((a, b) => a - b);
  let next = 0;
  return edges.slice(1).map((to, index) => {
    const from = edges[index];
    /** @param {Mark} mark */
    const covers = ({ range }) => range[0] <= from && to <= range[1];
    while (next < tokens.length && tokens[next].range[1] <= from) next++;
    const token = tokens[next];
    const colour = token && covers(token) ? [token.meaning ?? token.class] : [];
    const classes = [...colour, ...marks.filter(covers).map((mark) => mark.class)];
    return [text.slice(from, to), classes.join(" ")];
  });
}
