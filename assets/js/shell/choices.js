// The two choices in the header: what fails, and what counts.

import { byId } from "../lib/dom.js";
import { chooseScenario } from "../model/place.js";
import { state, watch } from "../model/state.js";

export function mountChoices() {
  for (const key of /** @type {const} */ (["remove", "measure"])) {
    const buttons = [...(byId(key)?.querySelectorAll("button") ?? [])];
    const render = () => buttons.forEach((button) => (button.ariaPressed = `${button.value === state.settings[key]}`));
    for (const button of buttons)
      button.onclick = () =>
        state.network && button.value !== state.settings[key] && chooseScenario({ [key]: button.value });
    watch(["settings"], render);
    render();
  }
}
