// The tab Weak points: single failures, events, or the nodes that the strategies agree on.

import { byId, el, fill, setOptions } from "../lib/dom.js";
import { complain, messageOf } from "../lib/messages.js";
import { state, update, watch } from "../model/state.js";
import { agreed } from "./agreed.js";
import {
  eventsListing,
  exportEvents,
  hazardControls,
  KINDS,
  likelyHazard,
  openHazard,
  stopRanking,
} from "./event-list.js";
import { exportSingles, singlesListing } from "./singles.js";

const TYPING_MS = 150;
const VIEWS = [
  ["singles", "Single failures"],
  ...Object.entries(KINDS).map(([name, { title }]) => [name, title]),
  ["agreed", "Strategies agree"],
];

export function mountWeakPoints() {
  const view = el("select", { id: "weak-view", "aria-label": "Which weak points" });
  const search = el("input", {
    id: "find-single",
    type: "search",
    placeholder: "Name, or who",
    maxLength: 300,
    "aria-label": "Search the weak points",
  });
  const onclick = () => (openHazard() ? exportEvents() : exportSingles()).catch(complain);
  const csv = el("button", { id: "singles-csv", onclick }, "CSV");
  const list = el("div.scrolls", { id: "weak-list", tabIndex: 0 });
  const controls = hazardControls();
  fill(byId("detail-weak"), el("div.row", {}, view, controls.row, search, csv), list);
  const refuse = (/** @type {unknown} */ error) => el("p.bad", {}, messageOf(error));
  view.onchange = async () => {
    const [weakView, { network }] = [/** @type {State["weakView"]} */ (view.value), state];
    update({ weakView });
    if (!KINDS[weakView] || openHazard()) return;
    const hazard = await likelyHazard(weakView).catch((error) => void fill(list, refuse(error)));
    if (hazard && state.network === network && state.weakView === weakView) update({ hazard });
  };
  /** @type {unknown[]} */
  let shown = [];
  const mark = () => {
    const event = state.showsEvent && JSON.stringify(state.event);
    for (const row of list.querySelectorAll("tr"))
      row.classList.toggle("chosen", row.dataset.item === `${state.alone}` || row.dataset.event === event);
  };
  const render = async () => {
    const [{ model, weakView }, hazard] = [state, openHazard()];
    if (state.detailTab !== "weak" || !model) return;
    setOptions(view, VIEWS, weakView);
    controls.render();
    search.hidden = csv.hidden = !model.isReady || !(weakView === "singles" || hazard);
    if (weakView === "agreed") fill(list, model.isReady && agreed());
    const asked = [model, weakView, hazard, search.hidden, `${state.settings.protected}`, search.value];
    const differs = asked.findIndex((part, i) => part !== shown[i]);
    if (differs < 0) return;
    shown = asked;
    if (!hazard) stopRanking();
    // While someone types, the last rows stay.
    if (differs < asked.length - 1 && weakView !== "agreed")
      fill(list, !hazard && KINDS[weakView] && el("p.hint", {}, KINDS[weakView].hint));
    if (search.hidden) return;
    const onProgress = (/** @type {number} */ progress) =>
      fill(list, el("p.hint", {}, `Ranking… ${Math.floor(100 * progress)}%`));
    const listing = hazard ? eventsListing(hazard, search.value, onProgress) : singlesListing(search.value);
    const content = await listing.catch((error) => () => refuse(error));
    if (shown === asked) fill(list, content());
    mark();
  };
  let timer = 0;
  search.oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(render, TYPING_MS);
  };
  watch(["network", "weakView"], () => (search.value = ""));
  watch(["runs", "step", "detailTab", "weakView", "hazard", "model"], render);
  watch(["alone", "event", "showsEvent"], mark);
}
