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
  if (group.ties.length < group.touched) heading.append(`, of which ${spell(group.ties.length)} are listed`);
  const table = group.ties.length > 0 && tieTable(catalogue, group);
  section.append(tag("div", {}, heading, table, caption(catalogue.tieLimits)));
}

function tieTable(catalogue, group) {
  const own = new Set(group.members);
  const columns = [
    ["Group", (tie, other) => linkTo(other)],
    ["Nodes", (tie, other) => spell(other.members.length)],
    group.overlaps && ["Shared members", (tie) => spell(tie.shared)],
    ["Edges between", (tie) => spell(tie.edges)],
    group.ties[0].weight !== undefined && ["Their weight", (tie) => tie.weight],
  ].filter(Boolean);
  const rows = group.ties.map((tie) => {
    const other = otherEnd(tie, group);
    const names = tie.shared
      ? ["Shared: ", firstNames(catalogue, other.members.filter((name) => own.has(name)), 6)]
      : firstNames(catalogue, other.members);
    return tag("tr", {}, columns.map(([, cell]) => tag("td", {}, cell(tie, other))), tag("td", { class: "preview" }, names));
  });
  const head = tag("tr", {}, [...columns.map(([heading]) => heading), "Members"].map((words) => tag("th", { scope: "col" }, words)));
  return tag("div", { class: "ties" }, tag("table", {}, tag("thead", {}, head), tag("tbody", {}, rows)));
}
