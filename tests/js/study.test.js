import assert from "node:assert/strict";
import { test } from "node:test";
import { forAnotherNetwork, forAnotherReading } from "../../assets/js/model/carrying.js";
import { canUndo, changeSettings, edit, showAttack, tick, undo } from "../../assets/js/model/editing.js";
import { untick, withOwnRun } from "../../assets/js/model/editing.js";
import { queryOf, readQuery, uploadsOf } from "../../assets/js/model/link.js";
import { keep, removedSoFar, shownRun, state, update } from "../../assets/js/model/state.js";
import { addRun, dice, networkOf, open, path, range, STUDY } from "./making.js";

const removeByHand = (order) => edit(withOwnRun(state.study, "yours", order), { shown: "yours", step: order.length });

function defend() {
  update({ wantedDefence: { by: "links", budget: 2, max_length: null, new_capacity: null } });
  const defence = { done: true };
  keep("defence", state.inputs.defence, defence);
  return defence;
}

test("a defence is shown only with its own inputs, and comes back with them", () => {
  open(path(5), { measure: "flow", sources: [0] });
  const defence = defend();
  changeSettings({ ...state.settings });
  assert.equal(state.defence, defence);
  const others = { protected: [2], measure: "supply", remove: "links", seed: 1, target: 0.2, sources: [1], cost: "x" };
  for (const [name, value] of Object.entries(others)) {
    const before = state.settings[name];
    changeSettings({ [name]: value });
    assert.equal(state.defence, null, name);
    changeSettings({ [name]: before });
    assert.equal(state.defence, defence, name);
  }
});

test("whatever is changed, a run on screen is for the settings on screen, and Undo brings the first back", () => {
  for (const seed of range(30)) {
    const roll = dice(seed);
    open(path(6));
    const [first, study] = [addRun("degree", [2], [6, 3]), state.study];
    const changes = [
      { seed: 1 },
      { seed: 0 },
      { remove: "links" },
      { remove: "nodes" },
      { budget: 2 },
      { budget: null },
    ];
    for (let turn = 0; turn < 8; turn++) {
      changeSettings(changes[roll(changes.length)]);
      const { settings } = state.runs.get("degree") ?? addRun("degree", [], [6]);
      for (const name of ["seed", "remove", "budget"]) assert.equal(settings[name], state.settings[name]);
    }
    while (canUndo()) undo();
    assert.deepEqual([state.study, state.runs.get("degree") === first], [study, true]);
  }
});

test("links and then nodes keeps what was chosen for each", () => {
  open(path(5), { protected: [0], budget: 3 });
  tick("gnd");
  removeByHand([2]);
  changeSettings({ remove: "links" });
  assert.deepEqual([state.ticked, state.settings.protected, state.settings.budget], [["spectral", "degree"], [], null]);
  changeSettings({ protected: [6] });
  changeSettings({ remove: "nodes" });
  assert.deepEqual([state.settings.protected, state.settings.budget, state.shown], [[0], 3, "yours"]);
  assert.deepEqual([state.inputs.runs.get("yours").start, state.ticked.includes("gnd")], [[2], true]);
});

test("Undo leaves the ticks alone", () => {
  open(path(5));
  removeByHand([2]);
  untick("degree");
  tick("gnd");
  undo();
  assert.deepEqual([state.ticked, state.shown, canUndo()], [["spectral", "gnd"], "spectral", false]);
});

test("a budget stays with its unit and its network", () => {
  open(path(5), { budget: 3, goal: "smallest", seed: 7 });
  changeSettings({ cost: "degree" });
  assert.deepEqual([state.settings.budget, state.settings.goal], [null, "curve"]);
  changeSettings({ cost: null });
  assert.equal(state.settings.budget, 3);
  const next = path(9, { study: STUDY });
  update({ study: forAnotherNetwork(state.study, state.network, next), network: next });
  assert.deepEqual([state.settings.budget, state.settings.goal, state.settings.seed], [null, "curve", 7]);
});

test("sources that come from their output stay when capacities are switched off", () => {
  open(path(5), { measure: "flow", output_limit: "mw" });
  changeSettings({ measure: "supply" });
  assert.equal(state.inputs.scenario.source_column, "mw");
  changeSettings({ measure: "flow" });
  assert.deepEqual([state.inputs.scenario.source_column, state.inputs.scenario.sources], [null, []]);
});

test("given orders go by their own names, and the verdict's goes with its question", () => {
  open(path(5));
  removeByHand([2]);
  showAttack([1, 3], {});
  assert.deepEqual(
    ["yours", "verdict"].map((name) => state.inputs.runs.get(name).strategy),
    ["yours", "verdict"],
  );
  changeSettings({ protected: [1] });
  assert.deepEqual([...state.inputs.runs.keys()], ["spectral", "degree", "yours"]);
});

test("with nothing ticked, there is no run and no removal", () => {
  open(path(5));
  addRun("spectral", [2], [5, 2]);
  update({ step: 1 });
  ["spectral", "degree"].forEach(untick);
  assert.deepEqual([shownRun(), removedSoFar()], [undefined, []]);
});

test("a link lists all that differs, with the token and without uploads", () => {
  open(path(5), { protected: [1], demand: "2020", budget: 2 });
  tick("gnd", {
    beside: "gnd",
    detailTab: "weak",
    colourBy: "a&b",
    hazard: { valves: { name: "v.csv", data: "AA==" } },
  });
  const study = { ...state.study, network: { key: "upload-1", file: "mine.csv", reading: { header: 2 } } };
  const query = queryOf(study, STUDY, "secret");
  const { key, file, reading, fields } = readQuery(query);
  assert.deepEqual([key, file, reading, uploadsOf(study)], [null, "mine.csv", { header: 2 }, ["mine.csv", "v.csv"]]);
  const { beside, detailTab, colourBy, demand, budgets, ticked, hazard } = fields;
  assert.deepEqual([beside, detailTab, colourBy, demand, budgets], ["gnd", "weak", "a&b", "2020", { nodes: 2 }]);
  assert.deepEqual([ticked, hazard, query.endsWith("token=secret")], [state.ticked, undefined, true]);
});

test("another reading keeps nodes by their ids", () => {
  open(path(4), { protected: [0, 3], sources: [1] });
  removeByHand([2]);
  const other = networkOf(3, [[0, 1]], { ids: ["n3", "n2", "n1"] });
  const { question, runs } = forAnotherReading(state.study, state.network, other);
  assert.deepEqual([question.protected, question.sources, runs.own[0].order], [[0], [2], [1]]);
});

test("the example after a water network opens on the spectral cut", () => {
  const telling = { ...STUDY.telling, shown: "optimized", detailTab: "weak" };
  const water = path(5, { usualMeasure: "supply", study: { ...STUDY, telling } });
  const plain = path(5, { study: STUDY });
  assert.equal(forAnotherNetwork(STUDY, plain, water).telling.shown, "optimized");
  assert.deepEqual(forAnotherNetwork(water.firstStudy, water, plain), STUDY);
});
