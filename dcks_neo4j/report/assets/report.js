"use strict";

// Names reach the page only through textContent and the canvas, never as markup.

const DRAWN_AT_ONCE = 10;
const MOST_LABELLED_EDGES = 45;
const BLUE = "#2563a8";
const ORANGE = "#d9590b";
const GREEN = "#1c8a5a";

const spell = (value) =>
  value.toLocaleString("en", value >= 1 ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: 3 });
const highest = (values) => values.reduce((one, other) => Math.max(one, other), 0) || 1;

const FONT = "system-ui, sans-serif";
const ruler = document.createElement("canvas").getContext("2d");

// Long names tend to differ at their ends, so it is the middle that goes.
function shortened(name, plan) {
  const letters = [...name];
  ruler.font = `${plan.font}px ${FONT}`;
  let short = name;
  for (let kept = Math.min(letters.length - 1, 60); kept > 1 && ruler.measureText(short).width > plan.labelWidth; kept--) {
    const tail = Math.ceil(kept / 2);
    short = `${letters.slice(0, kept - tail).join("")}\u2026${letters.slice(-tail).join("")}`;
  }
  return short;
}

function styleFor(plan) {
  const halo = { "text-background-color": "#fff", "text-background-opacity": 0.85, "text-background-padding": 2 };
  const weights = { label: "data(label)", "font-size": plan.font - 1, color: "#44505e", ...halo };
  const style = {
    node: {
      label: "data(short)", width: "data(size)", height: "data(size)", "background-color": BLUE,
      "border-color": "#fff", "border-width": 1, color: "#17202b", "font-size": plan.font,
      "font-family": FONT, "text-valign": "bottom", "text-margin-y": 2,
      "text-events": "yes", ...halo,
    },
    "node[?cut]": { "background-color": ORANGE, shape: "diamond" },
    "node[?shared]": { "background-color": GREEN, shape: "round-rectangle", color: "#11602f" },
    edge: {
      width: "data(width)", "line-color": "#6f8aa8", "line-opacity": plan.shown > 100 ? 0.45 : 0.7,
      "curve-style": "straight", events: "no",
      ...(plan.weight && plan.shown <= MOST_LABELLED_EDGES ? weights : {}),
    },
    ".faded": { opacity: 0.15 },
    "edge.faded": { display: "none" },
    "edge.near": { "line-color": BLUE, "line-opacity": 0.4, label: "" },
    "node.near": { label: "data(tagged)", "text-wrap": "wrap", "text-max-width": 1000 },
    "node.chosen": { "border-color": "#17202b", "border-width": 3, "font-weight": "bold", label: "data(name)", "z-index": 9 },
  };
  return Object.entries(style).map(([selector, rules]) => ({ selector, style: rules }));
}

function nodesOf(plan) {
  const most = highest(plan.nodes.map((node) => node.degree));
  const largest = plan.nodes.length > 200 ? 11 : plan.nodes.length > 60 ? 16 : 26;
  return plan.nodes.map(({ x, y, ...node }, seat) => ({
    data: {
      ...node, id: `n${seat}`, seat, short: shortened(node.name, plan),
      size: largest * (0.5 + 0.5 * Math.sqrt(node.degree / most)) + (node.cut ? 3 : 0),
    },
    position: { x, y },
  }));
}

function edgeMaker(plan) {
  const heaviest = highest(plan.weight ?? []);
  const widest = plan.shown > 400 ? 1.5 : plan.shown > 100 ? 2.2 : 4.5;
  return (edge) => ({
    data: {
      id: `e${edge}`, source: `n${plan.source[edge]}`, target: `n${plan.target[edge]}`,
      width: plan.weight ? 0.5 + (widest * plan.weight[edge]) / heaviest : 1,
      label: plan.weight ? spell(plan.weight[edge]) : "",
    },
  });
}

function draw(section) {
  const container = section.querySelector(".drawing");
  const plan = JSON.parse(section.querySelector("figure script").textContent);
  const rows = [...section.querySelectorAll(".members tbody tr")];
  const edges = [...plan.source.keys()];
  const edgeOf = edgeMaker(plan);
  const graph = cytoscape({
    container,
    elements: [...nodesOf(plan), ...edges.slice(0, plan.shown).map(edgeOf)],
    style: styleFor(plan),
    layout: { name: "preset", fit: false },
    // The wheel scrolls the page until the drawing is clicked.
    userZoomingEnabled: false, boxSelectionEnabled: false, autounselectify: true, minZoom: 0.1, maxZoom: 6,
  });
  let extra = graph.collection();

  function fit() {
    graph.fit(undefined, 16);
    graph.zoom(Math.min(graph.zoom(), 1.15));
    graph.center();
  }

  function choose(seat) {
    const node = graph.$id(`n${seat}`);
    const count = node.data("shared") ? "shared by" : "degree";
    const hidden = edges.slice(plan.shown).filter((at) => plan.source[at] === seat || plan.target[at] === seat);
    graph.batch(() => {
      extra.remove();
      graph.elements().removeClass("faded near chosen");
      extra = graph.add(hidden.map(edgeOf));
      if (node.empty()) return;
      graph.elements().difference(node.closedNeighborhood()).addClass("faded");
      // Labels on so many edges would pile up, so each weight goes under the neighbour's name.
      node.addClass("chosen").connectedEdges().addClass("near").forEach((edge) => {
        const other = edge.connectedNodes().difference(node);
        if (plan.weight) other.data("tagged", `${other.data("short")}\n${edge.data("label")}`).addClass("near");
      });
    });
    rows.forEach((row, at) => row.classList.toggle("chosen", at === seat && !node.data("shared")));
    section.querySelector(".selection").textContent = node.empty() ? "" : `${node.data("name")}: ${count} ${node.data("degree")}`;
  }

  graph.on("tap", ({ target }) => {
    graph.userZoomingEnabled(true);
    choose(target === graph ? null : target.data("seat"));
  });
  graph.on("resize", fit);
  container.addEventListener("mouseleave", () => graph.userZoomingEnabled(false));
  rows.forEach((row, seat) => {
    row.addEventListener("keydown", (event) => event.key === "Enter" && row.click());
    row.addEventListener("click", () => {
      choose(row.classList.contains("chosen") || plan.nodes[seat]?.shared ? null : seat);
      container.scrollIntoView({ block: "nearest" });
    });
  });
  section.querySelector(".tools").addEventListener("click", ({ target }) => {
    const factor = { in: 1.4, out: 1 / 1.4 }[target.dataset.zoom];
    const middle = { x: graph.width() / 2, y: graph.height() / 2 };
    if (factor) graph.zoom({ level: graph.zoom() * factor, renderedPosition: middle });
    else fit();
  });
  fit();
}

// Each drawing holds several canvases, so a long report makes them as they come into view.
const watcher = new IntersectionObserver((entries) => {
  for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
    watcher.unobserve(target);
    draw(target);
  }
}, { rootMargin: "1000px" });

document.querySelectorAll(".group").forEach((section, at) => (at < DRAWN_AT_ONCE ? draw(section) : watcher.observe(section)));

// A large matrix has no room for names, so the pair under the pointer is named below it.
for (const cells of document.querySelectorAll(".matrix g")) {
  const section = cells.closest(".group");
  const names = section.querySelectorAll(".members bdi");
  const order = cells.dataset.order.split(",");
  const say = (text) => (section.querySelector(".pair").textContent = text);
  cells.addEventListener("mouseleave", () => say(""));
  cells.addEventListener("mousemove", ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(cells.getScreenCTM().inverse());
    say([y, x].map((at) => names[order[Math.floor(at)]]?.textContent ?? "").join(" and "));
  });
}

for (const button of document.querySelectorAll(".copy")) {
  button.addEventListener("click", () => {
    const query = button.previousElementSibling;
    getSelection().selectAllChildren(query);
    const say = (text) => () => (button.textContent = text);
    const copied = navigator.clipboard?.writeText(query.textContent) ?? Promise.reject();
    copied.then(say("Copied"), say("Selected: now copy it"));
  });
}
