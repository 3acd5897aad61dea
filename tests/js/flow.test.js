import assert from "node:assert/strict";
import { test } from "node:test";
import { defendedFrame, deriveFrame } from "../../assets/js/model/frame.js";
import { stepSentence } from "../../assets/js/model/sentence.js";
import { SHORT, SIDE_A } from "../../assets/js/model/shades.js";
import { addRun, dice, flowModelOf, networkOf, open, randomCase, range, shuffled } from "./making.js";

function limitedCase(seed, remove, size = 2 + (seed % 8)) {
  const [made, roll] = [randomCase(seed, remove, size), dice(seed + 1000)];
  const outputs = range(size).map((node) => (made.sources.includes(node) || roll(4) === 0 ? 0.5 + roll(12) : 0));
  return { ...made, outputs, capacities: made.links.map(() => (roll(6) ? roll(9) / 2 : Infinity)) };
}

/** Tries every region. The largest shortfall is what a maximum flow cannot deliver. */
function worstRegion({ size, links, demand, outputs, capacities }, removed) {
  const standing = range(size).filter((node) => !removed.includes(node));
  const arcs = links
    .flatMap(([a, b, oneWay], link) => [[a, b, link], ...(oneWay ? [] : [[b, a, link]])])
    .filter(([a, b, link]) => ![a, b, size + link].some((item) => removed.includes(item)) && capacities[link] > 0);
  const sum = (nodes, values) => nodes.reduce((total, node) => total + values[node], 0);
  const regions = range(2 ** standing.length).map((bits) => {
    const nodes = standing.filter((_, place) => (bits >> place) & 1);
    const entering = arcs.filter(([a, b]) => !nodes.includes(a) && nodes.includes(b));
    const gets = sum(nodes, outputs) + entering.reduce((total, arc) => total + capacities[arc[2]], 0);
    return { nodes, entering, gets, shortfall: sum(nodes, demand) - gets };
  });
  const [worst] = regions.sort((a, b) => b.shortfall - a.shortfall || a.nodes.length - b.nodes.length);
  return { ...worst, left: sum(standing, demand) - worst.shortfall };
}

for (const remove of ["nodes", "links"]) {
  test(`a frame has the flow, region and full links of the least cut, as ${remove} fail in any step order`, () => {
    let strained = 0;
    for (const seed of range(120)) {
      const made = limitedCase(seed, remove);
      const model = flowModelOf(made.network, remove, made);
      for (const step of shuffled(range(made.order.length + 1), dice(seed))) {
        const removed = made.order.subarray(0, step);
        const [frame, worst] = [deriveFrame(made.network, removed, null, model), worstRegion(made, removed)];
        assert.equal(frame.left, worst.left, `seed ${seed}, step ${step}`);
        assert.equal(frame.why?.gets, worst.shortfall ? worst.gets : undefined);
        assert.ok(worst.nodes.every((node) => frame.kinds[node] !== SIDE_A));
        assert.ok(range(made.size).every((node) => frame.kinds[node] !== SHORT || worst.nodes.includes(node)));
        assert.deepEqual(
          frame.fullLinks,
          worst.entering.flatMap(([a, b]) => [a, b]),
        );
        strained += worst.entering.length;
      }
    }
    assert.ok(strained > 100);
  });
}

/** Tries every cut. A node is outside it, inside it, or entered at its own capacity. */
function leastCut({ size, links, demand, outputs, capacities, nodeCapacities }, removed) {
  const [OUTSIDE, ENTERED, INSIDE] = range(3);
  const standing = range(size).filter((node) => !removed.includes(node));
  const cuts = range(3 ** standing.length).map((code) => {
    const sides = new Map(standing.map((node, place) => [node, Math.floor(code / 3 ** place) % 3]));
    let total = 0;
    for (const [node, side] of sides)
      total += { [OUTSIDE]: demand, [ENTERED]: nodeCapacities, [INSIDE]: outputs }[side][node];
    const enters = (a, b) => sides.get(a) === OUTSIDE && sides.get(b) === INSIDE;
    links.forEach(([a, b, oneWay], link) => {
      if (!removed.includes(size + link) && (enters(a, b) || (!oneWay && enters(b, a)))) total += capacities[link];
    });
    return total;
  });
  return Math.min(...cuts);
}

test("flow keeps within the nodes' capacities", () => {
  let full = 0;
  for (const seed of range(100)) {
    const [remove, roll] = [seed % 2 ? "nodes" : "links", dice(seed)];
    const made = limitedCase(seed, remove, 2 + (seed % 5));
    made.nodeCapacities = range(made.size).map(() => (roll(3) ? roll(12) / 2 : Infinity));
    const model = flowModelOf(made.network, remove, made);
    for (const step of shuffled(range(made.order.length + 1), roll)) {
      const removed = made.order.subarray(0, step);
      const frame = deriveFrame(made.network, removed, null, model);
      assert.equal(frame.left, leastCut(made, removed), `seed ${seed}, step ${step}`);
      full += frame.fullNodes.length;
    }
  }
  assert.ok(full > 50);
});

test("a step of a long attack does not depend on the steps shown before it", () => {
  const made = limitedCase(7, "links", 400);
  const model = flowModelOf(made.network, "links", made);
  for (const step of [0, 120, 119, 100, 99, 301, 50, 49, 300]) {
    const removed = made.order.subarray(0, step);
    const fresh = deriveFrame(made.network, removed, null, flowModelOf(made.network, "links", made));
    const frame = deriveFrame(made.network, removed, null, model);
    assert.deepEqual([frame.left, frame.kinds], [fresh.left, fresh.kinds]);
  }
});

test("a new link carries no more than its capacity", () => {
  for (const seed of range(60)) {
    const made = limitedCase(seed, "links", 6);
    const removed = made.order.subarray(0, 3);
    const plan = { links: [made.sources[0], (made.sources[0] + 3) % 6], capacity: 1.5 };
    const { frame } = defendedFrame(made.network, plan, removed, flowModelOf(made.network, "links", made));
    const extended = { ...made, links: [...made.links, plan.links], capacities: [...made.capacities, 1.5] };
    assert.equal(frame.left, worstRegion(extended, removed).left);
  }
});

test("the sentence says what the short region needs and gets", () => {
  const network = networkOf(
    2,
    range(3).map(() => [0, 1]),
  );
  open(network, { remove: "links" });
  const model = flowModelOf(network, "links", { demand: [0, 9], outputs: [20, 0], capacities: [2, 6, 4] });
  const run = addRun("optimized", [2, 3], [9, 9, 4], "budget");
  const frame = deriveFrame(network, run.order, null, model);
  const sentence = stepSentence(model, run, 2, frame, false);
  assert.match(sentence, /^Link n0 – n1 and link n0 – n1 fail: one needs 9 t and gets 4 t\. /);
});
