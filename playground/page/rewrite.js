// Fix and Format: the buttons that have the toolchain rewrite the source.

import { find, notify } from "./dom.js";
import { programOf } from "./draft.js";
import { request } from "./transport.js";
import { isSame } from "./work.js";

/** @import { Editor } from "./editor.js" */
/** @import { Rewritten } from "./protocol.js" */

/** @param {Editor} editor */
export function setUpRewriting(editor) {
  for (const tool of ["fix", "format"]) {
    find(tool).addEventListener("click", () => rewrite(editor, tool));
  }
}

/**
 * @param {Editor} editor
 * @param {string} tool
 */
async function rewrite(editor, tool) {
  const asked = editor.draft;
  const { name, text } = programOf(asked);
  try {
    /** @type {Rewritten} */
    const reply = await request(tool, JSON.stringify({ name, text }));
    if (!isSame(asked, editor.draft)) return;
    editor.rewrite(reply.text);
    if (reply.message) notify(reply.message);
  } catch (error) {
    if (isSame(asked, editor.draft)) notify(`Not done: ${/** @type {Error} */ (error).message}`);
  }
}
