// Starts `enkel play` and a headless Chromium, and offers the moves that a user makes on the page.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const REPOSITORY = resolve(import.meta.dirname, "../..");
const ENKEL = resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? "target", "debug/enkel");

/** These keep Chromium off the network, and from needing a screen. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

export function startBrowser() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = folders.map((folder) => join(folder, "chromium")).find(existsSync);
  const executablePath = process.env.CHROMIUM ?? found;
  if (!executablePath) throw new Error("put `chromium` on PATH, or its path in CHROMIUM");
  return chromium.launch({ executablePath, args: FLAGS });
}

/**
 * @param {string[]} words What follows `enkel play`.
 * @param {number | string} [port]
 */
export async function startServer(words, port = 0) {
  const child = spawn(ENKEL, ["play", "--no-open", `--port=${port}`, ...words], {
    cwd: REPOSITORY,
    stdio: ["ignore", "pipe", "ignore"],
  });
  const exited = once(child, "exit");
  const [url] = await Promise.race([once(createInterface(child.stdout), "line"), exited]);
  if (typeof url !== "string") throw new Error(`enkel play ended with status ${url}`);
  return { url, stop: () => (child.kill(), exited) };
}

/** One tab of the playground. */
export class Tab {
  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
  }

  /**
   * Waits until there is an element for `selector`, with this in its text.
   * @param {string} selector
   * @param {string | RegExp} [hasText]
   */
  async shows(selector, hasText) {
    await this.page.locator(selector, { hasText }).first().waitFor({ state: "attached" });
  }

  /** Waits until the page has nothing more to ask the server. */
  async settles() {
    await this.shows("body:not(.busy) #status:not(:empty)");
  }

  /** @param {string} selector */
  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  /**
   * Whether there is an element for `selector`, with all its height in view in the box `pane`.
   * @param {string} pane
   * @param {string} selector
   */
  isInView(pane, selector) {
    return this.page.locator(pane).evaluate((box, selector) => {
      const inner = box.querySelector(selector)?.getBoundingClientRect();
      const { top } = box.getBoundingClientRect();
      return inner !== undefined && inner.top >= top && inner.bottom <= top + box.clientHeight;
    }, selector);
  }

  source() {
    return this.page.inputValue("#source");
  }

  async step() {
    return Number((await this.page.inputValue("#step")).replaceAll(",", ""));
  }

  /** The lines of output up to the present step. */
  async output() {
    return (await this.texts("#output .written")).filter((line) => line !== "");
  }

  /**
   * Replaces the program, and waits until that is compiled.
   * @param {string} text
   */
  async write(text) {
    await this.settles();
    const compiled = this.page.waitForResponse((it) => it.request().postDataJSON()?.text === text);
    await this.page.fill("#source", text);
    await compiled;
    await this.settles();
  }

  /** @param {string} name */
  async click(name) {
    await this.page.getByRole("button", { name, exact: true }).click();
  }

  /**
   * Clicks on a button, and waits until its work is done.
   * @param {string} name
   */
  async press(name) {
    await this.click(name);
    await this.settles();
  }

  /** @param {string} key */
  async key(key) {
    await this.page.keyboard.press(key);
    await this.settles();
  }

  /**
   * @param {string} id
   * @param {string} label
   */
  async choose(id, label) {
    await this.page.selectOption(`#${id}`, { label });
    await this.settles();
  }

  /**
   * Moves the mouse to a word of the source.
   * @param {string} word
   */
  async pointAt(word) {
    const box = await this.page
      .locator("#lines")
      .getByText(word, { exact: true })
      .first()
      .boundingBox();
    await this.page.mouse.move(box.x + box.width / 2, box.y + box.height / 2);
  }
}
