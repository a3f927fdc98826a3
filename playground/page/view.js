// The choices that change only how the page looks: light or dark, and which stages are shown.

import { find } from "./dom.js";
import { recall, remember } from "./storage.js";

/** layout.css has the same width. */
const narrow = matchMedia("(width < 68rem)");
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

export function setUpView() {
  setUpTheme();
  setUpStages();
}

function setUpTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = recall("theme") ?? "";
  find("theme").addEventListener("click", () => {
    const isDark = dataset.theme ? dataset.theme === "dark" : prefersDark.matches;
    dataset.theme = isDark ? "light" : "dark";
    remember("theme", dataset.theme);
  });
}

function setUpStages() {
  const buttons = /** @type {HTMLElement[]} */ ([...document.querySelectorAll("[data-pane]")]);
  const more = find("more", HTMLSelectElement);
  /** @type {string[]} In order of choosing. A narrow window shows only the last. */
  let chosen = recall("stages");
  if (!Array.isArray(chosen)) chosen = ["tokens", "tree", "code"];
  const shown = () => {
    // One of the other stages needs the room of the tokens and the tree.
    if (more.value) return narrow.matches ? [] : chosen.filter((name) => name === "code");
    return narrow.matches ? chosen.slice(-1) : chosen;
  };
  const update = () => {
    find("detail-pane").hidden = !more.value;
    for (const button of buttons) {
      const isShown = shown().includes(button.dataset.pane ?? "");
      button.ariaPressed = String(isShown);
      find(`${button.dataset.pane}-pane`).hidden = !isShown;
    }
  };
  const closeMore = () => {
    more.value = "";
    more.dispatchEvent(new Event("change"));
  };
  for (const button of buttons) {
    button.addEventListener("click", () => {
      const name = button.dataset.pane ?? "";
      const others = chosen.filter((other) => other !== name);
      if (shown().includes(name)) chosen = narrow.matches ? [] : others;
      else chosen = [...others, name];
      remember("stages", chosen);
      if (name !== "code" || narrow.matches) closeMore();
      update();
    });
  }
  more.addEventListener("change", update);
  find("close-detail").addEventListener("click", closeMore);
  narrow.addEventListener("change", update);
  update();
}
