// What the program writes and reads. A click on a character goes to the step that wrote it.

import { find, make } from "./dom.js";
import { List } from "./list.js";
import { firstWhere, lineAt, lineStarts } from "./ranges.js";

/** @import { Command, Moment } from "./protocol.js" */

/** With more lines than this, the pane grows. */
const FEW_LINES = 12;

export class OutputPane {
  #form = find("input-form", HTMLFormElement);
  #input = find("input", HTMLTextAreaElement);
  #list;
  /** All that this run has been seen to write. After a step back, the rest stays, but faint. */
  #text = "";
  #starts = [0];
  #rows = 0;
  /** How much of it is written at the present step. */
  #written = 0;

  /**
   * @param {(command: Command) => void} send
   * @param {() => void} onShrink The pane has given the stages their room back.
   */
  constructor(send, onShrink) {
    this.#list = new List(find("output"), {
      draw: (index) => this.#draw(index),
      choose: (index, click) => {
        // A drag selects text for copying.
        if (click && getSelection()?.isCollapsed === false) return;
        const at = this.#starts[index] + (click ? characterUnder(click) : 0);
        const offset = new TextEncoder().encode(this.#text.slice(0, at)).length;
        if (at < this.#text.length) send({ do: "toOutput", offset });
      },
    });
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      send({ do: "input", text: `${this.#input.value.toWellFormed()}\n` });
      this.#input.value = "";
    });
    this.#input.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
      event.preventDefault();
      this.#form.requestSubmit();
    });
    find("end-input").addEventListener("click", () => send({ do: "endInput" }));
    find("enlarge").addEventListener("click", () => {
      const isLarge = find("output-pane").classList.toggle("large");
      find("enlarge").ariaPressed = String(isLarge);
      this.#revealCursor();
      if (!isLarge) onShrink();
    });
  }

  /** Forgets the output of the run before. */
  clear() {
    this.#text = "";
    this.#written = -1;
  }

  /** @param {Moment | null} moment */
  show(moment) {
    this.#showInput(moment);
    const output = moment?.output ?? "";
    if (output.length === this.#written) return;
    this.#written = output.length;
    if (output.length >= this.#text.length) this.#text = output;
    this.#starts = lineStarts(this.#text);
    this.#rows = this.#starts.filter((start) => start < this.#text.length).length;
    find("output-pane").classList.toggle("long", this.#rows > FEW_LINES);
    this.#list.reset(this.#rows);
    this.#revealCursor();
  }

  /** Scrolls to the row where the output stands at the present step. */
  #revealCursor() {
    this.#list.reveal([Math.min(this.#rows, lineAt(this.#starts, this.#written)) - 1]);
  }

  /** @param {Moment | null} moment */
  #showInput(moment) {
    const [read, unread] = moment?.input ?? ["", ""];
    find("given").hidden = read + unread === "";
    find("read").textContent = read.replaceAll("\n", "↵ ");
    find("unread").textContent = unread.replaceAll("\n", "↵ ");

    const [wasAsking, isAsking] = [!this.#form.hidden, moment?.status === "input"];
    if (!isAsking && this.#form.contains(document.activeElement)) find("run").focus();
    this.#form.hidden = !isAsking;
    if (isAsking && !wasAsking) this.#input.focus();
  }

  /** @param {number} index */
  #draw(index) {
    const start = this.#starts[index];
    const end = (this.#starts[index + 1] ?? this.#text.length + 1) - 1;
    const cut = Math.max(start, Math.min(end, this.#written));
    const isAtCursor = cut === this.#written && cut < this.#text.length;
    const later = make("span", isAtCursor ? "later cursor" : "later", this.#text.slice(cut, end));
    return make("div", "", make("span", "written", this.#text.slice(start, cut)), later);
  }
}

/**
 * The index within its row of the character that was clicked on; past them all, of the line end.
 * @param {MouseEvent} click
 */
function characterUnder({ target, clientX }) {
  const row = target instanceof Element ? target.closest(".row") : null;
  const range = new Range();
  let passed = 0;
  for (const { firstChild: text, textContent } of row?.children ?? []) {
    if (!text) continue;
    passed += firstWhere(textContent, (_, index) => {
      range.setStart(text, index);
      range.setEnd(text, index + 1);
      return range.getBoundingClientRect().right > clientX;
    });
  }
  return passed;
}
