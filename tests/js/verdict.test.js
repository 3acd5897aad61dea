import assert from "node:assert/strict";
import { test } from "node:test";
import { state } from "../../assets/js/model/state.js";
import { bestOf, leadingAnswer, worstFound } from "../../assets/js/model/verdict.js";
import { addRun, open, packed, path } from "./making.js";

const answer = (order, sentence = "", limit = 5) => ({ record: { order, at_least: 2, target: 0.5 }, limit, sentence });

test("the verdict is never above a run, and its sentence follows", () => {
  open(path(10));
  const found = answer([0, 1, 2, 3], "4 failures can halve this network, and no 1 can.");
  addRun("spectral", [9, 8, 7, 6], [10, 9, 8, 7, 5]);
  assert.deepEqual(bestOf(found).order, [0, 1, 2, 3]);
  addRun("degree", [1, 6, 3, 8], [10, 8, 6, 5, 2]);
  assert.deepEqual(bestOf(found).order, [1, 6, 3]);
  assert.equal(bestOf(found).sentence, "3 failures can halve this network, and no 1 can.");
  assert.equal(bestOf(answer([0, 1], "1,200 link failures can.", 8)).sentence, "1 link failure can.");
  assert.equal(bestOf(answer(null)).order, null);
});

test("a run for other settings counts for nothing", () => {
  open(path(10));
  addRun("degree", [5], [10, 5]);
  state.verdict = { worstFound: packed([10, 9], Float64Array) };
  state.settings = { ...state.settings, protected: [5] };
  assert.deepEqual(bestOf(answer([4, 6])).order, [4, 6]);
  assert.deepEqual([...worstFound()], [10, 9]);
});

test("the worst case found is the least of all curves, and never rises", () => {
  open(path(10));
  addRun("degree", [5, 2], [10, 5, 4]);
  assert.equal(worstFound().length, 0);
  state.verdict = { worstFound: packed([10, 7, 6, 6, 1], Float64Array) };
  assert.deepEqual([...worstFound()], [10, 5, 4, 4, 1]);
});

test("a network that is in pieces already is judged by the next target", () => {
  open(path(10));
  state.verdict = { answers: [answer([], "half"), answer([1], "a tenth")] };
  assert.equal(leadingAnswer().sentence, "a tenth");
});
