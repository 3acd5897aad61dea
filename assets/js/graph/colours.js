// The theme's colours, for what CSS cannot reach.

import { UNSUPPLIED } from "../model/shades.js";

const NAMES = [
  "card",
  "ink",
  "soft",
  "line",
  "accent",
  "side-a",
  "side-b",
  "edge-a",
  "edge-b",
  "detached",
  "edge-detached",
  "cut",
  "guard",
  "source",
  "pieces",
  "sea",
  "border",
  "unsupplied",
  "edge-unsupplied",
];
const byTheme = new Map();

export function colours() {
  const { theme } = document.documentElement.dataset;
  if (!byTheme.has(theme)) {
    const style = getComputedStyle(document.body);
    const read = (name) =>
      style
        .getPropertyValue(`--${name}`)
        .trim()
        .replace(/^#(.)(.)(.)$/, "#$1$1$2$2$3$3");
    const palette = Object.fromEntries(
      NAMES.map((name) => [name.replace(/-(.)/, (_, c) => c.toUpperCase()), read(name)]),
    );
    byTheme.set(theme, { ...palette, font: style.fontFamily, ...shades(palette) });
  }
  return byTheme.get(theme);
}

export const channels = (hex) => [1, 3, 5].map((start) => parseInt(hex.slice(start, start + 2), 16));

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

/** Colours by shade number: the four node kinds, then ever stronger pairs for positive and negative Fiedler values, then unsupplied and the pieces. */
function shades({ card, detached, sideA, sideB, edgeDetached, edgeA, edgeB, unsupplied, edgeUnsupplied, pieces }) {
  const nodes = [card, detached, sideA, sideB];
  const edges = [card, edgeDetached, edgeA, edgeB];
  for (let level = 0; level < RAMP_STEPS; level++) {
    const strength = 0.2 + (0.8 * level) / (RAMP_STEPS - 1);
    nodes.push(mix(edgeDetached, sideA, strength), mix(edgeDetached, sideB, strength));
    edges.push(mix(edgeDetached, edgeA, strength), mix(edgeDetached, edgeB, strength));
  }
  const own = pieces.split(/\s+/);
  return {
    nodes: [...nodes, unsupplied, ...own],
    edges: [...edges, edgeUnsupplied, ...own.map((colour) => mix(card, colour, 0.5))],
  };
}

/** The shade numbers that colour a frame's nodes by value. Odd shades from 3 up are the negative side. */
export function shadesByValue(kinds, nodes, values) {
  const result = kinds.slice();
  const most = values.reduce((top, value) => Math.max(top, Math.abs(value)), 0) || 1;
  nodes.forEach((node, i) => {
    const level = Math.round(Math.sqrt(Math.abs(values[i]) / most) * (RAMP_STEPS - 1));
    if (kinds[node] !== UNSUPPLIED) result[node] = 4 + 2 * level + (values[i] > 0 ? 0 : 1);
  });
  return result;
}

export const isSquare = (shade) => shade >= 3 && shade < UNSUPPLIED && shade % 2 === 1;
