// Turns the data of overview.py into groups that know their names and their ties.

function catalogueOf(data) {
  const { headings, names, key, tieLimits } = data;
  const groups = data.cells.map((cells, place) => ({
    place, cells, rank: cells[0], members: data.members[place], shared: data.shared[place],
    number: data.lasting[place]?.[0], status: data.lasting[place]?.[1], touched: data.touched[place], ties: [],
  }));
  // Strongest first, and so in each group's list too.
  const ties = data.ties.one.map((one, at) => ({
    ends: [groups[one], groups[data.ties.other[at]]],
    shared: data.ties.shared[at], edges: data.ties.edges[at], weight: data.ties.weight?.[at],
  }));
  for (const tie of ties) for (const end of tie.ends) end.ties.push(tie);
  // The groups that have each name as a member, or as a node that their members share.
  const groupsWith = names.map(() => []);
  for (const group of groups) for (const name of [...group.members, ...group.shared]) groupsWith[name].push(group);
  for (const group of groups) group.overlaps = group.members.some((name) => groupsWith[name].length > 1);
  return { headings, names, key, tieLimits, groups, ties, groupsWith };
}

// The number in a cell such as "1,204", "<0.1", "within 2.3%" or "optimal".
function figureIn(cell) {
  const figure = Number(cell.replaceAll(",", "").match(/-?\d[\d.]*(e[+-]?\d+)?/)?.[0] ?? 0);
  return cell.startsWith("<") ? figure / 2 : figure;
}

const otherEnd = (tie, group) => tie.ends[tie.ends[0] === group ? 1 : 0];
const addressOf = (group) => `#group-${group.rank}`;
const linkTo = (group, words = `Group ${group.rank}`) => tag("a", { href: addressOf(group) }, words);

function describeTie({ shared, edges }) {
  return [shared && counted(shared, "shared member"), edges && counted(edges, "edge")].filter(Boolean).join(", ");
}

function firstNames({ names }, members, most = 4) {
  return members.slice(0, most).map((name) => names[name]).join(", ") + (members.length > most ? ", \u2026" : "");
}
