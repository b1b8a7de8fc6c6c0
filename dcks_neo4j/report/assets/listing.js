// The overview's table of groups, which sorts by any column.

const ROWS_AT_ONCE = 100;

// A bar from a group's start to its end, on a track that stands for all the graph's time.
function spanBar({ span }, [first, last]) {
  if (!span) return null;
  const percent = (length) => `${((100 * length) / (last - first)).toFixed(1)}%`;
  const style = `left:${percent(span[0] - first)};width:${percent(span[1] - span[0])}`;
  return tag("div", { class: "when", "aria-hidden": true }, tag("span", { style }));
}

function columnsOf({ headings, groups, axis }) {
  const columns = headings.map((heading, at) => ({
    heading, cell: ({ cells }) => cells[at], figure: ({ cells }) => figureIn(cells[at]), rising: heading === "Answer",
  }));
  Object.assign(columns[0], { cell: (group) => linkTo(group), rising: true });
  if (axis) {
    const at = headings.indexOf("Start");
    const byStart = { figure: ({ span }) => span?.[0] ?? axis[1], rising: true };
    Object.assign(columns[at], byStart);
    columns[at + 1].figure = ({ span }) => (span ? span[1] - span[0] : -1);
    columns.splice(at, 0, { heading: "When", cell: (group) => spanBar(group, axis), ...byStart });
  }
  columns.push({ heading: "Touches", cell: ({ touched }) => spell(touched), figure: ({ touched }) => touched });
  if (groups[0].status) {
    columns.push({ heading: "No.", cell: ({ number, status }) => `${number}, ${status}`, figure: ({ number }) => number, rising: true });
  }
  return columns;
}

// Calls `onOrder` with the listed groups whenever they or their order change.
function groupListing(catalogue, onOrder) {
  const columns = columnsOf(catalogue);
  const heads = columns.map((column) => tag("th", { scope: "col" }, button(column.heading, () => sortBy(column))));
  const body = tag("tbody");
  const more = button("", () => showMore().querySelector("a").focus(), { class: "more" });
  const head = tag("thead", {}, tag("tr", {}, heads, tag("th", { scope: "col" }, "Members")));
  const touching = `${catalogue.bursts ? "" : "has an edge to, or "}shares a member with`;
  const key = caption(catalogue.key, ` Touches: how many other groups it ${touching}.`);
  const table = tag("table", { class: "listing" }, head, body);
  const frame = tag("div", { class: "wide" }, table);
  const watcher = new ResizeObserver(() =>
    requestAnimationFrame(() => frame.classList.toggle("fits", table.offsetWidth <= frame.offsetWidth)));
  for (const part of [table, frame]) watcher.observe(part);
  const element = tag("div", {}, frame, more, key);
  let [listed, bestHit, sorted, rising] = [[], new Map(), columns[0], true];

  function rowOf(group) {
    const hit = bestHit.get(group);
    const others = firstNames(catalogue, group.members.filter((name) => name !== hit));
    const names = tag("td", { class: "preview" }, hit !== undefined && [tag("mark", {}, catalogue.names[hit]), ", "], others);
    return tag("tr", { "data-name": hit }, columns.map(({ cell }) => tag("td", {}, cell(group))), names);
  }

  // Returns the first of the new rows.
  function showMore() {
    const rows = listed.slice(body.rows.length, body.rows.length + ROWS_AT_ONCE).map(rowOf);
    body.append(...rows);
    const left = listed.length - body.rows.length;
    more.hidden = !left;
    more.textContent = `Show ${spell(Math.min(left, ROWS_AT_ONCE))} more of the remaining ${spell(left)}`;
    return rows[0];
  }

  function sortBy(column) {
    rising = column === sorted ? !rising : Boolean(column.rising);
    sorted = column;
    list(listed, bestHit);
  }

  function list(groups, hits) {
    const keys = new Map(groups.map((group) => [group, sorted.figure(group) * (rising ? 1 : -1)]));
    listed = [...groups].sort((one, other) => keys.get(one) - keys.get(other) || one.place - other.place);
    bestHit = hits;
    heads.forEach((each, at) => (each.ariaSort = columns[at] !== sorted ? null : rising ? "ascending" : "descending"));
    body.replaceChildren();
    showMore();
    onOrder(listed);
  }

  body.addEventListener("click", ({ target }) => {
    if (!target.closest("a") && getSelection().isCollapsed) target.closest("tr")?.querySelector("a").click();
  });
  return { element, list };
}
