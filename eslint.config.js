import js from "@eslint/js";
import imports from "eslint-plugin-import";
import { readdirSync } from "node:fs";
import globals from "globals";

// The layers of assets/js: what each folder may import. A folder that is not listed may import no other.
const VIEW = ["widgets", "sync", "graph", "model", "lib"];
const MAY_IMPORT = {
  shell: ["explore", "learn", "defend", ...VIEW],
  explore: VIEW,
  story: VIEW,
  learn: VIEW,
  defend: VIEW,
  report: ["graph", "model", "lib"],
  widgets: ["graph", "model", "lib"],
  sync: ["model", "lib"],
  graph: ["model", "lib"],
  model: ["lib/format.js", "lib/packed.js"],
};
const folders = readdirSync(new URL("assets/js", import.meta.url)).filter((name) => !name.includes("."));
const zones = folders.map((folder) => ({
  target: `assets/js/${folder}`,
  from: "assets/js",
  except: [folder, ...(MAY_IMPORT[folder] ?? [])],
  message: "See the layers in eslint.config.js.",
}));
const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML"];

export default [
  js.configs.recommended,
  {
    plugins: { import: imports },
    rules: {
      eqeqeq: "error",
      "prefer-const": "error",
      "import/no-cycle": "error",
      "import/no-restricted-paths": ["error", { zones }],
      "no-restricted-properties": ["error", ...markupSinks.map((property) => ({ property, message: "Use el() or fill()." }))],
    },
  },
  // The model runs without a browser.
  { languageOptions: { globals: globals["shared-node-browser"] } },
  { files: ["assets/js/**"], ignores: ["assets/js/model/**"], languageOptions: { globals: globals.browser } },
  { files: ["tests/js/**"], languageOptions: { globals: globals.node } },
];
