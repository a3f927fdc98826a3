// Arithmetic on stretches of the document: which belong together, and which line they are on.

/** @import { Range } from "./protocol.js" */

/**
 * @param {Range} outer
 * @param {Range} inner
 */
export function contains(outer, inner) {
  return outer[0] <= inner[0] && inner[1] <= outer[1];
}

/**
 * The indexes of the rows that came from `range`: those within it, or else the tightest around it.
 * @param {{range: Range | null}[]} rows
 * @param {Range} range
 * @returns {number[]}
 */
export function related(rows, range) {
  const within = [];
  /** @type {number[]} */
  let around = [];
  let tightest = Infinity;
  for (const [index, { range: own }] of rows.entries()) {
    if (own && contains(range, own)) {
      within.push(index);
    } else if (own && contains(own, range) && own[1] - own[0] <= tightest) {
      if (own[1] - own[0] < tightest) around = [];
      tightest = own[1] - own[0];
      around.push(index);
    }
  }
  return within.length > 0 ? within : around;
}

/**
 * The offset at which each line of `text` begins.
 * @param {string} text
 */
export function lineStarts(text) {
  return [0, ...Array.from(text.matchAll(/\n/g), (match) => match.index + 1)];
}

/**
 * The number, from 1, of the line that holds `offset`.
 * @param {number[]} starts
 * @param {number} offset
 */
export function lineAt(starts, offset) {
  return firstWhere(starts, (start) => start > offset);
}

/**
 * The first index from which all of `items` pass `test`, found by halving.
 * @template T
 * @param {ArrayLike<T>} items
 * @param {(item: T, index: number) => boolean} test
 */
export function firstWhere(items, test) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (test(items[middle], middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}
