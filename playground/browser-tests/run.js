// Runs the browser tests on both transports. They need `cargo build` and `cargo site` first.

import { spawnSync } from "node:child_process";

const ON_BOTH = ["page", "editor", "links", "stages", "firefox"];

for (const [transport, names] of [
  ["server", [...ON_BOTH, "editing"]],
  ["static", [...ON_BOTH, "site"]],
]) {
  console.log(`== ENKEL_TRANSPORT=${transport}`);
  const files = names.map((name) => `${name}.test.js`);
  const { status } = spawnSync(process.execPath, ["--test", "--test-reporter=spec", ...files], {
    cwd: import.meta.dirname,
    env: { ...process.env, ENKEL_TRANSPORT: transport },
    stdio: "inherit",
  });
  if (status !== 0) process.exit(1);
}
