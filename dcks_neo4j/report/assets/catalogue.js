// Turns the data of overview.py into groups that know their names and their contacts.

function catalogueOf(data) {
  const { headings, names, key, contactLimits, bursts, axis } = data;
  const groups = data.cells.map((cells, place) => ({
    place, cells, rank: cells[0], members: data.members[place], shared: data.shared[place],
    number: data.lasting[place]?.[0], status: data.lasting[place]?.[1], touched: data.touched[place], contacts: [],
    span: data.spans?.[place],
  }));
  // Strongest first, and so in each group's list too.
  const contacts = data.contacts.one.map((one, at) => ({
    ends: [groups[one], groups[data.contacts.other[at]]],
    shared: data.contacts.shared[at], edges: data.contacts.edges[at], weight: data.contacts.weight?.[at],
  }));
  for (const contact of contacts) for (const end of contact.ends) end.contacts.push(contact);
  // The groups that have each name as a member, or as a node that their members share.
  const groupsWith = names.map(() => []);
  for (const group of groups) for (const name of [...group.members, ...group.shared]) groupsWith[name].push(group);
  for (const group of groups) group.overlaps = group.members.some((name) => groupsWith[name].length > 1);
  return { headings, names, key, contactLimits, bursts, axis, groups, contacts, groupsWith };
}

// The number in a cell such as "1,204", "<0.1", "within 2.3%" or "optimal".
function figureIn(cell) {
  const figure = Number(cell.replaceAll(",", "").match(/-?\d[\d.]*(e[+-]?\d+)?/)?.[0] ?? 0);
  return cell.startsWith("<") ? figure / 2 : figure;
}

const otherEnd = (contact, group) => contact.ends[contact.ends[0] === group ? 1 : 0];
const addressOf = (group) => `#group-${group.rank}`;
const linkTo = (group, words = `Group ${group.rank}`) => tag("a", { href: addressOf(group) }, words);

function describeContact({ shared, edges }) {
  return [shared && counted(shared, "shared member"), edges && counted(edges, "edge")].filter(Boolean).join(", ");
}

function firstNames({ names }, members, most = 4) {
  return members.slice(0, most).map((name) => names[name]).join(", ") + (members.length > most ? ", \u2026" : "");
}
