// Makes the browser's types and defaults of a study from its JSON schema, which comes on standard input.
// With --check it writes nothing, and fails if they are out of date. `python run.py generate` and `lint` call it.
import { compile } from "json-schema-to-typescript";
import { readFileSync, writeFileSync } from "node:fs";
import { format } from "prettier";

const NOTICE = "// Generated from dashboard/study by `python run.py generate`. Do not edit.\n";

// The converter knows tuples only by their older keyword.
const { $defs } = JSON.parse(readFileSync(0, "utf8").replaceAll('"prefixItems":', '"items":'));

/** The default of every field that the browser always has. */
function defaultsOf({ properties, required = [] }) {
  const valueOf = (field) => (field.$ref ? defaultsOf($defs[field.$ref.split("/").at(-1)]) : field.default);
  return Object.fromEntries(required.map((name) => [name, valueOf(properties[name])]));
}

const everything = { title: "Generated", anyOf: ["Study", "RunSettings"].map((name) => ({ $ref: `#/$defs/${name}` })) };
const files = {
  "assets/js/types/study.d.ts": await compile({ ...everything, $defs }, "", { bannerComment: "", maxItems: 2 }),
  "assets/js/model/default-study.js": `/** @type {Study} */
    export const DEFAULT_STUDY = ${JSON.stringify(defaultsOf($defs.Study))};`,
};

for (const [filepath, code] of Object.entries(files)) {
  const text = await format(`${NOTICE}\n${code}`, { filepath, printWidth: 120 });
  if (!process.argv.includes("--check")) writeFileSync(filepath, text);
  else if (readFileSync(filepath, "utf8") !== text) {
    console.error(`${filepath} is out of date. Run \`python run.py generate\`.`);
    process.exitCode = 1;
  }
}
