// The ways that supply can take, where some links lead one way.

/**
 * For each edge that has one-way links left: how many lead to its first end, and how many to its second.
 * @param {Network} network
 * @param {Iterable<number>} removed
 */
export function oneWayLeft(network, removed) {
  const towards = new Int32Array(network.oneWay.size ? 2 * network.edgeCount : 0);
  /** @type {(link: number, change: number) => void} */
  const count = (link, change) => {
    const first = 2 * network.edgeOf(link);
    towards[network.edges[first] === network.linkEnds[2 * (link - network.size) + 1] ? first : first + 1] += change;
  };
  for (const link of network.oneWay) count(link, 1);
  for (const item of removed) if (network.oneWay.has(item)) count(item, -1);
  return towards;
}

/**
 * 1 for each node that a path leads to from a source.
 * @param {Network} network
 * @param {number[]} sources
 * @param {Iterable<number>} removed
 * @param {Int32Array} linksLeft For each edge.
 */
export function suppliedNodes(network, sources, removed, linksLeft) {
  const { size, starts, adjacent, edgeAt, edges } = network;
  const [lit, closed, queue] = [new Uint8Array(size), new Uint8Array(size), new Int32Array(size)];
  const towards = oneWayLeft(network, removed);
  let tail = 0;
  for (const item of removed) if (item < size) closed[item] = 1;
  /** @param {number} node */
  const reach = (node) => {
    if (!closed[node]) closed[node] = lit[(queue[tail++] = node)] = 1;
  };
  sources.forEach(reach);
  for (let head = 0; head < tail; head++) {
    const node = queue[head];
    for (let entry = starts[node]; entry < starts[node + 1]; entry++) {
      const first = 2 * edgeAt[entry];
      const against = towards.length && towards[edges[first] === node ? first : first + 1];
      if (linksLeft[edgeAt[entry]] > against) reach(adjacent[entry]);
    }
  }
  return lit;
}
