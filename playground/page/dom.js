// Finding and making elements. Strings only ever become text nodes here, never HTML.

/**
 * The element with this id, which must be of this kind.
 * @template {HTMLElement} [T=HTMLElement]
 * @param {string} id
 * @param {new () => T} [kind]
 * @returns {T}
 */
export function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof (kind ?? HTMLElement))) throw new Error(`the page has no #${id}`);
  return /** @type {T} */ (element);
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} classes
 * @param {...(Node | string)} children
 */
export function make(tag, classes, ...children) {
  const element = document.createElement(tag);
  if (classes) element.className = classes;
  element.append(...children);
  return element;
}

/**
 * Sets what stands between backquotes as code.
 * @param {string} text
 */
export function withCode(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? make("code", "", part) : part));
}

/**
 * Scrolls `box`, and nothing around it, if it does not show the stretch from `top` to `bottom`.
 * @param {Element} box
 * @param {number} top
 * @param {number} bottom
 */
export function reveal(box, top, bottom) {
  if (top < box.scrollTop || bottom > box.scrollTop + box.clientHeight) {
    box.scrollTop = top - Math.max(0, box.clientHeight - (bottom - top)) / 2;
  }
}

/**
 * The name of a key with what is held down, such as "Ctrl+Shift+z". Cmd counts as Ctrl.
 * @param {KeyboardEvent} event
 */
export function shortcut({ key, code, ctrlKey, metaKey, shiftKey, altKey }) {
  const held = `${altKey ? "Alt+" : ""}${ctrlKey || metaKey ? "Ctrl+" : ""}${shiftKey ? "Shift+" : ""}`;
  // On a keyboard of another script, a letter goes by its place.
  const name = /^[^ -~]$/.test(key) && code.startsWith("Key") ? code.slice(3) : key;
  return held + (name.length === 1 ? name.toLowerCase() : name);
}

const NOTICE_MILLISECONDS = 5000;
let noticeTimer = 0;

/**
 * Shows a message for a few seconds.
 * @param {string} text
 */
export function notify(text) {
  const notice = find("notice");
  notice.hidden = false;
  notice.textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.hidden = true), NOTICE_MILLISECONDS);
}
