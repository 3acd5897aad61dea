// Hands the person a file that is named after the network.
import { el } from "../lib/dom.js";
import { state } from "../model/state.js";

/**
 * @param {Blob} blob
 * @param {(string | number)[]} nameParts
 */
export function save(blob, ...nameParts) {
  const stem = state.network.title.replace(/\.\w{2,8}(\.gz)?$/, "");
  const download = [stem, ...nameParts]
    .join("-")
    .replace(/[^\p{L}\p{N}.]+/gu, "-")
    .replace(/-\./g, ".")
    .toLowerCase();
  const link = el("a", { href: URL.createObjectURL(blob), download });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
