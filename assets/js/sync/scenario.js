// Keeps `state.model` in step with the network and the choices.

import { Model } from "../model/model.js";
import { askJson } from "./opening.js";
import { scenario, state, update, watchFirst } from "../model/state.js";

function reconcile() {
  const { network, catalog } = state;
  const choices = scenario();
  const key = JSON.stringify(choices);
  if (!network || (state.model?.network === network && state.model.key === key)) return;
  const model = new Model(network, { ...catalog.measures[choices.measure], ...choices }, key);
  const { plainModel } = network;
  if (plainModel && key === JSON.stringify({ remove: plainModel.remove, measure: plainModel.measure }))
    model.absorb(plainModel);
  update({ model });
  if (model.isReady) return;
  askJson("model", { settings: { strategy: "optimized", ...choices } }, network)
    .catch((error) => ({ fault: error.message }))
    .then((answer) => {
      if ("fault" in answer) model.fault = answer.fault;
      else model.absorb(answer);
      if (state.model === model) update({ model });
    });
}

watchFirst(["network", "settings"], reconcile);
