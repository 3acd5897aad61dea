import assert from "node:assert/strict";
import { test } from "node:test";
import { defendedFrame, deriveFrame } from "../../assets/js/model/frame.js";
import { oneWayLeft } from "../../assets/js/model/routes.js";
import { DETACHED, REMOVED, SIDE_A, SIDE_B, UNSUPPLIED } from "../../assets/js/model/shades.js";
import { modelOf, networkOf, path, randomCase, range, reached } from "./making.js";

function* steps(remove) {
  for (const seed of range(100)) {
    const made = randomCase(seed, remove);
    for (const step of range(made.order.length + 1)) yield [made, made.order.subarray(0, step)];
  }
}
const having = (frame, kind) => range(frame.kinds.length).filter((node) => frame.kinds[node] === kind);

for (const remove of ["nodes", "links"]) {
  test(`components are the literal ones as ${remove} fail, whichever way links lead`, () => {
    for (const [made, removed] of steps(remove)) {
      const frame = deriveFrame(made.network, removed, null, modelOf(made.network, remove));
      const pieces = range(made.size).map((node) => reached(made, [node], removed, false));
      const largest = pieces.reduce((best, piece) => (piece.length > best.length ? piece : best));
      assert.deepEqual(having(frame, SIDE_A), largest);
      assert.deepEqual(
        having(frame, REMOVED),
        range(made.size).filter((node) => removed.includes(node)),
      );
      assert.deepEqual([frame.left, frame.largest], [largest.length, largest.length]);
      assert.deepEqual(
        Array.from(frame.component, (label) => frame.sizes[label] ?? 0),
        pieces.map(({ length }) => length),
      );
    }
  });

  test(`supply follows the literal routes as ${remove} fail`, () => {
    let directionMattered = 0;
    for (const [made, removed] of steps(remove)) {
      const frame = deriveFrame(made.network, removed, null, modelOf(made.network, remove, made));
      const lit = reached(made, made.sources, removed, true);
      assert.deepEqual(having(frame, SIDE_A), lit);
      assert.deepEqual(
        having(frame, UNSUPPLIED),
        range(made.size).filter((node) => !lit.includes(node) && !removed.includes(node)),
      );
      assert.equal(
        frame.left,
        lit.reduce((sum, node) => sum + made.demand[node], 0),
      );
      if (reached(made, made.sources, removed, false).length > lit.length) directionMattered++;
    }
    assert.ok(directionMattered > 50);
  });

  test(`a defence's links carry supply both ways as ${remove} fail`, () => {
    for (const [made, removed] of steps(remove)) {
      const added = [0, made.size - 1];
      const { frame } = defendedFrame(made.network, { links: added }, removed, modelOf(made.network, remove, made));
      assert.deepEqual(
        having(frame, SIDE_A),
        reached({ ...made, links: [...made.links, added] }, made.sources, removed, true),
      );
      assert.deepEqual(frame.addedLinks, added.some((node) => removed.includes(node)) ? [] : added);
    }
  });
}

test("a cut's edges give both of its sides", () => {
  const cut = { edges: Int32Array.of(3, 4), candidates: Int32Array.of(3, 4) };
  const frame = deriveFrame(path(7), Int32Array.of(1), cut);
  assert.deepEqual([...frame.kinds], [DETACHED, REMOVED, SIDE_A, SIDE_A, SIDE_B, SIDE_B, SIDE_B]);
  assert.equal(frame.sideB, 3);
});

test("one-way twins are counted towards the end that they lead to", () => {
  const network = networkOf(2, [
    [0, 1, true],
    [1, 0, true],
    [0, 1, true],
    [0, 1],
  ]);
  assert.deepEqual([...oneWayLeft(network, [])], [1, 2]);
  assert.deepEqual([...oneWayLeft(network, [3, 5])], [0, 2]);
});

test("nodes grow with their demand, but not all at once", () => {
  const radii = (demand) => modelOf(path(100), "links", { sources: [0], demand }).radii;
  assert.ok(Math.max(...radii(range(100).map((node) => Math.min(node, 1)))) < 1.1);
  assert.ok(radii(range(100).map((node) => (node === 7 ? 500 : 1)))[7] > 2.5);
});
