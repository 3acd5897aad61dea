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

/** @typedef {"nearest" | "down" | "up"} Side A lower bound is rounded down, and an upper one up. */

const MILESTONES = [10, 50, 90, 99, 100];
const SUM_DIGITS = 13; // A sum of demands is not exact beyond these.
const [FULL_PRICE, BRIEF_PRICE] = [
  { digits: 6, inFullUpTo: 10 },
  { digits: 3, inFullUpTo: 5 },
];

/** @type {(value: number, digits: number) => number} */
const toDigits = (value, digits) => Number(value.toPrecision(digits));
const written = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 15 }).format;

/** @param {number} value */
const powerOf = (value) => Number(value.toExponential().split("e")[1]);

/**
 * Noise in the last digits of a sum would otherwise be rounded up into sight.
 * @param {number} part
 * @param {number} whole
 */
export const withoutNoise = (part, whole) =>
  toDigits(part, Math.min(Math.max(SUM_DIGITS + powerOf(part) - powerOf(whole) || 1, 1), SUM_DIGITS));

/**
 * To so many digits, or all of its whole part. Where the nearest is on the wrong side, it takes one digit more.
 * @param {number} value
 * @param {number} least
 * @param {Side} side
 */
function rounded(value, least, side) {
  if (!Number.isFinite(value)) return value;
  const power = powerOf(value);
  const digits = Math.min(Math.max(least, power + 1), 20);
  const sign = { nearest: 0, down: -1, up: 1 }[side];
  const safe = [digits, digits + 1].map((each) => toDigits(value, each)).find((each) => sign * (each - value) >= 0);
  return safe ?? toDigits(toDigits(value, digits + 1) + sign * 10 ** (power - digits), digits + 1);
}

/**
 * Two digits, for a sentence. It never rounds to none or all, or onto a milestone that it misses.
 * @param {number} part
 * @param {number} whole
 * @param {Side} side
 */
export function share(part, whole, side = "nearest") {
  const value = withoutNoise((100 * part) / whole, 100);
  const missesAMilestone = (/** @type {number} */ digits) =>
    MILESTONES.includes(rounded(value, digits, side)) && !MILESTONES.includes(value);
  if (side === "nearest") {
    if (value > 0 && value < 0.01) return "under 0.01%";
    if (value > 99.9 && value < 100) return "over 99.9%";
    if (missesAMilestone(2)) return `${value.toFixed(1)}%`;
  }
  let digits = 2;
  while (missesAMilestone(digits)) digits++;
  return `${written(rounded(value, digits, side))}%`;
}

/**
 * @param {number} value
 * @param {string} unit
 * @param {Side} side
 */
export const amount = (value, unit, side = "nearest") =>
  `${written(rounded(toDigits(value, 15), 4, side))} ${unit}`.trim();

/** @type {(value: number, side: Side, length: typeof FULL_PRICE) => string} */
function priceOf(value, side, { digits, inFullUpTo }) {
  const exact = toDigits(value, 15);
  return written(toDigits(exact, inFullUpTo) === exact ? exact : rounded(exact, digits, side));
}

/**
 * A cost, or a number of removals, as the server's sentences give it.
 * @param {number} value
 * @param {Side} side
 */
export const fullPrice = (value, side = "nearest") => priceOf(value, side, FULL_PRICE);

/**
 * The same with fewer digits. What an attack costs is rounded up, so that it never seems to beat a lower bound.
 * @param {number} value
 * @param {Side} side
 */
export const price = (value, side = "up") => priceOf(value, side, BRIEF_PRICE);

/**
 * For what is both the least and the most. It is one figure only if that is exact.
 * @param {number} value
 */
export function provenPrice(value) {
  const [low, high] = [price(value, "down"), price(value, "up")];
  if (low === high) return low;
  return fullPrice(value, "down") === fullPrice(value, "up") ? fullPrice(value) : `${low}–${high}`;
}
