// The theme's colours, for what CSS cannot reach.

import { FIRST_GROUP, UNSUPPLIED } from "../model/shades.js";

const NAMES = /** @type {const} */ ([
  "card",
  "ink",
  "soft",
  "line",
  "accent",
  "sideA",
  "sideB",
  "edgeA",
  "edgeB",
  "detached",
  "edgeDetached",
  "cut",
  "guard",
  "source",
  "pieces",
  "groups",
  "sea",
  "border",
  "unsupplied",
  "edgeUnsupplied",
  "short",
  "edgeShort",
]);
/** @typedef {Record<typeof NAMES[number], string>} Named As in colours.css, where sideA is --side-a. */
/** @type {Map<string | undefined, Named & {font: string, nodes: string[], edges: string[]}>} */
const byTheme = new Map();

export function colours() {
  const { theme } = document.documentElement.dataset;
  const known = byTheme.get(theme);
  if (known) return known;
  const style = getComputedStyle(document.body);
  const read = (/** @type {string} */ name) =>
    style
      .getPropertyValue(`--${name.replace(/[A-Z]/, "-$&").toLowerCase()}`)
      .trim()
      .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
  const named = /** @type {Named} */ (Object.fromEntries(NAMES.map((name) => [name, read(name)])));
  const palette = { ...named, font: style.fontFamily, ...shades(named) };
  byTheme.set(theme, palette);
  return palette;
}

/** @param {string} hex */
export const channels = (hex) => [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));

/**
 * @param {string} from
 * @param {string} to
 * @param {number} share
 */
function mix(from, to, share) {
  const [a, b] = [channels(from), channels(to)];
  return `#${a
    .map((value, i) =>
      Math.round(value + (b[i] - value) * share)
        .toString(16)
        .padStart(2, "0"),
    )
    .join("")}`;
}

export const RAMP_STEPS = 6;

/**
 * Colours by shade number: the four node kinds, then ever stronger pairs for positive and negative Fiedler values, then unsupplied, short, the pieces and the groups.
 * @param {Named} named
 */
function shades(named) {
  const { card, detached, sideA, sideB, edgeDetached, edgeA, edgeB, pieces } = named;
  const nodes = [card, detached, sideA, sideB];
  const edges = [card, edgeDetached, edgeA, edgeB];
  for (let level = 0; level < RAMP_STEPS; level++) {
    const strength = 0.2 + (0.8 * level) / (RAMP_STEPS - 1);
    nodes.push(mix(edgeDetached, sideA, strength), mix(edgeDetached, sideB, strength));
    edges.push(mix(edgeDetached, edgeA, strength), mix(edgeDetached, edgeB, strength));
  }
  const own = pieces.split(/\s+/);
  for (const colour of named.groups.split(/\s+/)) own.push(colour, colour);
  return {
    nodes: [...nodes, named.unsupplied, named.short, ...own],
    edges: [...edges, named.edgeUnsupplied, named.edgeShort, ...own.map((colour) => mix(card, colour, 0.5))],
  };
}

/**
 * The shade numbers that colour a frame's nodes by value. Odd shades from 3 up are the negative side.
 * @param {Uint8Array} kinds
 * @param {Numbers} nodes
 * @param {Values} values
 */
export function shadesByValue(kinds, nodes, values) {
  const result = kinds.slice();
  const most = [...values].reduce((top, value) => Math.max(top, Math.abs(value)), 0) || 1;
  nodes.forEach((node, i) => {
    const level = Math.round(Math.sqrt(Math.abs(values[i]) / most) * (RAMP_STEPS - 1));
    if (kinds[node] < UNSUPPLIED) result[node] = 4 + 2 * level + (values[i] > 0 ? 0 : 1);
  });
  return result;
}

/** @param {number} shade */
export const isSquare = (shade) => shade % 2 === 1 && ((shade >= 3 && shade < UNSUPPLIED) || shade > FIRST_GROUP);
