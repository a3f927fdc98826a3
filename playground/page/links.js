// Links that carry a draft and a step in their fragment, which a browser never sends to a server.

import { find, notify } from "./dom.js";
import { draftOf } from "./draft.js";

/** @import { Draft } from "./draft.js" */
/** @typedef {{draft: Draft, step: number}} Link */

/**
 * Copies a link. It leaves out this page's query, which may hold an access token.
 * @param {Link} link
 */
export async function copyLink(link) {
  const fragment = `#${fieldsOf(link)}`;
  const address = Object.assign(new URL(location.href), { username: "", password: "", search: "" });
  address.hash = fragment;
  setFragment(fragment);
  try {
    await navigator.clipboard.writeText(address.href);
    notify("The link is copied. It carries the program, its input, its breakpoints and the step.");
  } catch {
    // A page that comes by plain http has no clipboard.
    find("link-text", HTMLInputElement).value = address.href;
    find("link-dialog", HTMLDialogElement).showModal();
    find("link-text", HTMLInputElement).select();
  }
}

/**
 * Takes the link out of the address, so that a reload does not undo later edits.
 * @returns {Link | null}
 */
export function takeLink() {
  const fragment = location.hash.slice(1);
  if (!fragment) return null;
  forgetLink();
  try {
    return parse(fragment);
  } catch (error) {
    notify(`This link cannot be opened: ${/** @type {Error} */ (error).message}.`);
    return null;
  }
}

export function forgetLink() {
  if (location.hash) setFragment("");
}

/** @param {string} fragment */
function setFragment(fragment) {
  history.replaceState(null, "", Object.assign(new URL(location.href), { hash: fragment }));
}

/** @param {Link} link */
function fieldsOf({ draft, step }) {
  const fields = new URLSearchParams({ name: draft.name });
  if (draft.optimise) fields.set("optimise", "1");
  if (draft.lint) fields.set("lint", "1");
  if (draft.target) fields.set("target", draft.target);
  for (const [line, condition] of Object.entries(draft.breakpoints)) {
    fields.append("break", condition ? `${line}:${condition}` : line);
  }
  if (draft.input) fields.set("input", draft.input);
  if (draft.inputEnded) fields.set("ended", "1");
  if (step > 0) fields.set("step", String(step));
  fields.set("text", draft.text);
  // Mail and chat take a full stop at the end for the sentence's, and a program ends with one.
  return String(fields).replace(/\.$/, "%2E");
}

/**
 * @param {string} fragment
 * @returns {Link}
 */
function parse(fragment) {
  try {
    decodeURIComponent(fragment);
  } catch {
    throw new Error("it is cut short or damaged");
  }
  const fields = new URLSearchParams(fragment);
  const text = fields.get("text");
  if (text === null) throw new Error("it carries no program");
  const breakpoints = fields.getAll("break").map((field) => {
    const [line, ...condition] = field.split(":");
    return [whole(line, "the line of a breakpoint"), condition.join(":")];
  });
  const draft = draftOf({
    name: fields.get("name") || "program.e0",
    text,
    optimise: fields.has("optimise"),
    lint: fields.has("lint"),
    target: fields.get("target") ?? "",
    breakpoints: Object.fromEntries(breakpoints),
    input: fields.get("input") ?? "",
    inputEnded: fields.has("ended"),
  });
  return { draft, step: whole(fields.get("step") ?? "0", "its step") };
}

/**
 * @param {string} digits
 * @param {string} what
 */
function whole(digits, what) {
  if (!/^\d{1,15}$/.test(digits)) throw new Error(`${what} is no whole number`);
  return Number(digits);
}
