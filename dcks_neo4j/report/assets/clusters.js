// Splits the groups into clusters that are small enough to read, and lays each out.

// With more contacts than this, a picture of them all is a tangle.
const MOST_CONTACTS_DRAWN = 80;
const MOST_IN_A_CLUSTER = 150;
const DOT_GAP = 9;

// Returns each group's cluster, whether every contact is drawn, and whether a cluster had to be split.
function clustersOf({ groups, contacts }) {
  const whole = contacts.length <= MOST_CONTACTS_DRAWN;
  const parts = connectedParts(groups.length);
  const sizes = groups.map(() => 1);
  const drawn = [];
  let split = false;
  for (const contact of contacts) {
    if (!whole && !contact.ends.some((end) => end.contacts[0] === contact)) continue;
    const [one, other] = contact.ends.map(({ place }) => parts.root(place));
    if (one !== other && sizes[one] + sizes[other] > MOST_IN_A_CLUSTER) {
      split = true;
      continue;
    }
    if (parts.join(one, other)) sizes[one] += sizes[other];
    drawn.push(contact);
  }
  const byRoot = [];
  const clusterOf = groups.map(({ place }) => (byRoot[parts.root(place)] ??= { groups: [], contacts: [] }));
  for (const group of groups) clusterOf[group.place].groups.push(group);
  for (const contact of drawn) clusterOf[contact.ends[0].place].contacts.push(contact);
  return { clusterOf, whole, split };
}

// Returns a circle for each group, with none over another, and the size of the box around them.
function clusterLayout({ groups, contacts }, radiusOf, gap) {
  const seat = new Map(groups.map((group, at) => [group, at]));
  const edges = contacts.map(({ ends }) => ({ source: seat.get(ends[0]), target: seat.get(ends[1]) }));
  const wanted = stressLayout(groups.length, edges);
  const length = (2 * sum(groups.map(radiusOf))) / groups.length + gap;
  // Where most pairs touch, only a ring keeps the lines from running behind other dots.
  const dense = contacts.length > 1.5 * groups.length && groups.length <= MOST_ON_A_RING;
  const points = dense ? ring(wanted).map(([x, y]) => [x, 0.8 * y]) : wanted.map(([x, y]) => [x * length, y * length]);
  const circles = points.map(([x, y], at) => ({ x, y, r: radiusOf(groups[at]) }));
  for (let round = 0; round < 100 && pushedApart(circles); round++);
  const left = lowest(circles.map(({ x, r }) => x - r));
  const top = lowest(circles.map(({ y, r }) => y - r));
  return {
    circles: new Map(circles.map(({ x, y, r }, at) => [groups[at], { x: x - left, y: y - top, r }])),
    width: highest(circles.map(({ x, r }) => x + r)) - left,
    height: highest(circles.map(({ y, r }) => y + r)) - top,
  };
}

// Returns whether any two circles were too close.
function pushedApart(circles) {
  let moved = false;
  circles.forEach((one, at) => {
    for (const other of circles.slice(at + 1)) {
      const x = other.x - one.x, y = other.y - one.y;
      const distance = Math.sqrt(x * x + y * y) || 1;
      const push = (one.r + other.r + DOT_GAP - distance) / (2 * distance);
      if (push < 0.005) continue;
      [one.x, one.y, other.x, other.y] = [one.x - push * x, one.y - push * y, other.x + push * x, other.y + push * y];
      moved = true;
    }
  });
  return moved;
}
