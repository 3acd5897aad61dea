// Present for a lay audience: one picture and a few words at a time. The technical view is Explore's own.

import { drawLegend } from "../graph/legend.js";
import { LABELS_UP_TO, removedKey } from "../graph/marks.js";
import { prefersStillness } from "../graph/painter.js";
import { Picture } from "../graph/picture.js";
import { byId, el, fill } from "../lib/dom.js";
import { count, percent } from "../lib/format.js";
import { bindKeys } from "../lib/keys.js";
import { withDarkKey } from "../model/event.js";
import { defendedFrame } from "../model/frame.js";
import { withPieces } from "../model/pieces.js";
import { isApart, state, update, watch } from "../model/state.js";
import { isSettled, scenes } from "./scenes.js";

const [PLAYING_MS, SLOWEST_MS, TICK_MS] = [2400, 450, 40]; // For all of a scene's failures, and for one.
const MOST_NAMED = 16;
// A scene waits this long for the verdict, which takes half of that on the grid. Then it tells what is known so far.
const [PATIENCE_MS, REMINDER_MS] = [12000, 500];

const part = (/** @type {string} */ id) => byId(`story-${id}`);
const isOn = () => state.presenting && !state.technical;

/** @param {NonNullable<import("./scenes.js").Scene["bars"]>} bars */
function barChart(bars) {
  const most = Math.max(...bars.map(({ value }) => value));
  return bars.map(({ label, value, figure }) =>
    el(
      "div",
      {},
      el("span", {}, label),
      el("strong", {}, figure),
      el("div.bar", { style: `width: ${(100 * value) / most}%` }),
    ),
  );
}

export function mountStory() {
  const picture = new Picture(part("picture"), 1.6);
  let [story, began, timer, drawnFor] = [/** @type {import("./scenes.js").Scene[]} */ ([]), 0, 0, ""];
  let [askedAt, reminder] = [0, 0];
  /** @type {{place: number, scene: import("./scenes.js").Scene} | null} What is on screen, which later results leave alone. */
  let told = null;
  const turn = (/** @type {number} */ by) =>
    update({ scene: Math.max(0, Math.min(story.length - 1, state.scene + by)) });

  function draw() {
    clearTimeout(timer);
    if (!isOn() || !told) return;
    const { network, model } = state;
    const { order, plays, strike, plan = { links: [], guarded: [] } } = told.scene;
    const due = (performance.now() - began) / Math.min(PLAYING_MS / order.length, SLOWEST_MS);
    const step = plays && !prefersStillness() ? Math.min(order.length, Math.floor(due)) : order.length;
    if (step < order.length) timer = setTimeout(draw, TICK_MS);
    // The words tell the end, so they wait for it.
    part("text").classList.toggle("waiting", step < order.length);
    const signature = JSON.stringify([[...order], step, plan, isApart(), state.theme, Boolean(network.basemap)]);
    if (signature === drawnFor) return;
    drawnFor = signature;
    const { defended, frame } = defendedFrame(network, plan, order.subarray(0, step), model);
    const named = [...plan.links, ...plan.guarded, ...(plan.links.length ? [] : frame.removed)];
    // Codes such as JUNCTION-1339 tell an audience nothing, and bury a large network.
    const telling = network.size > LABELS_UP_TO ? /^\D+$/ : /\p{L}/u;
    const hasNames = named.length <= MOST_NAMED && named.some((item) => telling.test(network.labelOf(item)));
    const shown = {
      ...(strike?.frame ?? withPieces(defended, frame, order, isApart())),
      guarded: [...state.settings.protected, ...plan.guarded],
      named: hasNames ? named : [],
      bold: true,
    };
    picture.show(defended, shown);
    fill(
      part("figures"),
      [
        [count(step), "failed"],
        [percent(frame.left, model.whole), model.words.state],
      ].map(([value, label]) => el("div", {}, el("strong", {}, value), ` ${label}`)),
    );
    const keys = model.keys(true).filter(([symbol]) => symbol !== "pieces" || frame.sizes.length > 1);
    drawLegend(part("legend"), [
      ...(strike ? withDarkKey(keys, shown) : keys),
      step && removedKey(shown),
      plan.links.length && "added",
      shown.guarded.length && "guarded",
    ]);
  }

  /** @param {number} place */
  function tell(place) {
    const scene = story[place];
    [told, began, drawnFor] = [{ place, scene }, performance.now(), ""];
    fill(part("heading"), scene.heading);
    fill(
      part("text"),
      scene.text.filter(Boolean).map((text) => el("p", {}, text)),
    );
    fill(part("bars"), barChart(scene.bars ?? []));
  }

  /** @param {Changed} changed */
  function render(changed) {
    part("page").hidden = !isOn();
    if (changed.has("presenting")) told = null;
    if (changed.has("scene") || changed.has("presenting")) askedAt = performance.now();
    if (!isOn()) return draw();
    story = scenes();
    const place = Math.min(state.scene, story.length - 1);
    const isPatient = performance.now() - askedAt < PATIENCE_MS || !story[place].order.length;
    const waits = told?.place !== place && place > 0 && !story[place].strike && !isSettled() && isPatient;
    clearTimeout(reminder);
    if (waits) reminder = setTimeout(() => render(new Set()), REMINDER_MS);
    fill(part("waiting"), waits && "Working out the verdict…");
    if (!told || (told.place !== place && !waits)) tell(waits ? 0 : place);
    if (part("scenes").children.length !== story.length)
      fill(
        part("scenes"),
        story.map(({ name }, place) => el("button", { onclick: () => update({ scene: place }) }, name)),
      );
    [...part("scenes").children].forEach((button, i) => (button.ariaPressed = `${i === place}`));
    return draw();
  }

  part("picture").onclick = () => turn(1);
  const [next, back] = [() => turn(1), () => turn(-1)];
  bindKeys(isOn, {
    ...{ ArrowRight: next, ArrowDown: next, PageDown: next, " ": next },
    ...{ ArrowLeft: back, ArrowUp: back, PageUp: back },
    Home: () => turn(-story.length),
    End: () => turn(story.length),
  });
  watch(
    ["presenting", "technical", "scene", "runs", "verdict", "defence", "apart", "theme", "basemap", "fetchedPlaces"],
    render,
  );
}
