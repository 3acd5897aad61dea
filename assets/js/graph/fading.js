// Links fade where they crowd, so that the routes around a hub do not merge into a blot.

const CELLS = 128; // Across the drawing.
const SOLID_UP_TO = 0.6; // The times that lines may cover a spot before they fade.
const [FADING, FAINTEST] = [0.9, 0.02]; // Below 1, a denser spot still comes out darker.

/** @type {WeakMap<object, Float32Array>} */
const known = new WeakMap();

/**
 * For each edge, the length of line for each unit of area along it.
 * @param {{edges: Int32Array, places: Float32Array}} network
 */
export function densities(network) {
  const cached = known.get(network);
  if (cached) return cached;
  const { edges, places } = network;
  const cell = (2.001 * places.reduce((most, value) => Math.max(most, Math.abs(value)), 1)) / CELLS;
  const [lengths, result] = [new Float32Array(CELLS * CELLS), new Float32Array(edges.length / 2)];
  for (const isReading of [false, true]) {
    for (let edge = 0; edge < result.length; edge++) {
      const [a, b] = [2 * edges[2 * edge], 2 * edges[2 * edge + 1]];
      const [dx, dy] = [places[b] - places[a], places[b + 1] - places[a + 1]];
      const length = Math.sqrt(dx * dx + dy * dy);
      const samples = Math.ceil(length / cell) || 1;
      for (let along = 0.5 / samples; along < 1; along += 1 / samples) {
        const at =
          Math.floor((places[a + 1] + along * dy) / cell + CELLS / 2) * CELLS +
          Math.floor((places[a] + along * dx) / cell + CELLS / 2);
        if (isReading) result[edge] += lengths[at] / (cell * cell * samples);
        else lengths[at] += length / samples;
      }
    }
  }
  known.set(network, result);
  return result;
}

/**
 * @param {number} density
 * @param {number} thickness Of a line, in the drawing's own unit.
 */
export function opacity(density, thickness) {
  const cover = (density * thickness) / SOLID_UP_TO;
  return cover > 1 ? Math.max(cover ** -FADING, FAINTEST) : 1;
}
