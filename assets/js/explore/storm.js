// The handle of the storm: a circle that is dragged and resized by pointer, finger or keys. The painter draws it.
import { el, fill } from "../lib/dom.js";
import { share } from "../lib/format.js";
import { bindKeys } from "../lib/keys.js";
import { complain } from "../lib/messages.js";
import { radiusOf } from "../model/event.js";
import { state, update } from "../model/state.js";
import { fetchGround } from "../sync/events.js";

/** @typedef {import("../graph/view.js").GraphView} GraphView */

const FIRST_SIZE = 0.07; // The radius, as a share of the pane's shorter side.
const [LEAST_RADIUS, NUDGE, LEAP] = [4, 6, 36]; // Pixels.
const GROWTH = 1.1;
const MOST_KM = 5000; // A larger circle takes in a pole, and is no circle on the map.
const LABEL_ROOM = 90; // Pixels above the circle, below which the loss would be under the tools.

/** @param {Circle} circle */
export function showStorm([x, y, radius]) {
  const most = state.network.geographic ? MOST_KM : Infinity;
  update({ event: { circle: [x, y, Math.min(radius, most)] }, showsEvent: true, alone: null, playing: false });
}

/** A radius that can be read out and typed again. @param {number} radius */
const rounded = (radius, digits = 3) => Number(radius.toPrecision(digits));

/**
 * From pixels in the pane to the file's coordinates, and back.
 * @param {GraphView} view
 * @param {import("../model/ground.js").Ground} ground
 */
const lens = ({ cy }, ground) => ({
  positionAt: (/** @type {number} */ x, /** @type {number} */ y) =>
    ground.positionOf({ x: (x - cy.pan().x) / cy.zoom(), y: (y - cy.pan().y) / cy.zoom() }),
  pixelOf: (/** @type {Point} */ { x, y }) => ({ x: x * cy.zoom() + cy.pan().x, y: y * cy.zoom() + cy.pan().y }),
});

/**
 * A circle in the middle of what is in view.
 * @param {GraphView} view
 * @returns {Promise<Circle>}
 */
export async function firstCircle(view) {
  const [ground, { clientWidth: width, clientHeight: height }] = [await fetchGround(), view.pane];
  const { positionAt } = lens(view, ground);
  const centre = positionAt(width / 2, height / 2);
  const radius = ground.distance(centre, positionAt(width / 2 + FIRST_SIZE * Math.min(width, height), height / 2));
  return [...centre, rounded(radius, 1)];
}

/**
 * Returns the button that brings the storm.
 * @param {GraphView} view
 * @param {() => void} onEnter
 */
export function mountStorm(view, onEnter) {
  const [knob, label] = [el("i", { id: "storm-knob", title: "Drag to resize" }), el("output", { id: "storm-loss" })];
  const handle = el(
    "div",
    {
      id: "storm",
      hidden: true,
      tabIndex: 0,
      role: "application",
      "aria-label": "Storm. Arrows move it, + and − resize it.",
    },
    knob,
  );
  view.pane.append(handle, label);

  /** The circle on screen, with its centre in pixels. */
  function grasp() {
    const [circle, { ground }] = [state.strike?.event.circle, state.network];
    if (!circle || !ground) return null;
    const { positionAt, pixelOf } = lens(view, ground);
    const now = state.event?.circle ?? circle;
    return { circle: now, ground, positionAt, pixelOf, centre: pixelOf(ground.placeOf(now[0], now[1])) };
  }

  view.afterPainting = () => {
    const [held, struck] = [grasp(), state.strike];
    handle.hidden = label.hidden = !held || !struck?.frame.outline;
    if (!held || !struck?.frame.outline) return;
    const pixels = struck.frame.outline.map(held.pixelOf);
    const [xs, ys] = [pixels.map(({ x }) => x), pixels.map(({ y }) => y)];
    const [left, top, right, bottom] = [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
    handle.style.cssText = `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;
    const { clientWidth: width, clientHeight: height } = view.pane;
    const x = Math.max(70, Math.min(width - 70, (left + right) / 2));
    const y = Math.max(LABEL_ROOM, Math.min(height - 50, top > LABEL_ROOM ? top - 6 : bottom + 50));
    label.style.cssText = `left: ${x}px; top: ${y}px`;
    const isAll = struck.isFirst && !state.model.stranded;
    let loss = isAll ? "No loss" : "No further loss";
    if (struck.lost > 0) loss = `${share(struck.lost, state.model.whole)} ${isAll ? "lost" : "more lost"}`;
    fill(label, el("strong", {}, loss), el("small", {}, radiusOf(state.network, held.circle)));
  };

  handle.onpointerdown = (down) => {
    const held = grasp();
    if (!held || down.button) return;
    const { circle, ground, centre, positionAt } = held;
    const pane = view.pane.getBoundingClientRect();
    const resizes = down.target === knob;
    handle.setPointerCapture(down.pointerId);
    handle.onpointermove = ({ clientX, clientY }) => {
      if (!resizes) {
        const x = Math.max(0, Math.min(pane.width, centre.x + clientX - down.clientX));
        const y = Math.max(0, Math.min(pane.height, centre.y + clientY - down.clientY));
        return showStorm([...positionAt(x, y), circle[2]]);
      }
      const reach = (/** @type {number} */ x, /** @type {number} */ y) =>
        ground.distance([circle[0], circle[1]], positionAt(x, y));
      const radius = Math.max(reach(clientX - pane.left, clientY - pane.top), reach(centre.x + LEAST_RADIUS, centre.y));
      return showStorm([circle[0], circle[1], rounded(radius)]);
    };
  };
  handle.onlostpointercapture = () => (handle.onpointermove = null);
  // The wheel still zooms the graph beneath.
  handle.onwheel = (event) => {
    event.preventDefault();
    view.cy.container()?.dispatchEvent(new WheelEvent("wheel", event));
  };

  /** @type {(dx: number, dy: number, growth?: number) => () => void} */
  const nudge =
    (dx, dy, growth = 1) =>
    () => {
      const held = grasp();
      if (!held) return;
      const { circle, centre, positionAt } = held;
      if (growth === 1) showStorm([...positionAt(centre.x + dx, centre.y + dy), circle[2]]);
      else showStorm([circle[0], circle[1], rounded(circle[2] * growth)]);
    };
  const arrows = Object.entries({ ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] });
  bindKeys(() => document.activeElement === handle, {
    ...Object.fromEntries(arrows.map(([key, [x, y]]) => [key, nudge(NUDGE * x, NUDGE * y)])),
    ...Object.fromEntries(arrows.map(([key, [x, y]]) => [`Shift+${key}`, nudge(LEAP * x, LEAP * y)])),
    ...{ "+": nudge(0, 0, GROWTH), "=": nudge(0, 0, GROWTH), "-": nudge(0, 0, 1 / GROWTH) },
    Enter: onEnter,
    Escape: () => update({ showsEvent: false }),
  });

  async function bring() {
    showStorm(state.event?.circle ?? (await firstCircle(view)));
    view.pane.scrollIntoView({ block: "nearest" });
    requestAnimationFrame(() => requestAnimationFrame(() => handle.focus({ preventScroll: true })));
  }
  const title = "A circle that takes out all within it";
  return el("button", { id: "open-storm", title, onclick: () => bring().catch(complain) }, "Drag a storm");
}
