// The overview: the filters, the map and the table, kept in step.

// Fills `holder`. Returns a function that gives the listed groups in the table's order.
function buildOverview(holder, catalogue) {
  const { groups } = catalogue;
  const map = groupMap(catalogue);
  const count = tag("h2", { class: "count", "aria-live": "polite" });
  let listed;
  const listing = groupListing(catalogue, (inOrder) => {
    listed = inOrder;
    count.textContent = `${listed.length < groups.length ? `${spell(listed.length)} of ` : ""}${counted(groups.length, "group")}`;
    map.show(listed);
  });
  holder.append(tag("section", {}, filterForm(catalogue, listing.list), map.element, count, listing.element));
  listing.list(groups, new Map());
  return () => listed;
}
