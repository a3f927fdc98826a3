// A draft: a program, with all that the user has set up around it.

/** @import { Breakpoints } from "./edits.js" */
/** @import { Program } from "./protocol.js" */

/**
 * @typedef {object} Extras
 * @property {Breakpoints} breakpoints
 * @property {string} input What a link has made ready for every run.
 * @property {boolean} inputEnded Whether no more comes after that.
 */
/** @typedef {Required<Program> & Extras} Draft */

/**
 * Whether `value`, which may come from storage, can be made a draft.
 * @param {any} value
 * @returns {value is Program}
 */
export function isProgram(value) {
  return typeof value?.name === "string" && typeof value.text === "string";
}

/**
 * Fills in what `program` lacks, and leaves out what makes no sense.
 * @param {Program & Partial<Extras>} program
 * @returns {Draft}
 */
export function draftOf({ name, text, optimise, lint, target, breakpoints, input, inputEnded }) {
  // A text box knows only LF.
  const lines = text.split(/\r\n?|\n/);
  const placed = Object.entries(breakpoints ?? {}).filter(([line, condition]) => {
    return /^[1-9]\d*$/.test(line) && Number(line) <= lines.length && typeof condition === "string";
  });
  return {
    name,
    text: lines.join("\n"),
    optimise: optimise === true,
    lint: lint === true,
    target: typeof target === "string" ? target : "",
    breakpoints: Object.fromEntries(placed),
    input: typeof input === "string" ? input : "",
    inputEnded: inputEnded === true,
  };
}

/**
 * What the compiler needs of a draft.
 * @param {Draft} draft
 * @returns {Program}
 */
export function programOf({ name, text, optimise, lint, target }) {
  return { name, text: text.toWellFormed(), optimise, lint, target };
}
