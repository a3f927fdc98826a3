// What the editor knows of the languages: indents, comments, and the words that come in pairs.

import { firstWhere } from "./ranges.js";

/** @import { Edit } from "./edits.js" */
/** @import { Range, Token } from "./protocol.js" */

export const INDENT = "  ";

/** @type {Record<string, string | undefined>} By extension. Classic code and LSCVM have none. */
export const COMMENT_SIGNS = { e0: "//", asm: "#", vm: "//", avm: ";", rtf: ";", wvm: ";" };

const PAIRS = [
  ["begin", "end"],
  ["(", ")"],
  ["[", "]"],
];
const STRINGS_AND_COMMENTS = /"(\\.|[^"\\])*"?|'(\\.|[^'\\])*'?|\/\/.*|\/\*.*?(\*\/|$)|\{[^}]*\}?/g;

/**
 * What Enter types: a new line with the same indent, or with one more in a block that is begun.
 * @param {string} text
 * @param {number} cursor
 * @param {string} language
 */
export function newLine(text, cursor, language) {
  const line = text.slice(lineStart(text, cursor), cursor);
  const words = line.replace(STRINGS_AND_COMMENTS, " ").split(/[^\p{L}\p{N}_]+/u);
  const opens = language === "e0" && words.lastIndexOf("begin") > words.lastIndexOf("end");
  return `\n${line.match(/^[ \t]*/)}${opens ? INDENT : ""}`;
}

/**
 * Indents the selected lines by one more level.
 * @param {string} text
 * @param {Range} selection
 * @returns {Edit[]}
 */
export function indent(text, selection) {
  return linesOf(text, selection).flatMap(({ at, line }) => (line ? [[[at, at], INDENT]] : []));
}

/**
 * @param {string} text
 * @param {Range} selection
 * @returns {Edit[]}
 */
export function outdent(text, selection) {
  return linesOf(text, selection).flatMap(({ at, line }) => {
    const width = line.match(/^( {1,2}|\t)/)?.[0].length;
    return width ? [[[at, at + width], ""]] : [];
  });
}

/**
 * Makes comments of the selected lines, or code if they all are comments.
 * @param {string} text
 * @param {Range} selection
 * @param {string} sign
 * @returns {Edit[]}
 */
export function toggleComment(text, selection, sign) {
  const all = linesOf(text, selection);
  const written = all.filter(({ line }) => line.trim());
  const lines = (written.length > 0 ? written : all).map(({ at, line }) => {
    const rest = line.trimStart();
    return { at, rest, depth: line.length - rest.length };
  });
  if (lines.every(({ rest }) => rest.startsWith(sign))) {
    return lines.map(({ at, rest, depth }) => {
      const width = sign.length + (rest[sign.length] === " " ? 1 : 0);
      return [[at + depth, at + depth + width], ""];
    });
  }
  const column = lines.reduce((least, { depth }) => Math.min(least, depth), Infinity);
  return lines.map(({ at }) => [[at + column, at + column], `${sign} `]);
}

/**
 * The `begin`, `end` or bracket at the cursor, and its partner; nothing if it has none.
 * @param {string} text
 * @param {Token[]} tokens
 * @param {number} cursor
 * @returns {Range[]}
 */
export function pairAt(text, tokens, cursor) {
  const first = firstWhere(tokens, ({ range }) => range[1] >= cursor);
  for (const index of [first, first + 1]) {
    if (!tokens[index] || tokens[index].range[0] > cursor) break;
    const word = text.slice(...tokens[index].range);
    const pair = PAIRS.find((it) => it.includes(word));
    if (!pair) continue;
    const direction = word === pair[0] ? 1 : -1;
    for (let at = index, depth = 0; tokens[at]; at += direction) {
      const other = text.slice(...tokens[at].range);
      if (pair.includes(other)) depth += other === word ? 1 : -1;
      if (depth === 0) return [tokens[index].range, tokens[at].range];
    }
  }
  return [];
}

/**
 * @param {string} text
 * @param {number} offset
 */
function lineStart(text, offset) {
  return text.slice(0, offset).lastIndexOf("\n") + 1;
}

/**
 * The lines that a selection touches. One that it only reaches the start of is left out.
 * @param {string} text
 * @param {Range} selection
 */
function linesOf(text, [start, end]) {
  const last = text.indexOf("\n", Math.max(start, end - 1));
  let next = lineStart(text, start);
  const lines = text.slice(next, last < 0 ? text.length : last).split("\n");
  return lines.map((line) => {
    const at = next;
    next += line.length + 1;
    return { at, line };
  });
}
