// Times the static site in Chromium, beside the interpreter of the `enkel` that it is given.

import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY, Tab, startBrowser, startSite } from "../playground/browser-tests/support.js";

const ENKEL = process.argv[2];
const KERNELS = join(REPOSITORY, "benches/kernels");
const STEPS = 200_000_000;
const ROUNDS = 3;

/** @param {() => Promise<number> | number} measure */
async function median(measure) {
  const values = [];
  for (let round = 0; round < ROUNDS; round++) values.push(await measure());
  return values.sort((a, b) => a - b)[ROUNDS >> 1];
}

/**
 * The milliseconds that the interpreter takes for the first `steps` of a program.
 * @param {string} file
 * @param {number} steps
 */
function natively(file, steps) {
  const start = performance.now();
  try {
    execFileSync(ENKEL, ["run", file, "--engine=interpreter", `--max-steps=${steps}`], { stdio: "ignore" });
  } catch {
    // A run that is cut short has a status of its own.
  }
  return performance.now() - start;
}

/**
 * The milliseconds from asking for a step until the page shows it.
 * @param {Tab} tab
 * @param {number} step
 */
function goTo({ page }, step) {
  return page.locator("#step").evaluate(async (/** @type {HTMLInputElement} */ field, step) => {
    const start = performance.now();
    field.value = String(step);
    field.dispatchEvent(new Event("change"));
    const { body } = field.ownerDocument;
    while (body.classList.contains("busy")) await new Promise((done) => setTimeout(done));
    return performance.now() - start;
  }, step);
}

const [site, browser] = [await startSite(), await startBrowser()];

const firstVisit = await median(async () => {
  const page = await browser.newPage();
  // A new profile keeps the browser busy for a while, which is no part of a visit.
  await page.waitForTimeout(2000);
  await page.goto(site.url, { waitUntil: "commit" });
  const ready = await page.waitForFunction(
    () => globalThis.document.querySelector("#code .row") && performance.now(),
  );
  return ready.jsonValue().finally(() => page.close());
});
console.log(`A first visit shows the bytecode after ${firstVisit.toFixed(0)} ms.\n`);

console.log("| program | times the interpreter | 10 million steps on | and back |\n| --- | --: | --: | --: |");
const tab = await Tab.open(await browser.newContext(), site.url);
const ratios = [];
for (const name of readdirSync(KERNELS).filter((it) => it.endsWith(".e0"))) {
  // It fills the playground's output long before that many steps.
  if (name === "output.e0") continue;
  const file = join(KERNELS, name);
  await tab.page.setInputFiles("#file", file);
  await tab.shows("#name", name);
  await tab.settles();
  const ratio = await median(async () => {
    await tab.press("Restart");
    const time = await goTo(tab, STEPS);
    return time / natively(file, await tab.step());
  });
  const back = await goTo(tab, Math.max(0, (await tab.step()) - 10_000_000));
  await tab.press("Restart");
  const on = await goTo(tab, 10_000_000);
  console.log(`| ${name} | ${ratio.toFixed(2)} | ${on.toFixed(0)} ms | ${back.toFixed(0)} ms |`);
  ratios.push(ratio);
}
const mean = ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length);
console.log(`| geometric mean | ${mean.toFixed(2)} | | |`);
await browser.close();
site.stop();
