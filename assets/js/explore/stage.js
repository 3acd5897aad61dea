// The graph of the step on screen, with its numbers, legend and sentence.
import { shadesByValue } from "../graph/colours.js";
import { drawLegend } from "../graph/legend.js";
import { removedKey } from "../graph/marks.js";
import { searchBox, zoomButtons } from "../graph/tools.js";
import { GraphView } from "../graph/view.js";
import { byId, el, fill, setOptions } from "../lib/dom.js";
import { count, counted, percent, price } from "../lib/format.js";
import { cutAt } from "../sync/cuts.js";
import { eventSentence, strike, titleOf, withDarkKey } from "../model/event.js";
import { deriveFrame } from "../model/frame.js";
import { withPieces } from "../model/pieces.js";
import { aloneSentence, stepSentence } from "../model/sentence.js";
import { besideRun, isApart, position, shownRun, state, strategyOf, takes, update, watch } from "../model/state.js";
import { whySentence } from "../model/why.js";
import { drawGroupLegend, shownGroups } from "./colouring.js";
import { modelFault } from "./sources.js";

/** @type {Record<string, GraphView>} "main" and "beside". */
export const views = {};

/** @type {{model: Model, frame: Frame} | null} */
let beneath = null;

/**
 * The one beneath an event is kept, since a storm is dragged over it many times a second.
 * @param {Int32Array} removed
 * @param {Cut | null | undefined} cut
 * @param {boolean} isStruck
 */
function frameBefore(removed, cut, isStruck) {
  const { network, model } = state;
  if (!isStruck) return deriveFrame(network, removed, cut, model);
  const known = beneath?.model === model ? beneath.frame : null;
  if (known?.removed.length === removed.length && known.removed.every((item, i) => item === removed[i])) return known;
  beneath = { model, frame: deriveFrame(network, removed, null, model) };
  return beneath.frame;
}

/**
 * Shows a run's current step in a view. The frame is derived again only if something in it has changed.
 * @param {GraphView} view
 * @param {Run | undefined} run
 * @param {boolean} captioned
 */
function showRun(view, run, captioned) {
  const { network, model, alone } = state;
  const step = position(run);
  const event = state.showsEvent && model.isReady ? state.event : null;
  const byValue = state.detailTab === "fiedler" && !state.presenting;
  const { cut, nodes, fiedler } = run && !event ? cutAt(run, step, byValue) : {};
  // Keep the last picture while a run that changed by one node is fetched again, or the graph would flash whole.
  if (view.network === network && run?.name === "yours" && !run.done && !run.left.length) return;
  const inputs = [
    captioned,
    isApart(),
    network.basemap,
    model,
    model.isReady,
    alone,
    event,
    shownGroups(),
    network.ground,
    network.groups.size,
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
  if (inputs.every((input, i) => input === view.inputs[i])) return;
  view.inputs = inputs;
  const order = alone === null ? (run?.order ?? new Int32Array(0)) : Int32Array.of(alone);
  const plain = frameBefore(alone === null ? order.subarray(0, step) : order, cut, Boolean(event));
  const struck = event && strike(model, event, plain, state.settings.protected);
  if (view === views.main && (struck || state.strike)) update({ strike: struck });
  /** @type {Frame} */
  const frame = struck ? { ...struck.frame } : withPieces(network, plain, order, isApart());
  if (nodes && fiedler)
    Object.assign(frame, { fiedler, shades: shadesByValue(frame.shades ?? frame.kinds, nodes, fiedler) });
  else frame.shades = shownGroups()?.colour(struck ? struck.frame.shades : frame.kinds) ?? frame.shades;
  view.scale = state.presenting ? 1.6 : 1;
  const facts = `${count(step)} removed, ${model.say("left", frame.left)}`;
  const preview = alone === null ? "" : "One failure on its own. Move the slider to go back.";
  view.caption = run && captioned ? `${run.title}: ${facts}` : preview;
  if (!model.isReady && takes("sources")) frame.sources = state.settings.sources;
  const going = struck ? undefined : run;
  const group = going?.groupAt(step);
  frame.partners = going && group ? [...going.order.subarray(step + 1, group.to)] : [];
  view.show(network, {
    ...frame,
    next: going?.order[step],
    selected: state.selected,
    guarded: state.settings.protected,
  });
}

/**
 * A measure's own figures take the place of those about the smaller components.
 * @param {Frame} frame
 */
function showFigures(frame) {
  const [{ network, model }, { removed, largest, sizes }] = [state, frame];
  /**
   * @param {string} id
   * @param {string} value
   * @param {string} note
   */
  const put = (id, value, note = "") => {
    fill(byId(id), value);
    fill(byId(`${id}-note`), note);
  };
  const own = model.words.figures;
  if (byId("measure-figures").dataset.shown !== `${own}`) {
    byId("measure-figures").dataset.shown = `${own}`;
    const box = (/** @type {string[]} */ [id, label]) =>
      el(
        "div.figure",
        { id: `${id}-figure` },
        el("span", {}, label),
        el("div", {}, el("strong", { id }), el("span", { id: `${id}-note` })),
      );
    fill(byId("measure-figures"), own.map(box));
    document.body.classList.toggle("own-figures", own.length > 0);
  }
  const values = model.measure.figures(frame);
  for (const [id] of own) {
    const figure = values[id];
    if (!figure) put(id, "–");
    else if ("count" in figure) put(id, count(figure.count));
    else put(id, percent(figure.value, model.whole), model.unit && model.say("quantity", figure.value));
  }
  const second = sizes.reduce(([a, b], size) => (size > a ? [size, a] : [a, Math.max(b, size)]), [0, 0])[1];
  const part = model.costs ? `cost ${price(model.costOf(removed))}` : percent(removed.length, model.itemCount || 1);
  // An event may take out nodes and links alike.
  put("removed", count(removed.length), removed.every((item) => network.isLink(item) === model.ofLinks) ? part : "");
  put("lcc", count(largest), percent(largest, network.size));
  put("second", count(second));
  put("pieces", count(sizes.length));
}

/**
 * @param {Run | undefined} run
 * @param {Frame} frame
 */
function sentenceFor(run, frame) {
  const { network, model, alone } = state;
  if (!model.isReady) return modelFault() || "Working out the first removal…";
  if (state.strike) {
    const after = state.strike.isFirst ? "" : `After ${counted(position(), "removal")}: `;
    const told = eventSentence(model, state.strike, titleOf(network, state.strike.event));
    return `${after}${told} ${whySentence(model, frame)}`.trim();
  }
  if (alone !== null) return aloneSentence(model, alone, deriveFrame(network, undefined, null, model), frame);
  return stepSentence(model, run, position(), frame, state.presenting);
}

/**
 * @param {Frame} frame
 * @param {boolean} hasCuts
 */
function drawKeys(frame, hasCuts) {
  const { model, strike: struck } = state;
  const groups = frame.fiedler ? undefined : shownGroups();
  const [counts, ...lost] = struck ? withDarkKey(model.keys(), frame) : model.keys();
  let sides = groups ? ["round", "square"] : ["sideA", "sideB"];
  if (frame.fiedler) sides = ["positive", "negative"];
  const showsCut = frame.fiedler || (hasCuts && !struck);
  drawLegend(byId("legend"), [
    ...(showsCut ? [...sides, "cut", !model.ofLinks && "candidate"] : [!groups && counts]),
    !struck && "next",
    frame.partners?.length && "partner",
    removedKey(frame),
    ...lost.map(([symbol, text]) => [groups && symbol === "pieces" ? "grey" : symbol, text]),
    frame.guarded?.length && "guarded",
  ]);
  drawGroupLegend(groups);
}

function render() {
  if (!state.network) return;
  const { model } = state;
  const showsRuns = model.isReady && state.alone === null;
  const [run, other] = [
    shownRun(),
    state.presenting || (state.showsEvent && state.event) ? undefined : besideRun(),
  ].map((each) => (showsRuns ? each : undefined));
  views.beside.pane.hidden = !other;
  showRun(views.main, run, Boolean(run && other));
  if (other) showRun(views.beside, other, true);
  const { frame } = views.main;
  showFigures(frame);
  byId("find").placeholder = byId("find").ariaLabel = model.ofLinks ? "Find a node or link" : "Find a node";
  drawKeys(frame, Boolean(run?.cuts.size || other?.cuts.size));
  const sentence = sentenceFor(run, frame);
  if (byId("sentence").textContent !== sentence) fill(byId("sentence"), sentence);
  setOptions(
    byId("shown"),
    state.ticked.map((name) => [name, strategyOf(name).title]),
    state.shown,
  );
  const others = state.ticked.filter((name) => name !== state.shown).map((name) => [name, strategyOf(name).title]);
  setOptions(byId("beside"), [["", "Nothing"], ...others], other?.name ?? "");
  byId("zoom-to-cut").textContent = frame.candidates.length || frame.cutEdges.length ? "Zoom to cut" : "Zoom to next";
  byId("zoom-to-cut").disabled = frame.next === undefined;
  byId("pull-apart").hidden = Boolean(state.strike) || (frame.sizes.length < 2 && !state.apart);
  update({ frame });
}

/** @param {number} node */
export function reveal(node) {
  update({ selected: node });
  if (state.network.size > 130) views.main.focus([node]);
  else views.main.fit();
}

/**
 * Shows what one failure does to the intact network, until the person moves on.
 * @param {number} item
 */
export function tryAlone(item) {
  const { network, model } = state;
  const [intact, frame] = [undefined, Int32Array.of(item)].map((removed) => deriveFrame(network, removed, null, model));
  update({ alone: item, showsEvent: false, selected: item, playing: false });
  if (network.size > 130) views.main.focus([item, ...model.measure.cutOff(item, intact, frame)]);
}

export async function mountStage() {
  watch(["network", "settings", "step", "shown", "selected", "playing", "presenting"], (changed) => {
    if (state.alone !== null && !changed.has("alone")) update({ alone: null });
  });
  const onPick = (/** @type {number | null} */ node) => update({ selected: node });
  const view = (views.main = await GraphView.mount("graph", { onPick }));
  views.beside = await GraphView.mount("graph-beside", { onPick });
  view.link(views.beside);
  byId("beside").onchange = () => update({ beside: byId("beside").value || null });
  const zoomToCut = () => {
    const { candidates, partners = [], ofLinks, cutEdges, next } = view.frame;
    if (next !== undefined) view.focus([...candidates, ...partners, ...(ofLinks ? cutEdges : []), next]);
  };
  const tools = [
    searchBox("find", view, reveal),
    el("div.spacer"),
    el(
      "button.pull-apart",
      { id: "pull-apart", title: "Move the detached pieces away (A)", hidden: true },
      "Pull apart",
    ),
    el("button", { id: "zoom-to-cut", onclick: zoomToCut, disabled: true }, "Zoom to cut"),
    zoomButtons(view),
  ];
  fill(byId("graph-tools"), el("div.tools", {}, tools));
  byId("shown").onchange = () => update({ shown: byId("shown").value });
  watch(
    [
      "model",
      "runs",
      "shown",
      "beside",
      "step",
      "selected",
      "theme",
      "fetchedCuts",
      "detailTab",
      "presenting",
      "alone",
      "event",
      "showsEvent",
      "colourBy",
      "fetchedPlaces",
      "apart",
      "basemap",
    ],
    render,
  );
}
