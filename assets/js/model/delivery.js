// A maximum flow that is kept up while items fail. core/measures/flow/delivery.py explains the method.
// Amounts are whole numbers, so both sides get the same figures.

/** @typedef {import("./network.js").Network} Network */

// A search starts from a surplus and runs with the flow, or from a deficit and runs against it.
const SURPLUS = 1;
const DEFICIT = -1;

/** @param {number} arc */
const reverse = (arc) => arc ^ 1;

/**
 * The network that flow runs in, as core/measures/flow/pipes.py explains. Pipe i has arc 2i onward, and arc 2i + 1 back.
 * The first pipes are the links. Then come the ways back of links that have an inlet, and the pipes from the inlets.
 */
export class Pipes {
  /**
   * @param {Network} network
   * @param {Record<"needs" | "outputs" | "ofLinks", Float64Array> & {ofNodes?: Float64Array}} amounts
   *   `ofLinks` and `ofNodes` are capacities.
   */
  constructor({ size: real, linkEnds, oneWay }, { needs, outputs, ofLinks, ofNodes }) {
    this.real = real;
    this.nodeOf = Array.from(needs, (_, node) => node);
    this.inletOf = this.nodeOf.slice();
    const unlimited = needs.reduce((a, b) => a + b) + 1;
    ofNodes?.forEach((capacity, node) => {
      if (capacity >= unlimited) return;
      this.inletOf[node] = this.nodeOf.length;
      this.nodeOf.push(node);
    });
    this.size = this.nodeOf.length;
    this.needs = new Float64Array(this.size);
    this.needs.set(needs);
    this.outputs = new Float64Array(this.size);
    for (let node = 0; node < real; node++) this.outputs[this.inletOf[node]] = outputs[node];

    const tails = Array.from(linkEnds);
    const capacities = tails.map(() => 0);
    /** @type {Map<number, number>} The arc of each link's second pipe. */
    this.wayBack = new Map();
    ofLinks.forEach((capacity, link) => {
      const [first, second] = [linkEnds[2 * link], linkEnds[2 * link + 1]];
      tails[2 * link + 1] = this.inletOf[second];
      capacities[2 * link] = capacity;
      if (oneWay.has(real + link)) return;
      if (this.inletOf[first] < real && this.inletOf[second] < real) {
        capacities[2 * link + 1] = capacity;
      } else {
        this.wayBack.set(link, tails.length);
        tails.push(second, this.inletOf[first]);
        capacities.push(capacity, 0);
      }
    });
    this.linkArcCount = tails.length;
    ofNodes?.forEach((capacity, node) => {
      if (this.inletOf[node] < real) return;
      tails.push(this.inletOf[node], node);
      capacities.push(capacity, 0);
    });
    this.tails = Int32Array.from(tails);
    this.capacity = Float64Array.from(capacities);

    this.starts = new Int32Array(this.size + 1);
    for (const vertex of tails) this.starts[vertex + 1]++;
    for (let vertex = 0; vertex < this.size; vertex++) this.starts[vertex + 1] += this.starts[vertex];
    const nextEntry = this.starts.slice();
    this.arcs = new Int32Array(tails.length);
    tails.forEach((vertex, arc) => {
      this.arcs[nextEntry[vertex]] = arc;
      nextEntry[vertex]++;
    });
    // For one search at a time.
    this.seenIn = new Int32Array(this.size);
    this.cameBy = new Int32Array(this.size);
    this.queue = new Int32Array(this.size);
    this.search = 0;
  }

  /**
   * An arc of each pipe that fails with it.
   * @param {number} item
   */
  arcsOf(item) {
    if (item < this.real) return this.arcs.subarray(this.starts[item], this.starts[item + 1]);
    const link = item - this.real;
    const back = this.wayBack.get(link);
    return back === undefined ? [2 * link] : [2 * link, back];
  }

  /**
   * The vertex from which the latest search reached this one.
   * @param {number} vertex
   * @param {number} sign
   */
  parentOf(vertex, sign) {
    return this.tails[sign === SURPLUS ? this.cameBy[vertex] : reverse(this.cameBy[vertex])];
  }
}

export class Delivery {
  /**
   * @param {Pipes} pipes
   * @param {Delivery} [original] To copy. Without one, nothing has failed.
   */
  constructor(pipes, original) {
    this.pipes = pipes;
    /** @type {Float64Array} For each arc, the capacity that is left. */
    this.residual = (original?.residual ?? pipes.capacity).slice();
    /** @type {Float64Array} */
    this.balance = original?.balance.slice() ?? pipes.outputs.map((output, node) => output - pipes.needs[node]);
    /** @type {Uint8Array} */
    this.stuck = original?.stuck.slice() ?? new Uint8Array(pipes.size).fill(1);
    if (!original) for (let vertex = 0; vertex < pipes.size; vertex++) this.evenOut(vertex, SURPLUS);
  }

  /** @param {number} item */
  fail(item) {
    const { residual, balance } = this;
    const { real, tails, capacity } = this.pipes;
    const cut = this.pipes.arcsOf(item);
    for (const arc of cut) {
      if (!residual[arc] && !residual[reverse(arc)]) continue; // The pipe has failed already.
      const flow = capacity[arc] - residual[arc];
      residual[arc] = residual[reverse(arc)] = 0;
      balance[tails[arc]] += flow;
      balance[tails[reverse(arc)]] -= flow;
    }
    if (item < real) balance[item] = 0;
    for (const sign of [SURPLUS, DEFICIT]) {
      for (const arc of cut) {
        this.evenOut(tails[arc], sign);
        this.evenOut(tails[reverse(arc)], sign);
      }
    }
  }

  /**
   * Spends a surplus on the stuck vertices, or meets a deficit from the others.
   * @param {number} start
   * @param {number} sign
   */
  evenOut(start, sign) {
    const side = sign === SURPLUS ? 1 : 0;
    while (sign * this.balance[start] > 0 && this.stuck[start] === side) this.searchFrom(start, sign, side);
  }

  /**
   * Breadth first within one side, sending flow wherever it is wanted. It stops when a path is saturated or the start
   * is even. If neither happens, all that it reached changes sides.
   * @param {number} start
   * @param {number} sign
   * @param {number} side The value of `stuck` there.
   */
  searchFrom(start, sign, side) {
    const { residual, balance, stuck, pipes } = this;
    const { starts, arcs, tails, seenIn, cameBy, queue } = pipes;
    pipes.search++;
    const { search } = pipes;
    queue[0] = start;
    seenIn[start] = search;
    let reached = 1;
    for (let done = 0; done < reached; done++) {
      for (let entry = starts[queue[done]]; entry < starts[queue[done] + 1]; entry++) {
        const inward = reverse(arcs[entry]);
        const other = tails[inward];
        const arc = sign === SURPLUS ? arcs[entry] : inward;
        if (!residual[arc] || seenIn[other] === search || stuck[other] !== side) continue;
        queue[reached] = other;
        reached++;
        seenIn[other] = search;
        cameBy[other] = arc;
        if (sign * balance[other] >= 0) continue;
        const isSaturated = this.send(start, other, sign);
        if (isSaturated || balance[start] === 0) return;
      }
    }
    for (let place = 0; place < reached; place++) stuck[queue[place]] = 1 - side;
  }

  /**
   * As much as fits along the search's path. Returns whether that saturated one of its arcs.
   * @param {number} start
   * @param {number} end
   * @param {number} sign
   */
  send(start, end, sign) {
    const { residual, balance, pipes } = this;
    const { cameBy } = pipes;
    let bottleneck = Infinity;
    for (let vertex = end; vertex !== start; vertex = pipes.parentOf(vertex, sign))
      bottleneck = Math.min(bottleneck, residual[cameBy[vertex]]);
    const amount = Math.min(bottleneck, sign * balance[start], -sign * balance[end]);
    for (let vertex = end; vertex !== start; vertex = pipes.parentOf(vertex, sign)) {
      residual[cameBy[vertex]] -= amount;
      residual[reverse(cameBy[vertex])] += amount;
    }
    balance[start] -= sign * amount;
    balance[end] += sign * amount;
    return amount === bottleneck;
  }

  /** 1 for each vertex of the smallest region that needs all of the `shortfall` more than can reach it. */
  shortRegion() {
    const { residual, balance } = this;
    const { size, starts, arcs, tails, queue } = this.pipes;
    const short = new Uint8Array(size);
    let reached = 0;
    let shortfall = 0;
    for (let vertex = 0; vertex < size; vertex++) {
      if (balance[vertex] >= 0) continue;
      short[vertex] = 1;
      queue[reached] = vertex;
      reached++;
      shortfall -= balance[vertex];
    }
    for (let done = 0; done < reached; done++) {
      for (let entry = starts[queue[done]]; entry < starts[queue[done] + 1]; entry++) {
        const inward = reverse(arcs[entry]);
        if (!residual[inward] || short[tails[inward]]) continue;
        short[tails[inward]] = 1;
        queue[reached] = tails[inward];
        reached++;
      }
    }
    return { short, shortfall };
  }

  /**
   * The ends of the links that lead into the region. All of them are full, or it would get more.
   * @param {Uint8Array} short
   */
  fullEnds(short) {
    const { tails, capacity, nodeOf, linkArcCount } = this.pipes;
    const ends = [];
    for (let arc = 0; arc < linkArcCount; arc++) {
      const isThere = capacity[arc] > 0 && this.residual[reverse(arc)] > 0;
      const [tail, head] = [tails[arc], tails[reverse(arc)]];
      if (isThere && !short[tail] && short[head]) ends.push(nodeOf[tail], nodeOf[head]);
    }
    return ends;
  }
}

const STRIDE = 50; // Failures between two kept flows, so that a step back repeats no more than these.
const MOST_KEPT = 12;

/** The flow after any list of failures, from the nearest one that is known. */
export class Deliveries {
  /** @param {Pipes} pipes */
  constructor(pipes) {
    this.intact = new Delivery(pipes);
    /** @type {{removed: Int32Array, delivery: Delivery}[]} */
    this.kept = [];
  }

  /** @param {Int32Array} removed */
  after(removed) {
    let [done, delivery] = [0, this.intact];
    for (const known of this.kept) {
      const { length } = known.removed;
      if (length > done && length <= removed.length && known.removed.every((item, i) => item === removed[i]))
        [done, delivery] = [length, known.delivery];
    }
    const lastStride = removed.length - (removed.length % STRIDE);
    for (const end of [lastStride - STRIDE, lastStride, removed.length]) {
      if (end <= done) continue;
      delivery = new Delivery(delivery.pipes, delivery);
      for (; done < end; done++) delivery.fail(removed[done]);
      const others = this.kept.filter((known) => known.removed.length % STRIDE === 0);
      this.kept = [...others.slice(-MOST_KEPT), { removed: removed.slice(0, end), delivery }];
    }
    return delivery;
  }
}
