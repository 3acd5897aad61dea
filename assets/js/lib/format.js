// Numbers as people read them.

export const count = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 }).format;

export const counted = (value, noun) => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

export function percent(part, whole) {
  const share = (100 * part) / whole;
  if (share === 0 || share === 100) return `${share}%`;
  if (share > 99.9) return ">99.9%";
  return share < 0.1 ? "<0.1%" : `${share.toFixed(1)}%`;
}

export const precise = (value) => (value >= 1000 ? count(value) : value === 0 ? "0" : value.toPrecision(3));

/** Plotly reads a few HTML tags in any text that it shows. */
export const plotlyText = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("%{", "%&#123;");

export const shortened = (text, length = 32) => (text.length > length ? `${text.slice(0, length - 1)}…` : text);
