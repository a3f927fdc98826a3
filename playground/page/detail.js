// The pane for one more stage: the symbol table, the flow graph, the optimiser, SSA or native code.

import { find, make } from "./dom.js";
import { Graph } from "./graph.js";
import { List } from "./list.js";
import { contains, related } from "./ranges.js";

/** @import { Command, Detail, DetailName, DetailRow, Range, Setup } from "./protocol.js" */
/** @import { Pointer } from "./stages.js" */

export class DetailPane {
  #chooser = find("more", HTMLSelectElement);
  #analysis = find("analysis", HTMLSelectElement);
  #pass = find("pass", HTMLSelectElement);
  #send;
  #graph;
  #list;
  /** @type {DetailRow[]} */
  #all = [];
  /** @type {DetailRow[]} Those of them that belong to the chosen pass. */
  #rows = [];
  /** @type {number | undefined} */
  #address;

  /**
   * @param {Setup} setup
   * @param {(command: Command) => void} send
   * @param {Pointer} pointer
   */
  constructor({ analyses, hasJit }, send, pointer) {
    this.#send = send;
    this.#graph = new Graph(pointer);
    /** @param {number | null} index */
    const rowAt = (index) => (index === null ? undefined : this.#rows[index]);
    this.#list = new List(find("detail"), {
      draw: (index) => draw(this.#rows[index]),
      point: (index) => pointer.point(placesOf(rowAt(index))[0] ?? null, rowAt(index)?.uses),
      choose: (index) => placesOf(rowAt(index)).slice(0, 1).forEach(pointer.select),
    });
    if (hasJit) this.#chooser.append(new Option("SSA", "ssa"), new Option("Native code", "native"));
    for (const { name, help } of analyses) {
      this.#analysis.append(Object.assign(new Option(name), { title: help }));
    }
    this.#chooser.addEventListener("change", () => {
      this.show({}, this.#chooser.value);
      find("detail").scrollTop = 0;
      this.refresh();
    });
    this.#analysis.addEventListener("change", () => this.refresh());
    this.#pass.addEventListener("change", () => {
      find("detail").scrollTop = 0;
      this.#showRows();
    });
  }

  /** Asks for the chosen stage, if there is one. */
  refresh() {
    const view = /** @type {DetailName | ""} */ (this.#chooser.value);
    if (view) this.#send({ do: "show", view, analysis: this.#analysis.value });
  }

  /**
   * @param {Detail} detail
   * @param {string} view The stage that it is of, which may no longer be the chosen one.
   */
  show({ rows = [], routines, excuse = "" }, view) {
    if (view !== this.#chooser.value) return;
    find("detail-name").textContent = this.#chooser.selectedOptions[0].text;
    find("detail").dataset.empty = excuse;
    find("detail").hidden = Boolean(routines);
    for (const id of ["graph", "routine", "analysis"]) find(id).hidden = !routines;
    const isNew = !this.#graph.isDrawn;
    this.#graph.show(routines ?? []);
    if (isNew) this.#graph.showNext(this.#address, true);

    const chosen = this.#pass.value;
    const headings = view === "passes" ? rows.filter(isHeading) : [];
    const passes = new Set(headings.map(({ cells }) => cells[0]));
    const options = [...passes].map((name) => new Option(name, name, false, name === chosen));
    this.#pass.replaceChildren(new Option("all passes", ""), ...options);
    this.#pass.hidden = passes.size === 0;
    this.#all = rows;
    this.#showRows();
  }

  /**
   * @param {number | undefined} address The instruction that is about to run.
   * @param {boolean} scroll
   */
  showNext(address, scroll) {
    this.#address = address;
    this.#graph.showNext(address, scroll);
    this.#markNext();
  }

  /**
   * @param {Range | null} range
   * @param {boolean} scroll
   */
  light(range, scroll) {
    this.#graph.light(range, scroll);
    const places = this.#rows.flatMap((row, index) =>
      placesOf(row).map((range) => ({ index, range })),
    );
    const found = range ? related(places, range).map((at) => places[at]) : [];
    // A name is in no row but its own, whereas code belongs to all that lies around it.
    const isWithin = this.#chooser.value === "symbols";
    const lit = found.filter((it) => !isWithin || contains(range ?? it.range, it.range));
    const indexes = lit.map(({ index }) => index);
    this.#list.mark("lit", indexes);
    if (scroll) this.#list.reveal(indexes.slice(0, 1));
  }

  #showRows() {
    let pass = "";
    this.#rows = this.#all.filter((row) => {
      if (isHeading(row)) pass = row.cells[0];
      return this.#pass.value === "" || this.#pass.value === pass;
    });
    this.#list.mark("lit", []);
    this.#list.reset(this.#rows.length);
    this.#markNext();
  }

  #markNext() {
    const indexes = [...this.#rows.keys()].filter((at) => this.#rows[at].address === this.#address);
    this.#list.mark("now", indexes);
  }
}

/** @param {DetailRow} row */
function isHeading(row) {
  return row.class === "heading";
}

/** @param {DetailRow | undefined} row */
function placesOf(row) {
  return [...(row?.range ? [row.range] : []), ...(row?.uses ?? [])];
}

/** @param {DetailRow} row */
function draw({ class: kind, cells, depth }) {
  const row = make("div", kind, ...cells.map((cell) => make("span", "", cell)));
  row.style.setProperty("--depth", String(depth));
  row.title = cells.filter(Boolean).join(" · ");
  return row;
}
