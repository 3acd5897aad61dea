import assert from "node:assert/strict";
import { test } from "node:test";
import { changeSettings } from "../../assets/js/model/editing.js";
import { state } from "../../assets/js/model/state.js";
import { bestOf, leadingAnswer, worstFound } from "../../assets/js/model/verdict.js";
import { addRun, open, packed, path } from "./making.js";

const answer = (order, sentence = "", limit = 5, least = 2) => ({
  record: { order, at_least: least, target: 0.5 },
  limit,
  sentence,
  ifBeaten: { atTheBound: "It is met.", aboveIt: "{most} can." },
});

test("the verdict is never above a run, and its sentence follows", () => {
  open(path(10));
  const found = answer([0, 1, 2, 3], "4 failures can halve this network, and no 1 can.");
  addRun("spectral", [9, 8, 7, 6], [10, 9, 8, 7, 5]);
  assert.deepEqual(bestOf(found).order, [0, 1, 2, 3]);
  addRun("degree", [1, 6, 3, 8], [10, 8, 6, 5, 2]);
  assert.deepEqual(bestOf(found).order, [1, 6, 3]);
  assert.equal(bestOf(found).sentence, "3 can.");
  assert.equal(bestOf(answer([0, 1, 2], "3 can.", 6)).sentence, "It is met.");
  assert.equal(bestOf(answer(null)).order, null);
});

test("a run for other settings counts for nothing", () => {
  open(path(10));
  addRun("degree", [5], [10, 5]);
  changeSettings({ protected: [5] });
  state.verdict = { worstFound: packed([0, 10, 1, 9], Float64Array) };
  assert.deepEqual(bestOf(answer([4, 6])).order, [4, 6]);
  assert.deepEqual(worstFound().left, [10, 9]);
});

test("the worst case found is the least of all curves, and never rises", () => {
  open(path(10));
  addRun("degree", [5, 2], [10, 5, 4]);
  assert.equal(worstFound().left.length, 0);
  state.verdict = { worstFound: packed([0, 10, 1, 7, 2, 6, 4, 1, 6, 1], Float64Array) };
  assert.deepEqual(worstFound(), { spent: [0, 1, 2, 4, 6], left: [10, 5, 4, 1, 1] });
});

test("a network that is in pieces already is judged by the next target", () => {
  open(path(10));
  state.verdict = { answers: [answer([], "half"), answer([1], "a tenth")] };
  assert.equal(leadingAnswer().sentence, "a tenth");
});

test("with costs, the cheaper attack leads, though it is longer", () => {
  open(path(10));
  state.model.costs = { units: Float64Array.of(1, 2, 1, 1, 70, 1, 1, 1, 1, 1), scale: 10, notes: [] };
  addRun("degree", [1, 6, 3, 8], [10, 8, 6, 5, 2]);
  const best = bestOf(answer([4], "7 can.", 5, 0.1));
  assert.deepEqual([best.order, best.atMost], [[1, 6, 3], 0.4]);
  assert.equal(best.sentence, "0.4 can.");
  assert.deepEqual(
    [0.1, 0.3, 9].map((amount) => state.runs.get("degree").affordable(amount)),
    [0, 2, 4],
  );
});
