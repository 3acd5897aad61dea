// Opening a person's own network: by file, drag and drop, or paste.
import { call } from "../lib/api.js";
import { byId, el, field, fill, setOptions } from "../lib/dom.js";
import { isUpload, openNetwork, readAgain, reopen, uploadForm } from "../sync/opening.js";
import { state, update, watch } from "../model/state.js";
import { droppedFiles, feedTables } from "./dropped.js";
import { attempt, showPicker } from "./picker.js";
import { choicesForm } from "./table-choices.js";

const FORMATS =
  "Tables, adjacency lists and matrices in CSV or Excel, GraphML, GML, GEXF, JSON, GeoJSON, shapefiles, GeoPackage, KML, OpenStreetMap, Pajek, MATPOWER, OpenDSS, EPANET, SWMM, GTFS, saved analyses and a dozen more, also as gzip or zip.";

const REPEATS = [
  ["", "As the notes say"],
  ["parallel", "A parallel link"],
  ["directions", "The same link, if it runs the other way"],
  ["merged", "Always the same link"],
];

/** @type {Source | null} The file last tried, whether or not it opened. */
let current = null;

/** @param {Source} source */
function isOpen({ file, base }) {
  const { source, saved } = state.network;
  return !saved && (file ? file === source.file : base === source.base);
}

/** @param {Source} source */
async function open(source) {
  current = source;
  /** @type {Remedy[]} */
  let remedies = [];
  const opened = await attempt(async () => {
    const { mostBytes } = state.catalog;
    if (source.file && source.file.size > mostBytes)
      throw new Error(`${source.file.name} is larger than the page's limit of ${mostBytes >> 20} MB.`);
    await (isOpen(source) ? reopen(source) : openNetwork(source)).catch((error) => {
      remedies = error.remedies ?? [];
      throw error;
    });
  });
  if (opened) {
    fill(byId("picker-choices"));
    if (state.view === "learn") update({ view: "explore" });
  } else await offerChoices(source, remedies);
}

/**
 * @param {Source} source
 * @param {Remedy[]} remedies
 */
async function offerChoices(source, remedies = []) {
  const tooLarge = source.file && source.file.size > state.catalog.mostBytes;
  const { table } = tooLarge ? {} : await call("preview", uploadForm(source)).catch(() => ({ table: undefined }));
  if (source !== current) return;
  const changed = (/** @type {ReadingChoices} */ choices) => (current = { ...source, choices });
  /** @type {Parameters<typeof choicesForm>[2]} */
  const actions = {
    onPreview: (choices) => offerChoices(changed(choices)),
    onOpen: (choices) => open(changed(choices)),
  };
  const buttons = remedies.map(({ case: meaning, choices }) =>
    el(
      "button",
      { onclick: () => actions.onOpen({ ...source.choices, ...choices }) },
      meaning[0].toUpperCase() + meaning.slice(1),
    ),
  );
  fill(
    byId("picker-choices"),
    buttons.length ? el("div.row", { id: "remedies", role: "group", "aria-label": "How to read it" }, buttons) : null,
    table && choicesForm(table, source.choices ?? {}, actions),
  );
}

// The parts of a shapefile, which the server puts together, and other maps.
const MAP_FILE = /\.(shp|shx|dbf|prj|cpg|sbn|sbx|qix|qpj|qmd|qml|fix|shp\.xml|gpkg|kml|kmz|osm|pbf)$/i;

/** @param {File} file */
const isNodeTable = ({ name }) =>
  !MAP_FILE.test(name) &&
  /node|vert|station|bus|junction|load|demand|customer|site|depot/i.test(name) &&
  !/edge|link|line|pipe|branch|route|download|upload/i.test(name);

/**
 * Of several files, one with "node" or the like in its name is the node table, and the others all hold links.
 * @param {File[]} files
 */
function openFiles(files) {
  if (!files.length) return;
  if (!byId("picker").open) showPicker();
  update({ pickerTab: "file" });
  files = feedTables(files) ?? files;
  const tables = files.length > 1 ? files.filter(isNodeTable) : [];
  const [file, ...also] = files.filter((each) => !tables.includes(each));
  if (tables.length > 1) {
    const names = tables.map(({ name }) => name).join(" and ");
    fill(
      byId("picker-error"),
      `${names} look like node tables, and a network has one. Open the links first, then add it.`,
    );
  } else open({ file, also, nodes: tables[0], choices: {} });
}

/**
 * @param {string} id
 * @param {string} label
 * @param {boolean} multiple
 * @param {(files: File[]) => unknown} onFiles
 */
function fileButton(id, label, multiple, onFiles) {
  const input = el("input", { id, type: "file", multiple, hidden: true });
  input.onchange = () => {
    onFiles([...(input.files ?? [])]);
    input.value = "";
  };
  return [input, el(multiple ? "button.primary" : "button", { onclick: () => input.click() }, label)];
}

/** @param {string} text */
function metres(text) {
  if (!(Number(text) > 0)) throw new Error(`A distance is a number of metres above 0, not “${text}”.`);
  return Number(text);
}

/**
 * A box for one reading choice. A blank takes the choice back.
 * @param {"threshold" | "walk"} choice
 * @param {string} label
 * @param {string} placeholder
 * @param {(text: string) => string | number} parse
 */
function choiceField(choice, label, placeholder, parse) {
  const input = el("input", { id: choice, type: "text", placeholder, size: 16 });
  input.onchange = () => attempt(() => readAgain({ [choice]: input.value.trim() ? parse(input.value.trim()) : null }));
  watch(["network"], () => (input.value = `${state.network.source.choices?.[choice] ?? ""}`));
  return field(label, input);
}

function mountFileTab() {
  const zone = el(
    "div.drop-zone",
    {},
    el("strong", {}, "Drop a file anywhere on the page, or several tables of one network"),
    fileButton("network-file", "Choose a file", true, openFiles),
    el("small", {}, FORMATS),
  );
  const adjust = () => {
    current = state.network.source;
    offerChoices(current);
  };
  const repeats = el("select", { id: "repeats" });
  repeats.onchange = () => attempt(() => readAgain({ repeats: repeats.value || null }));
  const addLinks = (/** @type {File[]} */ files) => {
    const { source } = state.network;
    if (files.length) open({ ...source, also: [...(source.also ?? []), ...files] });
  };
  const repeatsField = field("A pair that is listed again is", repeats);
  const threshold = choiceField("threshold", "Keep links of at least", "0.3, or 10% of pairs", String);
  const walk = choiceField("walk", "Link nodes within, in metres", "200", metres);
  const adjustButton = el("button", { id: "adjust-reading", onclick: adjust }, "Change columns, sheet or header");
  const extras = el(
    "div.row",
    { hidden: true },
    fileButton(
      "node-file",
      "Add a node table (names, places, sources, demand)",
      false,
      ([nodes]) => nodes && open({ ...state.network.source, nodes }),
    ),
    fileButton("links-file", "Add more links", false, addLinks),
    repeatsField,
    threshold,
    walk,
    adjustButton,
  );
  fill(byId("picker-file"), zone, extras);
  watch(["network"], () => {
    extras.hidden = !isUpload(state.network.source) || Boolean(state.network.saved);
    setOptions(repeats, REPEATS, `${state.network.source.choices?.repeats ?? ""}`);
    repeatsField.hidden = !state.network.hasRepeats;
    threshold.hidden = !state.network.linkColumns.length;
    walk.hidden = !state.network.geographic;
    adjustButton.hidden = !state.network.isTable;
  });
}

function mountPasteTab() {
  const box = el("textarea", {
    id: "pasted",
    "aria-label": "Network text",
    spellcheck: false,
    placeholder: "source,target\nNorth,Centre\nCentre,South",
  });
  const onclick = () => open({ file: new File([box.value], "Pasted text"), choices: {} });
  const hint = el(
    "small",
    {},
    "One link on each line, cells copied from a spreadsheet, or any text format that a file may have.",
  );
  fill(byId("picker-paste"), box, el("div.row", {}, el("button.primary", { onclick }, "Open"), hint));
}

function mountDropping() {
  let timer = 0;
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    byId("drop-target").hidden = false;
    clearTimeout(timer);
    timer = setTimeout(() => (byId("drop-target").hidden = true), 400);
  });
  addEventListener("drop", async (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    byId("drop-target").hidden = true;
    openFiles(await droppedFiles(event.dataTransfer));
  });
}

export function mountUpload() {
  mountFileTab();
  mountPasteTab();
  mountDropping();
  byId("picker").addEventListener("close", () => fill(byId("picker-choices")));
  watch(["pickerTab"], () => (byId("picker-choices").hidden = !["file", "paste"].includes(state.pickerTab)));
}
