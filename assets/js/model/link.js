// A study as the query of a link, and back. The server checks what a link says, and translates earlier forms.
import { linkedSketch, sketchedQuery } from "./sketched.js";
import { isSame } from "./study.js";

/** @type {Record<string, string>} The fields that have a plainer name in a link. */
const PLAIN_NAMES = { shown: "strategy", colourBy: "colour" };
const LISTS_OF_NAMES = ["listed", "ticked"];
const SKETCH_PARTS = ["links", "at", "names", "without"];

/** @type {(study: Study) => Record<string, unknown>} */
const fieldsOf = ({ question, runs, changes, telling }) => ({ ...question, ...runs, ...changes, ...telling });

/** @param {string} text A word may come without its quotes. */
function parsed(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** @param {unknown} value */
const written = (value) => (typeof value === "string" && parsed(value) === value ? value : JSON.stringify(value));

/**
 * The files of a study, which no link can carry.
 * @param {Study} study
 */
export function uploadsOf({ network, changes: { hazard } }) {
  return [network.file, hazard?.groups?.name, hazard?.valves?.name].filter(Boolean);
}

/**
 * Lists what differs from the study that the network opens with.
 * @param {Study} study
 * @param {Study} first
 * @param {string | null} token
 */
export function queryOf(study, first, token) {
  const [fields, usual] = [fieldsOf(study), fieldsOf(first)];
  const { network, telling, changes } = study;
  const { hazard, event } = changes;
  if (hazard?.groups || hazard?.valves) fields.hazard = usual.hazard;
  const { listed, ticked } = study.runs;
  if (isSame(listed, [...new Set([...first.runs.listed, ...ticked])])) fields.listed = usual.listed;
  // Without these, a link means what it did in earlier releases.
  const needed = [event && "showsEvent", telling.ownGraph && !telling.usesOwnGraph && "usesOwnGraph"];
  if (study.runs.own.length || !ticked.includes(telling.shown)) needed.push("ticked");
  if (telling.view !== "learn") needed.push("shown", "step");
  /** @type {string[][]} */
  const parts = [network.file ? ["file", network.file] : ["network", network.key]];
  if (Object.keys(network.reading).length) parts.push(["reading", written(network.reading)]);
  for (const name of new Set(["shown", "step", ...Object.keys(fields)])) {
    if (isSame(fields[name], usual[name]) && !needed.includes(name)) continue;
    if (name === "lessonPage") parts.push(["page", `${Number(telling.lessonPage) + 1}`]);
    else if (LISTS_OF_NAMES.includes(name)) parts.push([name, `${fields[name]}`]);
    else if (name === "ownGraph" && telling.ownGraph) parts.push(...sketchedQuery(telling.ownGraph));
    else if (name !== "usesOwnGraph" || !telling.usesOwnGraph)
      parts.push([PLAIN_NAMES[name] ?? name, written(fields[name])]);
  }
  if (network.fingerprint) parts.push(["fingerprint", written(network.fingerprint)]);
  if (token) parts.push(["token", token]);
  return `?${new URLSearchParams(parts)}`.replace(/%(3A|2C|3D)/g, decodeURIComponent);
}

/**
 * @param {string} query
 * @returns {Linked}
 */
export function readQuery(query) {
  const parts = new URLSearchParams(query);
  /** @type {Record<string, unknown>} */
  const fields = Object.fromEntries([...parts].map(([name, text]) => [name, parsed(text)]));
  const { reading, names, page } = fields;
  for (const [name, plain] of Object.entries(PLAIN_NAMES)) if (parts.has(plain)) fields[name] = fields[plain];
  if (typeof fields.colourBy === "number") fields.colourBy = parts.get("colour"); // As earlier links have "2020".
  for (const name of LISTS_OF_NAMES) if (parts.has(name)) fields[name] = parts.get(name)?.split(",").filter(Boolean);
  if (parts.has("page")) fields.lessonPage = `${Number(page) - 1}`;
  if (parts.has("links")) fields.ownGraph = linkedSketch(parts, names);
  for (const name of ["network", "file", "reading", "token", ...SKETCH_PARTS]) delete fields[name];
  const file = parts.get("file");
  return { key: parts.get("network"), file, reading: /** @type {ReadingChoices} */ (reading ?? {}), fields };
}
