// Colouring the nodes by a column. Each entry of its legend fails that group.
import { colours } from "../graph/colours.js";
import { byId, el, fill, setOptions } from "../lib/dom.js";
import { counted, shortened } from "../lib/format.js";
import { groupsKey } from "../model/groups.js";
import { FIRST_GROUP, GROUP_COLOURS } from "../model/shades.js";
import { state, update, watch } from "../model/state.js";

/** @typedef {import("../model/groups.js").Groups} Groups */

export const shownGroups = () =>
  state.colourBy ? state.network.groups.get(groupsKey({ column: state.colourBy })) : undefined;

/** @param {string} name */
const isFailing = (name) => state.showsEvent && state.event?.column === state.colourBy && state.event.name === name;

/** @param {string} name */
export function toggleGroup(name) {
  if (isFailing(name)) update({ event: null, showsEvent: false });
  else update({ event: { name, column: `${state.colourBy}` }, showsEvent: true, alone: null, playing: false });
}

/** @type {{groups?: Groups, theme?: string}} */
let drawn = {};

/** @param {Groups | undefined} groups */
export function drawGroupLegend(groups) {
  const box = byId("group-legend");
  box.hidden = !groups;
  if (!groups) return;
  const swatch = (/** @type {number} */ group) =>
    el("i", { style: `background: ${colours().nodes[FIRST_GROUP + 2 * group]}` });
  const entry = (/** @type {string} */ name, /** @type {number} */ group) => {
    const title = `Fail all of ${name}: ${counted(groups.members[group].length, "node")}`;
    return el("button.quiet", { title, onclick: () => toggleGroup(name) }, swatch(group), shortened(name, 20));
  };
  if (drawn.groups !== groups || drawn.theme !== state.theme) {
    drawn = { groups, theme: state.theme };
    const others = groups.hasOthers && el("span", {}, swatch(GROUP_COLOURS), "Others");
    fill(box, el("span", {}, "Click to fail:"), groups.names.slice(0, GROUP_COLOURS).map(entry), others);
  }
  box.querySelectorAll("button").forEach((button, group) => (button.ariaPressed = `${isFailing(groups.names[group])}`));
}

export function colourMenu() {
  const menu = el("select", { id: "colour-by", "aria-label": "Colour the nodes by a column" });
  menu.onchange = () => update({ colourBy: menu.value || null });
  watch(["network", "colourBy"], () => {
    const { columns, groupColumns } = state.network;
    const names = groupColumns.filter((name) => Object.hasOwn(columns, name));
    menu.hidden = !names.length;
    const options = names.map((name) => [name, `Colour by ${shortened(name, 20)}`]);
    setOptions(menu, [["", state.colourBy ? "Usual colours" : "Colour by…"], ...options], state.colourBy ?? "");
  });
  return menu;
}
