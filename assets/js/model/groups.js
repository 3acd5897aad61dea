// The groups of one column, the largest first, and the colours that they give the nodes.

import { unpack } from "../lib/packed.js";
import { FIRST_GROUP, GROUP_COLOURS, SIDE_A, SIDE_B } from "./shades.js";

export class Groups {
  /**
   * @param {Network} network
   * @param {GroupFacts} facts
   */
  constructor(network, { names, sizes, items }) {
    const all = unpack(items);
    let end = 0;
    this.names = names;
    this.members = Array.from(unpack(sizes), (size) => all.subarray(end, (end += size)));
    /** Each node's largest group, or -1. */
    this.groupOf = new Int32Array(network.size).fill(-1);
    for (let group = names.length - 1; group >= 0; group--)
      for (const item of this.members[group]) if (item < network.size) this.groupOf[item] = group;
  }

  /** Whether some nodes share the last colour, since their group is small or they have none. */
  get hasOthers() {
    return this.names.length > GROUP_COLOURS || this.groupOf.includes(-1);
  }

  /**
   * What still counts takes its group's colour, and keeps the shape of its side of the cut.
   * @param {Uint8Array} shades
   */
  colour(shades) {
    return shades.map((shade, node) => {
      if (shade !== SIDE_A && shade !== SIDE_B) return shade;
      const group = this.groupOf[node] < 0 ? GROUP_COLOURS : Math.min(this.groupOf[node], GROUP_COLOURS);
      return FIRST_GROUP + 2 * group + Number(shade === SIDE_B);
    });
  }
}

/**
 * Where a network keeps a column's groups.
 * @param {{column?: string | null, of?: Remove}} choice
 */
export const groupsKey = ({ column, of = "nodes" }) => `${of} ${column}`;
