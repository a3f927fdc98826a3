// Breakpoints: setting them on the line numbers, and the field for a condition.

import { find, shortcut } from "./dom.js";

/** @import { Breakpoints } from "./edits.js" */
/** @import { History } from "./history.js" */
/** @import { Painter } from "./painter.js" */
/** @import { Command, Moment } from "./protocol.js" */

const LONG_PRESS_MILLISECONDS = 500;

/**
 * @param {Breakpoints} breakpoints
 * @returns {Command}
 */
export function breakCommand(breakpoints) {
  const conditions = Object.fromEntries(Object.entries(breakpoints).filter(([, it]) => it));
  return { do: "break", lines: Object.keys(breakpoints).map(Number), conditions };
}

export class Gutter {
  #form = find("condition-form", HTMLFormElement);
  #field = find("condition", HTMLInputElement);
  #history;
  #painter;
  #onChange;
  /** The line whose condition is in the field. */
  #line = 0;
  /** @type {Set<string>} The conditions that the debugger could not read. */
  #refused = new Set();

  /**
   * @param {History} history
   * @param {Painter} painter
   * @param {() => number} cursorLine
   * @param {() => void} onChange
   */
  constructor(history, painter, cursorLine, onChange) {
    this.#history = history;
    this.#painter = painter;
    this.#onChange = onChange;
    this.#listenToPointer(find("lines"));
    find("source").addEventListener("keydown", (event) => {
      if (shortcut(event) === "F9") this.#toggle(cursorLine());
      else if (shortcut(event) === "Shift+F9") this.#ask(cursorLine());
      else return;
      event.preventDefault();
    });
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      const condition = this.#field.value.trim().toWellFormed();
      this.#set({ ...history.draft.breakpoints, [this.#line]: condition });
      find("source").focus({ preventScroll: true });
    });
    this.#field.addEventListener("keydown", (event) => {
      if (event.key !== "Escape") return;
      event.preventDefault();
      find("source").focus({ preventScroll: true });
    });
    this.#field.addEventListener("blur", () => (this.#form.hidden = true));
  }

  /**
   * The classes of a line, and the note at its end.
   * @param {number} line
   */
  lookOf(line) {
    const condition = this.#history.draft.breakpoints[line];
    if (!condition) return [condition === undefined ? "" : "breakpoint", ""];
    const kind = this.#refused.has(condition) ? "refused" : "conditional";
    return [`breakpoint ${kind}`, `if ${condition}`];
  }

  /**
   * The debugger moves a breakpoint to the next line that has code. A condition that it refuses is
   * kept, since the next edit may mend it.
   * @param {Moment} moment
   */
  settle({ breakpoints: lines, conditions }) {
    const breakpoints = Object.fromEntries(lines.map((line) => [line, conditions[line] ?? ""]));
    this.#refused.clear();
    for (const [asked, condition] of Object.entries(this.#history.draft.breakpoints)) {
      const line = lines.find((it) => it >= Number(asked));
      if (!condition || !line || conditions[line]) continue;
      breakpoints[line] = condition;
      this.#refused.add(condition);
    }
    this.#history.amend({ breakpoints });
  }

  /** @param {HTMLElement} lines */
  #listenToPointer(lines) {
    let timer = 0;
    lines.addEventListener("click", (click) => {
      if (this.#form.hidden) this.#toggle(this.#painter.lineUnder(click));
    });
    lines.addEventListener("contextmenu", (click) => {
      click.preventDefault();
      this.#ask(this.#painter.lineUnder(click));
    });
    // Not every browser makes a context menu of a long press.
    lines.addEventListener("pointerdown", (press) => {
      const line = this.#painter.lineUnder(press);
      clearTimeout(timer);
      if (press.button === 0) timer = setTimeout(() => this.#ask(line), LONG_PRESS_MILLISECONDS);
    });
    for (const end of ["pointerup", "pointercancel", "pointerleave"]) {
      lines.addEventListener(end, () => clearTimeout(timer));
    }
    // Lifting the finger would count as a click, and take the focus from the field.
    lines.addEventListener("touchend", (event) => {
      if (!this.#form.hidden && event.cancelable) event.preventDefault();
    });
  }

  /** @param {number} line */
  #toggle(line) {
    if (line === 0) return;
    const { [line]: old, ...others } = this.#history.draft.breakpoints;
    this.#set(old === undefined ? { ...others, [line]: "" } : others);
  }

  /** @param {number} line */
  #ask(line) {
    const element = this.#painter.line(line);
    if (!element) return;
    this.#line = line;
    find("condition-line").textContent = String(line);
    this.#field.value = this.#history.draft.breakpoints[line] ?? "";
    this.#form.style.top = `${element.offsetTop + element.offsetHeight}px`;
    this.#form.hidden = false;
    this.#field.focus();
    this.#field.select();
  }

  /** @param {Breakpoints} breakpoints */
  #set(breakpoints) {
    this.#history.amend({ breakpoints });
    this.#onChange();
  }
}
