// The bar at the top: which program is in the editor, how it is compiled, and where it can go.

import { find, make, notify, shortcut } from "./dom.js";
import { draftOf } from "./draft.js";
import { Examples } from "./examples.js";
import { request } from "./transport.js";

/** @import { Draft } from "./draft.js" */
/** @import { Editor } from "./editor.js" */
/** @import { Program, Setup } from "./protocol.js" */
/** @import { Work } from "./work.js" */

export class Menu {
  #language = find("language", HTMLSelectElement);
  #target = find("target", HTMLSelectElement);
  #optimise = find("optimise", HTMLInputElement);
  #lint = find("lint", HTMLInputElement);
  #examples;
  #setup;
  #editor;

  /**
   * @param {Setup} setup
   * @param {Editor} editor
   * @param {Work} work
   * @param {() => void} onSwitch
   */
  constructor(setup, editor, work, onSwitch) {
    this.#setup = setup;
    this.#editor = editor;
    this.#examples = new Examples(setup, work, (program) => this.#open(program));
    const languages = setup.languages.map((it) => new Option(it.title, it.extensions.at(0)));
    this.#language.append(...languages);
    const targets = setup.targets.map((it) => new Option(it.title, it.name));
    this.#target.append(new Option("enkel VM", ""), ...targets);

    /** @type {(control: HTMLElement, changes: () => Partial<Draft>) => void} */
    const amends = (control, changes) =>
      control.addEventListener("change", () => {
        editor.amend(changes());
        onSwitch();
      });
    amends(this.#language, () => {
      return { name: `${editor.draft.name.replace(/\.[^.]*$/, "")}.${this.#language.value}` };
    });
    amends(this.#target, () => ({ target: this.#target.value }));
    amends(this.#optimise, () => ({ optimise: this.#optimise.checked }));
    amends(this.#lint, () => ({ lint: this.#lint.checked }));

    find("open").addEventListener("click", () => find("file").click());
    find("file").addEventListener("change", () => this.#openFile());
    find("download").addEventListener("click", () => this.#download());
    document.addEventListener("keydown", (event) => {
      if (shortcut(event) !== "Ctrl+s") return;
      event.preventDefault();
      if (!event.repeat) this.#download();
    });
  }

  /** Shows the name and the switches of the editor's draft. */
  show() {
    const { languages, targets } = this.#setup;
    if (!targets.some((it) => it.name === this.#editor.draft.target)) {
      this.#editor.amend({ target: "" });
    }
    const { name, target, optimise, lint } = this.#editor.draft;
    const extension = name.match(/\.([^.]*)$/)?.[1].toLowerCase() ?? "";
    const language = languages.find((it) => it.extensions.includes(extension)) ?? languages[0];
    const isEnkel0 = language === languages[0];
    this.#language.value = this.#editor.language = language.extensions[0];
    this.#target.value = target;
    this.#optimise.checked = optimise;
    this.#lint.checked = lint;
    find("lint-switch").hidden = !language.lints;
    document.body.classList.toggle("enkel0", isEnkel0);
    document.body.classList.toggle("wide-code", isEnkel0 && target !== "");
    document.title = `${name} · enkel playground`;
    find("name").textContent = name;
    this.#examples.fill();
  }

  /**
   * A program that has no switches of its own gets those that are set.
   * @param {Program} program
   */
  #open(program) {
    const { optimise, lint, target } = this.#editor.draft;
    this.#editor.open(draftOf({ optimise, lint, target, ...program }));
  }

  /** The handler reads the bytes, since it knows the encodings and the format of bytecode. */
  async #openFile() {
    const chooser = find("file", HTMLInputElement);
    const file = chooser.files?.[0];
    if (!file) return;
    try {
      const { name, text } = await request(`open/${encodeURIComponent(file.name)}`, file);
      this.#open({ name: decodeURIComponent(name), text });
    } catch (error) {
      notify(`Cannot open ${file.name}: ${/** @type {Error} */ (error).message}`);
    }
    chooser.value = "";
  }

  #download() {
    const { name, text } = this.#editor.draft;
    const href = URL.createObjectURL(new Blob([text]));
    Object.assign(make("a", ""), { href, download: name }).click();
    URL.revokeObjectURL(href);
  }
}
