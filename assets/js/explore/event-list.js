// The table of events, and the controls that say which events there are.

import { LABELS_UP_TO } from "../graph/marks.js";
import { el, setOptions, table } from "../lib/dom.js";
import { count, counted, share, shortened } from "../lib/format.js";
import { complain, whileBusy } from "../lib/messages.js";
import { deriveFrame } from "../model/frame.js";
import { state, update } from "../model/state.js";
import { eventsRequest, rankEvents } from "../sync/events.js";
import { ask, askJson } from "../sync/opening.js";
import { save } from "../widgets/download.js";
import { views } from "./stage.js";
import { firstCircle } from "./storm.js";

const MOST_BYTES = 32 << 20; // As the server allows.

/** @type {Record<string, {title: string, hint: string, keys: (keyof Hazard)[]}>} */
export const KINDS = {
  areas: { title: "Areas", hint: "Give the radius of a storm, flood or fire.", keys: ["radius"] },
  groups: {
    title: "Groups",
    hint: "What shares a duct, a site or an owner fails together. A table needs the columns group and node, or group and link.",
    keys: ["column", "groups"],
  },
  valves: {
    title: "Valve segments",
    hint: "A burst takes out all that lies between its valves. The table needs the columns link and node.",
    keys: ["valves"],
  },
};

/** The hazard, if it is of the kind whose table is open. */
export const openHazard = () => (KINDS[state.weakView]?.keys.some((key) => state.hazard?.[key]) ? state.hazard : null);

export async function exportEvents() {
  const request = eventsRequest(state.hazard ?? {});
  save(await whileBusy("Making the file…", async () => (await ask("events.csv", request)).blob()), "events", ".csv");
}

/** So that a table appears without a further question, where one is likely. @param {string} kind */
export async function likelyHazard(kind) {
  const { network, event } = state;
  if (kind === "areas") return { radius: (event?.circle ?? (await firstCircle(views.main)))[2] };
  const column = state.colourBy ?? network.groupColumns[0];
  return kind === "groups" && column ? { column } : null;
}

/** @param {File} file */
async function sent(file) {
  if (file.size > MOST_BYTES) throw new Error(`${file.name} has more than the limit of ${MOST_BYTES >> 20} MB.`);
  const reader = new FileReader();
  await new Promise((resolve, reject) => {
    Object.assign(reader, { onload: resolve, onerror: () => reject(new Error(`${file.name} could not be read.`)) });
    reader.readAsDataURL(file);
  });
  return { name: file.name.slice(-120), data: `${reader.result}`.replace(/^data:(.*,)?/, "") };
}

export function hazardControls() {
  const radius = el("input", {
    id: "area-radius",
    type: "number",
    min: 0,
    step: "any",
    "aria-label": "Radius",
    title: "In km on a map, or in the coordinates’ unit",
  });
  radius.onchange = () => update({ hazard: radius.valueAsNumber > 0 ? { radius: radius.valueAsNumber } : null });
  const unit = el("span");
  const size = el("label", {}, "Radius ", radius, unit);
  const column = el("select", { id: "group-column", "aria-label": "Group by a column" });
  column.onchange = () => update({ hazard: column.value ? { column: column.value } : null });
  const file = el("input", { id: "event-table", type: "file", hidden: true });
  file.onchange = () => {
    const [chosen, kind] = [file.files?.[0], state.weakView];
    if (chosen)
      sent(chosen)
        .then((content) => update({ hazard: { [kind]: content } }), complain)
        .finally(() => (file.value = ""));
  };
  const choose = el("button", { onclick: () => file.click() });
  const row = el("div", { id: "hazard" }, size, column, choose, file);
  function render() {
    const [{ weakView, network }, hazard] = [state, openHazard()];
    row.hidden = !KINDS[weakView];
    size.hidden = weakView !== "areas" || !network.located;
    column.hidden = weakView !== "groups" || !network.groupColumns.length;
    choose.hidden = weakView === "areas";
    if (document.activeElement !== radius) radius.value = `${hazard?.radius ?? ""}`;
    unit.textContent = network.geographic ? "km" : "";
    const options = network.groupColumns.map((name) => [name, `By ${shortened(name, 20)}`]);
    setOptions(column, [["", "By a column…"], ...options], hazard?.column ?? "");
    choose.textContent = shortened((hazard?.groups ?? hazard?.valves)?.name ?? "Choose a table…", 16);
  }
  return { row, render };
}

/** @param {EventRow} row */
function show({ event }) {
  update({ event, showsEvent: true, step: 0, alone: null, selected: null, playing: false });
  const { network, model } = state;
  if (!event.items || network.size <= LABELS_UP_TO) return views.main.fit();
  const [before, after] = [[], event.items].map(
    (gone) => deriveFrame(network, Int32Array.from(gone), null, model).kinds,
  );
  return views.main.focus([...event.items, ...[...network.ids.keys()].filter((node) => before[node] !== after[node])]);
}

/**
 * @param {Model} model
 * @param {RankedEvents} answer
 */
function listing(model, { kind, total, matching, rows, sentence, two, isExact, assumptions, notes }) {
  /** @param {EventRow} row */
  const line = (row) => {
    const cells = [
      el(
        "div",
        {},
        el("small", {}, `${count(row.rank)} `),
        el("button.quiet", { title: `Show ${row.label}` }, row.name),
      ),
      share(row.lost, model.whole),
      ...[row.there, row.beyond].map((part) => (part ? share(part, model.whole) : "–")),
    ];
    const title = `Takes out ${row.extent}. Loses ${model.say("quantity", row.lost)}.`;
    return el(
      "tr",
      { onclick: () => show(row), "data-event": JSON.stringify(row.event), title },
      cells.map((cell) => el("td", {}, cell)),
    );
  };
  const heading = { area: "Around", segment: "Segment of" }[kind] ?? "Group";
  const found = `${matching < total ? `${count(matching)} of ` : ""}${counted(total, kind)} with a loss`;
  const extent = matching > rows.length ? `The worst ${rows.length} of ${found}. Search for others.` : `${found}.`;
  const claim =
    total && isExact ? (kind === "area" ? "The worst circles that do not overlap. That is exact." : extent) : sentence;
  return [
    rows.length > 0 && table("ranking.singles.events", [heading, "Lost", "There", "Beyond"], rows.map(line)),
    [claim, two, assumptions, notes.join(" ")].map((text) => text && el("p.hint", {}, text)),
  ];
}

/** @type {{asked: unknown[], job: Job, done: Promise<unknown>} | null} */
let ranking = null;

export function stopRanking() {
  ranking?.job.cancel();
  ranking = null;
}

/**
 * A search reuses the ranking.
 * @param {Hazard} hazard
 * @param {string} find
 * @param {(progress: number) => void} onProgress
 */
export async function eventsListing(hazard, find, onProgress) {
  const [{ model }, request] = [state, eventsRequest(hazard)];
  const asked = [model, hazard, `${state.settings.protected}`];
  if (!ranking?.asked.every((part, i) => part === asked[i])) {
    stopRanking();
    /** @type {(error?: string | null) => void} */
    let finish = () => {};
    const done = new Promise(
      (resolve, reject) => (finish = (error) => (error ? reject(new Error(error)) : resolve(null))),
    );
    ranking = { asked, job: rankEvents(request, onProgress, finish), done };
  }
  await ranking?.done;
  const answer = await askJson("events/rows", { ...request, find });
  return () => listing(model, answer);
}
