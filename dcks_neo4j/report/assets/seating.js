// Chooses where a group's drawing puts each node.
//
// A force layout alone piles a dense group's names on top of each other. So it only decides which
// nodes are near which. Each node then gets a "seat": one of a set of fixed positions that are far
// enough apart for a name.

const MOST_ON_A_RING = 30;
const MOST_IN_A_SPIRAL = 40;
const DRAWING_WIDTH = 1080;
const ROW_HEIGHT = 36;

function seated(count, edges, labelWidth) {
  if (count <= 2) return [[0, 0], [260, 0]].slice(0, count);
  const wanted = stressLayout(count, edges);
  if (count <= MOST_ON_A_RING && edges.length > 0.2 * count * (count - 1)) return ring(wanted);
  const points = [];
  pairOff(wanted, range(count), (count <= MOST_IN_A_SPIRAL ? sunflower : brickwork)(count, labelWidth), points);
  shortenEdges(points, neighbourLists(count, edges));
  return points;
}

function ring(wanted) {
  const radius = Math.min(110 + 9 * wanted.length, 310);
  const points = [];
  sortedBy(wanted.keys(), (node) => Math.atan2(wanted[node][1], wanted[node][0])).forEach((node, place) => {
    const angle = (2 * Math.PI * (place + 0.25)) / wanted.length;
    points[node] = [1.45 * radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  return points;
}

// Evenly spread seats, no three in a line, in an ellipse as wide as the page.
function sunflower(count, labelWidth) {
  // The least distance between two seats in the unit circle.
  const gap = 1.6 / Math.sqrt(count);
  const halfWidth = Math.min(DRAWING_WIDTH - labelWidth, 220 * Math.sqrt(count)) / 2;
  const halfHeight = Math.max(0.55 * halfWidth, (26 * labelWidth) / (gap * gap * halfWidth));
  return range(count).map((step) => {
    const angle = step * Math.PI * (3 - Math.sqrt(5));
    const radius = Math.sqrt((step + 0.5) / count);
    return [halfWidth * radius * Math.cos(angle), halfHeight * radius * Math.sin(angle)];
  });
}

// Seats in staggered rows, each with room for a name, that fill a rounded box.
function brickwork(count, labelWidth) {
  const step = Math.max(labelWidth + 8, DRAWING_WIDTH / Math.sqrt(1.2 * count));
  const columns = Math.floor(DRAWING_WIDTH / step - 0.5);
  const rows = Math.ceil((1.1 * count) / columns);
  const height = Math.max(ROW_HEIGHT, Math.min(600 / rows, 70));
  // The sine terms shift the seats a little, so that no edge runs through a whole line of members.
  const seats = centred(range(rows).flatMap((row) => range(columns).map((column) => [
    (column + (row % 2) / 2) * step + ((step - labelWidth) / 2) * Math.sin(1.9 * row),
    row * height + 7 * Math.sin(2.4 * column + (row % 2) * 1.2),
  ])));
  const [right, bottom] = [0, 1].map((axis) => highest(seats.map((seat) => seat[axis])));
  return sortedBy(seats, ([x, y]) => (x / right) ** 4 + (y / bottom) ** 4).slice(0, count);
}

// Gives each node a seat near its `wanted` position, and writes the result to `points`. The nodes
// and the seats are both halved along the same axis, and each half is matched in turn.
function pairOff(wanted, nodes, seats, points) {
  if (nodes.length === 1) {
    points[nodes[0]] = seats[0];
    return;
  }
  const axis = extent(seats.map(([x]) => x)) >= extent(seats.map(([, y]) => y)) ? 0 : 1;
  const nodesInLine = sortedBy(nodes, (node) => wanted[node][axis]);
  const seatsInLine = sortedBy(seats, (seat) => seat[axis]);
  const half = nodes.length >> 1;
  pairOff(wanted, nodesInLine.slice(0, half), seatsInLine.slice(0, half), points);
  pairOff(wanted, nodesInLine.slice(half), seatsInLine.slice(half), points);
}

// Lets members swap seats while that lowers the sum of the squared lengths of the edges.
function shortenEdges(points, neighbours) {
  const squared = (one, other) => (one[0] - other[0]) ** 2 + (one[1] - other[1]) ** 2;
  // Two neighbours that swap stay as far apart as they were.
  function change(node, partner) {
    let total = 0;
    for (const next of neighbours[node]) {
      if (next !== partner) total += squared(points[partner], points[next]) - squared(points[node], points[next]);
    }
    return total;
  }
  for (let turn = 0; turn < 4 * points.length; turn++) {
    const node = turn % points.length;
    let [best, least] = [node, -1e-6];
    for (let other = 0; other < points.length; other++) {
      const total = change(node, other) + change(other, node);
      if (total < least) [best, least] = [other, total];
    }
    [points[node], points[best]] = [points[best], points[node]];
  }
}
