// The machine's own panes: a stack is drawn as a stack, with each frame in a bracket.

import { find, make, reveal, shortcut } from "./dom.js";

/** @import { Cell, Command, Moment, Pane } from "./protocol.js" */

export class MachinePanes {
  #box = find("machine");
  /** @type {Moment | null} */
  #shown = null;
  /** @type {Map<string, string> | null} The values at the step that was shown before this one. */
  #before = null;
  /** @type {WeakMap<Element, Cell>} */
  #cellOf = new WeakMap();

  /** @param {(command: Command) => void} send */
  constructor(send) {
    /**
     * @param {Event} event
     * @param {boolean} asksWhy
     */
    const choose = ({ target }, asksWhy) => {
      const cell = target instanceof Element && this.#cellOf.get(target.closest(".cell") ?? target);
      if (!cell) return;
      send(asksWhy && this.#shown?.explains ? { do: "why", ...cell } : { do: "watch", name: cell.name });
    };
    this.#box.addEventListener("click", (event) => {
      choose(event, event.target instanceof Element && event.target.matches(".value"));
    });
    this.#box.addEventListener("keydown", (event) => {
      const cell = event.target instanceof HTMLElement ? event.target : this.#box;
      if (["Enter", "y"].includes(shortcut(event))) choose(event, event.key === "y");
      if (event.key !== "ArrowUp" && event.key !== "ArrowDown") return;
      const cells = this.#cells();
      const from = cells.findIndex((other) => cell.contains(other));
      const stride = event.key === "ArrowUp" ? -1 : Number(cells[from] === cell);
      cells[from + stride]?.focus();
      event.preventDefault();
    });
  }

  /** @param {Moment | null} moment */
  show(moment) {
    const hasMoved = moment?.step !== this.#shown?.step;
    if (hasMoved) this.#before = this.#shown && moment?.step ? valuesOf(this.#shown.panes) : null;
    this.#shown = moment;
    const focused = this.#cells().findIndex((cell) => cell === document.activeElement);
    // The first pane is there even when it is empty, since it holds the stack.
    const panes = moment?.panes.filter((pane, index) => index === 0 || pane.rows.length > 0) ?? [];
    const sections = panes.map((pane) => this.#draw(pane, moment?.watches ?? []));
    for (const old of [...this.#box.children]) {
      if (!sections.some((section) => section === old)) old.remove();
    }
    // A pane that was moved would forget how far it is scrolled.
    for (const [index, section] of sections.entries()) {
      if (!section.isConnected) this.#box.insertBefore(section, this.#box.children[index] ?? null);
    }
    if (hasMoved) this.#box.querySelectorAll(".cells").forEach(revealChange);
    this.#cells()[focused]?.focus({ preventScroll: true });
  }

  #cells() {
    return /** @type {HTMLElement[]} */ ([...this.#box.querySelectorAll(".cell")]);
  }

  /**
   * @param {Pane} pane
   * @param {string[]} watches
   */
  #draw(pane, watches) {
    const section =
      [...this.#box.children].find((it) => it.ariaLabel === pane.title) ?? empty(pane);
    const frames = groups(pane.rows).map((cells) => {
      const drawn = cells.map((cell) => {
        const changed = this.#before !== null && this.#before.get(key(pane, cell)) !== cell.value;
        const element = drawCell(cell, changed, watches.includes(cell.name));
        if (this.#shown?.explains) element.lastElementChild?.setAttribute("title", "Why?");
        this.#cellOf.set(element, cell);
        return element;
      });
      const { group } = cells[0];
      const heading = group === null ? [] : [make("h3", "", group)];
      return make(
        "div",
        group === null ? "frame" : "frame named",
        ...heading,
        make("div", "", ...drawn),
      );
    });
    const more = pane.omitted > 0 ? `${pane.omitted.toLocaleString("en")} more` : "";
    const remark = more || (frames.length > 0 ? "" : "empty");
    section.lastElementChild?.replaceChildren(
      ...frames,
      ...(remark ? [make("p", "", remark)] : []),
    );
    return section;
  }
}

/** @param {Element} cells */
function revealChange(cells) {
  const change = cells.querySelector(".changed")?.getBoundingClientRect();
  if (!change) return;
  const top = change.top - cells.getBoundingClientRect().top + cells.scrollTop;
  reveal(cells, top, top + change.height);
}

/** @param {Pane} pane */
function empty({ title, isStack }) {
  const cells = make("div", "cells");
  cells.tabIndex = 0;
  const section = make("section", isStack ? "pane stack" : "pane", make("h2", "", title), cells);
  section.ariaLabel = title;
  return section;
}

/**
 * @param {Cell} cell
 * @param {boolean} changed
 * @param {boolean} watched
 */
function drawCell({ name, value }, changed, watched) {
  const cell = make("div", "cell", make("span", "label", name), make("span", "value", value));
  cell.classList.toggle("changed", changed);
  cell.classList.toggle("watched", watched);
  cell.role = "button";
  cell.ariaPressed = String(watched);
  cell.tabIndex = -1;
  cell.title = watched ? `Stop watching ${name}` : `Stop whenever ${name} changes`;
  return cell;
}

/**
 * Gathers the neighbours that are in one frame or block.
 * @param {Cell[]} cells
 */
function groups(cells) {
  /** @type {Cell[][]} */
  const runs = [];
  for (const cell of cells) {
    if (runs.at(-1)?.[0].group !== cell.group) runs.push([]);
    runs.at(-1)?.push(cell);
  }
  return runs;
}

/**
 * @param {Pane} pane
 * @param {Cell} cell
 */
function key(pane, cell) {
  return `${pane.title}\n${cell.group}\n${cell.name}`;
}

/** @param {Pane[]} panes */
function valuesOf(panes) {
  return new Map(panes.flatMap((pane) => pane.rows.map((cell) => [key(pane, cell), cell.value])));
}
