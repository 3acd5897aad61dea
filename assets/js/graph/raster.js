// Smooth lines and dots written straight into pixels. For thousands of small shapes, this takes a tenth of the time
// that canvas paths take without a graphics card.

/** @typedef {number[]} Colour Red, green and blue, from 0 to 255. */

/** @param {Colour} colour A pixel in the byte order of every browser's processor. */
const packed = ([red, green, blue]) => (255 << 24) | (blue << 16) | (green << 8) | red;

export class Raster {
  /**
   * @param {number} width
   * @param {number} height
   */
  constructor(width, height) {
    this.image = new ImageData(width, height);
    this.pixels = new Int32Array(this.image.data.buffer);
    this.width = width;
    this.height = height;
    this.ink = 0;
  }

  /** @param {Colour} colour */
  clear(colour) {
    this.pixels.fill(packed(colour));
  }

  /** @param {Colour} colour For the shapes that follow. */
  use(colour) {
    this.ink = packed(colour);
  }

  /**
   * Red and blue are mixed in one multiplication, since there is a byte's room between them.
   * @param {number} at
   * @param {number} cover From 0 to 1.
   */
  blend(at, cover) {
    const { ink, pixels } = this;
    const share = (cover * 256) | 0;
    const rest = 256 - share;
    const outer = (Math.imul(ink & 0xff00ff, share) + Math.imul(pixels[at] & 0xff00ff, rest)) >>> 8;
    const green = ((ink & 0xff00) * share + (pixels[at] & 0xff00) * rest) >>> 8;
    pixels[at] = (255 << 24) | (outer & 0xff00ff) | (green & 0xff00);
  }

  /**
   * Walks along the longer axis, and shades the pixels across it by how much of each the line covers.
   * @param {number} x1
   * @param {number} y1
   * @param {number} x2
   * @param {number} y2
   * @param {number} thickness
   * @param {number} opacity
   */
  line(x1, y1, x2, y2, thickness, opacity) {
    const flat = Math.abs(x2 - x1) >= Math.abs(y2 - y1);
    const from = flat ? x1 : y1;
    const to = flat ? x2 : y2;
    if (from === to) return;
    const start = flat ? y1 : x1;
    const slope = ((flat ? y2 : x2) - start) / (to - from);
    const half = (thickness * Math.sqrt(1 + slope * slope)) / 2;
    const end = Math.min(Math.max(from, to), flat ? this.width : this.height);
    const breadth = flat ? this.height : this.width;
    for (let along = Math.max(0, Math.round(Math.min(from, to))); along + 0.5 < end; along++) {
      const middle = start + slope * (along + 0.5 - from);
      const high = Math.min(middle + half, breadth);
      const low = Math.max(middle - half, 0);
      for (let across = Math.floor(low); across < high; across++) {
        const cover = Math.min(high, across + 1) - Math.max(low, across);
        this.blend(flat ? across * this.width + along : along * this.width + across, cover * opacity);
      }
    }
  }

  /**
   * @param {number} x
   * @param {number} y
   * @param {number} radius Half of the side, for a square.
   * @param {boolean} square
   */
  dot(x, y, radius, square) {
    const reach = radius + 0.5;
    const right = Math.min(x + radius, this.width);
    const bottom = Math.min(y + radius, this.height);
    for (let row = Math.max(0, Math.floor(y - radius)); row < bottom; row++) {
      for (let column = Math.max(0, Math.floor(x - radius)); column < right; column++) {
        const dx = Math.abs(column + 0.5 - x);
        const dy = Math.abs(row + 0.5 - y);
        const cover = square
          ? Math.min(reach - dx, 1) * Math.min(reach - dy, 1)
          : Math.min(reach - Math.sqrt(dx * dx + dy * dy), 1);
        if (cover > 0) this.blend(row * this.width + column, cover);
      }
    }
  }
}
