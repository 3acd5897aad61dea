import assert from "node:assert/strict";
import { test } from "node:test";
import { deriveFrame } from "../../assets/js/model/frame.js";
import { aloneSentence, stepSentence } from "../../assets/js/model/sentence.js";
import { state } from "../../assets/js/model/state.js";
import { addRun, open, path } from "./making.js";

const said = (run, step, brief = false) =>
  stepSentence(state.model, run, step, deriveFrame(state.network, run.order.subarray(0, step)), brief);

test("removals that only pay together are told as a group, but only in a plan", () => {
  open(path(20));
  const [order, left] = [
    [1, 3, 5, 7, 9],
    [20, 20, 20, 20, 20, 5],
  ];
  const plan = addRun("optimized", order, left);
  assert.equal(said(plan, 0), "Next is n1, the first of 5 that together take 75%.");
  assert.equal(said(plan, 1), "n1: no loss. Next is n3, the second of 5 that together take 75%.");
  assert.match(said(plan, 3), /^n5: no more loss. Next is n7, number 4 of 5/);
  assert.match(said(plan, 4), /Next is n9, the last of 5/);
  assert.equal(
    said(addRun("degree", order, left), 0),
    "Next is n1 (2 links), which has the most links. That leaves 20 left.",
  );
});

test("a late loss names the failures before it, and an ending says why", () => {
  open(path(20));
  const run = addRun("degree", [0, 10], [20, 19, 9], "budget");
  assert.equal(said(run, 2), "With 1 gone already, n10: big, 19 to 9. After 2 removals 9 remain. The budget is spent.");
  assert.match(said(run, 2, true), /After 2 removals, 45.0% stands.$/);
  assert.match(said(addRun("degree", [0], [20, 19], "unreachable"), 1), /19 are held, so it cannot shrink further.$/);
});

test("a name that looks like a template stays as it is", () => {
  open(path(7, { labels: ["a", "b", "{count} $& <i>", "d", "e", "f", "g"] }));
  const [intact, frame] = [[], [2]].map((removed) => deriveFrame(state.network, Int32Array.from(removed)));
  assert.equal(aloneSentence(state.model, 2, intact, frame), "{count} $& <i>: small, 3. It cuts off 2 nodes.");
});
