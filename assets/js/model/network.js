// A network in typed arrays. Nodes are numbers; `edges` and `places` hold pairs.
// Links are the edges with their twins, and are numbered after the nodes. `listed` has them if they differ or have names.

import { unpack } from "../lib/packed.js";
import { DEFAULT_STUDY } from "./default-study.js";
import { Results } from "./results.js";

/** @param {string} name */
const plain = (name) => name.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

export class Network {
  /** @param {NetworkParts<Int32Array, Float32Array>} parts */
  constructor({ ids, labels, edges, places, listed, ...facts }) {
    this.key = facts.key ?? "";
    this.title = facts.title ?? "";
    this.about = facts.about ?? "";
    this.notes = facts.notes ?? [];
    this.alternatives = facts.alternatives ?? [];
    this.hasBasemap = facts.hasBasemap ?? false;
    this.basemap = facts.basemap ?? null;
    this.located = facts.located ?? false;
    this.geographic = facts.geographic ?? false;
    this.linkLength = facts.linkLength ?? null;
    this.usualMeasure = facts.usualMeasure ?? "largest";
    this.firstStudy = facts.study ?? DEFAULT_STUDY;
    this.results = new Results();
    /** Its study came from a link or a reload, so a defence in it is searched for again. */
    this.resumesDefence = false;
    this.isTable = facts.isTable ?? false;
    this.hasRepeats = facts.hasRepeats ?? false;
    this.hasSources = facts.hasSources ?? false;
    this.isUtility = facts.isUtility ?? false;
    this.columns = facts.columns ?? {};
    this.linkColumns = facts.linkColumns ?? [];
    this.groupColumns = facts.groupColumns ?? [];
    /** @type {import("./ground.js").Ground | null} Like the groups, it is fetched when an event needs it. */
    this.ground = null;
    /** @type {Map<string, import("./groups.js").Groups>} By `groupsKey`. */
    this.groups = new Map();
    this.likelyCapacity = facts.likelyCapacity ?? null;
    this.hasLimits = facts.hasLimits ?? false;
    /** Of the links that a defence has added. */
    this.addedCapacity = Infinity;
    this.plainModel = facts.plainModel ?? null;
    this.saved = facts.saved ?? null;
    this.source = facts.source ?? {};
    /** @type {Promise<{key: string}> | null} While it is being sent again. */
    this.upload = null;
    /** @type {{labels?: string[], ids?: string[], links?: string[], names?: string[]}} Without accents or capitals. */
    this.searchable = {};

    this.ids = ids;
    this.labels = labels ?? ids;
    this.edges = edges;
    this.places = places;
    this.listed = listed;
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

  /** @param {NetworkPayload} payload */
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

  /**
   * Each new link gets an edge of its own, and the old ones keep their numbers.
   * @param {Numbers} ends
   * @param {number | null} [capacity]
   */
  withLinks(ends, capacity) {
    const added = Array.from({ length: ends.length / 2 }, (_, i) => this.edgeCount + i);
    const listed = this.listed && {
      ...this.listed,
      ends: Int32Array.from([...this.linkEnds, ...ends]),
      edges: Int32Array.from([...this.listed.edges, ...added]),
    };
    const { ids, labels, places, located, basemap } = this;
    const extended = new Network({
      ids,
      labels,
      places,
      located,
      basemap,
      listed,
      edges: Int32Array.from([...this.edges, ...ends]),
    });
    extended.addedCapacity = capacity ?? Infinity;
    return extended;
  }

  /** @param {number} item */
  isLink(item) {
    return item >= this.size;
  }

  /**
   * A link's ends, or the node itself.
   * @param {number} item
   */
  nodesOf(item) {
    const end = 2 * (item - this.size);
    return end < 0 ? [item] : [this.linkEnds[end], this.linkEnds[end + 1]];
  }

  /** @param {number} link */
  edgeOf(link) {
    return this.listed ? this.listed.edges[link - this.size] : link - this.size;
  }

  /** @param {number} edge */
  linksOf(edge) {
    if (!this.listed) return [this.size + edge];
    const { edges } = this.listed;
    return [...edges.keys()].filter((link) => edges[link] === edge).map((link) => this.size + link);
  }

  /** @param {number} item */
  labelOf(item) {
    if (!this.isLink(item)) return this.labels[item];
    return this.listed?.labels[item - this.size] || this.endsOf(item);
  }

  /** @param {number} link */
  endsOf(link) {
    return this.nodesOf(link)
      .map((node) => this.labels[node])
      .join(" – ");
  }

  /** @param {number} node */
  neighbours(node) {
    return this.adjacent.subarray(this.starts[node], this.starts[node + 1]);
  }

  /** @param {number} node */
  edgesAt(node) {
    return this.edgeAt.subarray(this.starts[node], this.starts[node + 1]);
  }

  /** @param {number} node */
  degree(node) {
    return this.starts[node + 1] - this.starts[node];
  }

  /**
   * A name that reads well in a sentence.
   * @param {number} item
   * @param {boolean} startsSentence
   */
  nameOf(item, startsSentence = false) {
    const label = this.labelOf(item);
    const [node, link] = startsSentence ? ["Node", "Link"] : ["node", "link"];
    if (this.isLink(item)) return this.listed?.labels[item - this.size] ? label : `${link} ${label}`;
    return /^\d+$/.test(label) ? `${node} ${label}` : label;
  }

  /**
   * Items whose label or id holds the text: exact matches, then those that start with it, then the rest.
   * @param {string} text
   * @param {number} most
   * @param {boolean} withLinks
   */
  find(text, most, withLinks) {
    const wanted = plain(text.trim());
    /** @type {number[][]} */
    const ranks = [[], [], []];
    /**
     * @param {string[]} labels
     * @param {string[]} ids
     * @param {number} first
     */
    const search = (labels, ids, first) => {
      for (let place = 0; wanted && place < labels.length; place++) {
        const [label, id = ""] = [labels[place], ids[place]];
        if (!label.includes(wanted) && !id.includes(wanted)) continue;
        const rank = ranks[label === wanted || id === wanted ? 0 : label.startsWith(wanted) ? 1 : 2];
        if (rank.length < most) rank.push(first + place);
      }
    };
    const known = this.searchable;
    known.labels ??= this.labels.map(plain);
    search(known.labels, (known.ids ??= this.labels === this.ids ? known.labels : this.ids.map(plain)), 0);
    if (withLinks && wanted) {
      known.links ??= Array.from({ length: this.linkCount }, (_, link) => plain(this.labelOf(this.size + link)));
      search(known.links, (known.names ??= this.listed?.names.map(plain) ?? []), this.size);
    }
    return ranks.flat().slice(0, most);
  }
}
