// Numbers as people read them.

export const count = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 }).format;

/**
 * @param {number} value
 * @param {string} noun
 */
export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/**
 * @param {number} part
 * @param {number} whole
 */
export function percent(part, whole) {
  const share = Number(((100 * part) / whole).toPrecision(13)); // A sum of demands is not exact.
  if (share === 0 || share === 100) return `${share}%`;
  if (share > 99.9) return ">99.9%";
  return share < 0.1 ? "<0.1%" : `${share.toFixed(1)}%`;
}

/** @param {number} value */
export const precise = (value) => (value >= 1000 ? count(value) : value === 0 ? "0" : value.toPrecision(3));

/**
 * Plotly reads a few HTML tags in any text that it shows.
 * @param {string} text
 */
export const plotlyText = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("%{", "%&#123;");

/**
 * @param {string} text
 * @param {number} length
 */
export const shortened = (text, length = 32) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);

/**
 * Two digits, for a sentence. It never rounds to none or all, or onto a milestone that it misses.
 * @param {number} part
 * @param {number} whole
 */
export function share(part, whole) {
  const value = Number(((100 * part) / whole).toPrecision(13));
  if (value > 0 && value < 0.01) return "under 0.01%";
  if (value > 99.9 && value < 100) return "over 99.9%";
  const rounded = Number(value.toPrecision(2));
  return `${[10, 50, 90, 99, 100].includes(rounded) && value !== rounded ? value.toFixed(1) : rounded}%`;
}

/**
 * @param {number} value
 * @param {string} unit
 */
export const amount = (value, unit) => `${value >= 1000 ? count(value) : Number(value.toPrecision(4))} ${unit}`.trim();

/**
 * A cost, or a number of removals.
 * @param {number} value
 * @param {number} digits At most, unless its whole part has more.
 * @param {"floor" | "halfExpand"} roundingMode A bound is rounded down.
 */
export function price(value, digits = 3, roundingMode = "halfExpand") {
  const precision = value >= 10 ** digits ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return value.toLocaleString("en-US", /** @type {Intl.NumberFormatOptions} */ ({ ...precision, roundingMode }));
}
