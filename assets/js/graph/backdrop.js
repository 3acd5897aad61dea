// Coasts and borders, on a canvas of their own that is painted again only when the view moves.

import { unpack } from "../lib/packed.js";
import { colours } from "./colours.js";

/** @type {WeakMap<Outlines, Path2D>} */
const paths = new WeakMap();

/** @param {Outlines} lines */
function traced(lines) {
  const known = paths.get(lines);
  if (known) return known;
  const [path, xy] = [new Path2D(), unpack(lines.points, Float32Array)];
  let at = 0;
  for (const length of lines.lengths)
    for (let point = 0; point < length; point++) path[point ? "lineTo" : "moveTo"](xy[at++], xy[at++]);
  paths.set(lines, path);
  return path;
}

export class Backdrop {
  constructor() {
    this.canvas = Object.assign(document.createElement("canvas"), {
      className: "layer",
      ariaHidden: "true",
      width: 1,
      height: 1,
    });
    /** @type {unknown[]} */
    this.paintedFor = [];
    this.isBlank = true;
    /** @type {Int32Array | null} */
    this.copy = null;
  }

  /**
   * @param {Basemap | null | undefined} basemap
   * @param {Viewport} viewport
   */
  paint(basemap, { zoom, pan, width, height, ratio }) {
    const palette = colours();
    const inputs = basemap ? [basemap, palette, zoom, pan.x, pan.y, width, height, ratio] : [null];
    if (inputs.every((input, i) => input === this.paintedFor[i])) return;
    Object.assign(this, { paintedFor: inputs, isBlank: !basemap, copy: null });
    Object.assign(
      this.canvas,
      basemap ? { width: Math.round(width * ratio), height: Math.round(height * ratio) } : { width: 1, height: 1 },
    );
    if (!basemap) return;
    const { context } = this;
    context.fillStyle = palette.sea;
    context.fillRect(0, 0, this.canvas.width, this.canvas.height);
    context.setTransform(ratio * zoom, 0, 0, ratio * zoom, ratio * pan.x, ratio * pan.y);
    Object.assign(context, {
      fillStyle: palette.card,
      strokeStyle: palette.border,
      lineWidth: 0.8 / zoom,
      lineJoin: "round",
    });
    context.fill(traced(basemap.land), "evenodd");
    context.stroke(traced(basemap.land));
    context.stroke(traced(basemap.borders));
  }

  get context() {
    return /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d", { willReadFrequently: true }));
  }

  /** For a layer that is written straight into pixels, and so hides what is under it. */
  get pixels() {
    if (this.isBlank) return null;
    return (this.copy ??= new Int32Array(
      this.context.getImageData(0, 0, this.canvas.width, this.canvas.height).data.buffer,
    ));
  }
}
