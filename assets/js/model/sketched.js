// A small graph for the lesson, as it travels in a link.

export const [MOST_NODES, MOST_LINKS] = [64, 400]; // As in dashboard/study.

/** @param {Sketched} graph Nodes count from 1, as in the picture. */
export const sketchedQuery = ({ places, edges, names, removed }) => [
  ["links", edges.map(([a, b]) => `${a + 1}-${b + 1}`).join(",")],
  ["at", places.map((point) => point.map((value) => Number(value.toFixed(2))).join(":")).join(",")],
  ...(names.length ? [["names", JSON.stringify(names)]] : []),
  ...(removed.length ? [["without", removed.map((node) => node + 1).join(",")]] : []),
];

/**
 * Without `at`, the nodes stand in a circle, so that a link can be written by hand.
 * @param {URLSearchParams} parts
 * @param {unknown} names
 */
export function linkedSketch(parts, names) {
  const list = (/** @type {string} */ key) => (parts.get(key) ?? "").split(",").filter(Boolean);
  const edges = list("links").map((link) => link.split("-").map((node) => Number(node) - 1));
  const size = Math.min(Math.max(-1, ...edges.slice(0, MOST_LINKS).flat()) + 1, MOST_NODES) || 0;
  const circle = Array.from({ length: size }, (_, node) =>
    [Math.sin, Math.cos].map((wave) => -2 * wave((-2 * Math.PI * node) / size)),
  );
  const places = parts.has("at") ? list("at").map((point) => point.split(":").map(Number)) : circle;
  return { places, edges, names: names ?? [], removed: list("without").map((node) => Number(node) - 1) };
}
