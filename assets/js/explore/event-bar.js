// What can be done with the event on screen, and the way back to one that was put away.
import { byId, el, fill, iconButton } from "../lib/dom.js";
import { complain } from "../lib/messages.js";
import { titleOf } from "../model/event.js";
import { removedSoFar, state, update, watch } from "../model/state.js";
import { eventsRequest, rankEvents } from "../sync/events.js";
import { askJson } from "../sync/opening.js";
import { colourMenu } from "./colouring.js";
import { views } from "./stage.js";
import { mountStorm, showStorm } from "./storm.js";
import { addToYours } from "./what-if.js";

/** Why the event on screen cannot join Yours, if it cannot. */
function obstacle() {
  const { strike, network, model } = state;
  if (!strike?.items.length) return "It takes out nothing.";
  const fits = strike.items.every((item) => network.isLink(item) === model.ofLinks);
  return fits ? "" : `Only ${model.noun}s fail in Yours, and this takes out ${model.ofLinks ? "nodes" : "links"}.`;
}

function keep() {
  if (state.strike && !obstacle()) addToYours(state.strike.items);
}

/** The search for the worst place holds only while its question stands. */
const question = () => JSON.stringify([state.event, state.model.key, state.settings.protected, removedSoFar()]);

/** @type {{asked: string, text: string, job?: Job} | null} */
let search = null;

/** @param {() => void} render */
function findWorstPlace(render) {
  const radius = state.event?.circle?.[2] ?? 0;
  const request = eventsRequest({ radius }, { start: removedSoFar(), areas: 1 });
  /** @type {NonNullable<typeof search>} */
  const mine = (search = { asked: question(), text: "Searching…" });
  const arrive = async () => {
    const { rows, doubt, notes } = await askJson("events/rows", request);
    if (search !== mine) return;
    const circle = rows[0]?.event.circle;
    if (circle) {
      showStorm(circle);
      views.main.bringIntoView(state.network.ground?.outline(circle) ?? []);
    }
    const proven = circle ? "No place is worse." : "No place loses anything.";
    search = { asked: question(), text: [doubt ? `The worst found. ${doubt}` : proven, ...notes].join(" ") };
  };
  mine.job = rankEvents(
    request,
    (progress) => {
      mine.text = `Searching… ${Math.floor(100 * progress)}%`;
      render();
    },
    (error) =>
      (error ? Promise.reject(new Error(error)) : arrive())
        .catch((fault) => {
          search = null;
          complain(fault);
        })
        .finally(render),
  );
  render();
}

/** Returns its controls for What if. */
export function mountEvents() {
  const note = el("span", { id: "event-note", role: "status" });
  const worst = el("button", { id: "worst-place", onclick: () => findWorstPlace(render) }, "Worst place");
  const add = el("button", { id: "keep-event", onclick: keep }, "Add to Yours");
  const close = iconButton("close", "Back to the run", () => update({ showsEvent: false }), ".quiet");
  fill(byId("event-bar"), note, worst, add, close);
  const chip = el("span", { id: "chosen-event" });

  function render() {
    const { strike, event, network, showsEvent } = state;
    if (search && (!strike || search.asked !== question())) {
      search.job?.cancel();
      search = null;
    }
    byId("event-bar").hidden = !strike;
    worst.hidden = !event?.circle;
    worst.disabled = Boolean(search);
    add.disabled = Boolean(obstacle());
    add.title = obstacle() || "Remove these, so that a strategy can carry on from here";
    const valves = event?.valves?.map(([link, node]) => `${link} at ${node}`).join(", ");
    fill(note, search?.text ?? (valves && `Valves to close: ${valves}`));
    const title = event && !showsEvent && titleOf(network, event);
    fill(
      chip,
      title && [
        el("button.quiet", { title: "Show it again", onclick: () => update({ showsEvent: true, alone: null }) }, title),
        iconButton("close", "Leave it out of Present and the report", () => update({ event: null }), ".quiet"),
      ],
    );
  }

  // Whoever moves on through the run wants to see the run.
  let place = "";
  watch(["step", "shown", "playing", "showsEvent", "event"], (changed) => {
    const now = `${state.step} ${state.shown} ${state.playing}`;
    if (now !== place && state.showsEvent && !changed.has("showsEvent")) update({ showsEvent: false });
    place = now;
  });
  watch(["strike", "event", "showsEvent", "fetchedPlaces"], render);
  return [mountStorm(views.main, keep), colourMenu(), chip];
}
