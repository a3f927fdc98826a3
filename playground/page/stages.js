// The panes of the compiler's stages. Pointing at a row lights up its kin in the others.

import { DetailPane } from "./detail.js";
import { find, make } from "./dom.js";
import { List } from "./list.js";
import { related } from "./ranges.js";

/** @import { Editor } from "./editor.js" */
/** @import { CodeRow, Command, Node, Range, Setup, Stages, Token } from "./protocol.js" */
/** @typedef {"tokens" | "tree" | "code"} StageName */

/**
 * @typedef {object} Pointer A pane's way to the source and the stages.
 * @property {(range: Range | null, others?: Range[]) => void} point
 * @property {(range: Range) => void} select
 */

/** @type {StageName[]} */
const NAMES = ["tokens", "tree", "code"];
/** No pane is wide enough for more of a token. */
const LONGEST_TOKEN = 80;

/** @type {Stages} */
export const NO_STAGES = { tokens: [], tree: [], code: [], problems: [] };

export class StagePanes {
  #editor;
  #stages = NO_STAGES;
  #text = "";
  /** @type {Range | null} */
  #pointed = null;
  #lists = {
    tokens: this.#list("tokens", (at) => drawToken(this.#stages.tokens[at], this.#text)),
    tree: this.#list("tree", (at) => drawNode(this.#stages.tree[at])),
    code: this.#list("code", (at) => drawCode(this.#stages.code[at], this.#stages.code[at - 1])),
  };

  /**
   * @param {Setup} setup
   * @param {Editor} editor
   * @param {(command: Command) => void} send
   */
  constructor(setup, editor, send) {
    this.#editor = editor;
    this.detail = new DetailPane(setup, send, this.pointer("detail"));
  }

  /**
   * @param {string} from The pane's name.
   * @returns {Pointer}
   */
  pointer(from) {
    return {
      point: (range, others) => this.point(range, from, others),
      select: (range) => this.#editor.select(range),
    };
  }

  /**
   * @param {Stages} stages
   * @param {string} text
   */
  show(stages, text) {
    this.point(null);
    this.#stages = stages;
    this.#text = text;
    const highest = stages.code.findLast((row) => row.address !== null)?.address;
    find("code").style.setProperty("--digits", String(String(highest).length));
    for (const name of NAMES) this.#lists[name].reset(stages[name].length);
  }

  /**
   * Marks the instruction that is about to run, and the tokens and nodes that it came from.
   * @param {{address: number, range: Range | null} | null} next
   * @param {boolean} scroll
   */
  showNext(next, scroll) {
    const { code, tree, tokens } = this.#stages;
    // A row of LSCVM code has several instructions, and the address of the first.
    const row = next ? [code.findLastIndex((it) => (it.address ?? Infinity) <= next.address)] : [];
    this.#lists.code.mark("now", row);
    const node = next?.range ? related(tree, next.range).slice(0, 1) : [];
    this.#lists.tree.mark("now", node);
    this.detail.showNext(next?.address, scroll);
    if (!scroll) return;
    this.#lists.code.reveal(row);
    this.#lists.tree.reveal(node);
    if (next?.range) this.#lists.tokens.reveal(related(tokens, next.range).slice(0, 1));
  }

  /**
   * Lights up all that belongs to `range`, and scrolls to it in each pane but the one pointed at.
   * @param {Range | null} range
   * @param {string} [from]
   * @param {Range[]} [others] More to light up in the source, such as the uses of a name.
   */
  point(range, from, others = []) {
    if (range === this.#pointed) return;
    this.#pointed = range;
    this.#editor.light(range ? [range, ...others] : []);
    this.detail.light(range, from !== "detail");
    if (range && from !== "source") this.#editor.reveal(range);
    for (const name of NAMES) {
      const rows = range ? related(this.#stages[name], range) : [];
      this.#lists[name].mark("lit", rows);
      if (name !== from) this.#lists[name].reveal(rows);
    }
  }

  /**
   * @param {StageName} name
   * @param {(index: number) => HTMLElement} draw
   */
  #list(name, draw) {
    /** @param {number | null} index */
    const rangeOf = (index) => (index === null ? null : this.#stages[name][index].range);
    return new List(find(name), {
      draw,
      point: (index) => this.point(rangeOf(index), name),
      choose: (index) => {
        const range = rangeOf(index);
        if (range) this.#editor.select(range);
      },
    });
  }
}

/**
 * @param {Token} token
 * @param {string} text
 */
function drawToken({ class: kind, meaning, range: [start, end] }, text) {
  const words = text.slice(start, Math.min(end, start + LONGEST_TOKEN)).replaceAll("\n", " ");
  return make("div", "", make("span", meaning ?? kind, words), make("span", "aside", kind));
}

/** @param {Node} node */
function drawNode({ label, depth }) {
  const branches = make("span", "branches");
  branches.style.setProperty("--depth", String(depth));
  const [, kind, rest] = label.match(/^(else if|do while|cell of|from .*|\S*)(.*)/) ?? [];
  const isValue = ["name", "number", "char", "string"].includes(kind);
  const words = isValue
    ? [make("span", "aside", kind), make("span", kind, rest)]
    : [make("b", "", kind), rest];
  const row = make("div", "", branches, make("span", "", ...words));
  row.title = label;
  return row;
}

/**
 * @param {CodeRow} row
 * @param {CodeRow | undefined} above
 */
function drawCode({ address, text, note, line }, above) {
  const aside = make("span", "aside", note);
  if (address === null) return make("div", "heading", make("span", "", text), aside);
  const [, mnemonic, operands] = text.match(/^(\S*)(.*)/) ?? [];
  const row = make(
    "div",
    line === above?.line ? "" : "new-line",
    make("span", "address", String(address)),
    make("span", "", make("b", "", mnemonic), make("span", "number", operands)),
    aside,
  );
  row.title = [text, note, line && `line ${line}`].filter(Boolean).join(" · ");
  return row;
}
