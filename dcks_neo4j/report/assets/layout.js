// Places the nodes of a connected graph so that their distances follow the lengths of the paths
// between them: stress minimised by stochastic gradient descent (Zheng, Pawar and Goodman, 2019).

const LAYOUT_ROUNDS = 24;
// Beyond this many, a node is placed against its neighbours and a sample of the other nodes.
const MOST_PARTNERS = 200;

// The same numbers every time, so that a picture looks the same whenever it is opened.
function dice() {
  let state = 1;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function shuffled(items) {
  const roll = dice();
  const keys = items.map(roll);
  return sortedBy(items.keys(), (at) => keys[at]).map((at) => items[at]);
}

function neighbourLists(count, edges) {
  const neighbours = range(count).map(() => []);
  for (const { source, target } of edges) {
    neighbours[source].push(target);
    neighbours[target].push(source);
  }
  return neighbours;
}

function hopsFrom(start, neighbours) {
  const hops = new Uint16Array(neighbours.length);
  const queue = [start];
  for (const node of queue) {
    for (const next of neighbours[node]) {
      if (hops[next] || next === start) continue;
      hops[next] = hops[node] + 1;
      queue.push(next);
    }
  }
  // The drawn part of a huge group may fall into pieces.
  const beyond = hops[queue.at(-1)] + 1;
  return hops.map((each) => each || beyond);
}

// Returns [x, y] for each node, around the origin and wider than high. An edge is about 1 long.
function stressLayout(count, edges) {
  const neighbours = neighbourLists(count, edges);
  const hops = range(count).map((node) => hopsFrom(node, neighbours));
  const roll = dice();
  const points = range(count).map(() => [roll(), roll()]);
  const order = shuffled(range(count));
  const firstStep = highest(hops[0]) ** 2;

  function pull(node, partner, step) {
    if (node === partner) return;
    const one = points[node], other = points[partner], wanted = hops[node][partner];
    const x = one[0] - other[0], y = one[1] - other[1];
    const length = Math.sqrt(x * x + y * y) || 1e-9;
    const move = (Math.min(step / (wanted * wanted), 1) * (length - wanted)) / (2 * length);
    one[0] -= move * x;
    one[1] -= move * y;
    other[0] += move * x;
    other[1] += move * y;
  }

  for (let round = 0; round < LAYOUT_ROUNDS; round++) {
    const step = firstStep * (0.02 / firstStep) ** (round / (LAYOUT_ROUNDS - 1));
    for (const node of order) {
      const first = Math.floor(roll() * count);
      for (let at = 0; at < Math.min(count, MOST_PARTNERS); at++) pull(node, order[(first + at) % count], step);
      if (count > MOST_PARTNERS) for (const next of neighbours[node]) pull(node, next, step);
    }
  }
  return laidFlat(points);
}

function centred(points) {
  const middle = [0, 1].map((axis) => sum(points.map((point) => point[axis])) / points.length);
  return points.map(([x, y]) => [x - middle[0], y - middle[1]]);
}

// Turns the points so that they spread most from left to right.
function laidFlat(points) {
  const around = centred(points);
  const angle = Math.atan2(sum(around.map(([x, y]) => 2 * x * y)), sum(around.map(([x, y]) => x * x - y * y))) / 2;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return around.map(([x, y]) => [x * cos + y * sin, y * cos - x * sin]);
}

// Tracks which nodes the edges so far connect. `join` says whether an edge connected two parts.
function connectedParts(count) {
  const parent = range(count);
  function root(node) {
    for (; parent[node] !== node; node = parent[node]) parent[node] = parent[parent[node]];
    return node;
  }
  function join(one, other) {
    const [kept, merged] = [root(one), root(other)];
    parent[merged] = kept;
    return kept !== merged;
  }
  return { root, join };
}
