// The slider, its buttons and its keys.
import { byId, el, fill, inside, setProps, until } from "../lib/dom.js";
import { bindKeys } from "../lib/keys.js";
import { lastStep, shownRun, state, update, watch } from "../model/state.js";

const current = () => Math.min(state.step, lastStep());

/** @param {number} step */
export const goTo = (step) => update({ step: Math.max(0, Math.min(lastStep(), step)), playing: false });

const nextDrop = () => shownRun()?.bigDrops.find((step) => step > current()) ?? lastStep();
const previousDrop = () => shownRun()?.bigDrops.findLast((step) => step < current()) ?? 0;

function togglePlay() {
  const restart = !state.playing && current() === lastStep() && shownRun()?.done;
  update({ playing: !state.playing, step: restart ? 0 : current() });
}

let ticker = 0;

/** Advances by the clock, so a slow frame skips steps instead of slowing the playback. */
function play() {
  clearInterval(ticker);
  if (!state.playing) return;
  let since = performance.now();
  ticker = setInterval(() => {
    const period = 1000 / Number(byId("speed").value);
    const due = Math.floor((performance.now() - since) / period);
    if (!due) return;
    since += due * period;
    const step = Math.min(lastStep(), current() + due);
    update({ step, playing: step < lastStep() || shownRun()?.done === false });
  }, 25);
}

// Dash reports a value that was set from here as if the person had moved the slider, and some time later.
/** @type {number[]} */
const echoes = [];
const slider = { value: 0, max: 1 };

/** @param {CustomEvent<number>} options */
function onSlider({ detail: value }) {
  const echo = echoes.indexOf(value);
  if (echo >= 0) echoes.splice(0, echo + 1);
  else if (Number.isInteger(value) && value !== slider.value) {
    slider.value = value;
    echoes.length = 0;
    goTo(value);
  }
}

/**
 * Dash would show a number beyond the run and not report it. This comes before Dash's own listener.
 * @param {HTMLInputElement} box
 */
function keepToTheRun(box) {
  const step = Math.max(0, Math.min(lastStep(), Math.floor(box.valueAsNumber)));
  if (box.value && step !== box.valueAsNumber) box.valueAsNumber = step;
}

const HALF_A_FRAME_MS = 8;
let afterPainting = 0;

/** Dash takes longer to move the slider than the graph takes to draw, so the graph goes first. */
function moveSlider() {
  afterPainting = 0;
  const [value, max] = [current(), Math.max(lastStep(), 1)];
  const changes = { ...(value !== slider.value && { value }), ...(max !== slider.max && { max }) };
  if ("value" in changes) echoes.push(value);
  if (Object.keys(changes).length) setProps("step", changes);
  Object.assign(slider, changes);
}

const drops = el("div.drops");
/** @type {{steps?: number[], max?: number}} */
let ticked = {};

function render() {
  const [run, max] = [shownRun(), Math.max(lastStep(), 1)];
  afterPainting ||= requestAnimationFrame(() => setTimeout(moveSlider, HALF_A_FRAME_MS));
  byId("play").className = `icon primary icon-${state.playing ? "pause" : "play"}`;
  byId("play").ariaLabel = byId("play").title = state.playing ? "Pause (space)" : "Play (space)";
  byId("sentence").ariaLive = state.playing ? "off" : "polite";
  if (ticked.steps === run?.bigDrops && ticked.max === max) return;
  ticked = { steps: run?.bigDrops, max };
  const ticks = run?.bigDrops.map((step) => {
    const height = 3 + 14 * Math.sqrt(run.dropAt(step) / run.left[0]);
    return el("i", { style: `left: ${(100 * step) / max}%; height: ${height}px` });
  });
  fill(drops, ticks);
}

// A clicker sends arrow keys or page keys, depending on its make.
const CLICKER = {
  ArrowRight: () => goTo(nextDrop()),
  " ": () => goTo(nextDrop()),
  PageDown: () => goTo(nextDrop()),
  ArrowLeft: () => goTo(previousDrop()),
  PageUp: () => goTo(previousDrop()),
  ArrowDown: () => goTo(current() + 1),
  ArrowUp: () => goTo(current() - 1),
};

const STEPPING = {
  ArrowRight: () => goTo(current() + 1),
  ArrowLeft: () => goTo(current() - 1),
  "Shift+ArrowRight": () => goTo(nextDrop()),
  "Shift+ArrowLeft": () => goTo(previousDrop()),
  " ": togglePlay,
};
const ENDS = { Home: () => goTo(0), End: () => goTo(lastStep()) };

export function mountPlayer() {
  byId("back").onclick = () => goTo(current() - 1);
  byId("forward").onclick = () => goTo(current() + 1);
  byId("next-drop").onclick = () => goTo(nextDrop());
  byId("play").onclick = togglePlay;
  byId("speed").value = "3";
  addEventListener("step", onSlider);
  bindKeys(() => state.view === "explore" && !state.presenting, { ...STEPPING, ...ENDS });
  bindKeys(() => state.presenting && state.technical, { ...CLICKER, ...ENDS });
  until(() => byId("step")?.querySelector("[role=slider]")).then((thumb) => {
    thumb.ariaLabel = "Removals";
    const box = /** @type {HTMLInputElement} */ (inside(byId("step"), "input[type=number]"));
    box.ariaLabel = "Go to step";
    box.addEventListener("input", () => keepToTheRun(box));
    thumb.closest(".dash-slider-root")?.append(drops);
  });
  watch(["playing"], play);
  watch(["runs", "shown", "beside", "step", "playing"], render);
}
