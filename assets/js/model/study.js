// What follows from a study: the settings that apply now, and the inputs of each result. dashboard/study defines it.

/**
 * A budget is kept under its unit, so that it is never taken in another.
 * @param {Remove} remove
 * @param {string | null | undefined} cost
 */
export const unitOf = (remove, cost) => (cost ? `${remove}:${cost}` : remove);

/**
 * Whether an item is of the kind that fails.
 * @param {Network} network
 * @param {Remove} remove
 * @returns {(item: number) => boolean}
 */
export const fails = (network, remove) => (item) => network.isLink(item) === (remove === "links");

/**
 * @param {Study} study
 * @param {Network} network
 * @returns {Settings}
 */
export function settingsOf({ question, runs }, network) {
  const { costs, ...choices } = question;
  const cost = costs[question.remove] ?? null;
  const budget = runs.budgets[unitOf(question.remove, cost)] ?? null;
  const goal = runs.goal === "smallest" && budget === null ? "curve" : runs.goal;
  const { target, seed, seconds, reinsert } = runs;
  const guarded = question.protected.filter(fails(network, question.remove));
  return { ...choices, protected: guarded, cost, budget, goal, target, seed, seconds, reinsert };
}

/**
 * The reverse of `settingsOf`.
 * @param {Study} study
 * @param {Network} network
 * @param {Partial<Settings>} changes
 * @returns {Study}
 */
export function withSettings(study, network, changes) {
  const { cost, budget, protected: guarded } = changes;
  const question = withFields(study.question, changes);
  const runs = withFields(study.runs, changes);
  const { remove } = question;
  if (cost !== undefined) question.costs = withEntry(question.costs, remove, cost);
  if (budget !== undefined) runs.budgets = withEntry(runs.budgets, unitOf(remove, question.costs[remove]), budget);
  if (guarded) {
    const others = study.question.protected.filter((item) => !fails(network, remove)(item));
    question.protected = [...others, ...guarded].sort((a, b) => a - b);
  }
  // The verdict's attack answers one question only.
  if (!isSame(question, study.question)) runs.own = runs.own.filter(({ name }) => name !== "verdict");
  return { ...study, question, runs };
}

/** @type {(first: unknown, second: unknown) => boolean} */
export const isSame = (first, second) => first === second || JSON.stringify(first) === JSON.stringify(second);

/**
 * A copy of a part, with those of the changes that are its fields.
 * @template {object} Part
 * @param {Part} part
 * @param {object} changes
 * @returns {Part}
 */
export const withFields = (part, changes) => ({
  ...part,
  ...Object.fromEntries(Object.entries(changes).filter(([name]) => Object.hasOwn(part, name))),
});

/**
 * Null takes the entry out.
 * @template {object} Entries
 * @param {Entries} entries
 * @param {string} key
 * @param {unknown} value
 */
function withEntry(entries, key, value) {
  const all = Object.entries({ ...entries, [key]: value });
  return /** @type {Entries} */ (Object.fromEntries(all.filter(([, each]) => each !== null)));
}

/**
 * @param {Study} study
 * @param {string} name
 */
export const ownRun = ({ runs, question }, name) =>
  runs.own.find((run) => run.name === name && run.remove === question.remove);

/**
 * Whether there is such a run for what fails now.
 * @param {Study} study
 * @param {Catalog} catalog
 * @param {string} name
 */
export function applies(study, { strategies }, name) {
  if (strategies[name].isGiven) return Boolean(ownRun(study, name));
  return study.question.remove === "nodes" || Boolean(strategies[name].links);
}

/**
 * The two choices, with the measure's own options and any costs.
 * @param {Settings} settings
 * @param {Catalog} catalog
 * @param {Network} network
 * @returns {Scenario}
 */
function scenarioOf(settings, { measures }, network) {
  const { remove, measure, cost, sources, source_column: column, output_limit: output } = settings;
  const { options } = measures[measure];
  /** @type {Scenario} */
  const scenario = { remove, measure, ...Object.fromEntries(options.map((name) => [name, settings[name]])) };
  if (cost) scenario.cost = cost;
  // Nodes that are sources because they have an output stay so when limits no longer count.
  const areByOutput = output && !sources.length && !column && !network.hasSources;
  if (areByOutput && options.includes("sources") && !options.includes("output_limit")) scenario.source_column = output;
  return scenario;
}

/**
 * Without what the strategy ignores, so that changing that does not run it again.
 * @param {string} strategy
 * @param {Settings} settings
 * @param {Catalog} catalog
 * @returns {RunSettings}
 */
function strategySettings(strategy, settings, catalog) {
  const { goal, seconds, reinsert, target, budget, seed, weight } = settings;
  const { weighs, searches } = catalog.strategies[strategy];
  return {
    strategy,
    ...{ target, budget, seed },
    ...(weight && weighs && { weight }),
    ...(searches ? { goal, seconds } : { reinsert: reinsert && strategy !== "random" }),
  };
}

/**
 * All that decides each result. Equal inputs mean the same result.
 * @param {Study} study
 * @param {Network} network
 * @param {Catalog} catalog
 */
export function inputsOf(study, network, catalog) {
  const settings = settingsOf(study, network);
  const scenario = scenarioOf(settings, catalog, network);
  const question = { strategy: "optimized", ...scenario, protected: settings.protected };
  /** @type {(name: string) => RunSettings} */
  const ofRun = (name) => {
    const own = ownRun(study, name);
    if (!own) return { ...question, ...strategySettings(name, settings, catalog) };
    if (own.then) return { ...question, ...strategySettings(own.then, settings, catalog), start: own.order };
    return { ...question, strategy: name, start: own.order, target: 0 };
  };
  const names = study.runs.listed.filter((name) => applies(study, catalog, name));
  const verdict = { ...question, seed: settings.seed };
  const wanted = study.changes.wantedDefence;
  return {
    scenario,
    /** @type {RunSettings} For single points and events. */
    question,
    runs: new Map(names.map((name) => [name, ofRun(name)])),
    verdict,
    defence: wanted && { ...defenceOf(wanted, scenario), settings: { ...verdict, target: settings.target } },
  };
}

/**
 * @param {WantedDefence} wanted
 * @param {Scenario} scenario
 */
function defenceOf({ by, budget, max_length: longest, new_capacity: capacity }, scenario) {
  if (by !== "links") return { by: scenario.remove === "links" ? "protected-links" : "nodes", budget };
  return { by, budget, max_length: longest, new_capacity: "capacity" in scenario ? capacity : null };
}
