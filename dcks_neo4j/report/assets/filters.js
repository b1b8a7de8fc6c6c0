// The search for a member, and the filters that choose which groups the overview lists.

const MOST_HITS = 6;
const MOST_LINKS_OF_A_HIT = 12;

// Ignores case and accents.
const folded = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

function nameSearch({ names }) {
  let searchable;
  // Returns the places of the names that contain the query, those that equal it first.
  return (query) => {
    searchable ??= names.map(folded);
    const hits = range(names.length).filter((at) => searchable[at].includes(query));
    return sortedBy(hits, (at) => (searchable[at] === query ? 0 : searchable[at].startsWith(query) ? 1 : 2));
  };
}

function kindsOf({ groups }) {
  const kinds = {
    "Touching another": (group) => group.touched > 0,
    "Touching none": (group) => group.touched === 0,
    "Sharing members": (group) => group.overlaps,
    New: (group) => group.status === "new",
    Changed: (group) => group.status === "changed",
    Unchanged: (group) => group.status === "unchanged",
  };
  const telling = Object.entries(kinds).filter(([, test]) => groups.some(test) && !groups.every(test));
  return [["All groups", () => true], ...telling];
}

// Calls `onChange` with the groups that pass, and with the best hit of the search in each.
function filterForm(catalogue, onChange) {
  const { groups, groupsWith, headings } = catalogue;
  const search = nameSearch(catalogue);
  const kinds = kindsOf(catalogue);
  const surprise = headings.indexOf("Surprise");
  const sought = groups.some(({ shared }) => shared.length) ? "Find a member or a shared node" : "Find a member";
  const field = (words, control) => tag("label", {}, words, control);
  const figure = (name) => tag("input", { name, type: "number", step: "any" });
  const hitList = tag("ul", { class: "hits" });
  const form = tag(
    "form", { class: "filters", role: "search", autocomplete: "off", oninput: apply, onsubmit: (event) => event.preventDefault() },
    field(sought, tag("input", { name: "member", type: "search", placeholder: "Part of a name", spellcheck: false })),
    field("Nodes from", figure("least")),
    field("Nodes up to", figure("most")),
    surprise >= 0 && field("Surprise from", figure("surprise")),
    kinds.length > 1 && field("Show", tag("select", { name: "kind" }, kinds.map(([words]) => tag("option", {}, words)))),
    hitList,
  );

  function apply() {
    const { member, least, most, kind, surprise: leastSurprise } = form.elements;
    const query = folded(member.value.trim());
    const hits = query ? search(query) : [];
    const bestHit = new Map();
    for (const name of hits) for (const group of groupsWith[name]) if (!bestHit.has(group)) bestHit.set(group, name);
    hitList.replaceChildren(...(query ? describeHits(catalogue, hits) : []));
    // An empty field gives NaN, with which every comparison is false.
    const [fewest, largest, threshold] = [least, most, leastSurprise].map((input) => input?.valueAsNumber);
    const fails = ({ members, cells }) =>
      members.length < fewest || members.length > largest || (surprise >= 0 && figureIn(cells[surprise]) < threshold);
    const passing = groups.filter(kinds[kind?.selectedIndex ?? 0][1]).filter((group) => !fails(group));
    onChange(query ? passing.filter((group) => bestHit.has(group)) : passing, bestHit);
  }

  return form;
}

function describeHits({ names, groupsWith }, hits) {
  if (!hits.length) return [tag("li", {}, "No group here has such a name in it.")];
  const lines = hits.slice(0, MOST_HITS).map((name) => {
    const groups = groupsWith[name];
    const links = groups.slice(0, MOST_LINKS_OF_A_HIT).map((group) => filled(linkTo(group), { "data-name": name }, []));
    const more = groups.length - links.length;
    return tag("li", {}, tag("bdi", {}, names[name]), " is in ", withCommas(links), more > 0 && ` and ${spell(more)} more`);
  });
  const more = hits.length - lines.length;
  return more ? [...lines, tag("li", { class: "caption" }, `and ${counted(more, "more name")}, whose groups are listed below`)] : lines;
}
