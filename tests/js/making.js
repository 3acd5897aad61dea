// Seeded random networks, a literal reference for them, and a state as the page would have it.
import { Model } from "../../assets/js/model/model.js";
import { Network } from "../../assets/js/model/network.js";
import { Run } from "../../assets/js/model/run.js";
import { DEFAULT_STUDY } from "../../assets/js/model/default-study.js";
import { withTicked } from "../../assets/js/model/editing.js";
import { keep, state, update } from "../../assets/js/model/state.js";
import { withSettings } from "../../assets/js/model/study.js";

export const range = (length) => [...Array(length).keys()];
export const packed = (values, Kind = Int32Array) => Buffer.from(Kind.from(values).buffer).toString("base64");

/** Gives whole numbers below a limit, by Park and Miller's generator. */
export function dice(seed) {
  let value = 1 + seed * 7919;
  return (limit) => (value = (value * 48271) % 2147483647) % limit;
}

export function shuffled(values, roll) {
  const rest = [...values];
  return values.map(() => rest.splice(roll(rest.length), 1)[0]);
}

/** Each link is its two ends, and whether it leads only from the first to the second. */
export function networkOf(size, links, facts = {}) {
  const keyOf = ([a, b]) => `${Math.min(a, b)} ${Math.max(a, b)}`;
  const keys = [...new Set(links.map(keyOf))];
  return Network.fromPayload({
    ids: range(size).map((node) => `n${node}`),
    edges: packed(keys.flatMap((key) => key.split(" ").map(Number))),
    places: packed(
      range(2 * size).map((i) => 500 * Math.sin(i * i)),
      Float32Array,
    ),
    listed: {
      ends: packed(links.flatMap(([a, b]) => [a, b])),
      edges: packed(links.map((link) => keys.indexOf(keyOf(link)))),
      oneWay: packed(range(links.length).filter((link) => links[link][2])),
      labels: [],
      names: [],
    },
    ...facts,
  });
}

export const path = (size, facts) =>
  networkOf(
    size,
    range(size - 1).map((node) => [node, node + 1]),
    facts,
  );

/** With twins, one-way links and lone nodes, and an order in which all of its nodes or links fail. */
export function randomCase(seed, remove, size = 2 + (seed % 13)) {
  const roll = dice(seed);
  const links = range(size + roll(size)).map(() => {
    const first = roll(size);
    return [first, (first + 1 + roll(Math.min(size - 1, 4))) % size, roll(3) === 0];
  });
  const items = remove === "nodes" ? range(size) : range(links.length).map((link) => size + link);
  const sources = shuffled(range(size), roll).slice(0, 1 + roll(2));
  const demand = range(size).map(() => roll(5));
  return {
    size,
    links,
    sources,
    demand,
    network: networkOf(size, links),
    order: Int32Array.from(shuffled(items, roll)),
  };
}

/** The nodes that can be reached, found by going over all links until nothing changes. */
export function reached({ size, links }, starts, removed, directed) {
  const seen = new Set(starts.filter((node) => !removed.includes(node)));
  for (let before = -1; before < seen.size; ) {
    before = seen.size;
    links.forEach(([a, b, oneWay], link) => {
      if ([a, b, size + link].some((item) => removed.includes(item))) return;
      if (seen.has(a)) seen.add(b);
      if (seen.has(b) && !(directed && oneWay)) seen.add(a);
    });
  }
  return range(size).filter((node) => seen.has(node));
}

// Unlike the server's, these show which template was chosen and what it was given.
const WORDS = {
  left: "{count} left",
  standing: "{percent} stands",
  ending: "{count} remain",
  held: "{count} are held",
  big_step: "{after}: big, {first} to {now}.",
  small_step: "{Name}: small, {count}.",
  idle_step: "{Name}: no {more}loss.",
  together: "take {share}",
  alone: "{step} It cuts off {others}.",
  why: "one needs {amount} and gets {gets}",
  why_several: "several need {amount} and get {gets}",
};

export function modelOf(network, remove = "nodes", supply = null) {
  const outline = { remove, measure: supply ? "supply" : "largest", words: WORDS, findsWorstCases: Boolean(supply) };
  const arrays = supply
    ? { sources: packed(supply.sources, Float64Array), demand: packed(supply.demand, Float64Array) }
    : {};
  const whole = supply ? supply.demand.reduce((a, b) => a + b) : network.size;
  return new Model(network, outline).absorb({ ...outline, whole, stranded: 0, scale: 1, unit: "", notes: [], arrays });
}

/** Needs and outputs are in halves, so that the scale matters. */
export function flowModelOf(network, remove, { demand, outputs, capacities, nodeCapacities }) {
  const outline = { remove, measure: "flow", words: WORDS, findsWorstCases: true };
  const doubled = (values) => values.map((value) => 2 * value);
  const sources = range(network.size).filter((node) => outputs[node]);
  const lists = { sources, demand, needs: doubled(demand), outputs: doubled(outputs), capacities, scale: [2] };
  const unlimited = 2 * demand.reduce((a, b) => a + b) + 1;
  const inUnits = (limits) => doubled(limits).map((limit) => Math.min(limit, unlimited));
  Object.assign(
    lists,
    { linkLimits: inUnits(capacities) },
    nodeCapacities && { nodeCapacities, nodeLimits: inUnits(nodeCapacities) },
  );
  const arrays = Object.fromEntries(Object.entries(lists).map(([name, list]) => [name, packed(list, Float64Array)]));
  const whole = demand.reduce((a, b) => a + b);
  return new Model(network, outline).absorb({ ...outline, whole, stranded: 0, scale: 2, unit: "t", notes: [], arrays });
}

const CATALOG = {
  strategies: {
    spectral: { title: "Spectral", links: {} },
    degree: { title: "Degree", reason: "has the most links", links: {} },
    gnd: { title: "GND" },
    optimized: { title: "Optimized", reason: "is planned", searches: true, aims: true, links: {} },
    yours: { title: "Yours", isGiven: true },
    verdict: { title: "Fewest found", isGiven: true },
  },
  defaultStrategies: ["spectral", "degree"],
  measures: {
    largest: { options: [], words: WORDS },
    supply: { options: ["sources", "source_column", "demand"], words: WORDS },
    flow: { options: ["sources", "source_column", "demand", "capacity", "output_limit"], words: WORDS },
  },
};
const { defaultStrategies } = CATALOG;
export const STUDY = {
  ...DEFAULT_STUDY,
  runs: { ...DEFAULT_STUDY.runs, listed: defaultStrategies, ticked: defaultStrategies },
};

export function open(network, settings = {}) {
  update({ catalog: CATALOG, network, study: withSettings(STUDY, network, settings) });
  const facts = { words: WORDS, whole: network.size, stranded: 0, scale: 1, unit: "", notes: [], arrays: {} };
  if (state.settings.measure === "largest") state.model.absorb(facts);
}

export function addRun(name, order, left, stopped = "target") {
  update({ study: withTicked(state.study, name) });
  const settings = state.inputs.runs.get(name);
  const run = new Run(name, settings);
  const curves = { order: packed(order), largest: packed(left), left: packed(left, Float64Array) };
  run.absorb({ from: 0, ...curves, cuts: {}, stopped, notes: [] });
  keep("run", { name, settings }, run);
  return run;
}
