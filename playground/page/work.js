// Where the user's program is kept between visits: in the browser's storage, or in a link.

/** @import { Program, Setup } from "./protocol.js" */

/** How many programs that were put aside stay in the menu. */
const SHELF_LENGTH = 5;

/**
 * What was remembered under `key`: by this tab, or else by the tab that wrote last.
 * @param {string} key
 * @param {boolean} [ownOnly]
 */
export function recall(key, ownOnly = false) {
  try {
    return JSON.parse(sessionStorage.getItem(key) ?? (ownOnly ? "null" : localStorage[key]));
  } catch {
    return null;
  }
}

/**
 * @param {string} key
 * @param {unknown} value
 */
export function remember(key, value) {
  try {
    sessionStorage[key] = localStorage[key] = JSON.stringify(value);
  } catch {
    // Storage may be full or forbidden. All else works without it.
  }
}

/**
 * The program to start with: a link's, or a file that this tab has not seen, or the last work.
 * @param {Setup} setup
 * @returns {Program}
 */
export function firstProgram({ file, examples }) {
  const isNewFile = JSON.stringify(file) !== JSON.stringify(recall("file", true));
  remember("file", file);
  const blank = { name: "program.e0", text: "" };
  return fromLink() ?? (isNewFile ? file : null) ?? recall("work") ?? examples[0] ?? blank;
}

/**
 * The user's programs that others have taken the place of, the latest first.
 * @returns {Program[]}
 */
export function shelf() {
  return recall("shelf") ?? [];
}

/** @param {Program} program */
export function shelve(program) {
  const others = shelf().filter(({ text }) => text !== program.text);
  remember("shelf", [program, ...others].slice(0, SHELF_LENGTH));
}

/**
 * A link whose fragment carries `program`. A browser never sends that part to a server.
 * @param {Program} program
 */
export function linkTo({ name, text, optimise, target }) {
  const fields = new URLSearchParams({ name });
  if (optimise) fields.set("optimise", "1");
  if (target) fields.set("target", target);
  fields.set("text", text);
  return `${location.origin}/#${fields}`;
}

/**
 * Takes the program out of the address, so that a reload does not undo later edits.
 * @returns {Program | null}
 */
export function fromLink() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const text = fields.get("text");
  if (text === null) return null;
  forgetLink();
  const [name, target] = [fields.get("name") || "program.e0", fields.get("target") ?? ""];
  return { name, text, target, optimise: fields.has("optimise") };
}

export function forgetLink() {
  if (location.hash) history.replaceState(null, "", location.pathname);
}
