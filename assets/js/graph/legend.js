// The key to a frame, drawn with the graph's own shapes.
import { el, fill, penOf } from "../lib/dom.js";
import {
  DETACHED,
  FIRST_GROUP,
  FIRST_PIECE,
  GROUP_COLOURS,
  SHORT,
  SIDE_A,
  SIDE_B,
  UNSUPPLIED,
} from "../model/shades.js";
import { colours } from "./colours.js";
import { paintLinks, SYMBOLS } from "./marks.js";
import { nodeShape } from "./paint.js";

/** @typedef {(context: Pen) => void} Drawing */

/** @type {(shade: number) => Drawing} */
const dot = (shade) => (context) => {
  context.fillStyle = colours().nodes[shade];
  nodeShape(context, 0, 0, 5, shade);
};
/** @param {Pen} context */
function pieces(context) {
  [
    [-4, 3, FIRST_PIECE],
    [4, 3, FIRST_PIECE + 1],
    [0, -4, DETACHED],
  ].forEach(([x, y, shade]) => {
    context.fillStyle = colours().nodes[shade];
    nodeShape(context, x, y, 4, shade);
  });
}
/** @type {(colour: "cut" | "guard" | "short") => Drawing} */
const link = (colour) => (context) => paintLinks(context, [-7, 4, 7, -4], [0, 1], colours()[colour], 3);
/** @param {Pen} context */
function widths(context) {
  paintLinks(context, [-7, -4, 7, -4], [0, 1], colours().edgeA, 1.5);
  paintLinks(context, [-6, 3, 6, 3], [0, 1], colours().edgeA, 5);
}
/** @type {(name: string, radius: number, scale?: number) => Drawing} */
const symbol =
  (name, radius, scale = 1) =>
  (context) => {
    context.scale(scale, scale);
    SYMBOLS[name](context, 0, 0, radius, false);
  };

/** @type {Record<string, [string, Drawing]>} */
const KEYS = {
  // A measure brings its own words for these.
  kept: ["", dot(SIDE_A)],
  pieces: ["", pieces],
  dark: ["", dot(UNSUPPLIED)],
  short: ["", dot(SHORT)],
  full: ["", link("short")],
  wide: ["", widths],
  source: ["", symbol("source", 3)],
  sideA: ["One side", dot(SIDE_A)],
  sideB: ["Other side", dot(SIDE_B)],
  round: ["One side", dot(FIRST_GROUP + 2 * GROUP_COLOURS)],
  square: ["Other side", dot(FIRST_GROUP + 2 * GROUP_COLOURS + 1)],
  grey: ["", dot(DETACHED)],
  positive: ["Positive (paler is nearer 0)", dot(SIDE_A)],
  negative: ["Negative", dot(SIDE_B)],
  above: ["Above the threshold", dot(SIDE_A)],
  below: ["Below", dot(SIDE_B)],
  cut: ["Cut link", link("cut")],
  candidate: ["Candidate", symbol("candidate", 2)],
  ringed: ["Marked in the text", symbol("candidate", 2)],
  next: ["Next removal", symbol("next", 1, 0.62)],
  removed: ["Removed", symbol("removed", 4)],
  failed: ["Removed", symbol("failed", 4)],
  detached: ["Detached", pieces],
  partner: ["Fails with it", symbol("partner", 1)],
  weighted: ["Weighted link", link("guard")],
  tree: ["The last tree", link("guard")],
  guarded: ["Protected", symbol("guarded", 1)],
  added: ["New link", link("guard")],
};

/**
 * Each key is a name, or a name with its own words.
 * @param {HTMLElement} box
 * @param {(string | string[] | number | Nothing)[]} keys
 */
export function drawLegend(box, keys) {
  const shown = keys.filter(Boolean);
  const signature = `${shown} ${colours().card}`;
  if (box.dataset.keys === signature) return;
  box.dataset.keys = signature;
  const entries = shown.map((key) => {
    const [name, text = KEYS[name][0]] = [key].flat();
    const draw = KEYS[name][1];
    const canvas = el("canvas", { width: 60, height: 60, "aria-hidden": "true" });
    const context = penOf(canvas);
    context.setTransform(3, 0, 0, 3, 30, 30);
    draw(context);
    return el("span", {}, canvas, text);
  });
  fill(box, entries);
}
