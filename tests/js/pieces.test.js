import assert from "node:assert/strict";
import { test } from "node:test";
import { deriveFrame } from "../../assets/js/model/frame.js";
import { pieceShades, pulledApart } from "../../assets/js/model/pieces.js";
import { FIRST_PIECE, PIECE_COLOURS } from "../../assets/js/model/shades.js";
import { randomCase, range, reached } from "./making.js";

for (const remove of ["nodes", "links"]) {
  test(`a piece keeps one colour as ${remove} fail, however far the run has come`, () => {
    const used = new Set();
    for (const seed of range(12)) {
      const made = randomCase(seed, remove, 50);
      const [{ network, order }, seen] = [made, new Map()];
      for (const step of range(order.length)) {
        const frame = deriveFrame(network, order.subarray(0, step));
        const shades = pieceShades(network, frame, order);
        assert.deepEqual(pieceShades(network, frame, order.slice(0, step)), shades);
        for (const label of range(frame.sizes.length).filter((label) => label !== frame.largestLabel)) {
          const piece = reached(made, [frame.component.indexOf(label)], frame.removed, false);
          const shade = seen.get(`${piece}`) ?? shades[piece[0]];
          seen.set(`${piece}`, shade);
          assert.ok(piece.every((node) => shades[node] === shade));
          assert.equal(shade >= FIRST_PIECE, piece.length >= 3);
          if (shade >= FIRST_PIECE) used.add(shade);
        }
      }
    }
    assert.equal(used.size, PIECE_COLOURS);
  });
}

test("pieces that are pulled apart keep their shapes, at one scale", () => {
  const { network, order } = randomCase(3, "nodes", 60);
  const frame = deriveFrame(network, order.subarray(0, 15));
  const moved = pulledApart(network, frame);
  const apart = (places, a, b) => Math.hypot(places[2 * a] - places[2 * b], places[2 * a + 1] - places[2 * b + 1]);
  const scales = range(60).flatMap((node) => {
    const first = frame.component.indexOf(frame.component[node]);
    return frame.component[node] < 0 || first === node
      ? []
      : [apart(moved, first, node) / apart(network.places, first, node)];
  });
  assert.ok(Math.max(...scales) < 0.99);
  assert.ok(Math.max(...scales) - Math.min(...scales) < 1e-3);
});
