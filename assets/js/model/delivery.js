// A maximum flow that is kept up while items fail. core/flow/delivery.py explains the method.
// Amounts are whole numbers, so both sides get the same figures.

/** @typedef {import("./network.js").Network} Network */

/**
 * The network that flow runs in, as core/flow/pipes.py explains. Pipe i has arc 2i onward, and arc 2i + 1 back.
 * The first pipes are the links. Then come the ways back of links that have an inlet, and the pipes from the inlets.
 */
export class Pipes {
  /**
   * @param {Network} network
   * @param {Record<"needs" | "outputs" | "room", Float64Array> & {nodeRoom?: Float64Array}} amounts
   */
  constructor({ size: real, linkEnds, oneWay }, { needs, outputs, room, nodeRoom }) {
    this.real = real;
    this.nodeOf = Array.from(needs, (_, node) => node);
    this.inletOf = this.nodeOf.slice();
    const unlimited = needs.reduce((a, b) => a + b) + 1;
    nodeRoom?.forEach((most, node) => {
      if (most < unlimited) this.inletOf[node] = this.nodeOf.push(node) - 1;
    });
    const size = (this.size = this.nodeOf.length);
    this.needs = new Float64Array(size);
    this.needs.set(needs);
    this.outputs = new Float64Array(size);
    outputs.forEach((output, node) => (this.outputs[this.inletOf[node]] = output));

    const [tails, rooms] = [Array.from(linkEnds), Array.from(linkEnds, () => 0)];
    /** @type {Map<number, number>} The arc of each link's second pipe. */
    this.wayBack = new Map();
    room.forEach((most, link) => {
      const [first, second] = [linkEnds[2 * link], linkEnds[2 * link + 1]];
      tails[2 * link + 1] = this.inletOf[second];
      rooms[2 * link] = most;
      if (oneWay.has(real + link)) return;
      if (this.inletOf[first] < real && this.inletOf[second] < real) {
        rooms[2 * link + 1] = most;
      } else {
        this.wayBack.set(link, tails.length);
        tails.push(second, this.inletOf[first]);
        rooms.push(most, 0);
      }
    });
    this.linkArcCount = tails.length;
    nodeRoom?.forEach((most, node) => {
      if (this.inletOf[node] < real) return;
      tails.push(this.inletOf[node], node);
      rooms.push(most, 0);
    });
    this.tails = Int32Array.from(tails);
    this.room = Float64Array.from(rooms);

    this.starts = new Int32Array(size + 1);
    for (const vertex of tails) this.starts[vertex + 1]++;
    for (let vertex = 0; vertex < size; vertex++) this.starts[vertex + 1] += this.starts[vertex];
    const filled = this.starts.slice();
    this.arcs = new Int32Array(tails.length);
    tails.forEach((vertex, arc) => (this.arcs[filled[vertex]++] = arc));
    // For one search at a time.
    this.seenIn = new Int32Array(size);
    this.cameBy = new Int32Array(size);
    this.queue = new Int32Array(size);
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
}

export class Delivery {
  /**
   * @param {Pipes} pipes
   * @param {Delivery} [original] To copy. Without one, nothing has failed.
   */
  constructor(pipes, original) {
    this.pipes = pipes;
    /** @type {Float64Array} */
    this.spare = (original?.spare ?? pipes.room).slice();
    /** @type {Float64Array} */
    this.balance = original?.balance.slice() ?? pipes.outputs.map((output, node) => output - pipes.needs[node]);
    /** @type {Uint8Array} */
    this.stuck = original?.stuck.slice() ?? new Uint8Array(pipes.size).fill(1);
    if (!original) for (let node = 0; node < pipes.size; node++) this.evenOut(node, 1);
  }

  /** @param {number} item */
  fail(item) {
    const { spare, balance } = this;
    const { real, tails, room } = this.pipes;
    const cut = this.pipes.arcsOf(item);
    for (const arc of cut) {
      const flow = spare[arc] || spare[arc ^ 1] ? room[arc] - spare[arc] : 0;
      spare[arc] = spare[arc ^ 1] = 0;
      balance[tails[arc]] += flow;
      balance[tails[arc ^ 1]] -= flow;
    }
    if (item < real) balance[item] = 0;
    for (const sign of [1, -1]) {
      for (const arc of cut) {
        this.evenOut(tails[arc], sign);
        this.evenOut(tails[arc ^ 1], sign);
      }
    }
  }

  /**
   * With the sign 1, spends a surplus on the stuck nodes. With -1, meets a deficit from the others.
   * @param {number} start
   * @param {number} sign
   */
  evenOut(start, sign) {
    const { spare, balance, stuck, pipes } = this;
    const { starts, arcs, tails, seenIn, cameBy, queue } = pipes;
    const side = sign > 0 ? 1 : 0;
    searching: while (sign * balance[start] > 0 && stuck[start] === side) {
      const search = (seenIn[(queue[0] = start)] = ++pipes.search);
      let tail = 1;
      for (let head = 0; head < tail; head++) {
        for (let entry = starts[queue[head]]; entry < starts[queue[head] + 1]; entry++) {
          const other = tails[arcs[entry] ^ 1];
          const way = arcs[entry] ^ (1 - side);
          if (!spare[way] || seenIn[other] === search || stuck[other] !== side) continue;
          seenIn[(queue[tail++] = other)] = search;
          cameBy[other] = way;
          if (sign * balance[other] < 0 && (this.send(start, other, sign) || !balance[start])) continue searching;
        }
      }
      for (let place = 0; place < tail; place++) stuck[queue[place]] = 1 - side;
    }
  }

  /**
   * As much as fits along the search's path. Returns whether that filled one of its arcs.
   * @param {number} start
   * @param {number} end
   * @param {number} sign
   */
  send(start, end, sign) {
    const { spare, balance } = this;
    const { tails, cameBy } = this.pipes;
    const turn = sign > 0 ? 0 : 1;
    let narrowest = Infinity;
    for (let node = end; node !== start; node = tails[cameBy[node] ^ turn])
      narrowest = Math.min(narrowest, spare[cameBy[node]]);
    const amount = Math.min(narrowest, sign * balance[start], -sign * balance[end]);
    for (let node = end; node !== start; node = tails[cameBy[node] ^ turn]) {
      spare[cameBy[node]] -= amount;
      spare[cameBy[node] ^ 1] += amount;
    }
    balance[start] -= sign * amount;
    balance[end] += sign * amount;
    return amount === narrowest;
  }

  /** 1 for each vertex of the smallest region that needs all of the `shortfall` more than can reach it. */
  shortRegion() {
    const { spare, balance } = this;
    const { size, starts, arcs, tails, queue } = this.pipes;
    const short = new Uint8Array(size);
    let [tail, shortfall] = [0, 0];
    for (let node = 0; node < size; node++) {
      if (balance[node] >= 0) continue;
      short[(queue[tail++] = node)] = 1;
      shortfall -= balance[node];
    }
    for (let head = 0; head < tail; head++) {
      for (let entry = starts[queue[head]]; entry < starts[queue[head] + 1]; entry++) {
        const inward = arcs[entry] ^ 1;
        if (spare[inward] && !short[tails[inward]]) short[(queue[tail++] = tails[inward])] = 1;
      }
    }
    return { short, shortfall };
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
