// Arrowheads on the links that lead one way.

import { REMOVED } from "../model/shades.js";
import { oneWayLeft } from "../model/routes.js";
import { colours } from "./colours.js";

const CLOSE_UP_TO = 600; // Nodes in view. Among more, arrowheads would hide the nodes.
const SHORTEST = 12; // Pixels of line, below which a head would be longer than its link.
const ALONG = 0.68; // Of the link. Its middle is for marks, and its first third for the count of twins.

/** @type {(context: CanvasRenderingContext2D, x: number, y: number, angle: number, size: number) => void} */
export function arrowhead(context, x, y, angle, size) {
  context.beginPath();
  for (const turn of [0, 2.45, -2.45])
    context.lineTo(x + size * Math.cos(angle + turn), y + size * Math.sin(angle + turn));
  context.closePath();
  Object.assign(context, { fillStyle: colours().soft, strokeStyle: colours().card, lineWidth: 1.5, lineJoin: "round" });
  context.stroke();
  context.fill();
}

/**
 * An edge gets a head only while supply cannot pass it the other way.
 * @param {Pen} context
 * @param {Projection} scene
 */
export function paintArrows(context, { network, frame, shades, xy, inView, visible, textSize }) {
  if (!network.oneWay.size || visible.length > CLOSE_UP_TO) return;
  oneWayLeft(network, frame.removed).forEach((links, end) => {
    const [from, to] = [network.edges[end ^ 1], network.edges[end]];
    if (!links || links < frame.linksLeft[end >> 1] || !(inView[from] || inView[to])) return;
    const [dx, dy] = [xy[2 * to] - xy[2 * from], xy[2 * to + 1] - xy[2 * from + 1]];
    const length = Math.hypot(dx, dy);
    if (shades[from] === REMOVED || shades[to] === REMOVED || length < SHORTEST) return;
    const size = Math.min(0.55 * textSize, length / 3);
    arrowhead(context, xy[2 * from] + ALONG * dx, xy[2 * from + 1] + ALONG * dy, Math.atan2(dy, dx), size);
  });
}
