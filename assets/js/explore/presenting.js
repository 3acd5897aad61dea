// Presentation mode: the story first, and Explore's own view, enlarged, one key away. presenting.css has its look.

import { byId, inside, relabel } from "../lib/dom.js";
import { bindKeys } from "../lib/keys.js";
import { tick } from "../model/editing.js";
import { isApart, shownRun, state, update, watch } from "../model/state.js";

const toggleApart = () => state.network && update({ apart: !isApart() });
const toggleTechnical = () =>
  state.presenting && state.model.isReady && update({ technical: !state.technical, playing: false });

let showedEvent = false; // Before presenting, which has a scene of its own for it.

function start() {
  showedEvent = state.showsEvent;
  for (const name of ["random", "optimized"]) if (!state.ticked.includes(name)) tick(name); // The story needs them.
  // A measure that is not ready has no story, and the technical view says why.
  update({
    presenting: true,
    technical: !state.model.isReady,
    scene: 0,
    view: "explore",
    selected: null,
    showsEvent: false,
    playing: false,
  });
  document.documentElement.requestFullscreen?.().catch(() => {}); // It works in a window too.
}

export function mountPresenting() {
  const heading = inside(byId("curves-card"), "h2");
  const actions = {
    "#present": start,
    ".pull-apart": toggleApart,
    ".turn-technical": toggleTechnical,
    ".stop-presenting": () => update({ presenting: false }),
  };
  for (const [selector, act] of Object.entries(actions)) {
    for (const button of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))) {
      button.onclick = ({ detail: byPointer }) => {
        act();
        if (state.presenting && byPointer) button.blur(); // The space bar belongs to the clicker.
      };
    }
  }
  bindKeys(() => state.view === "explore", {
    a: toggleApart,
    t: toggleTechnical,
    Escape: () => update({ selected: null, presenting: false }),
  });
  document.addEventListener("fullscreenchange", () => document.fullscreenElement || update({ presenting: false }));
  watch(["presenting", "technical", "runs", "apart"], (changed) => {
    document.body.classList.toggle("presenting", state.presenting);
    document.body.classList.toggle("technical", state.technical);
    relabel(
      heading,
      state.presenting ? `${state.network.title}: ${shownRun()?.title ?? ""}` : (state.model?.words.heading ?? ""),
    );
    for (const button of document.querySelectorAll(".pull-apart")) button.ariaPressed = `${isApart()}`;
    if (!changed.has("presenting") || state.presenting) return;
    if (document.fullscreenElement) document.exitFullscreen();
    if (showedEvent && !state.technical) update({ showsEvent: true });
    showedEvent = false;
  });
}
