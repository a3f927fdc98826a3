// The undo history: the draft as it is now, and the steps that lead back and forward from it.

import { draftOf } from "./draft.js";
import { apply, differences, followLines } from "./edits.js";

/** @import { Draft } from "./draft.js" */
/** @import { Edit } from "./edits.js" */
/** @import { Range } from "./protocol.js" */

/** @typedef {{draft: Draft, selection: Range}} State */
/** @typedef {{kind: string, from: State, to: State}} Step The kind is "open", or an `inputType`. */

/** The oldest steps are forgotten when the texts of all are longer than this. */
const MOST_CHARACTERS = 50_000_000;
/** Edits of these kinds are undone a run at a time. */
const RUNS = ["insertText", "deleteContentBackward", "deleteContentForward"];

export class History {
  /** @type {State} */
  #now = { draft: draftOf({ name: "", text: "" }), selection: [0, 0] };
  /** @type {Step[]} */
  #past = [];
  /** @type {Step[]} */
  #future = [];
  /** @type {Step | null} The step that the next edit may become part of. */
  #growing = null;

  get draft() {
    return this.#now.draft;
  }

  get selection() {
    return this.#now.selection;
  }

  set selection(selection) {
    this.#now = { ...this.#now, selection };
  }

  /**
   * Changes what is no step of its own: the name, a switch, the breakpoints or the input.
   * @param {Partial<Omit<Draft, "text">>} changes
   */
  amend(changes) {
    const draft = { ...this.draft, ...changes };
    if (JSON.stringify(draft.breakpoints) !== JSON.stringify(this.draft.breakpoints))
      this.endStep();
    this.#now = { ...this.#now, draft };
  }

  /**
   * Goes on to another program. The first one has nothing before it to go back to.
   * @param {Draft} draft
   */
  open(draft) {
    if (this.draft.name) this.#take("open", { draft, selection: [0, 0] });
    else this.#now = { draft, selection: [0, 0] };
  }

  /**
   * @param {Edit[]} edits
   * @param {Range} selection After them.
   * @param {string} [kind] As an input event names it.
   */
  edit(edits, selection, kind = "command") {
    const text = apply(this.draft.text, edits);
    if (text === this.draft.text) {
      this.selection = selection;
      return;
    }
    const breakpoints = followLines(this.draft.breakpoints, this.draft.text, edits);
    const to = { draft: { ...this.draft, text, breakpoints }, selection };
    const step = this.#growing;
    if (!step || !this.#continues(step, kind, edits[0])) return this.#take(kind, to);
    this.#now = to;
    Object.assign(step, { kind, to });
  }

  /** Makes the next edit a step of its own. */
  endStep() {
    this.#growing = null;
  }

  /** Takes back a step, and gives its kind, if there is one. */
  undo() {
    return this.#reverse(this.#past, this.#future);
  }

  redo() {
    return this.#reverse(this.#future, this.#past);
  }

  /**
   * @param {Step} step
   * @param {string} kind
   * @param {Edit} edit
   */
  #continues(step, kind, [[start], text]) {
    if (step.kind === "deleteByDrag") return kind === "insertFromDrop";
    if (step.kind !== kind) return false;
    if (kind === "insertCompositionText") return true;
    const beginsWord = /^\S/.test(text) && /\s/.test(this.draft.text.charAt(start - 1));
    const hasMoved = String(step.to.selection) !== String(this.selection);
    return RUNS.includes(kind) && !hasMoved && !beginsWord;
  }

  /**
   * @param {string} kind
   * @param {State} to
   */
  #take(kind, to) {
    this.#growing = { kind, from: this.#now, to };
    this.#past.push(this.#growing);
    this.#future = [];
    this.#now = to;
    let characters = 0;
    const forgotten = this.#past.findLastIndex(({ from }) => {
      return (characters += from.draft.text.length) > MOST_CHARACTERS;
    });
    this.#past.splice(0, forgotten + 1);
  }

  /**
   * Goes back along the last of `steps`, and leaves the way here in `opposite`.
   * @param {Step[]} steps
   * @param {Step[]} opposite
   */
  #reverse(steps, opposite) {
    const step = steps.pop();
    if (!step) return null;
    const left = this.#now;
    this.#now = step.kind === "open" ? step.from : { ...step.from, draft: this.#textBefore(step) };
    opposite.push({ kind: step.kind, from: left, to: this.#now });
    this.endStep();
    return step.kind;
  }

  /**
   * The draft with the text from before `step`. What has been amended since stays so.
   * @param {Step} step
   */
  #textBefore({ from: { draft: before }, to: { draft: after } }) {
    const { breakpoints: now, text } = this.draft;
    const isAmended = JSON.stringify(now) !== JSON.stringify(after.breakpoints);
    const breakpoints = isAmended
      ? followLines(now, text, differences(text, before.text))
      : before.breakpoints;
    return { ...this.draft, text: before.text, breakpoints };
  }
}
