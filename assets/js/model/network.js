// A network in typed arrays. Nodes are numbers; `edges` and `places` hold pairs.
import { unpack } from "../lib/api.js";

export class Network {
  constructor({ ids, labels, edges, places, ...facts }) {
    Object.assign(this, facts, { ids, labels: labels ?? ids, edges, places });
    this.size = ids.length;
    this.edgeCount = edges.length / 2;
    this.starts = new Int32Array(this.size + 1);
    for (const node of edges) this.starts[node + 1]++;
    for (let node = 0; node < this.size; node++) this.starts[node + 1] += this.starts[node];
    this.adjacent = new Int32Array(edges.length);
    const filled = this.starts.slice();
    for (let end = 0; end < edges.length; end++) this.adjacent[filled[edges[end]]++] = edges[end ^ 1];
  }

  static fromPayload(payload) {
    return new Network({ ...payload, edges: unpack(payload.edges), places: unpack(payload.places, Float32Array) });
  }

  neighbours(node) {
    return this.adjacent.subarray(this.starts[node], this.starts[node + 1]);
  }

  degree(node) {
    return this.starts[node + 1] - this.starts[node];
  }

  /** A name that reads well in a sentence. */
  nameOf(node) {
    return /^\d+$/.test(this.labels[node]) ? `node ${this.labels[node]}` : this.labels[node];
  }

  /** Nodes whose label or id holds the text: exact matches, then those that start with it, then the rest. */
  find(text, most) {
    const plain = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
    const plainLabels = (this.plainLabels ??= this.labels.map(plain));
    const plainIds = (this.plainIds ??= this.labels === this.ids ? plainLabels : this.ids.map(plain));
    const wanted = plain(text.trim());
    const ranks = [[], [], []];
    for (let node = 0; wanted && node < this.size; node++) {
      const [label, id] = [plainLabels[node], plainIds[node]];
      if (!label.includes(wanted) && !id.includes(wanted)) continue;
      const rank = ranks[label === wanted || id === wanted ? 0 : label.startsWith(wanted) ? 1 : 2];
      if (rank.length < most) rank.push(node);
    }
    return ranks.flat().slice(0, most);
  }
}
