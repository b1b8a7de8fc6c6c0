// Decides what the drawing of a group shows: its members and their edges, or what they share.

// More edges than this blur together. The rest appear when a member is selected.
const MOST_EDGES = 1000;
const CHARACTER_WIDTH = 0.56;

// Reads a group from its section: the members from their table, and the rest from section.py's data.
function groupIn(section) {
  const { count, pairs, weights, shared, sharedCount } = JSON.parse(section.querySelector("figure script").textContent);
  const rows = [...section.querySelectorAll(".members tbody tr")];
  const members = rows.slice(0, count).map((row) => ({
    name: row.querySelector("bdi").textContent,
    degree: Number(row.cells[1].textContent.replaceAll(",", "")),
    cut: row.querySelector(".cut") !== null,
  }));
  const bits = bytesOf(pairs);
  const edges = [];
  for (let cell = 0; cell < count * count; cell++) {
    if (!(bits[cell >> 3] & (128 >> (cell & 7)))) continue;
    edges.push({ source: Math.floor(cell / count), target: cell % count, weight: weights?.[edges.length] ?? 1 });
  }
  return { rows, members, edges, weighted: weights !== null, shared, sharedCount };
}

// The members come first among the nodes, in the order of their table. The first `shown` edges are
// always drawn, and the others only when a member is selected.
function planFor(group) {
  const nodes = [...group.members, ...group.shared.map(({ name, degree }) => ({ name, degree, shared: true }))];
  const count = nodes.length;
  const edges = byImportance(count, group.shared.length ? throughShared(group) : group.edges);
  const shown = Math.min(edges.length, Math.max(MOST_EDGES, count + (count >> 1)));
  const font = count <= 60 ? 13 : count <= 200 ? 11 : 10;
  const longest = sortedBy(nodes.map(({ name }) => name.length), Number)[Math.floor(count * 0.9)];
  const labelWidth = font * CHARACTER_WIDTH * Math.min(Math.max(longest + 2, 6), count <= 60 ? 24 : 16);
  const points = seated(count, edges.slice(0, shown), labelWidth);
  const height = Math.max(Math.round(extent(points.map(([, y]) => y))) + 130, 260);
  return { nodes, points, edges, shown, weighted: group.weighted && !group.shared.length, font, labelWidth, height };
}

// Links each member to the nodes that it shares. An edge between two members is kept only if they
// share none of those.
function throughShared({ members, edges, shared }) {
  const shares = members.map(() => 0n);
  const links = shared.flatMap((one, at) => one.members.map((source) => {
    shares[source] |= 1n << BigInt(at);
    return { source, target: members.length + at };
  }));
  const unexplained = edges.filter(({ source, target }) => !(shares[source] & shares[target]));
  return [...unexplained, ...links].map((edge) => ({ ...edge, weight: 1 }));
}

// A spanning tree to keep the drawing connected, then the rest by weight. Equal weights are
// shuffled, or the first members would get all the edges.
function byImportance(count, edges) {
  const parts = connectedParts(count);
  const [tree, rest] = [[], []];
  for (const edge of sortedBy(shuffled(edges), ({ weight }) => -weight)) {
    (parts.join(edge.source, edge.target) ? tree : rest).push(edge);
  }
  return tree.concat(rest);
}

function describePlan({ rows, members, shared, sharedCount }, { weighted, shown, edges }) {
  return [
    shared.length
      ? "A dot is a member, and a square a node that members share. Select either."
      : `Select a member to see its edges${weighted ? " and their weights" : ""}.`,
    shared.length < sharedCount && `The ${spell(shared.length)} most shared are drawn; a plain edge stands for others.`,
    members.length < rows.length && `The ${spell(members.length)} members of highest degree are drawn.`,
    shown < edges.length && `Until you select one, ${spell(shown)} of the ${spell(edges.length)} edges are drawn: ` +
      `a spanning tree and ${weighted ? "the heaviest" : "a sample"} of the rest.`,
    `A larger dot has a higher degree${weighted ? "; a thicker edge is heavier" : ""}.`,
  ].filter(Boolean).join(" ");
}
