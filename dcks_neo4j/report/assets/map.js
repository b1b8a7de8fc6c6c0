// The picture of how the groups touch: a small drawing of each cluster, packed by a CSS grid.

const DOTS_AT_ONCE = 300;
const MOST_CONTACTS_NAMED = 4;
// The side of the grid's cells, and the room around a cluster.
const MAP_CELL = 14;
const MAP_MARGIN = 7;
const FAR_SCALE = 0.4;

function groupMap(catalogue, few) {
  const { groups, contacts } = catalogue;
  const { clusterOf, whole, split } = clustersOf(catalogue);
  const largest = highest(groups.map(({ members }) => members.length));
  const radiusOf = ({ members }) => (few ? 12 : 9) + (few ? 14 : 13) * Math.sqrt(members.length / largest);
  const mostShared = highest(contacts.map(({ shared }) => shared));
  const mostEdges = highest(contacts.map(({ shared, edges }) => (shared ? 0 : edges)));
  const widthOf = ({ shared, edges }) => 1 + 6 * (shared ? shared / mostShared : edges / mostEdges) ** 0.75;

  const grid = tag("div", { class: "clusters" });
  const box = tag("div", { class: few ? "map few" : "map", tabindex: 0, role: "group", "aria-label": "How the groups touch", onscroll: fill }, grid);
  const told = tag("p", { class: "told" });
  const zoom = button("Zoom out", () => {
    zoom.textContent = box.classList.toggle("far") ? "Zoom in" : "Zoom out";
    restart();
  });
  const heading = tag("div", { class: "map-heading" }, tag("h2", {}, "How the groups touch"), !few && zoom);
  const element = tag("div", {}, heading, box, told, caption(describeMap(catalogue, whole, split)));
  const dots = new Map();
  let [listed, waiting, drawnWidth] = [new Set(), [], 0];

  function dotOf(group, { x, y, r }) {
    const events = { onpointerenter: () => point(group), onpointerleave: () => point(null) };
    // The table has the same links, so these stay out of the way of the Tab key.
    const dot = svgTag(
      "a", { href: addressOf(group), tabindex: -1, class: listed.has(group) ? null : "unlisted", ...events },
      svgTag("circle", { cx: x, cy: y, r }), svgTag("text", { x, y, "font-size": Math.min(13, 0.9 * r, (2.9 * r) / group.rank.length) }, group.rank),
    );
    dots.set(group, dot);
    return dot;
  }

  function pictureOf(cluster) {
    const { circles, width, height } = (cluster.layout ??= clusterLayout(cluster, radiusOf, few ? 50 : 20));
    const lines = cluster.contacts.map((contact) => {
      const [one, other] = contact.ends.map((end) => circles.get(end));
      const ends = { x1: one.x, y1: one.y, x2: other.x, y2: other.y };
      const hint = svgTag("title", {}, describeContact(contact));
      return svgTag("line", { ...ends, "stroke-width": widthOf(contact), class: contact.shared ? "sharing" : null }, hint);
    });
    const size = [width, height].map((side) => side + 2 * MAP_MARGIN);
    const room = Math.floor(grid.clientWidth / MAP_CELL) * MAP_CELL;
    const scale = Math.min(box.classList.contains("far") ? FAR_SCALE : 1, room / size[0]);
    const [columns, rows] = size.map((side) => Math.ceil((side * scale) / MAP_CELL - 1e-6));
    const frame = { width: size[0] * scale, height: size[1] * scale, style: `grid-area:span ${rows}/span ${columns}` };
    const viewBox = [-MAP_MARGIN, -MAP_MARGIN, ...size].join(" ");
    return svgTag("svg", { ...frame, viewBox }, lines, [...circles].map(([group, circle]) => dotOf(group, circle)));
  }

  // Clusters are drawn as they come into view.
  function fill() {
    while (waiting.length && box.offsetWidth && box.scrollHeight - box.scrollTop < 1.5 * box.clientHeight + 100) {
      const pictures = [];
      for (const enough = dots.size + DOTS_AT_ONCE; waiting.length && dots.size < enough; ) pictures.push(pictureOf(waiting.pop()));
      grid.append(...pictures);
    }
  }

  function restart() {
    waiting = [...new Set([...listed].map(({ place }) => clusterOf[place]))].reverse();
    drawnWidth = box.offsetWidth;
    dots.clear();
    grid.replaceChildren();
    point(null);
    fill();
  }

  function point(group) {
    for (const dot of grid.querySelectorAll(".touched")) dot.classList.remove("touched");
    for (const contact of group?.contacts ?? []) dots.get(otherEnd(contact, group))?.classList.add("touched");
    told.textContent = group ? describeDot(catalogue, group) : "Point at a group to see what it touches. Select it to open it.";
  }

  new ResizeObserver(() => box.offsetWidth && box.offsetWidth !== drawnWidth && requestAnimationFrame(restart)).observe(element);
  return {
    element: contacts.length ? element : caption("No two groups touch. ", catalogue.contactLimits),
    show(groupsInOrder) {
      listed = new Set(groupsInOrder);
      restart();
    },
  };
}

function describeDot(catalogue, group) {
  const named = group.contacts.slice(0, MOST_CONTACTS_NAMED).map((contact) => `${otherEnd(contact, group).rank} (${describeContact(contact)})`);
  const more = group.touched > named.length ? ` and ${spell(group.touched - named.length)} more` : "";
  const who = `${counted(group.members.length, "node")}: ${firstNames(catalogue, group.members, 2)}`;
  return `Group ${group.rank} (${who}) touches ${named.join(", ") || "no other"}${more}.`;
}

function describeMap({ contacts, contactLimits, bursts }, whole, split) {
  return [
    "A dot is a group, larger with more members, and pale if the filters leave it out.",
    contacts.some(({ shared }) => shared)
      ? `An orange line stands for shared members${bursts ? "" : ", and a grey one for edges between two groups"}; thicker is more.`
      : "A line stands for the edges between two groups; thicker is more.",
    !whole && "Only each group's strongest contact is drawn, and the clusters follow the table's order.",
    split && `A cluster is cut off at ${MOST_IN_A_CLUSTER} groups.`,
    contactLimits,
  ].filter(Boolean).join(" ");
}
