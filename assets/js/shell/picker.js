// The dialog for choosing a network.
import { byId, el, field, fill, iconButton, setOptions, wireDialog } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { clearMessages, complain, messageOf } from "../lib/messages.js";
import { isUpload, openNetwork, readAgain } from "../sync/opening.js";
import { state, watch } from "../model/state.js";
import { bindSwitch } from "../widgets/switch.js";

/**
 * Resolves to whether it opened. A refusal is shown where the person is looking, and the old network stays.
 * @param {() => Promise<void>} opening
 */
export async function attempt(opening) {
  const dialog = byId("picker");
  fill(byId("picker-error"));
  dialog.ariaBusy = "true";
  try {
    clearMessages();
    await opening();
    dialog.close();
    return true;
  } catch (error) {
    if (dialog.open) fill(byId("picker-error"), messageOf(error));
    else complain(error);
    return false;
  } finally {
    dialog.ariaBusy = "false";
  }
}

export const showPicker = () => byId("choose-network").click();

function examples() {
  const tile = (/** @type {[string, Dataset]} */ [key, { title, description, credit }]) => {
    const properties = {
      value: key,
      "aria-current": key === state.network?.key,
      onclick: () => attempt(() => openNetwork({ key })),
    };
    const picture = el("img", { src: `assets/examples/${key}.png`, alt: "", width: 96, height: 72 });
    return el(
      "button.example",
      properties,
      picture,
      el("span", {}, el("strong", {}, title), description, el("small", {}, credit)),
    );
  };
  const entries = Object.entries(state.catalog.datasets);
  return [...new Set(entries.map(([, { use }]) => use))].flatMap((use) => [
    el("h3", {}, use),
    entries.filter(([, dataset]) => dataset.use === use).map(tile),
  ]);
}

function generatorForm() {
  const { generators } = state.catalog;
  const [parameters, description] = [el("div.row"), el("p.hint")];
  const kind = setOptions(
    el("select"),
    Object.entries(generators).map(([key, { title }]) => [key, title]),
    "barabasi-albert",
  );
  const input = (
    /** @type {[string, GeneratorParameter]} */ [name, { label, default: value, least: min, most: max, whole }],
  ) => field(label, el("input", { type: "number", name, value, min, max, step: whole ? 1 : "any", required: true }));
  const showParameters = () => {
    fill(description, generators[kind.value].description);
    fill(parameters, Object.entries(generators[kind.value].parameters).map(input));
  };
  kind.onchange = showParameters;
  showParameters();
  const onsubmit = (/** @type {SubmitEvent} */ event) => {
    event.preventDefault();
    const values = [...new FormData(/** @type {HTMLFormElement} */ (event.target))].map(
      ([name, value]) => `${name}=${Number(value)}`,
    );
    attempt(() => openNetwork({ key: `${kind.value}:${values.join(",")}` }));
  };
  const submit = el("div.row", {}, el("button.primary", {}, "Generate"));
  return el("form.stack", { onsubmit }, el("div.row", {}, field("Model", kind)), description, parameters, submit);
}

function describeNetwork() {
  const { title, size, edgeCount, linkCount, notes, alternatives } = state.network;
  const otherWay = (/** @type {Alternative} */ { action, choices }) =>
    el("button", { onclick: () => attempt(() => readAgain(choices)) }, action);
  const counts = `${counted(size, "node")} · ${counted(state.model.ofLinks ? linkCount : edgeCount, "link")}`;
  fill(byId("network-title"), title);
  fill(byId("network-size"), counts);
  fill(
    byId("about-network"),
    el("strong", {}, `Now open: ${title}`),
    ` · ${counts}`,
    el("p.hint", {}, notes.join(" ")),
    alternatives.length > 0 && el("div.row", { id: "alternatives" }, alternatives.map(otherWay)),
  );
  document.title = `${title} · Weaklink`;
}

/** Above the graph, until it is dismissed. A bundled network has no surprises. */
function sayHowItWasRead() {
  const { source, saved, notes, alternatives } = state.network;
  const box = byId("opened");
  box.hidden = !isUpload(source);
  fill(
    box,
    el("p", { tabIndex: 0 }, saved ? "Saved runs were restored." : notes.join(" ")),
    alternatives.length > 0 && el("button.quiet", { onclick: showPicker }, "Read another way"),
    iconButton("close", "Dismiss the notes", () => (box.hidden = true), ".quiet"),
  );
}

export function mountPicker() {
  wireDialog("picker", "choose-network", () => {
    fill(byId("picker-error"));
    fill(byId("picker-examples"), examples());
  });
  fill(byId("picker-generate"), generatorForm());
  bindSwitch("picker-tab", "pickerTab", "picker-");
  watch(["model"], describeNetwork);
  watch(["network"], sayHowItWasRead);
}
