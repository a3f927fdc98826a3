// The browser's storage. It may be full or forbidden, and other pages of the host share it.

/** @typedef {"localStorage" | "sessionStorage"} Area Of all tabs, or of this one. */

/** Each copy of the playground on a host has keys of its own. */
export const PREFIX = `enkel:${new URL(".", location.href).pathname}:`;

/**
 * @param {Area} area
 * @param {string} key
 */
export function read(area, key) {
  try {
    return JSON.parse(window[area].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * Stores `value`, or takes the key away for null. Gives whether that worked.
 * @param {Area} area
 * @param {string} key
 * @param {unknown} value
 */
export function write(area, key, value) {
  try {
    if (value === null) window[area].removeItem(key);
    else window[area].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** @param {string} prefix */
export function keysWith(prefix) {
  try {
    return Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  } catch {
    return [];
  }
}

/**
 * What this tab remembered under `name`. The first release had no prefix.
 * @param {string} name
 * @param {Area} [area]
 */
export function recallOwn(name, area = "sessionStorage") {
  return read(area, PREFIX + name) ?? read(area, name);
}

/**
 * What was remembered under `name`: by this tab, or else by the tab that wrote last.
 * @param {string} name
 */
export function recall(name) {
  return recallOwn(name) ?? recallOwn(name, "localStorage");
}

/**
 * @param {string} name
 * @param {unknown} value
 */
export function remember(name, value) {
  write("sessionStorage", PREFIX + name, value);
  write("localStorage", PREFIX + name, value);
}
