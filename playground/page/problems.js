// The list of errors and warnings under the source, each with a way to its place.

import { find, make, withCode } from "./dom.js";

/** @import { Editor } from "./editor.js" */
/** @import { Problem } from "./protocol.js" */

let shown = "";

/**
 * @param {Problem[]} problems
 * @param {Editor} editor
 */
export function showProblems(problems, editor) {
  // A screen reader would read the same list out again.
  if (shown === JSON.stringify(problems)) return;
  shown = JSON.stringify(problems);
  find("problems").replaceChildren(...problems.map((problem) => draw(problem, editor)));
}

/**
 * @param {Problem} problem
 * @param {Editor} editor
 */
function draw({ severity, code, message, range, line, details, fix }, editor) {
  const name = make("strong", "", `${severity} ${code}`);
  name.title = `For a short lesson, run: enkel explain ${code}`;
  const heading = make("p", "", name, " ", ...withCode(message));
  if (range) heading.append(button(`line ${line}`, () => editor.select(range)));
  if (fix) heading.append(button("Fix it", () => editor.replace(...fix)));
  return make("li", severity, heading, ...details.map((it) => make("p", "", ...withCode(it))));
}

/**
 * @param {string} label
 * @param {() => void} action
 */
function button(label, action) {
  const element = make("button", "", label);
  element.addEventListener("click", action);
  return element;
}
