// The graph with the plan on it, or under attack with and without the plan.
import { drawLegend } from "../graph/legend.js";
import { removedKey } from "../graph/marks.js";
import { zoomButtons } from "../graph/tools.js";
import { GraphView } from "../graph/view.js";
import { unpack } from "../lib/packed.js";
import { byId, el, fill } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { defendedFrame } from "../model/frame.js";
import { withPieces } from "../model/pieces.js";
import { state, watch } from "../model/state.js";
import { bindSwitch } from "../widgets/switch.js";

/** @param {GraphView} view */
function render(view) {
  const { network, model, defence } = state;
  if (state.view !== "defend" || !network) return;
  const judged = Boolean(defence?.attacks.length);
  const scene = judged ? state.defenceScene : "plan";
  for (const button of byId("defence-scene").querySelectorAll("button"))
    button.disabled = !judged && button.value !== "plan";
  const planned = scene === "before" ? [] : (defence?.additions.flat() ?? []);
  const signature = [
    model,
    model.isReady,
    state.settings,
    scene,
    `${planned}`,
    defence?.newCapacity,
    judged,
    state.theme,
    network.basemap,
  ];
  if (signature.every((part, i) => part === view.inputs[i])) return;
  view.inputs = signature;

  const [links, guarded] = defence?.by === "links" ? [planned, []] : [[], planned];
  const removed = scene === "plan" || !defence ? undefined : attackShown(defence, scene === "after" ? 1 : 0);
  const { defended, frame } = defendedFrame(network, { links, capacity: defence?.newCapacity }, removed, model);
  const left = model.say("left", frame.left);
  view.caption = removed ? `After ${counted(removed.length, "removal")}: ${left}` : "";
  view.show(defended, {
    ...withPieces(defended, frame, frame.removed, false),
    guarded: [...state.settings.protected, ...guarded],
    named: planned,
  });
  drawLegend(byId("defence-legend"), [
    ...model.keys(),
    removed && removedKey(frame),
    links.length && "added",
    guarded.length && "guarded",
  ]);
}

/**
 * With a frontier, the worst few failures. Otherwise as many removals as the old least-area attack took to halve the network.
 * @param {Defence} defence
 * @param {number} side
 */
function attackShown({ attacks, worstSets }, side) {
  if (worstSets) return Int32Array.from(worstSets[side]);
  return unpack(attacks[side].order).subarray(0, attacks[0].removals_to["50%"] ?? 0);
}

export async function mountScene() {
  const view = await GraphView.mount("defence-graph");
  fill(byId("defence-tools"), el("div.tools", {}, el("div.spacer"), zoomButtons(view)));
  bindSwitch("defence-scene", "defenceScene");
  watch(["view", "model", "settings", "defence", "defenceScene", "theme", "basemap"], () => render(view));
  return view;
}
