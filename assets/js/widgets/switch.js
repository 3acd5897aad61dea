// A row of buttons of which one is pressed.
import { byId } from "../lib/dom.js";
import { state, update, watch } from "../model/state.js";

/**
 * Ties a row of buttons to a key, and shows the panel `${panelPrefix}${value}` if there are panels.
 * @param {string} id
 * @param {keyof State} key
 * @param {string} [panelPrefix]
 */
export function bindSwitch(id, key, panelPrefix) {
  const buttons = [...byId(id).querySelectorAll("button")];
  const render = () => {
    for (const button of buttons) {
      button.setAttribute("aria-pressed", `${button.value === state[key]}`);
      if (panelPrefix !== undefined) byId(panelPrefix + button.value).hidden = button.value !== state[key];
    }
  };
  for (const button of buttons) button.onclick = () => update({ [key]: button.value });
  watch([key], render);
  render();
}
