// The menu of examples and of the user's own programs, and the dialog that deletes those.

import { find, make } from "./dom.js";
import { isSame } from "./work.js";

/** @import { Program, Setup } from "./protocol.js" */
/** @import { Entry, Work } from "./work.js" */

const EXCERPT_LENGTH = 32;
const TIME = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

export class Examples {
  #select = find("examples", HTMLSelectElement);
  #setup;
  #work;
  /** @type {Program[]} */
  #offered = [];

  /**
   * @param {Setup} setup
   * @param {Work} work
   * @param {(program: Program) => void} open
   */
  constructor(setup, work, open) {
    this.#setup = setup;
    this.#work = work;
    const select = this.#select;
    select.addEventListener("change", () => {
      if (select.value === "delete") return this.#offerToDelete();
      const chosen = this.#offered[Number(select.value)];
      open(chosen);
      // The arrow keys go on from here.
      select.value = String(this.#offered.findIndex((it) => isSame(it, chosen)));
    });
    // Typing, here or in another tab, changes what is the user's.
    select.addEventListener("focus", () => this.fill());
    select.addEventListener("blur", () => (select.value = ""));
    find("yours").addEventListener("close", () => this.fill());
  }

  fill() {
    const { examples, file } = this.#setup;
    const entries = this.#work.entries();
    const files = file ? [file] : [];
    this.#offered = [...files, ...entries.map((it) => it.draft), ...examples];
    const own = [...files.map((it) => it.name), ...this.#labels(entries)];
    const labels = [...own, ...examples.map((it) => it.name)];
    const options = labels.map((label, index) => new Option(label, String(index)));
    const title = new Option("Examples", "", true, true);
    title.hidden = true;
    const groups = { Yours: options.slice(0, own.length), Examples: options.slice(own.length) };
    this.#select.replaceChildren(title);
    for (const [label, members] of Object.entries(groups)) {
      const group = Object.assign(make("optgroup", "", ...members), { label });
      if (members.length > 0) this.#select.append(group);
    }
    if (entries.length > 0) this.#select.append(new Option("Delete some of Yours…", "delete"));
  }

  /**
   * For each entry its name, the line that the fewest other programs have, and when it was written.
   * @param {Entry[]} entries
   */
  #labels(entries) {
    const programs = [...entries.map((it) => it.draft), ...this.#setup.examples];
    const lines = programs.map(({ text }) => new Set(text.split("\n").map((it) => it.trim())));
    const counts = new Map([["", Infinity]]);
    for (const line of lines.flatMap((it) => [...it]))
      counts.set(line, (counts.get(line) ?? 0) + 1);
    /** @type {Map<string, number>} */
    const uses = new Map();
    return entries.map(({ draft, time }, index) => {
      const [rarest] = [...lines[index]].sort(
        (a, b) => Number(counts.get(a)) - Number(counts.get(b)),
      );
      const excerpt = [...rarest].slice(0, EXCERPT_LENGTH).join("");
      const parts = [draft.name, excerpt === rarest ? rarest : `${excerpt}…`];
      const label = [...parts, ...(time ? [TIME.format(time)] : [])].join(" · ");
      const use = (uses.get(label) ?? 0) + 1;
      uses.set(label, use);
      return use > 1 ? `${label} (${use})` : label;
    });
  }

  #offerToDelete() {
    const entries = this.#work.entries();
    const rows = this.#labels(entries).map((label, index) => {
      const button = make("button", "", "Delete");
      const row = make("li", "", make("span", "", label), button);
      button.addEventListener("click", () => {
        const isDeleted = row.classList.toggle("deleted");
        if (isDeleted) this.#work.delete(entries[index].draft);
        else this.#work.restore(entries[index]);
        button.textContent = isDeleted ? "Restore" : "Delete";
      });
      return row;
    });
    find("yours-list").replaceChildren(...rows);
    find("yours", HTMLDialogElement).showModal();
  }
}
