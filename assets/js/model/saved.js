// The results of a saved analysis.
import { Run } from "./run.js";
import { inputsOf, isSame, withSettings } from "./study.js";

/** @type {(keyof Settings)[]} A program may save runs that differ in these. */
const MAY_DIFFER = ["protected", "target", "budget", "seed", "weight"];

/** @type {(outside: unknown) => outside is Band} */
function isBand(outside) {
  const { orders, steps, low, mean, high } = /** @type {Partial<Band>} */ (outside ?? {});
  return (
    Number.isInteger(orders) &&
    [steps, low, mean, high].every((row) => Array.isArray(row) && row.every(Number.isFinite))
  );
}

/** @type {(first: number[] | undefined, second: number[] | undefined) => boolean} */
const areSameItems = (first, second) => isSame([...new Set(first)].sort(), second?.toSorted());

/**
 * Files each under the inputs that the saved study gives it.
 * @param {Network} network
 * @param {Saved} saved
 * @param {Catalog} catalog
 */
export function keepSavedResults(network, { runs, band, verdicts, worstFound, defence }, catalog) {
  const { firstStudy, results } = network;
  const inputs = inputsOf(firstStudy, network, catalog);
  for (const [name, asked] of inputs.runs) {
    if (!Object.hasOwn(runs, name)) continue;
    const { settings, news } = runs[name];
    const run = new Run(name, settings);
    run.absorb({ ...news, band: name === "random" && isBand(band) ? band : null });
    const differing = MAY_DIFFER.filter((key) => key in asked && !isSame(asked[key], settings[key]));
    if (
      differing.length &&
      !asked.start &&
      !(`${differing}` === "protected" && areSameItems(settings.protected, asked.protected))
    )
      run.facts.notes.push(`${catalog.strategies[name].title} was saved with other settings: ${differing.join(", ")}.`);
    results.put("run", { name, settings: asked }, run);
  }
  if (verdicts.length && areSameItems(verdicts[0].record.protected, inputs.question.protected))
    results.put("verdict", inputs.verdict, { answers: verdicts, worstFound, done: true });
  if (!defence) return;
  // Earlier releases kept a plan after what is protected had changed.
  const guarded = defence.settings?.protected;
  const isForOthers = guarded && !areSameItems(guarded, inputs.question.protected);
  const study = isForOthers ? withSettings(firstStudy, network, { protected: guarded }) : firstStudy;
  results.put("defence", inputsOf(study, network, catalog).defence, { ...defence, study, done: true });
}
