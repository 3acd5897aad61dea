// Where the nodes truly lie, and what a circle takes out. It agrees with core/events/ground.py, edge included.
// A position is in the file's coordinates, a place is in the drawing, and a point is in space.

import { unpack } from "../lib/packed.js";

const RADIANS = Math.PI / 180;
const MOST_LATITUDE = 85; // As far as the map is drawn.
const CORNERS = 90;

/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
/** From -180 to 180. @param {number} degrees */
const turned = (degrees) => degrees - 360 * Math.round(degrees / 360);

export class Ground {
  /**
   * @param {Network} network
   * @param {GroundFacts} facts `earth` is its radius in kilometres, or null for a plane.
   */
  constructor(network, { positions, ...facts }) {
    this.network = network;
    this.facts = facts;
    this.unit = facts.earth ? "km" : "";
    const known = unpack(positions, Float64Array);
    this.points = new Float64Array(3 * network.size);
    this.largest = this.middle = 0;
    for (let node = 0; node < network.size; node++) {
      const point = this.point(known[2 * node], known[2 * node + 1]);
      this.points.set(point, 3 * node);
      if (!point.every(Number.isFinite)) continue;
      this.largest = Math.max(this.largest, ...point.map(Math.abs));
      this.middle = Math.max(this.middle, (turned(known[2 * node] - facts.west - 180 + 1e-9) + 180) / 2);
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   */
  point(x, y) {
    const { earth } = this.facts;
    if (!earth) return [x, y, 0];
    const [ring, longitude] = [earth * Math.cos(y * RADIANS), x * RADIANS];
    return [ring * Math.cos(longitude), ring * Math.sin(longitude), earth * Math.sin(y * RADIANS)];
  }

  /**
   * Positions `around` one longitude stay together, even where the map is cut between them.
   * @param {number} x
   * @param {number} y
   * @returns {Point}
   */
  placeOf(x, y, around = x) {
    const { earth, west, centre, scale } = this.facts;
    if (earth) {
      x = this.middle + turned(around - west - this.middle) + turned(x - around);
      y = Math.asinh(Math.tan(clamp(y, -MOST_LATITUDE, MOST_LATITUDE) * RADIANS)) / RADIANS;
    }
    return { x: (x - centre[0]) * scale, y: (centre[1] - y) * scale };
  }

  /**
   * @param {Point} place
   * @returns {[number, number]}
   */
  positionOf(place) {
    const { earth, west, centre, scale } = this.facts;
    const [x, y] = [centre[0] + place.x / scale, centre[1] - place.y / scale];
    if (!earth) return [x, y];
    return [turned(x + west), clamp(Math.atan(Math.sinh(y * RADIANS)) / RADIANS, -MOST_LATITUDE, MOST_LATITUDE)];
  }

  /**
   * Between two positions, along the ground.
   * @param {[number, number]} first
   * @param {[number, number]} second
   */
  distance(first, second) {
    const [a, b, { earth }] = [this.point(...first), this.point(...second), this.facts];
    const straight = Math.hypot(...a.map((value, axis) => value - b[axis]));
    return earth ? 2 * earth * Math.asin(Math.min(straight / (2 * earth), 1)) : straight;
  }

  /**
   * The square of the straight distance to the nearest point between two nodes. NaN if one has no position.
   * @param {number} first
   * @param {number} second
   * @param {number[]} point
   */
  gap(first, second, [px, py, pz]) {
    const [{ points }, { earth }, a, b] = [this, this.facts, 3 * first, 3 * second];
    let x = (points[a] + points[b]) / 2;
    let y = (points[a + 1] + points[b + 1]) / 2;
    let z = (points[a + 2] + points[b + 2]) / 2;
    if (first !== second) {
      const dx = points[b] - points[a];
      const dy = points[b + 1] - points[a + 1];
      const dz = points[b + 2] - points[a + 2];
      let along = ((px - x) * dx + (py - y) * dy + (pz - z) * dz) / Math.max(dx * dx + dy * dy + dz * dz, 1e-300);
      // On a map, as seen from the centre of the earth.
      if (earth) along *= (x * x + y * y + z * z) / Math.max(x * px + y * py + z * pz, 1e-30);
      along = clamp(along, -0.5, 0.5);
      x += along * dx;
      y += along * dy;
      z += along * dz;
      const lift = earth ? earth / Math.max(Math.sqrt(x * x + y * y + z * z), 1e-300) : 1;
      x *= lift;
      y *= lift;
      z *= lift;
    }
    return (x - px) ** 2 + (y - py) ** 2 + (z - pz) ** 2;
  }

  /**
   * The nodes within the circle, or the links that come that near.
   * @param {Circle} circle
   * @param {boolean} ofLinks
   */
  within([x, y, radius], ofLinks) {
    const [{ size, linkEnds, linkCount }, { earth, edge, rounding }] = [this.network, this.facts];
    const [point, limit] = [this.point(x, y), radius * (1 + edge) + rounding * this.largest];
    const isEverywhere = earth && limit >= Math.PI * earth;
    const most = isEverywhere ? Infinity : (earth ? 2 * earth * Math.sin(limit / earth / 2) : limit) ** 2;
    const items = [];
    if (ofLinks) {
      for (let link = 0; link < linkCount; link++)
        if (this.gap(linkEnds[2 * link], linkEnds[2 * link + 1], point) <= most) items.push(size + link);
    } else for (let node = 0; node < size; node++) if (this.gap(node, node, point) <= most) items.push(node);
    return items;
  }

  /** @param {Circle} circle */
  nearestNode([x, y]) {
    const point = this.point(x, y);
    let [nearest, least] = [0, Infinity];
    for (let node = 0; node < this.network.size; node++) {
      const gap = this.gap(node, node, point);
      if (gap < least) [nearest, least] = [node, gap];
    }
    return nearest;
  }

  /**
   * Places around it, from the north and then east. On a map they are no perfect circle.
   * @param {Circle} circle
   */
  outline([x, y, radius]) {
    const { earth } = this.facts;
    return Array.from({ length: CORNERS }, (_, corner) => {
      const bearing = (2 * Math.PI * corner) / CORNERS;
      if (!earth) return this.placeOf(x + radius * Math.sin(bearing), y + radius * Math.cos(bearing));
      const [angle, from] = [Math.min(radius / earth, Math.PI), y * RADIANS];
      const rise = Math.sin(from) * Math.cos(angle) + Math.cos(from) * Math.sin(angle) * Math.cos(bearing);
      const east = Math.atan2(
        Math.sin(bearing) * Math.sin(angle) * Math.cos(from),
        Math.cos(angle) - Math.sin(from) * rise,
      );
      return this.placeOf(x + east / RADIANS, Math.asin(clamp(rise, -1, 1)) / RADIANS, x);
    });
  }
}
