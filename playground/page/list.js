// A virtual list of any length: only the rows in view become elements.

import { make, reveal } from "./dom.js";

/** Rows that are drawn beyond each edge, so that scrolling shows no gap. */
const MARGIN_ROWS = 8;

/**
 * @typedef {object} Behaviour
 * @property {(index: number) => HTMLElement} draw Makes a row.
 * @property {(index: number | null) => void} [point] The mouse or the keyboard is on this row.
 * @property {(index: number, click?: MouseEvent) => void} choose A click, or Enter.
 */

export class List {
  #box;
  #behaviour;
  #canvas = make("div", "");
  #length = 0;
  /** @type {Map<number, HTMLElement>} */
  #drawn = new Map();
  /** @type {Map<string, Set<number>>} The rows that have each class. */
  #marks = new Map();
  #chosen = -1;

  /**
   * @param {HTMLElement} box
   * @param {Behaviour} behaviour
   */
  constructor(box, behaviour) {
    this.#box = box;
    this.#behaviour = behaviour;
    box.role = "listbox";
    box.tabIndex = 0;
    box.append(this.#canvas);
    box.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(box);
    box.addEventListener("keydown", (event) => this.#onKey(event));
    box.addEventListener("mousemove", (event) => behaviour.point?.(this.#rowUnder(event)));
    box.addEventListener("mouseleave", () => behaviour.point?.(null));
    box.addEventListener("blur", () => behaviour.point?.(null));
    box.addEventListener("click", (event) => {
      const index = this.#rowUnder(event);
      if (index === null) return;
      this.#choose(index);
      behaviour.choose(index, event);
    });
  }

  /**
   * Draws the list anew, with this many rows.
   * @param {number} length
   */
  reset(length) {
    this.#length = length;
    this.#drawn.clear();
    this.#canvas.replaceChildren();
    this.#canvas.style.height = `calc(${length} * var(--row))`;
    this.#box.classList.toggle("empty", length === 0);
    this.#draw();
  }

  /**
   * Gives these rows a class, and takes it from all others.
   * @param {string} name
   * @param {number[]} indexes
   */
  mark(name, indexes) {
    this.#marks.set(name, new Set(indexes));
    this.#draw();
  }

  /**
   * Scrolls these rows into view, or as many as fit from the first on.
   * @param {number[]} indexes
   */
  reveal(indexes) {
    if (indexes.length === 0) return;
    const height = this.#rowHeight();
    reveal(this.#box, indexes[0] * height, (indexes[indexes.length - 1] + 1) * height);
    this.#draw();
  }

  #rowHeight() {
    return parseFloat(getComputedStyle(this.#box).lineHeight);
  }

  #draw() {
    const { scrollTop, clientHeight } = this.#box;
    const height = this.#rowHeight();
    const first = Math.max(0, Math.floor(scrollTop / height) - MARGIN_ROWS);
    const end = Math.min(this.#length, (scrollTop + clientHeight) / height + MARGIN_ROWS);
    for (const [index, row] of this.#drawn) {
      if (index >= first && index < end) continue;
      row.remove();
      this.#drawn.delete(index);
    }
    /** @type {HTMLElement | undefined} */
    let previous;
    for (let index = first; index < end; index++) {
      const row = this.#drawn.get(index) ?? this.#add(index, previous);
      for (const [name, indexes] of this.#marks) row.classList.toggle(name, indexes.has(index));
      previous = row;
    }
  }

  /**
   * @param {number} index
   * @param {HTMLElement | undefined} previous
   */
  #add(index, previous) {
    const row = this.#behaviour.draw(index);
    row.classList.add("row");
    row.role = "option";
    row.id = `${this.#box.id}-${index}`;
    row.style.top = `calc(${index} * var(--row))`;
    if (previous) previous.after(row);
    else this.#canvas.prepend(row);
    this.#drawn.set(index, row);
    return row;
  }

  /** @param {MouseEvent} event */
  #rowUnder({ target }) {
    for (const [index, row] of this.#drawn) {
      if (target instanceof Node && row.contains(target)) return index;
    }
    return null;
  }

  /** @param {number} index */
  #choose(index) {
    this.#chosen = index;
    this.mark("chosen", [index]);
    this.#box.setAttribute("aria-activedescendant", `${this.#box.id}-${index}`);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.ctrlKey || event.metaKey || this.#length === 0) return;
    if (event.key === "Enter" && this.#drawn.has(this.#chosen)) {
      this.#behaviour.choose(this.#chosen);
    } else if (event.key === "ArrowUp" || event.key === "ArrowDown") {
      const topmost = Math.ceil(this.#box.scrollTop / this.#rowHeight());
      const neighbour = this.#chosen + (event.key === "ArrowUp" ? -1 : 1);
      const wanted = this.#drawn.has(this.#chosen) ? neighbour : topmost;
      const index = Math.max(0, Math.min(this.#length - 1, wanted));
      this.#choose(index);
      this.reveal([index]);
      this.#behaviour.point?.(index);
    } else {
      return;
    }
    event.preventDefault();
  }
}
