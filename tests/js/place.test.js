import assert from "node:assert/strict";
import { test } from "node:test";
import { currentView, freshView, restoredView, VIEW_KEYS } from "../../assets/js/model/place.js";
import { DEFAULT_SETTINGS, state } from "../../assets/js/model/state.js";
import { open, path } from "./making.js";

const HOSTILE = [
  -1,
  1.5,
  NaN,
  1e99,
  "",
  "__proto__",
  "constructor",
  {},
  [[]],
  [0, 0],
  [99],
  ["degree", 1],
  { removed: 3 },
  { toString: 1 },
];

test("nothing hostile in a link reaches the state", () => {
  open(path(5));
  const usual = restoredView({});
  for (const value of HOSTILE) {
    assert.deepEqual(restoredView(value), usual);
    for (const key of [...VIEW_KEYS, "network", "catalog"])
      assert.deepEqual(restoredView({ [key]: value }), usual, key);
    assert.deepEqual(restoredView({ yours: { removed: [], then: value } }), usual);
    for (const key of [...Object.keys(DEFAULT_SETTINGS), "unknown"]) {
      const isFreeText =
        ["source_column", "demand", "capacity", "output_limit", "node_capacity", "cost", "weight"].includes(key) &&
        typeof value === "string";
      const isDuration = key === "seconds" && value === 1.5;
      if (!isFreeText && !isDuration) assert.deepEqual(restoredView({ settings: { [key]: value } }), usual, key);
    }
  }
  assert.deepEqual(restoredView(JSON.parse('{"__proto__": {"step": 3}, "toString": 1}')), usual);
  assert.deepEqual(restoredView({ shown: ["degree"], settings: { measure: ["supply"] } }), usual);
});

test("a view comes back as it was", () => {
  open(path(5), { remove: "links", protected: [6], seed: 4 });
  Object.assign(state, { step: 2, shown: "degree", selected: 7, yours: { removed: [5], then: "degree" } });
  const view = JSON.parse(JSON.stringify(currentView()));
  open(path(5));
  Object.assign(state, restoredView(view));
  assert.deepEqual(currentView(), view);
  assert.deepEqual([state.step, state.selected, state.yours.removed, state.settings.protected], [2, 7, [5], [6]]);
});

test("what fails decides which items and strategies a link may name", () => {
  open(path(5));
  const patch = restoredView({ shown: "gnd", played: [1], settings: { remove: "links", protected: [1] } });
  assert.deepEqual([patch.shown, patch.played, patch.settings.protected], [undefined, [], []]);
  assert.deepEqual(restoredView({ shown: "gnd" }).ticked, ["spectral", "degree", "gnd"]);
});

test("the example after a water network opens on the spectral cut", () => {
  const enter = (network) => Object.assign(state, freshView(network), { network });
  open(path(5));
  enter(path(5, { opensOn: { remove: "links", measure: "supply" } }));
  assert.deepEqual([state.shown, state.settings.measure], ["optimized", "supply"]);
  enter(path(5));
  assert.deepEqual([state.shown, state.detailTab, state.settings], ["spectral", "why", DEFAULT_SETTINGS]);
});
