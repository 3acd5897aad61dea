// The whole network in a box, without Cytoscape and so without pan or zoom.

import { Painter, viewportFor } from "./painter.js";

/**
 * @param {Painter} painter
 * @param {Network} network
 * @param {Frame} frame
 * @param {{width: number, height: number, ratio: number, scale: number}} box
 */
export function paintWhole(painter, network, frame, box) {
  const viewport = viewportFor(network, { ...box, topMargin: 0 });
  painter.aim(network, frame);
  painter.paint(network, frame, { ...box, ...viewport, fitZoom: viewport.zoom }, false);
}

export class Picture {
  /**
   * @param {HTMLElement} pane
   * @param {number} scale Of marks and names, where there is room.
   */
  constructor(pane, scale) {
    this.pane = pane;
    this.scale = scale;
    this.pending = 0;
    /** @type {[Network, Frame] | null} */
    this.shown = null;
    this.painter = new Painter(() => this.redraw());
    pane.append(this.painter.backdrop.canvas, this.painter.canvas);
    new ResizeObserver(() => this.redraw()).observe(pane);
  }

  /**
   * @param {Network} network
   * @param {Frame} frame
   */
  show(network, frame) {
    this.shown = [network, frame];
    this.redraw();
  }

  redraw() {
    this.pending ||= requestAnimationFrame(() => {
      this.pending = 0;
      const { clientWidth: width, clientHeight: height } = this.pane;
      const scale = Math.min(this.scale, Math.max(1, width / 600));
      if (this.shown && width && height)
        paintWhole(this.painter, ...this.shown, { width, height, scale, ratio: devicePixelRatio });
    });
  }
}
