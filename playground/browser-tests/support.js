// Starts the playground and a headless browser, and offers the moves that a user makes on the page.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, extname, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";

export const REPOSITORY = resolve(import.meta.dirname, "../..");
const BUILT = resolve(REPOSITORY, process.env.CARGO_TARGET_DIR ?? "target");
const ENKEL = join(BUILT, "debug/enkel");
export const SITE = join(BUILT, "site");

/** Whether the tests run on the static site, and not on `enkel play`. */
export const IS_STATIC = process.env.ENKEL_TRANSPORT === "static";

/** All that a plain web space says of a file. It does not know WebAssembly. */
const MEDIA_TYPES = {
  ".html": "text/html",
  ".css": "text/css",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
};

/** These keep Chromium off the network, and from needing a screen. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

/**
 * @param {string} variable
 * @param {string[]} names
 */
export function findProgram(variable, ...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  const path = process.env[variable] ?? paths.find(existsSync);
  if (!path) throw new Error(`put \`${names[0]}\` on PATH, or its path in ${variable}`);
  return path;
}

export function startBrowser() {
  return chromium.launch({ executablePath: findProgram("CHROMIUM", "chromium"), args: FLAGS });
}

/**
 * Serves a folder under a path of its own, and lets browsers keep every file for an hour.
 * @param {string} [folder]
 */
export async function startSite(folder = SITE) {
  const prefix = "/~teacher/compilers/";
  const server = createServer(async ({ url }, response) => {
    const path = new URL(url, "http://host").pathname.replace(/\/$/, "/index.html");
    const file = join(folder, path.slice(prefix.length));
    const content = path.startsWith(prefix) && (await readFile(file).catch(() => null));
    response.writeHead(content ? 200 : 404, {
      "Content-Type": MEDIA_TYPES[extname(path)] ?? "application/octet-stream",
      "Cache-Control": "max-age=3600",
    });
    response.end(content || "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => (server.close(), server.closeAllConnections());
  return { url: `http://127.0.0.1:${server.address().port}${prefix}`, stop };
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
   * @param {import("playwright-core").BrowserContext} context
   * @param {string} url
   */
  static async open(context, url) {
    const tab = new Tab(await context.newPage());
    await tab.page.goto(url);
    await tab.settles();
    return tab;
  }

  /**
   * Waits until there is an element for `selector`, with this in its text.
   * @param {string} selector
   * @param {string | RegExp} [hasText]
   */
  async shows(selector, hasText) {
    await this.page.locator(selector, { hasText }).first().waitFor({ state: "attached" });
  }

  /** Waits until the page has nothing more to ask the handler. */
  async settles() {
    await this.shows("body:not(.busy, .typing) #status:not(:empty)");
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
    await this.page.fill("#source", text);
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
