// A network in typed arrays. Nodes are numbers; `edges` and `places` hold pairs.
// Links are the edges with their twins, and are numbered after the nodes. `listed` has them if they differ or have names.

import { unpack } from "../lib/packed.js";

const plain = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export class Network {
  constructor({ ids, labels, edges, places, listed, ...facts }) {
    Object.assign(this, facts, { listed });
    /** @type {string[]} */
    this.ids = ids;
    /** @type {string[]} */
    this.labels = labels ?? ids;
    /** @type {Int32Array} */
    this.edges = edges;
    /** @type {Float32Array} */
    this.places = places;
    this.size = ids.length;
    this.edgeCount = edges.length / 2;
    this.linkEnds = listed?.ends ?? edges;
    this.linkCount = this.linkEnds.length / 2;
    this.starts = new Int32Array(this.size + 1);
    for (const node of edges) this.starts[node + 1]++;
    for (let node = 0; node < this.size; node++) this.starts[node + 1] += this.starts[node];
    this.adjacent = new Int32Array(edges.length);
    this.edgeAt = new Int32Array(edges.length);
    const filled = this.starts.slice();
    for (let end = 0; end < edges.length; end++) {
      this.edgeAt[filled[edges[end]]] = end >> 1;
      this.adjacent[filled[edges[end]]++] = edges[end ^ 1];
    }
    this.linksOn = new Int32Array(this.edgeCount).fill(listed ? 0 : 1);
    for (const edge of listed?.edges ?? []) this.linksOn[edge]++;
    /** @type {Set<number>} The links that lead only from their first end to their second. */
    this.oneWay = new Set(Array.from(listed?.oneWay ?? [], (link) => this.size + link));
  }

  static fromPayload({ edges, places, listed, ...facts }) {
    return new Network({
      ...facts,
      edges: unpack(edges),
      places: unpack(places, Float32Array),
      listed: listed && {
        ...listed,
        ends: unpack(listed.ends),
        edges: unpack(listed.edges),
        oneWay: unpack(listed.oneWay),
      },
    });
  }

  /** Each new link gets an edge of its own, and the old ones keep their numbers. */
  withLinks(ends) {
    const added = Array.from({ length: ends.length / 2 }, (_, i) => this.edgeCount + i);
    const listed = this.listed && {
      ...this.listed,
      ends: Int32Array.from([...this.linkEnds, ...ends]),
      edges: Int32Array.from([...this.listed.edges, ...added]),
    };
    const { ids, labels, places, located, basemap } = this;
    return new Network({
      ids,
      labels,
      places,
      located,
      basemap,
      listed,
      edges: Int32Array.from([...this.edges, ...ends]),
    });
  }

  isLink(item) {
    return item >= this.size;
  }

  /** A link's ends, or the node itself. */
  nodesOf(item) {
    const end = 2 * (item - this.size);
    return end < 0 ? [item] : [this.linkEnds[end], this.linkEnds[end + 1]];
  }

  edgeOf(link) {
    return this.listed ? this.listed.edges[link - this.size] : link - this.size;
  }

  linksOf(edge) {
    if (!this.listed) return [this.size + edge];
    return [...this.listed.edges.keys()]
      .filter((link) => this.listed.edges[link] === edge)
      .map((link) => this.size + link);
  }

  labelOf(item) {
    if (!this.isLink(item)) return this.labels[item];
    return this.listed?.labels[item - this.size] || this.endsOf(item);
  }

  endsOf(link) {
    return this.nodesOf(link)
      .map((node) => this.labels[node])
      .join(" – ");
  }

  neighbours(node) {
    return this.adjacent.subarray(this.starts[node], this.starts[node + 1]);
  }

  edgesAt(node) {
    return this.edgeAt.subarray(this.starts[node], this.starts[node + 1]);
  }

  degree(node) {
    return this.starts[node + 1] - this.starts[node];
  }

  /** A name that reads well in a sentence. */
  nameOf(item) {
    const label = this.labelOf(item);
    if (this.isLink(item)) return this.listed?.labels[item - this.size] ? label : `link ${label}`;
    return /^\d+$/.test(label) ? `node ${label}` : label;
  }

  /** Items whose label or id holds the text: exact matches, then those that start with it, then the rest. */
  find(text, most, withLinks) {
    const wanted = plain(text.trim());
    const ranks = [[], [], []];
    const search = (labels, ids, first) => {
      for (let place = 0; wanted && place < labels.length; place++) {
        const [label, id = ""] = [labels[place], ids[place]];
        if (!label.includes(wanted) && !id.includes(wanted)) continue;
        const rank = ranks[label === wanted || id === wanted ? 0 : label.startsWith(wanted) ? 1 : 2];
        if (rank.length < most) rank.push(first + place);
      }
    };
    this.plainLabels ??= this.labels.map(plain);
    search(this.plainLabels, (this.plainIds ??= this.labels === this.ids ? this.plainLabels : this.ids.map(plain)), 0);
    if (withLinks && wanted) {
      this.plainLinks ??= Array.from({ length: this.linkCount }, (_, link) => plain(this.labelOf(this.size + link)));
      search(this.plainLinks, (this.plainNames ??= this.listed?.names.map(plain) ?? []), this.size);
    }
    return ranks.flat().slice(0, most);
  }
}
