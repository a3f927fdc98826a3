// The text box of the editor. It takes the keys, and turns all that is done to it into steps of
// our own history: the browser's knows nothing of the edits that a script makes.

import { notify, shortcut } from "./dom.js";
import { difference, differences, follow } from "./edits.js";
import { COMMENT_SIGNS, INDENT, indent, newLine, outdent, toggleComment } from "./syntax.js";

/** @import { Draft } from "./draft.js" */
/** @import { Edit } from "./edits.js" */
/** @import { History } from "./history.js" */
/** @import { Range } from "./protocol.js" */

/** @type {Record<string, string | undefined>} What an input event would call each key. */
const HISTORY_KEYS = {
  "Ctrl+z": "historyUndo",
  "Ctrl+Shift+z": "historyRedo",
  "Ctrl+y": "historyRedo",
};

/**
 * @typedef {object} Listener
 * @property {(edits: Edit[]) => void} edit
 * @property {() => void} open Another program has taken the place of the last.
 */

export class TextBox {
  /** The first extension of the language that the text is in. */
  language = "";
  #input;
  #history;
  #listener;
  #tabLeaves = false;
  #isComposing = false;

  /**
   * @param {HTMLTextAreaElement} input
   * @param {History} history
   * @param {Listener} listener
   */
  constructor(input, history, listener) {
    this.#input = input;
    this.#history = history;
    this.#listener = listener;
    input.addEventListener("beforeinput", (event) => this.#beforeInput(event));
    input.addEventListener("input", (event) => this.#onInput(/** @type {InputEvent} */ (event)));
    input.addEventListener("keydown", (event) => this.#onKey(event));
    input.addEventListener("compositionstart", () => {
      history.endStep();
      this.#isComposing = true;
    });
    input.addEventListener("compositionend", () => (this.#isComposing = false));
    // Undo also works from the menu or button that made the change. Other fields have their own.
    document.addEventListener("keydown", (event) => {
      const way = HISTORY_KEYS[shortcut(event)];
      const field = document.activeElement?.closest("textarea, #step, #condition, dialog") ?? input;
      if (!way || field !== input || event.isComposing) return;
      event.preventDefault();
      this.#travel(way);
    });
  }

  /** @returns {Range} */
  get selection() {
    return [this.#input.selectionStart, this.#input.selectionEnd];
  }

  /** @param {Draft} draft */
  open(draft) {
    this.#history.selection = this.selection;
    this.#history.open(draft);
    this.#update();
    this.#listener.open();
  }

  /**
   * Makes `edits` as one step. The selection stays with its text.
   * @param {Edit[]} edits
   */
  edit(edits) {
    const [[start, end], moved] = [this.selection, follow(edits)];
    // What is put before selected lines becomes part of the selection.
    const grows = start < end && edits.some(([range]) => range.every((at) => at === start));
    this.#change(edits, [grows ? moved(start - 1) + 1 : moved(start), moved(end)]);
  }

  /**
   * Types `text` over `range`, as one step.
   * @param {Range} range
   * @param {string} text
   */
  replace(range, text) {
    const cursor = range[0] + text.length;
    this.#change([[range, text]], [cursor, cursor]);
  }

  /**
   * @param {Edit[]} edits
   * @param {Range} selection After them.
   */
  #change(edits, selection) {
    if (edits.length === 0) return;
    this.#history.selection = this.selection;
    this.#history.edit(edits, selection);
    this.#update();
    this.#listener.edit(edits);
  }

  #update() {
    this.#input.value = this.#history.draft.text;
    this.#input.setSelectionRange(...this.#history.selection);
  }

  /** @param {string} way */
  #travel(way) {
    const before = this.#history.draft.text;
    const kind = way === "historyUndo" ? this.#history.undo() : this.#history.redo();
    if (!kind) return;
    this.#update();
    if (kind === "open") this.#listener.open();
    else this.#listener.edit(differences(before, this.#history.draft.text));
  }

  /** @param {InputEvent} event */
  #beforeInput(event) {
    if (!event.inputType.startsWith("history")) {
      this.#history.selection = this.selection;
    } else if (event.cancelable) {
      event.preventDefault();
      // Chromium comes here too when another field has nothing more to undo.
      if (document.activeElement === this.#input) this.#travel(event.inputType);
    }
  }

  /** @param {InputEvent} event */
  #onInput({ inputType = "" }) {
    if (inputType.startsWith("history")) {
      // The browser has gone by its own history after all.
      this.#update();
      return this.#travel(inputType);
    }
    const [before, after] = [this.#history.draft.text, this.#input.value];
    const edits = [difference(before, after, this.#input.selectionEnd)];
    const kind = this.#isComposing ? "insertCompositionText" : inputType;
    this.#history.edit(edits, this.selection, kind);
    if (before !== after) this.#listener.edit(edits);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const [{ text }, selection, key] = [this.#history.draft, this.selection, shortcut(event)];
    const tabLeaves = this.#tabLeaves;
    if (event.key !== "Shift") this.#tabLeaves = event.key === "Escape";
    if (event.isComposing || (event.key === "Tab" && tabLeaves)) return;
    if (key === "Enter" || key === "Shift+Enter") {
      this.replace(selection, newLine(text, selection[0], this.language));
    } else if (key === "Tab" && selection[0] === selection[1]) {
      this.replace(selection, INDENT);
    } else if (key === "Tab") {
      this.edit(indent(text, selection));
    } else if (key === "Shift+Tab") {
      this.edit(outdent(text, selection));
    } else if (key === "Ctrl+/" || key === "Ctrl+Shift+/") {
      const sign = COMMENT_SIGNS[this.language];
      if (sign) this.edit(toggleComment(text, selection, sign));
      else notify("This language has no comments.");
    } else {
      return;
    }
    event.preventDefault();
  }
}
