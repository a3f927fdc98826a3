// The user's work between visits: the draft of each tab, and all the programs that are theirs.

import { notify } from "./dom.js";
import { draftOf, isProgram } from "./draft.js";
import { PREFIX, keysWith, read, recall, recallOwn, remember, write } from "./storage.js";

/** @import { Draft } from "./draft.js" */
/** @import { Program, Setup } from "./protocol.js" */
/** @typedef {{key: string, draft: Draft, time: number}} Entry Of the first release, key "" and time 0. */

/** Each program has a key, which only one tab at a time writes new text to. */
const PROGRAM = `${PREFIX}program:`;
/** The key that a tab wrote to, while it reloads. */
const HANDED_OVER = `${PREFIX}handed-over`;
const AREAS = /** @type {const} */ (["sessionStorage", "localStorage"]);

export class Work {
  #setup;
  /** @type {string} */
  #key = read("sessionStorage", HANDED_OVER) ?? newKey();
  /** @type {Draft | null} The one that was saved last. */
  #draft = null;
  /** @type {Map<string, Entry>} What storage would not take. */
  #unstored = new Map();
  /** @type {Program | null} It is not kept again until it is edited. */
  #deleted = null;

  /** @param {Setup} setup */
  constructor(setup) {
    this.#setup = setup;
    // A duplicate of an open tab gets its storage, and must not find the key there.
    const takeKey = () => write("sessionStorage", HANDED_OVER, null);
    takeKey();
    addEventListener("pageshow", takeKey);
    addEventListener("pagehide", () => write("sessionStorage", HANDED_OVER, this.#key));
    addEventListener("beforeunload", (event) => {
      if (this.#unstored.size > 0) event.preventDefault();
    });
  }

  /**
   * The draft to start with: a link's, or a file that this tab has not seen, or the last work.
   * @param {Draft | undefined} linked
   */
  first(linked) {
    const { file, examples } = this.#setup;
    const isNewFile = JSON.stringify(file) !== JSON.stringify(recallOwn("file"));
    write("sessionStorage", `${PREFIX}file`, file);
    const [work, other] = [recall("work"), linked ?? (isNewFile ? file : null)];
    const last = isProgram(work) ? draftOf(work) : null;
    // Storage that was full may have an older draft than the key has.
    if (!last || !isSame(last, read("localStorage", this.#key)?.draft)) this.#key = newKey();
    if (last && other) this.#keep(last);
    if (other) this.#key = newKey();
    return draftOf(other ?? last ?? examples[0] ?? { name: "program.e0", text: "" });
  }

  /** @param {Draft} draft */
  save(draft) {
    this.#draft = draft;
    this.#keep(draft);
    remember("work", draft);
  }

  /** Leaves the program that was saved last as it is. What is saved next is another. */
  leave() {
    if (!this.#draft) return;
    this.#keep(this.#draft);
    this.#key = newKey();
  }

  /** The user's programs, the latest first. */
  entries() {
    const released = AREAS.flatMap((area) => [read(area, "work"), read(area, "shelf")].flat())
      .filter(isProgram)
      .filter((program) => this.#isOwn(program))
      .map((program) => ({ key: "", draft: draftOf(program), time: 0 }));
    const all = [...this.#kept().sort((a, b) => b.time - a.time), ...released];
    return all.filter((entry) => all.find((it) => isSame(it.draft, entry.draft)) === entry);
  }

  /** @param {Draft} draft */
  delete(draft) {
    this.#deleted = isSame(draft, this.#draft) ? draft : this.#deleted;
    for (const entry of this.#kept()) if (isSame(draft, entry.draft)) this.#remove(entry.key);
    /** @param {unknown} value */
    const isIt = (value) => isProgram(value) && isSame(draft, draftOf(value));
    for (const area of AREAS) {
      for (const key of ["work", `${PREFIX}work`])
        if (isIt(read(area, key))) write(area, key, null);
      const shelf = [read(area, "shelf")].flat();
      const rest = shelf.filter((it) => !isIt(it));
      if (rest.length < shelf.length) write(area, "shelf", rest);
    }
    for (const entry of this.#unstored.values()) this.#store(entry);
  }

  /**
   * Takes back the deletion of `entry`.
   * @param {Entry} entry
   */
  restore(entry) {
    if (isSame(entry.draft, this.#deleted)) this.#deleted = null;
    this.#store({ ...entry, key: newKey() });
  }

  /** @param {Draft} draft */
  #keep(draft) {
    const twin = this.#kept().find((entry) => isSame(draft, entry.draft));
    const isWanted = this.#isOwn(draft) && !isSame(draft, this.#deleted);
    if (isWanted) this.#store({ key: this.#key, time: Date.now(), ...twin, draft });
    if (!isWanted || (twin && twin.key !== this.#key)) this.#remove(this.#key);
  }

  /** @param {Program} program */
  #isOwn({ text }) {
    const { file, examples } = this.#setup;
    return text.trim() !== "" && ![file, ...examples].some((it) => it?.text === text);
  }

  /** @returns {Entry[]} */
  #kept() {
    const stored = keysWith(PROGRAM).flatMap((key) => {
      const { draft, time } = read("localStorage", key) ?? {};
      if (!isProgram(draft) || this.#unstored.has(key)) return [];
      return [{ key, draft: draftOf(draft), time: Number(time) || 0 }];
    });
    return [...stored, ...this.#unstored.values()];
  }

  /** @param {Entry} entry */
  #store(entry) {
    const { key, draft, time } = entry;
    if (write("localStorage", key, { draft, time })) {
      this.#unstored.delete(key);
      return;
    }
    if (!this.#unstored.has(key)) {
      notify(
        `The browser's storage is full or forbidden, so ${draft.name} lasts only as long as this ` +
          "tab. Download it, or delete some of Yours.",
      );
    }
    this.#unstored.set(key, entry);
  }

  /** @param {string} key */
  #remove(key) {
    this.#unstored.delete(key);
    write("localStorage", key, null);
  }
}

function newKey() {
  return PROGRAM + crypto.getRandomValues(new Uint32Array(2)).join("-");
}

/**
 * @param {Program} program
 * @param {Program | null | undefined} other
 */
export function isSame(program, other) {
  return program.name === other?.name && program.text === other.text;
}
