// The two choices in the header: what fails, and what counts.

import { byId } from "../lib/dom.js";
import { changeSettings } from "../model/editing.js";
import { state, watch } from "../model/state.js";

/** @param {string} choice A variant of a measure has no button of its own. */
const buttonFor = (choice) => state.catalog?.measures[choice]?.variantOf || choice;

export function mountChoices() {
  for (const key of /** @type {const} */ (["remove", "measure"])) {
    const buttons = [...(byId(key)?.querySelectorAll("button") ?? [])];
    const isPressed = (/** @type {HTMLButtonElement} */ button) => button.value === buttonFor(state.settings[key]);
    const render = () => buttons.forEach((button) => (button.ariaPressed = `${isPressed(button)}`));
    for (const button of buttons) {
      button.onclick = () => {
        if (!state.network || isPressed(button)) return;
        const usual = key === "measure" ? state.network.usualMeasure : "";
        changeSettings({ [key]: buttonFor(usual) === button.value ? usual : button.value });
      };
    }
    watch(["settings"], render);
    render();
  }
}
