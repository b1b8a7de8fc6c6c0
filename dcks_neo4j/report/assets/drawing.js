// Draws a group with Cytoscape.js. Names reach it only through textContent and the canvas.

const MOST_LABELLED_EDGES = 45;
const FONT = "system-ui, sans-serif";
const ruler = document.createElement("canvas").getContext("2d");

// Long names tend to differ at their ends, so it is the middle that goes.
function withoutMiddle(name, kept) {
  const letters = [...name];
  if (letters.length <= kept + 1) return name;
  const tail = Math.ceil(kept / 2);
  return `${letters.slice(0, kept - tail).join("")}\u2026${letters.slice(-tail).join("")}`;
}

function shortened(name, plan) {
  ruler.font = `${plan.font}px ${FONT}`;
  let short = name;
  for (let kept = Math.min(name.length - 2, 60); kept > 1 && ruler.measureText(short).width > plan.labelWidth; kept--) {
    short = withoutMiddle(name, kept);
  }
  return short;
}

function styleFor(plan) {
  const theme = getComputedStyle(document.documentElement);
  const colour = (name) => theme.getPropertyValue(`--${name}`).trim();
  const halo = { "text-background-color": colour("paper"), "text-background-opacity": 0.85, "text-background-padding": 2 };
  const weights = { label: "data(label)", "font-size": plan.font - 1, color: colour("soft"), ...halo };
  const style = {
    node: {
      label: "data(short)", width: "data(size)", height: "data(size)", "background-color": colour("blue"),
      "border-color": colour("paper"), "border-width": 1, color: colour("ink"), "font-size": plan.font,
      "font-family": FONT, "text-valign": "bottom", "text-margin-y": 2,
      "text-events": "yes", ...halo,
    },
    "node[?cut]": { "background-color": colour("orange"), shape: "diamond" },
    "node[?shared]": { "background-color": colour("green"), shape: "round-rectangle", color: colour("green-ink") },
    edge: {
      width: "data(width)", "line-color": colour("edge"), "line-opacity": plan.shown > 100 ? 0.45 : 0.7,
      "curve-style": "straight", events: "no",
      ...(plan.weighted && plan.shown <= MOST_LABELLED_EDGES ? weights : {}),
    },
    ".faded": { opacity: 0.15 },
    "edge.faded": { display: "none" },
    "edge.near": { "line-color": colour("blue"), "line-opacity": 0.4, label: "" },
    "node.near": { label: "data(tagged)", "text-wrap": "wrap", "text-max-width": 1000 },
    "node.chosen": { "border-color": colour("ink"), "border-width": 3, "font-weight": "bold", label: "data(name)", "z-index": 9 },
  };
  return Object.entries(style).map(([selector, rules]) => ({ selector, style: rules }));
}

function nodesOf(plan) {
  const most = highest(plan.nodes.map((node) => node.degree)) || 1;
  const largest = plan.nodes.length > 200 ? 11 : plan.nodes.length > 60 ? 16 : 26;
  return plan.nodes.map((node, seat) => ({
    data: {
      ...node, id: `n${seat}`, seat, short: shortened(node.name, plan),
      size: largest * (0.5 + 0.5 * Math.sqrt(node.degree / most)) + (node.cut ? 3 : 0),
    },
    position: { x: plan.points[seat][0], y: plan.points[seat][1] },
  }));
}

function edgeMaker(plan) {
  const heaviest = highest(plan.edges.map(({ weight }) => weight)) || 1;
  const widest = plan.shown > 400 ? 1.5 : plan.shown > 100 ? 2.2 : 4.5;
  return ({ source, target, weight }) => ({
    data: {
      id: `e${source}-${target}`, source: `n${source}`, target: `n${target}`,
      width: plan.weighted ? 0.5 + (widest * weight) / heaviest : 1,
      label: plan.weighted ? spell(weight) : "",
    },
  });
}

// Fills `figure`, which must be on the page. `onChoose` hears which node is selected, or null.
function draw(figure, plan, onChoose) {
  // In a narrow window the drawing shrinks, and its box with it.
  const style = `height:${plan.height}px;max-height:calc(${(100 * plan.height) / DRAWING_WIDTH}vw + 90px)`;
  const container = tag("div", { class: "drawing", role: "img", "aria-label": "The group", style });
  const selection = tag("p", { class: "selection", "aria-live": "polite" });
  const tool = (sign, hint, action) => button(sign, action, { title: hint, "aria-label": hint });
  const tools = [tool("+", "Zoom in", () => zoom(1.4)), tool("\u2212", "Zoom out", () => zoom(1 / 1.4)), tool("Fit", "Show all", fit)];
  figure.prepend(container, tag("div", { class: "tools" }, tools), selection);
  const edgeOf = edgeMaker(plan);
  const graph = cytoscape({
    container,
    elements: [...nodesOf(plan), ...plan.edges.slice(0, plan.shown).map(edgeOf)],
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

  function zoom(factor) {
    graph.zoom({ level: graph.zoom() * factor, renderedPosition: { x: graph.width() / 2, y: graph.height() / 2 } });
  }

  function choose(seat) {
    const node = graph.$id(`n${seat}`);
    const count = node.data("shared") ? "shared by" : "degree";
    const hidden = plan.edges.slice(plan.shown).filter(({ source, target }) => source === seat || target === seat);
    graph.batch(() => {
      extra.remove();
      graph.elements().removeClass("faded near chosen");
      extra = graph.add(hidden.map(edgeOf));
      if (node.empty()) return;
      graph.elements().difference(node.closedNeighborhood()).addClass("faded");
      // Labels on so many edges would pile up, so each weight goes under the neighbour's name.
      node.addClass("chosen").connectedEdges().addClass("near").forEach((edge) => {
        const other = edge.connectedNodes().difference(node);
        if (plan.weighted) other.data("tagged", `${other.data("short")}\n${edge.data("label")}`).addClass("near");
      });
    });
    selection.textContent = node.empty() ? "" : `${node.data("name")}: ${count} ${node.data("degree")}`;
    onChoose(seat);
  }

  graph.on("tap", ({ target }) => {
    graph.userZoomingEnabled(true);
    choose(target === graph ? null : target.data("seat"));
  });
  graph.on("resize", fit);
  container.addEventListener("mouseleave", () => graph.userZoomingEnabled(false));
  // The canvas does not follow the style sheet, so it is restyled when the theme changes.
  const dark = matchMedia("screen and (prefers-color-scheme: dark)");
  dark.onchange = () => graph.style(styleFor(plan));
  graph.on("destroy", () => (dark.onchange = null));
  fit();
  return { choose, erase: () => graph.destroy() };
}
