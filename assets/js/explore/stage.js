// The graph of the step on screen, with its numbers, legend and sentence.
import { shadesByValue } from "../graph/colours.js";
import { drawLegend } from "../graph/legend.js";
import { searchBox, zoomButtons } from "../graph/tools.js";
import { GraphView } from "../graph/view.js";
import { byId, el, fill, setOptions } from "../lib/dom.js";
import { count, percent } from "../lib/format.js";
import { cutAt } from "../model/cuts.js";
import { deriveFrame } from "../model/frame.js";
import { stepSentence } from "../model/sentence.js";
import { besideRun, position, shownRun, state, strategyOf, update, watch } from "../model/state.js";

export const views = {};

/** Shows a run's current step in a view. The frame is derived again only if something in it has changed. */
function showRun(view, run, captioned) {
  const { network } = state;
  const step = position(run);
  const byValue = state.detailTab === "fiedler" && !state.presenting;
  const { cut, nodes, fiedler } = run ? cutAt(run, step, byValue) : {};
  // Keep the last picture while a run that changed by one node is fetched again, or the graph would flash whole.
  if (view.network === network && run?.name === "yours" && !run.done && !run.curve.largest.length) return;
  const inputs = [
    captioned,
    fiedler,
    state.presenting,
    network,
    run,
    run?.revision,
    step,
    cut,
    run?.order[step],
    state.selected,
    state.settings,
    state.theme,
  ];
  if (view.inputs?.every((input, i) => input === inputs[i])) return;
  view.inputs = inputs;
  const frame = deriveFrame(network, run?.order.subarray(0, step), cut);
  if (fiedler) Object.assign(frame, { fiedler, shades: shadesByValue(frame.kinds, nodes, fiedler) });
  view.scale = state.presenting ? 1.6 : 1;
  const facts = `${count(step)} removed, ${count(frame.largest)} connected`;
  view.caption = captioned ? `${run.title}: ${facts}` : "";
  view.show(network, { ...frame, next: run?.order[step], selected: state.selected, guarded: state.settings.protected });
}

function showFigures({ removed, largest, sizes }) {
  const { size } = state.network;
  const put = (id, value, note = "") => {
    fill(byId(id), count(value));
    fill(byId(`${id}-note`), note);
  };
  put("removed", removed.length, percent(removed.length, size));
  put("lcc", largest, percent(largest, size));
  put("second", shownRun()?.curve.second_largest[removed.length] ?? 0);
  put("pieces", sizes.length);
}

function render() {
  if (!state.network) return;
  const run = shownRun();
  const other = state.presenting ? undefined : besideRun();
  views.beside.pane.hidden = !other;
  showRun(views.main, run, Boolean(other));
  if (other) showRun(views.beside, other, true);
  const { frame } = views.main;
  showFigures(frame);
  const sides = frame.fiedler
    ? ["positive", "negative", "cut", "candidate"]
    : run?.cuts.size || other?.cuts.size
      ? ["sideA", "sideB", "cut", "candidate"]
      : ["largest"];
  drawLegend(byId("legend"), [...sides, "next", "removed", "detached", frame.guarded.length && "guarded"]);
  const sentence = stepSentence(state.network, run, position(), frame, state.presenting);
  if (byId("sentence").textContent !== sentence) fill(byId("sentence"), sentence);
  setOptions(
    byId("shown"),
    state.ticked.map((name) => [name, strategyOf(name).title]),
    state.shown,
  );
  const others = state.ticked.filter((name) => name !== state.shown).map((name) => [name, strategyOf(name).title]);
  setOptions(byId("beside"), [["", "Nothing"], ...others], other?.name ?? "");
  byId("zoom-to-cut").textContent = frame.candidates.length ? "Zoom to cut" : "Zoom to next";
  byId("zoom-to-cut").disabled = frame.next === undefined;
  update({ frame });
}

export function reveal(node) {
  update({ selected: node });
  if (state.network.size > 130) views.main.focus([node]);
  else views.main.fit();
}

export async function mountStage() {
  const onPick = (node) => update({ selected: node });
  const view = (views.main = await GraphView.mount("graph", { onPick }));
  views.beside = await GraphView.mount("graph-beside", { onPick });
  view.link(views.beside);
  byId("beside").onchange = (event) => update({ beside: event.target.value || null });
  const zoomToCut = () => view.focus([...view.frame.candidates, view.frame.next]);
  const tools = [
    searchBox("find", view, reveal),
    el("div.spacer"),
    el("button", { id: "zoom-to-cut", onclick: zoomToCut, disabled: true }, "Zoom to cut"),
    zoomButtons(view),
  ];
  fill(byId("graph-tools"), el("div.tools", {}, tools));
  byId("shown").onchange = (event) => update({ shown: event.target.value });
  watch(
    ["network", "runs", "shown", "beside", "step", "selected", "theme", "fetchedCuts", "detailTab", "presenting"],
    render,
  );
}
