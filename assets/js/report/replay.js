// The report's player. The report carries this and what it imports inside itself, so nothing here may ask a server.

import { drawLegend } from "../graph/legend.js";
import { removedKey } from "../graph/marks.js";
import { Picture } from "../graph/picture.js";
import { byId, fill, setOptions } from "../lib/dom.js";
import { counted } from "../lib/format.js";
import { unpack } from "../lib/packed.js";
import { deriveFrame } from "../model/frame.js";
import { Model } from "../model/model.js";
import { whySentence } from "../model/why.js";
import { Network } from "../model/network.js";
import { withPieces } from "../model/pieces.js";

// The first failures matter most, so playing starts slowly and gathers speed. It rests after a large loss.
const [SLOWEST_MS, FASTEST_MS, REST_MS] = [600, 50, 1100];
const [HALF_PACE_AT, LONGER_STRIDE_EVERY, LARGE_LOSS] = [8, 80, 0.05]; // Steps, steps, and a share of the whole.
const MOST_NAMED = 10;

/**
 * @type {{network: NetworkPayload, basemap: Basemap | null, model: ModelFacts, protected: number[],
 *   attacks: {title: string, order: Packed}[]}} From dashboard/report/replay.py.
 */
const data = JSON.parse(byId("replay-data").textContent);
const network = Network.fromPayload({ ...data.network, basemap: data.basemap });
const model = new Model(network, data.model).absorb(data.model);
const orders = data.attacks.map(({ order }) => unpack(order));
const [slider, picture] = [byId("replay-step"), new Picture(byId("replay-picture"), 1)];
let timer = 0;

/** Gives the share that is left. */
function draw() {
  const [order, step] = [orders[Number(byId("replay-attack").value)], slider.valueAsNumber];
  const frame = deriveFrame(network, order.subarray(0, step), null, model);
  const named = [...frame.removed.slice(step > MOST_NAMED ? -1 : 0)].reverse();
  const shown = {
    ...withPieces(network, frame, order, byId("replay-apart").checked),
    guarded: data.protected,
    named,
    bold: true,
  };
  picture.show(network, shown);
  const left = model.say("standing", frame.left);
  const last = step ? ` The last was ${network.nameOf(order[step - 1])}.` : "";
  slider.ariaValueText = `After ${counted(step, "failure")}, ${left}.`;
  fill(byId("replay-caption"), `${slider.ariaValueText}${last} ${whySentence(model, frame)}`.trim());
  drawLegend(byId("replay-legend"), [...model.keys(true), removedKey(shown), data.protected.length && "guarded"]);
  return frame.left / model.whole;
}

function pause() {
  clearTimeout(timer);
  timer = 0;
  fill(byId("replay-play"), "Play");
}

function play() {
  const last = Number(slider.max);
  if (slider.valueAsNumber === last) slider.value = "0";
  let before = draw();
  const advance = () => {
    slider.valueAsNumber += 1 + Math.floor(slider.valueAsNumber / LONGER_STRIDE_EVERY);
    const [left, pace] = [draw(), SLOWEST_MS / (1 + slider.valueAsNumber / HALF_PACE_AT)];
    if (slider.valueAsNumber === last) pause();
    else timer = setTimeout(advance, before - left > LARGE_LOSS ? REST_MS : Math.max(pace, FASTEST_MS));
    before = left;
  };
  fill(byId("replay-play"), "Pause");
  timer = setTimeout(advance, SLOWEST_MS);
}

function choose() {
  pause();
  slider.value = slider.max = `${orders[Number(byId("replay-attack").value)].length}`;
  draw();
}

setOptions(
  byId("replay-attack"),
  data.attacks.map(({ title }, place) => [place, title]),
  0,
);
byId("replay-apart").checked = !data.network.located;
byId("replay-apart").onchange = draw;
byId("replay-attack").onchange = choose;
byId("replay-play").onclick = () => (timer ? pause() : play());
slider.oninput = () => {
  pause();
  draw();
};
document.body.classList.add("replays");
choose();
