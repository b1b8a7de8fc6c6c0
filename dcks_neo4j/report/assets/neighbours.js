// What an open group shows of the others: the way to the next, and those that it touches.

const MOST_OTHER_GROUPS = 6;

function groupNavigation(group, listed) {
  const at = listed.indexOf(group);
  const [before, after] = at < 0 ? [] : [listed[at - 1], listed[at + 1]];
  return tag(
    "nav", {},
    tag("a", { href: "#overview" }, "All groups"),
    before && filled(linkTo(before, `\u2039 Group ${before.rank}`), { rel: "prev" }, []),
    after && filled(linkTo(after, `Group ${after.rank} \u203a`), { rel: "next" }, []),
  );
}

function addNeighbours(section, catalogue, group) {
  section.querySelectorAll(".members tbody td:first-child").forEach((cell, at) => {
    const name = group.members[at];
    const others = catalogue.groupsWith[name].filter((other) => other !== group);
    const links = others.slice(0, MOST_OTHER_GROUPS).map((other) => linkTo(other, other.rank));
    const more = others.length > links.length && ` and ${spell(others.length - links.length)} more`;
    if (others.length) cell.append(tag("span", { class: "also", "data-name": name }, `also in group${others.length > 1 ? "s" : ""} `, withCommas(links), more));
  });
  const heading = tag("h3", {}, group.touched ? `Touches ${counted(group.touched, "other group")}` : "Touches no other group");
  if (group.contacts.length < group.touched) heading.append(`, of which ${spell(group.contacts.length)} are listed`);
  const table = group.contacts.length > 0 && contactTable(catalogue, group);
  section.append(tag("div", {}, heading, table, caption(catalogue.contactLimits)));
}

function contactTable(catalogue, group) {
  const own = new Set(group.members);
  const columns = [
    ["Group", (contact, other) => linkTo(other)],
    ["Nodes", (contact, other) => spell(other.members.length)],
    group.overlaps && ["Shared members", (contact) => spell(contact.shared)],
    !catalogue.bursts && ["Edges between", (contact) => spell(contact.edges)],
    !catalogue.bursts && group.contacts[0].weight !== undefined && ["Their weight", (contact) => contact.weight],
  ].filter(Boolean);
  const rows = group.contacts.map((contact) => {
    const other = otherEnd(contact, group);
    const names = contact.shared
      ? ["Shared: ", firstNames(catalogue, other.members.filter((name) => own.has(name)), 6)]
      : firstNames(catalogue, other.members);
    return tag("tr", {}, columns.map(([, cell]) => tag("td", {}, cell(contact, other))), tag("td", { class: "preview" }, names));
  });
  const head = tag("tr", {}, [...columns.map(([heading]) => heading), "Members"].map((words) => tag("th", { scope: "col" }, words)));
  return tag("div", { class: "contacts" }, tag("table", {}, tag("thead", {}, head), tag("tbody", {}, rows)));
}
