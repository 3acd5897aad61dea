// What is drawn over the graph: the cut, candidates, removals and names. The legend uses the same shapes.
import { shortened } from "../lib/format.js";
import { FIRST_GROUP, REMOVED } from "../model/shades.js";
import { paintArrows } from "./arrows.js";
import { colours } from "./colours.js";
import { strokePairs } from "./paint.js";

const MOST_MARKS = 2500;
const LOUD = 1.7; // Crosses for the back of a room.
const ROOM_A_NAME = 40000; // In square pixels, so that names do not bury a small picture.
const [CROWD, CROWD_IN_ONE_PLACE] = [150, 12]; // More marks than these are drawn lightly.
export const LABELS_UP_TO = 130;

/** @param {Frame} frame */
export const removedKey = ({ sources, bold, isStruck }) => (sources.length || bold || isStruck ? "failed" : "removed");

/**
 * Strokes the current path over a halo, so that it stands out from a crowd of nodes.
 * @param {Pen} context
 * @param {string} colour
 * @param {number} width
 * @param {number} halo
 */
function outlined(context, colour, width, halo = 2.5) {
  for (const [style, lineWidth] of [
    [colours().card, width + halo],
    [colour, width],
  ]) {
    Object.assign(context, { strokeStyle: style, lineWidth, lineCap: "round" });
    if (halo || style === colour) context.stroke();
  }
}

/**
 * @param {Pen} context
 * @param {number} x
 * @param {number} y
 * @param {number} size
 * @param {number[][][]} lines
 */
function path(context, x, y, size, ...lines) {
  context.beginPath();
  for (const points of lines)
    points.forEach(([dx, dy], i) => context[i ? "lineTo" : "moveTo"](x + dx * size, y + dy * size));
}

/**
 * @param {Pen} context
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
function circle(context, x, y, radius) {
  context.beginPath();
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

/**
 * Each takes the context, a centre, the radius of a node, and whether there are so many that they must be light.
 * @type {Record<string, (context: Pen, x: number, y: number, radius: number, crowded: boolean, colour?: string) => void>}
 */
export const SYMBOLS = {
  candidate(context, x, y, radius, crowded) {
    circle(context, x, y, radius + (crowded ? 2 : 4.5));
    outlined(context, colours().ink, crowded ? 0.8 : 1.7, crowded ? 0 : 2);
  },
  partner(context, x, y, radius, crowded) {
    circle(context, x, y, radius + (crowded ? 2 : 5));
    outlined(context, colours().cut, crowded ? 0.8 : 2, crowded ? 0 : 2.5);
  },
  next(context, x, y, radius) {
    const size = radius + 8;
    circle(context, x, y, size);
    for (const [dx, dy] of [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ]) {
      context.moveTo(x + dx * size, y + dy * size);
      context.lineTo(x + dx * (size + 5), y + dy * (size + 5));
    }
    outlined(context, colours().cut, 3);
  },
  removed(context, x, y, radius, crowded, colour = crowded ? colours().soft : colours().ink) {
    path(
      context,
      x,
      y,
      crowded ? Math.max(2.2, 0.7 * radius) : Math.max(4, 0.8 * radius),
      [
        [-1, -1],
        [1, 1],
      ],
      [
        [-1, 1],
        [1, -1],
      ],
    );
    outlined(context, colour, crowded ? 1.1 : 2, crowded ? 0 : 2.5);
  },
  /** Ink would be lost among nodes without supply, or to an audience. */
  failed: (context, x, y, radius, crowded) =>
    SYMBOLS.removed(context, x, y, Math.max(radius, crowded ? 0 : 6), crowded, colours().cut),
  loud(context, x, y, radius, crowded) {
    context.save();
    context.translate(x, y);
    if (!crowded) context.scale(LOUD, LOUD);
    SYMBOLS.failed(context, 0, 0, Math.min(radius, 6), crowded);
    context.restore();
  },
  joined(context, x, y, radius) {
    circle(context, x, y, radius + 4);
    outlined(context, colours().guard, 2.4);
  },
  guarded(context, x, y, radius) {
    path(context, x, y, radius + 5.5, [
      [0, -1.1],
      [0.9, -0.7],
      [0.8, 0.5],
      [0, 1.2],
      [-0.8, 0.5],
      [-0.9, -0.7],
      [0, -1.1],
    ]);
    outlined(context, colours().guard, 2.4);
  },
  source(context, x, y, radius, crowded, fill = colours().source) {
    path(context, x, y, crowded ? radius + 2 : Math.max(radius + 3.5, radius < 1.4 ? 5 : 7), [
      [0, -1],
      [1, 0],
      [0, 1],
      [-1, 0],
      [0, -1],
    ]);
    outlined(context, fill, 0.5, crowded ? 1.5 : 3);
    context.fillStyle = fill;
    context.fill();
  },
  selected(context, x, y, radius) {
    const size = radius + 9;
    context.beginPath();
    context.roundRect(x - size, y - size, 2 * size, 2 * size, 5);
    outlined(context, colours().accent, 2.5);
  },
};

/**
 * @param {Pen} context
 * @param {Values} xy
 * @param {Numbers} ends
 * @param {string} colour
 * @param {number} width
 */
export function paintLinks(context, xy, ends, colour, width) {
  const crowded = ends.length > 600;
  if (!crowded) {
    Object.assign(context, { strokeStyle: colours().card, lineWidth: width + 2, lineCap: "round" });
    strokePairs(context, xy, ends);
  }
  Object.assign(context, { strokeStyle: colour, lineWidth: crowded ? 1 : width, globalAlpha: crowded ? 0.45 : 1 });
  strokePairs(context, xy, ends.slice(0, 2 * MOST_MARKS));
  context.globalAlpha = 1;
}

/**
 * Where an item is on screen. A link is marked at its middle.
 * @param {Projection} scene
 * @param {number} item
 */
function spotOf({ network, xy }, item) {
  const [a, b = a] = network.nodesOf(item);
  return /** @type {const} */ ([(xy[2 * a] + xy[2 * b]) / 2, (xy[2 * a + 1] + xy[2 * b + 1]) / 2]);
}

/** @typedef {Iterable<number | null | undefined>} Items */

/** @param {Items} items */
const given = (items) => [...items].filter((item) => typeof item === "number");

/**
 * @param {Projection} scene
 * @param {Items} items
 */
const thoseInView = ({ network, inView }, items) =>
  given(items).filter((item) =>
    item < network.size ? inView[item] : network.nodesOf(item).some((node) => inView[node]),
  );

/**
 * @param {Projection} scene
 * @param {number} item
 */
const radiusOf = ({ network, frame, radius }, item) =>
  network.isLink(item) ? Math.min(radius, 3) : radius * (frame.radii?.[item] ?? 1);

/**
 * @param {Pen} context
 * @param {Projection} scene
 */
function paintFailingLinks(context, { network, frame, xy }) {
  const ends = (/** @type {Items} */ items) =>
    given(items)
      .filter((item) => network.isLink(item))
      .flatMap((link) => network.nodesOf(link));
  if (frame.removed.length <= MOST_MARKS) {
    context.setLineDash([2, 4]);
    Object.assign(context, { strokeStyle: colours().soft, lineWidth: 1, lineCap: "butt" });
    strokePairs(context, xy, ends(frame.removed));
    context.setLineDash([]);
  }
  paintLinks(context, xy, ends(frame.guarded ?? []), colours().guard, 3);
  paintLinks(context, xy, ends(frame.partners ?? []), colours().cut, 2);
  paintLinks(context, xy, ends([frame.next]), colours().cut, 4);
  if (!frame.removed.includes(frame.selected ?? -1))
    paintLinks(context, xy, ends([frame.selected]), colours().accent, 4);
}

/**
 * Parallel links lie on one line, so a close view says how many are left.
 * @param {Pen} context
 * @param {Projection} scene
 */
function paintTwinCounts(context, { network, frame, xy, inView, visible, textSize }) {
  if (visible.length > LABELS_UP_TO || network.linkCount === network.edgeCount) return;
  const palette = colours();
  Object.assign(context, { font: `600 ${textSize}px ${palette.font}`, textAlign: "center", textBaseline: "middle" });
  Object.assign(context, { fillStyle: palette.soft, strokeStyle: palette.card, lineWidth: 4, lineJoin: "round" });
  frame.linksLeft.forEach((links, edge) => {
    const [a, b] = [network.edges[2 * edge], network.edges[2 * edge + 1]];
    if (links < 2 || !(inView[a] || inView[b])) return;
    const [x, y] = [0, 1].map((axis) => (2 * xy[2 * a + axis] + xy[2 * b + axis]) / 3); // The middle is for marks.
    context.strokeText(`×${links}`, x, y);
    context.fillText(`×${links}`, x, y);
  });
}

/**
 * @param {Pen} context
 * @param {Projection} scene
 * @param {Point[]} places
 */
function paintOutline(context, { zoom, pan }, places) {
  context.beginPath();
  for (const { x, y } of places) context.lineTo(x * zoom + pan.x, y * zoom + pan.y);
  context.closePath();
  Object.assign(context, { fillStyle: colours().cut, globalAlpha: 0.12 });
  context.fill();
  context.globalAlpha = 1;
  outlined(context, colours().cut, 2);
}

/**
 * @param {Pen} context
 * @param {Projection} scene
 */
export function paintMarks(context, scene) {
  const { frame, xy, shades } = scene;
  const stamp = (/** @type {string} */ symbol, /** @type {Items} */ items = [], crowd = CROWD) => {
    const shown = thoseInView(scene, items);
    const stride = Math.ceil(shown.length / MOST_MARKS);
    for (let i = 0; i < shown.length; i += stride) {
      const item = shown[i];
      const ofGroup = shades[item] >= FIRST_GROUP ? colours().nodes[shades[item]] : undefined;
      SYMBOLS[symbol](context, ...spotOf(scene, item), radiusOf(scene, item), shown.length > crowd, ofGroup);
    }
  };
  paintLinks(context, xy, frame.fullLinks ?? [], colours().short, 4);
  if (frame.weighted) paintLinks(context, xy, frame.weighted.slice(0, 2), colours().guard, 5 + 4 * frame.weighted[2]);
  paintLinks(context, xy, frame.cutEdges, colours().cut, 3);
  paintLinks(context, xy, frame.addedLinks ?? frame.tree ?? [], colours().guard, 3);
  if (frame.outline) paintOutline(context, scene, frame.outline);
  if (frame.ofLinks || frame.hasLostLinks) {
    paintFailingLinks(context, scene);
    paintTwinCounts(context, scene);
  }
  paintArrows(context, scene);
  stamp(
    "source",
    frame.sources.filter((node) => shades[node] !== REMOVED),
  );
  stamp(
    frame.bold && scene.textSize > 16 ? "loud" : removedKey(frame),
    frame.removed,
    frame.isStruck && scene.visible.length > LABELS_UP_TO ? CROWD_IN_ONE_PLACE : CROWD,
  );
  stamp("candidate", frame.candidates);
  stamp("partner", frame.partners);
  stamp("joined", frame.addedLinks);
  stamp("guarded", frame.guarded);
  stamp("next", [frame.next]);
  stamp("selected", [frame.selected, ...(frame.pointed ?? [])]);
  paintLabels(context, scene);
}

/**
 * Names appear once few nodes are in view, the important ones first, and never on top of a node or a name.
 * @param {Pen} context
 * @param {Projection} scene
 */
function paintLabels(context, scene) {
  const { network, frame, shades, xy, visible, width, textSize } = scene;
  const palette = colours();
  const named = (frame.named ?? []).slice(0, Math.max((width * width) / ROOM_A_NAME, 1));
  const leading = thoseInView(scene, [frame.selected, frame.next, ...named]);
  const others =
    visible.length > LABELS_UP_TO ? [] : [...visible].sort((a, b) => network.degree(b) - network.degree(a));
  const taken = others.map((node) => ({
    x: xy[2 * node],
    y: xy[2 * node + 1],
    half: radiusOf(scene, node),
    rise: radiusOf(scene, node),
  }));
  if (leading.length > 1) {
    for (const [x, y] of leading.map((item) => spotOf(scene, item))) taken.push({ x, y, half: 6, rise: 6 });
  }
  Object.assign(context, { textAlign: "center", textBaseline: "middle", lineJoin: "round", lineWidth: 4 });
  for (const node of new Set([...leading, ...others])) {
    const strong = leading.includes(node);
    const size = textSize + (strong ? 2 : 0);
    context.font = `${strong ? 700 : 500} ${size}px ${palette.font}`;
    const text = shortened(network.labelOf(node), 30);
    const half = context.measureText(text).width / 2;
    const [centreX, centreY] = spotOf(scene, node);
    const gap = radiusOf(scene, node) + (strong ? 15 : network.size < 20 ? 11 : 4);
    const spots = [
      [0, -gap - size / 2],
      [0, gap + size / 2 + 1],
      [gap + half + 2, 0],
      [-gap - half - 2, 0],
    ].map(([dx, dy]) => ({
      x: Math.max(half + 2, Math.min(width - half - 2, centreX + dx)),
      y: centreY + dy,
      half,
      rise: size / 2,
    }));
    const isFree = (/** @type {Point & {rise: number}} */ spot) =>
      !taken.some(
        (box) => Math.abs(box.x - spot.x) < box.half + half + 2 && Math.abs(box.y - spot.y) < box.rise + spot.rise,
      );
    const spot =
      spots.find(isFree) ?? ((node === frame.selected || node === frame.next || network.size < 20) && spots[0]);
    if (!spot) continue;
    taken.push(spot);
    const { x, y } = spot;
    context.strokeStyle = palette.card;
    context.strokeText(text, x, y);
    context.fillStyle =
      node === frame.next ? palette.cut : strong || shades[node] !== REMOVED ? palette.ink : palette.soft;
    context.fillText(text, x, y);
  }
}
