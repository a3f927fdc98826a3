// Edits to a text: making them, finding them by comparing two texts, and where they move things.

import { firstWhere, lineAt, lineStarts } from "./ranges.js";

/** @import { Range } from "./protocol.js" */
/** @typedef {[range: Range, text: string]} Edit Those of a list are in order, and do not overlap. */
/** @typedef {Record<string, string>} Breakpoints The condition of each, or "", by its line. */

/** Texts that differ in more words than this are taken to have nothing in common. */
const MOST_DIFFERENCES = 2000;

/**
 * @param {string} text
 * @param {Edit[]} edits
 */
export function apply(text, edits) {
  let [result, done] = ["", 0];
  for (const [[start, end], inserted] of edits) {
    result += text.slice(done, start) + inserted;
    done = end;
  }
  return result + text.slice(done);
}

/**
 * Gives a function from an offset before the edits to the same place after them.
 * @param {Edit[]} edits
 * @returns {(offset: number) => number}
 */
export function follow(edits) {
  const growth = [0];
  for (const [index, [[start, end], text]] of edits.entries()) {
    growth.push(growth[index] + text.length - (end - start));
  }
  return (offset) => {
    const passed = firstWhere(edits, ([[, end]]) => end > offset);
    return Math.min(offset, edits[passed]?.[0][0] ?? offset) + growth[passed];
  };
}

/**
 * A breakpoint goes with the first character that is left of its line. It stays on a line that is
 * emptied, and is gone with one that is taken out.
 * @param {Breakpoints} breakpoints
 * @param {string} text Before the edits.
 * @param {Edit[]} edits
 */
export function followLines(breakpoints, text, edits) {
  /** @type {Breakpoints} */
  const followed = {};
  if (Object.keys(breakpoints).length === 0) return followed;
  const [before, after, moved] = [lineStarts(text), lineStarts(apply(text, edits)), follow(edits)];
  /** @param {number} offset */
  const isLeft = (offset) => {
    const edit = edits[firstWhere(edits, ([[, end]]) => end > offset)];
    return !edit || offset < edit[0][0];
  };
  for (const [line, condition] of Object.entries(breakpoints)) {
    const [start, next = text.length + 1] = before.slice(Number(line) - 1, Number(line) + 1);
    let at = start;
    while (at < next - 1 && !(isLeft(at) && /\S/.test(text[at]))) at++;
    const stays = at < next - 1 || (isLeft(start - 1) && isLeft(at));
    if (start !== undefined && stays) followed[lineAt(after, moved(at))] ||= condition;
  }
  return followed;
}

/**
 * The one edit that makes `after` of `before`.
 * @param {string} before
 * @param {string} after
 * @param {number} [cursor] Where it ended. Without that, typing `a` next to an `a` is ambiguous.
 * @returns {Edit}
 */
export function difference(before, after, cursor = 0) {
  const shorter = Math.min(before.length, after.length);
  let tail = 0;
  const longestTail = Math.min(shorter, after.length - cursor);
  while (tail < longestTail && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  let head = 0;
  while (head < shorter - tail && before[head] === after[head]) head++;
  return [[head, before.length - tail], after.slice(head, after.length - tail)];
}

/**
 * Edits that make `after` of `before`, and leave alone the words that they have in common.
 * @param {string} before
 * @param {string} after
 */
export function differences(before, after) {
  const [old, fresh] = [before, after].map((text) => [...text.matchAll(/\w+|\S/gu)]);
  const pairs = commonSubsequence(old.map(String), fresh.map(String));
  const kept = pairs.map(([x, y]) => [old[x].index, fresh[y].index, old[x][0].length]);
  /** @type {Edit[]} */
  const edits = [];
  let [from, to] = [0, 0];
  for (const [oldAt, freshAt, length] of [...kept, [before.length, after.length, 0]]) {
    const [[start, end], text] = difference(before.slice(from, oldAt), after.slice(to, freshAt));
    if (start < end || text) edits.push([[from + start, from + end], text]);
    [from, to] = [oldAt + length, freshAt + length];
  }
  return edits;
}

/**
 * A longest common subsequence, as pairs of indexes, by Myers's algorithm.
 * @param {string[]} a
 * @param {string[]} b
 */
function commonSubsequence(a, b) {
  /** @typedef {{x: number, y: number, matches: number, earlier?: Path}} Path */
  /** @type {Path[]} The path that gets furthest, for each count of deletions among its changes. */
  let paths = [];
  for (let changes = 0; changes <= MOST_DIFFERENCES; changes++) {
    const longer = [];
    for (let deletions = 0; deletions <= changes; deletions++) {
      const [left, above] = [paths[deletions - 1], paths[deletions]];
      const deletes = left && (!above || left.x >= above.x);
      let x = deletes ? left.x + 1 : (above?.x ?? 0);
      let y = x + changes - 2 * deletions;
      let matches = 0;
      while (x < a.length && a[x] === b[y]) [x, y, matches] = [x + 1, y + 1, matches + 1];
      longer.push({ x, y, matches, earlier: deletes ? left : above });
      if (x < a.length || y < b.length) continue;

      const pairs = [];
      for (let path = /** @type {Path | undefined} */ (longer.at(-1)); path; path = path.earlier) {
        for (let back = 1; back <= path.matches; back++) pairs.push([path.x - back, path.y - back]);
      }
      return pairs.reverse();
    }
    paths = longer;
  }
  return [];
}
