// An event: a set that fails at once. What it takes out, how that looks, and what it loses.

import { amount, counted, shortened } from "../lib/format.js";
import { deriveFrame } from "./frame.js";
import { groupsKey } from "./groups.js";
import { DETACHED, UNSUPPLIED } from "./shades.js";

/**
 * Its nodes and links. Null until the network's coordinates or groups have arrived.
 * @param {Model} model
 * @param {ChosenEvent} event
 */
function membersOf({ network, ofLinks }, event) {
  if (event.circle) return network.ground?.within(event.circle, ofLinks) ?? null;
  if (!event.column) return event.items ?? [];
  const groups = network.groups.get(groupsKey(event));
  return groups ? [...(groups.members[groups.names.indexOf(event.name ?? "")] ?? [])] : null;
}

/**
 * @param {Network} network
 * @param {ChosenEvent} event
 */
export function titleOf(network, { circle, name = "", valves }) {
  if (valves) return shortened(name.replace(/^Segment/, "The segment"), 60);
  if (!circle) return `The group “${shortened(name, 40)}”`;
  return network.ground ? `A storm over ${shortened(network.nameOf(network.ground.nearestNode(circle)))}` : "A storm";
}

/**
 * @param {Network} network
 * @param {Circle} circle
 */
export const radiusOf = (network, circle) => `radius ${amount(circle[2], network.geographic ? "km" : "")}`;

/**
 * Such as "3 nodes and 5 links".
 * @param {Network} network
 * @param {number[]} items
 */
function extentOf(network, items) {
  const links = items.filter((item) => network.isLink(item)).length;
  const parts = [items.length > links && counted(items.length - links, "node"), links && counted(links, "link")];
  return parts.filter(Boolean).join(" and ") || "nothing";
}

/**
 * The event, on top of the frame `before`. What is protected stays. Null if it cannot be worked out yet.
 * @param {Model} model
 * @param {ChosenEvent} event
 * @param {Frame} before
 * @param {number[]} guarded
 */
export function strike(model, event, before, guarded) {
  const { network } = model;
  const members = membersOf(model, event);
  if (!members) return null;
  const spared = new Set([...before.removed, ...guarded]);
  const items = members.filter((item) => !spared.has(item));
  const removed = new Int32Array(before.removed.length + items.length);
  removed.set(before.removed);
  removed.set(items, before.removed.length);
  const after = deriveFrame(network, removed, null, model);
  const shades = after.kinds.slice();
  for (let node = 0; node < shades.length; node++)
    if (shades[node] === DETACHED && before.kinds[node] !== DETACHED) shades[node] = UNSUPPLIED;
  const lost = before.left - after.left;
  const nodes = items.filter((item) => !network.isLink(item));
  const held = model.measure.heldBy(nodes, before);
  // Sums of demand in another order differ in their last digits.
  const there = held > lost - 1e-9 * model.whole ? lost : held;
  const outline = event.circle && network.ground?.outline(event.circle);
  return {
    event,
    items,
    lost,
    there,
    isFirst: !before.removed.length,
    frame: { ...after, shades, outline, isStruck: true },
  };
}

/**
 * @param {Model} model
 * @param {Pick<Strike, "items" | "lost" | "there" | "isFirst">} group
 * @param {string} subject
 */
export function eventSentence(model, { items, lost, there, isFirst }, subject) {
  const parts = { It: subject, extent: extentOf(model.network, items) };
  if (lost <= 0) return model.say("harmless", 0, parts);
  let word = "there_and_beyond";
  if (there === lost) word = "all_there";
  if (there === 0) word = "all_beyond";
  const split = model.say(word, 0, {
    there: model.say("quantity", there),
    beyond: model.say("quantity", lost - there),
  });
  const hasNodes = items.some((item) => !model.network.isLink(item)); // Nothing is lost at a link itself.
  const told = model.say("harmful", 0, { ...parts, loss: model.say("joint", lost), split: hasNodes ? split : "" });
  return model.stranded && isFirst ? `${told} ${model.say("also_stranded")}` : told;
}

/**
 * The legend's entries for what is lost. A measure that has no dark shade of its own gets one.
 * @param {[string, string][]} keys
 * @param {Frame} frame
 * @returns {string[][]}
 */
export function withDarkKey(keys, { shades }) {
  if (keys.some(([symbol]) => symbol === "dark")) return keys;
  const others = keys.flatMap(([symbol, text]) => {
    if (symbol !== "pieces") return [[symbol, text]];
    return shades?.includes(DETACHED) ? [["grey", "Apart already"]] : [];
  });
  return [...others, ["dark", "Cut off by it"]];
}
