// Random choices that are the same on every run.

/** @param {number} seed */
export function seeded(seed) {
  const below = (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
  return {
    below,
    pick: (items) => items[below(items.length)],
    range: (text) => [below(text.length + 1), below(text.length + 1)].sort((a, b) => a - b),
  };
}
