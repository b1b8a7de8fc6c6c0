// The overview: the filters, the map and the table, kept in step.

// The table of so few groups is short enough to come before the map.
const FEW_GROUPS = 20;

// Fills `holder`. Returns a function that gives the listed groups in the table's order.
function buildOverview(holder, catalogue) {
  const { groups } = catalogue;
  const few = groups.length <= FEW_GROUPS;
  const map = groupMap(catalogue, few);
  const count = tag("h2", { class: "count", "aria-live": "polite" });
  let listed;
  const listing = groupListing(catalogue, (inOrder) => {
    listed = inOrder;
    count.textContent = `${listed.length < groups.length ? `${spell(listed.length)} of ` : ""}${counted(groups.length, "group")}`;
    map.show(listed);
  });
  const table = [count, tag("span", { class: "caption" }, "Select one to see it drawn."), listing.element];
  const pictures = [holder.querySelector(".activity"), map.element];
  holder.append(tag("section", {}, filterForm(catalogue, listing.list), few ? [...table, ...pictures] : [...pictures, ...table]));
  listing.list(groups, new Map());
  return () => listed;
}
