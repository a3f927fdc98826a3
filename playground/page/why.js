// The answer to "why?": where a value came from. A click on a row goes to the step that made it.

import { find, make } from "./dom.js";
import { List } from "./list.js";

/** @import { Command, Why } from "./protocol.js" */
/** @import { Pointer } from "./stages.js" */

export class WhyPane {
  /** @type {Why["rows"]} */
  #rows = [];
  #list;

  /**
   * @param {(command: Command) => void} send
   * @param {Pointer} pointer
   */
  constructor(send, pointer) {
    this.#list = new List(find("why"), {
      draw: (index) => {
        const { what, when } = this.#rows[index];
        const row = make("div", "", make("span", "", what), make("span", "aside", when));
        row.title = `${what} · ${when}`;
        return row;
      },
      point: (index) => pointer.point(index === null ? null : this.#rows[index].range),
      choose: (index) => send({ do: "toStep", step: this.#rows[index].step ?? 0 }),
    });
    find("close-why").addEventListener("click", () => this.show(null));
  }

  /** @param {Why | null} why */
  show(why) {
    find("why-pane").hidden = !why;
    find("why-what").textContent = find("why-what").title = why?.heading ?? "";
    this.#rows = why?.rows ?? [];
    find("why").scrollTop = 0;
    this.#list.reset(this.#rows.length);
  }
}
