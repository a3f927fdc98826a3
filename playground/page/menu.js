// The bar at the top: which program is in the editor, how it is compiled, and where it can go.

import { request } from "./transport.js";
import { find, make, notify } from "./dom.js";
import { fromLink, linkTo, recall, shelf, shelve } from "./work.js";

/** @import { Editor } from "./editor.js" */
/** @import { Program, Setup } from "./protocol.js" */

export class Menu {
  #examples = find("examples", HTMLSelectElement);
  #language = find("language", HTMLSelectElement);
  #target = find("target", HTMLSelectElement);
  #optimise = find("optimise", HTMLInputElement);
  #setup;
  #editor;
  #onChange;
  #name = "";
  /** @type {Program[]} The entries of the menu of examples. */
  #offered = [];

  /**
   * @param {Setup} setup
   * @param {Editor} editor
   * @param {() => void} onChange
   */
  constructor(setup, editor, onChange) {
    this.#setup = setup;
    this.#editor = editor;
    this.#onChange = onChange;
    const languages = setup.languages.map((it) => new Option(it.title, it.extensions.at(0)));
    this.#language.append(...languages);
    const targets = setup.targets.map((it) => new Option(it.title, it.name));
    this.#target.append(new Option("enkel VM", ""), ...targets);

    this.#examples.addEventListener("change", () => {
      const chosen = this.#offered[Number(this.#examples.value)];
      this.open({ ...this.program, ...chosen });
      // The arrow keys go on from here.
      this.#examples.value = String(this.#offered.findIndex((it) => it.text === chosen.text));
    });
    this.#examples.addEventListener("blur", () => (this.#examples.value = ""));
    this.#language.addEventListener("change", () => {
      this.#rename(`${this.#name.replace(/\.[^.]*$/, "")}.${this.#language.value}`);
    });
    this.#target.addEventListener("change", () => this.#rename(this.#name));
    this.#optimise.addEventListener("change", onChange);
    find("open").addEventListener("click", () => find("file").click());
    find("file").addEventListener("change", () => this.#openFile());
    find("download").addEventListener("click", () => this.#download());
    find("link").addEventListener("click", () => this.#copyLink());
    addEventListener("hashchange", () => {
      const program = fromLink();
      if (program) this.open(program);
    });
  }

  /** @returns {Program} */
  get program() {
    const [optimise, target] = [this.#optimise.checked, this.#target.value];
    return { name: this.#name, text: this.#editor.text.toWellFormed(), optimise, target };
  }

  /**
   * Puts `program` in the editor. What the user has written stays to be had from the menu.
   * @param {Program} program
   */
  open({ name, text, optimise = false, target = "" }) {
    const { examples, file } = this.#setup;
    /** @type {Program | null} */
    const old = this.#name ? this.program : recall("work");
    const isKnown = [{ text }, file, ...examples].some((it) => it?.text === old?.text);
    if (old?.text.trim() && !isKnown) shelve(old);
    this.#fillExamples();

    this.#editor.text = text;
    this.#optimise.checked = optimise;
    this.#target.value = this.#setup.targets.some((it) => it.name === target) ? target : "";
    this.#rename(name);
  }

  /** @param {string} name */
  #rename(name) {
    this.#name = name;
    const extension = name.match(/\.([^.]*)$/)?.[1].toLowerCase() ?? "";
    const language = this.#setup.languages.findIndex((it) => it.extensions.includes(extension));
    this.#language.selectedIndex = Math.max(0, language);
    document.body.classList.toggle("enkel0", language <= 0);
    document.body.classList.toggle("wide-code", language <= 0 && this.#target.value !== "");
    document.title = `${name} · enkel playground`;
    find("name").textContent = name;
    this.#onChange();
  }

  #fillExamples() {
    const { examples, file } = this.#setup;
    const own = [...(file ? [file] : []), ...shelf()];
    this.#offered = [...own, ...examples];
    const options = this.#offered.map(({ name }, index) => new Option(name, String(index)));
    const title = new Option("Examples", "", true, true);
    title.hidden = true;
    const groups = { Yours: options.slice(0, own.length), Examples: options.slice(own.length) };
    this.#examples.replaceChildren(title);
    for (const [label, members] of Object.entries(groups)) {
      const group = Object.assign(make("optgroup", "", ...members), { label });
      if (members.length > 0) this.#examples.append(group);
    }
  }

  /** The server reads the bytes, since it knows the encodings and the format of bytecode. */
  async #openFile() {
    const chooser = find("file", HTMLInputElement);
    const file = chooser.files?.[0];
    if (!file) return;
    try {
      const { name, text } = await request(`open/${encodeURIComponent(file.name)}`, file);
      this.open({ ...this.program, name: decodeURIComponent(name), text });
    } catch (error) {
      notify(`Cannot open ${file.name}: ${/** @type {Error} */ (error).message}`);
    }
    chooser.value = "";
  }

  #download() {
    const href = URL.createObjectURL(new Blob([this.#editor.text]));
    Object.assign(make("a", ""), { href, download: this.#name }).click();
    URL.revokeObjectURL(href);
  }

  async #copyLink() {
    const link = linkTo(this.program);
    history.replaceState(null, "", link);
    try {
      await navigator.clipboard.writeText(link);
      notify("The link is copied. It carries the whole program.");
    } catch {
      notify("The address of this page now carries the whole program.");
    }
  }
}
