// ESLint checks the playground's page, its browser tests and the VS Code extension.

import js from "@eslint/js";
import globals from "globals";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML"].map((property) => ({
  property,
  message: "A user's text must stay text: build elements with make().",
}));

export default [
  { ignores: ["**/target/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { ignores: ["playground/**/page/**"], languageOptions: { globals: globals.node } },
  {
    files: ["playground/**/page/**"],
    languageOptions: { globals: globals.browser },
    rules: { "no-eval": "error", "no-restricted-properties": ["error", ...markup] },
  },
  { files: ["editor/vscode/**/*.js"], languageOptions: { sourceType: "commonjs" } },
];
