// A run as a GIF, for slides. The frames are painted here, and the server joins them.

import { colours } from "../graph/colours.js";
import { eased, Painter } from "../graph/painter.js";
import { paintWhole } from "../graph/picture.js";
import { send } from "../lib/api.js";
import { counted, percent, shortened } from "../lib/format.js";
import { deriveFrame } from "../model/frame.js";
import { withPieces } from "../model/pieces.js";

/** @typedef {Pick<Run, "order" | "left" | "length" | "title" | "bigDrops">} Still */

const [WIDTH, HEIGHT, HEADER] = [960, 600, 56]; // The size is as in dashboard/exports/animation.py.
const END_AT = 0.1; // Of the whole. Below it there is little to see.
const [MOST_STEPS, MOST_DROPS, EASING_FRAMES] = [30, 8, 4];
const [FIRST_MS, STEP_MS, EASING_MS, DROP_MS, LAST_MS] = [1200, 160, 60, 700, 2500];

/** The steps to show: every big drop, and an even spread between. @param {Still} run @param {number} whole */
function stepsOf(run, whole) {
  const end = run.left.findIndex((left) => left <= END_AT * whole);
  const last = end > 0 ? end : run.length;
  const drops = run.bigDrops.filter((step) => step <= last).slice(0, MOST_DROPS);
  const spread = Array.from({ length: MOST_STEPS + 1 }, (_, i) => Math.round(last * (i / MOST_STEPS) ** 1.5));
  const steps = last <= MOST_STEPS ? [...Array(last + 1).keys()] : [...spread, ...drops];
  return { drops, steps: [...new Set(steps)].sort((a, b) => a - b) };
}

/**
 * @param {Network} network
 * @param {Model} model
 * @param {Still} run
 * @param {{apart: boolean, guarded: number[]}} look
 */
export async function animation(network, model, run, { apart, guarded }) {
  const [form, painter, { drops, steps }] = [new FormData(), new Painter(null), stepsOf(run, model.whole)];
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (
    new OffscreenCanvas(WIDTH, HEIGHT).getContext("2d", { willReadFrequently: true })
  );
  /** @param {number} step */
  const frameAt = (step) => {
    const frame = deriveFrame(network, run.order.subarray(0, step), null, model);
    return { ...withPieces(network, frame, run.order, apart), guarded };
  };
  /** @type {number[]} */
  const delays = [];
  /** @type {(step: number, frame: Frame, delay: number) => Promise<void>} */
  const write = async (step, frame, delay) => {
    const { card, ink, soft, font } = colours();
    paintWhole(painter, network, frame, { width: WIDTH, height: HEIGHT - HEADER, ratio: 1, scale: 1.2 });
    context.fillStyle = card;
    context.fillRect(0, 0, WIDTH, HEIGHT);
    for (const layer of [painter.backdrop.canvas, painter.canvas]) context.drawImage(layer, 0, HEADER);
    const left = `${percent(run.left[step], model.whole)} ${model.words.state}`;
    Object.assign(context, { font: `700 24px ${font}`, fillStyle: ink, textAlign: "left" });
    context.fillText(`${counted(step, model.noun)} removed: ${left}`, 20, 37, 0.66 * WIDTH);
    Object.assign(context, { font: `15px ${font}`, fillStyle: soft, textAlign: "right" });
    context.fillText(`${shortened(network.title, 24)} · ${run.title}`, WIDTH - 20, 35, 0.29 * WIDTH);
    form.append("frames", await context.canvas.convertToBlob());
    delays.push(delay);
  };
  let places = network.places;
  for (const step of steps) {
    const [frame, isDrop] = [frameAt(step), drops.includes(step)];
    const to = frame.places ?? network.places;
    for (let i = 1; apart && isDrop && i <= EASING_FRAMES; i++)
      await write(step, { ...frame, places: eased(places, to, i / (EASING_FRAMES + 3)) }, EASING_MS);
    await write(step, frame, step === steps.at(-1) ? LAST_MS : !step ? FIRST_MS : isDrop ? DROP_MS : STEP_MS);
    places = to;
  }
  form.set("timing", JSON.stringify({ delays }));
  return (await send("animation.gif", form)).blob();
}
