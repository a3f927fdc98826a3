// The control-flow graph of one procedure, drawn. The block that is running is lit.

import { find, make, reveal } from "./dom.js";
import { LANE_WIDTH, layOut, route } from "./layers.js";
import { related } from "./ranges.js";

/** @import { Block, Instruction, Range, Routine } from "./protocol.js" */
/** @import { Pointer } from "./stages.js" */

/** More than this would keep the page busy, and could not be taken in. */
const MOST_BLOCKS = 300;
const MOST_INSTRUCTIONS = 5000;

export class Graph {
  #box = find("graph");
  #chooser = find("routine", HTMLSelectElement);
  #pointer;
  /** @type {Routine[]} */
  #routines = [];
  /** @type {Routine | undefined} */
  #drawn;
  /** @type {(Instruction & {element: HTMLElement})[]} */
  #code = [];
  /** @type {number | undefined} */
  #address;
  #drawEdges = () => {};

  /** @param {Pointer} pointer */
  constructor(pointer) {
    this.#pointer = pointer;
    this.#chooser.addEventListener("change", () => {
      this.#draw(this.#routines[this.#chooser.selectedIndex]);
      this.#box.scrollTop = 0;
    });
    this.#box.addEventListener("mouseleave", () => pointer.point(null));
    new ResizeObserver(() => this.#drawEdges()).observe(this.#box);
  }

  get isDrawn() {
    return this.#drawn !== undefined;
  }

  /**
   * Stays with the procedure that was shown, or else turns to the one that is running.
   * @param {Routine[]} routines
   */
  show(routines) {
    this.#routines = routines;
    this.#chooser.replaceChildren(...routines.map(({ title }) => new Option(title)));
    const same = routines.find(({ title }) => title === this.#drawn?.title);
    this.#draw(same ?? this.#running() ?? routines.at(-1));
  }

  /**
   * @param {number | undefined} address The instruction that is about to run.
   * @param {boolean} scroll
   */
  showNext(address, scroll) {
    this.#address = address;
    const running = scroll ? this.#running() : undefined;
    if (running && running !== this.#drawn) this.#draw(running);
    this.#markNext();
    if (scroll) this.#reveal(".instruction.now");
  }

  /**
   * @param {Range | null} range
   * @param {boolean} scroll
   */
  light(range, scroll) {
    if (range && scroll) {
      const all = this.#routines.flatMap((routine) =>
        routine.blocks.flatMap(({ code }) => code.map(({ range }) => ({ routine, range }))),
      );
      const owner = all[related(all, range)[0]]?.routine;
      if (owner && owner !== this.#drawn) this.#draw(owner);
    }
    const lit = new Set(range ? related(this.#code, range) : []);
    this.#code.forEach(({ element }, index) => element.classList.toggle("lit", lit.has(index)));
    if (scroll) this.#reveal(".lit");
  }

  #running() {
    const address = this.#address ?? -1;
    return this.#routines.findLast(({ blocks }) => blocks[0].start <= address);
  }

  #markNext() {
    for (const marked of this.#box.querySelectorAll(".now")) marked.classList.remove("now");
    const next = this.#code.find(({ address }) => address === this.#address)?.element;
    next?.classList.add("now");
    next?.closest(".block")?.classList.add("now");
  }

  /** @param {string} selector */
  #reveal(selector) {
    const element = this.#box.querySelector(selector);
    if (!(element instanceof HTMLElement)) return;
    const { offsetTop: top, offsetLeft: left, offsetHeight, offsetWidth } = element;
    reveal(this.#box, top, top + offsetHeight);
    const leftmost = left + offsetWidth - this.#box.clientWidth;
    this.#box.scrollLeft = Math.min(left, Math.max(leftmost, this.#box.scrollLeft));
  }

  /** @param {Routine | undefined} routine */
  #draw(routine) {
    [this.#drawn, this.#code, this.#drawEdges] = [routine, [], () => {}];
    this.#chooser.selectedIndex = routine ? this.#routines.indexOf(routine) : -1;
    const blocks = routine?.blocks ?? [];
    if (blocks.length > MOST_BLOCKS || blocks.flatMap((it) => it.code).length > MOST_INSTRUCTIONS) {
      const excuse = "This is too large to draw here. enkelc --emit cfg has no limit.";
      return this.#box.replaceChildren(make("p", "", excuse));
    }
    const layout = layOut(blocks);
    const boxes = blocks.map((block) => this.#drawBlock(block));
    /** @type {HTMLElement[]} */
    const layers = [];
    layout.rows.forEach((row, index) => (layers[row] ??= make("div", "layer")).append(boxes[index]));
    const arrows = svg("svg", { "aria-hidden": "true" });
    const sheet = make("div", "sheet", arrows, ...layers);
    const lanes = layout.edges.map(({ lane }) => lane);
    sheet.style.paddingLeft = `${(2 - Math.min(0, ...lanes)) * LANE_WIDTH}px`;
    sheet.style.paddingRight = `${(2 + Math.max(0, ...lanes)) * LANE_WIDTH}px`;
    this.#box.replaceChildren(sheet);

    this.#drawEdges = () => {
      const gap = parseFloat(getComputedStyle(sheet).rowGap);
      const routes = route(layout, boxes.map(placeOf), layers.map(placeOf), gap);
      arrows.replaceChildren(...routes.map((it, index) => arrow(it, layout.edges[index].outcome)));
    };
    this.#drawEdges();
    this.#markNext();
  }

  /** @param {Block} block */
  #drawBlock({ label, above, code, below }) {
    /** @param {string} fact */
    const drawFact = (fact) => make("p", "fact", fact);
    const block = make("div", "block", ...above.map(drawFact));
    if (label !== null) block.append(make("p", "label", `${label}:`));
    for (const instruction of code) {
      const { quote, text, range } = instruction;
      const [, mnemonic, operand, note] = text.match(/^(\S*)([^#]*)#?(.*)/) ?? [];
      const words = [make("b", "", mnemonic), make("span", "number", operand.trimEnd())];
      const element = make("p", "instruction", ...words, make("span", "aside", note));
      const quoted = quote === null ? [] : [make("p", "quote", quote.slice("# ".length))];
      for (const line of [...quoted, element]) {
        line.title = line.textContent;
        line.addEventListener("mouseenter", () => this.#pointer.point(range));
        line.addEventListener("click", () => range && this.#pointer.select(range));
      }
      block.append(...quoted, element);
      this.#code.push({ ...instruction, element });
    }
    block.append(...below.map(drawFact));
    return block;
  }
}

/** @param {HTMLElement} element */
function placeOf({ offsetLeft, offsetTop, offsetWidth, offsetHeight }) {
  return { left: offsetLeft, top: offsetTop, width: offsetWidth, height: offsetHeight };
}

/**
 * Every arrow ends downwards.
 * @param {[number, number][]} points
 * @param {boolean | null} outcome
 */
function arrow(points, outcome) {
  const [[x, y], tip] = [points[0], points[points.length - 1]];
  const words = svg("text", { x: String(x + 4), y: String(y + 11) });
  words.append(String(outcome ?? ""));
  const group = svg("g", { class: `edge ${outcome ?? ""}` });
  const head = svg("path", { d: `M${tip}l-4 -8h8z` });
  group.append(svg("polyline", { points: points.join(" ") }), head, words);
  return group;
}

/**
 * @param {string} tag
 * @param {Record<string, string>} attributes
 */
function svg(tag, attributes) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}
