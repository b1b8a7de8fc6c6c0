// Draws a dense group's adjacency matrix as SVG, where missing edges are easy to see.

const MOST_IN_A_MATRIX = 300;
const MOST_NAMED = 45;
const SHADES = 4;
// A block is split in two if its normalised adjacency has an eigenvalue of this magnitude or more,
// apart from the largest.
const CLEAR_SPLIT = 0.5;
const SMALLEST_SPLIT = 6;
const POWER_ROUNDS = 150;
const MATRIX_SIDE = 430;
const LONGEST_NAME = 18;

function matrixFigure({ rows, members, edges, weighted }) {
  const count = Math.min(members.length, MOST_IN_A_MATRIX);
  const shades = shadesOf(count, edges.filter(({ target }) => target < count));
  const order = blockOrder(shades, range(count));
  const names = order.map((at) => members[at].name);
  const picture = matrixPicture(order.map((y) => order.map((x) => shades[y][x])), names);
  // A large matrix has no room for names, so the pair under the pointer is named below it.
  const pair = tag("p", { class: "caption pair" });
  const cells = picture.querySelector("g");
  cells.addEventListener("mouseleave", () => (pair.textContent = ""));
  cells.addEventListener("mousemove", ({ clientX, clientY }) => {
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(cells.getScreenCTM().inverse());
    pair.textContent = [y, x].map((at) => names[Math.floor(at)] ?? "").join(" and ");
  });
  const key = caption(
    `A filled cell is an edge${weighted ? "; a stronger colour is a heavier one" : ""}. `,
    "Members are ordered by block, then by degree.",
    count < rows.length && ` These are the ${spell(count)} of highest degree.`,
  );
  return [tag("h3", {}, "Who is joined to whom"), picture, key, pair];
}

// Shades go by rank, since one huge weight would otherwise make all the rest pale. 0 is no edge.
function shadesOf(count, edges) {
  const distinct = sortedBy(new Set(edges.map(({ weight }) => weight)), Number);
  const shade = new Map(distinct.map((weight, rank) => [weight, Math.ceil((SHADES * (rank + 1)) / distinct.length)]));
  const shades = range(count).map(() => new Uint8Array(count));
  for (const { source, target, weight } of edges) shades[source][target] = shades[target][source] = shade.get(weight);
  return shades;
}

// Reorders `places`, the matrix's rows, so that clusters appear as blocks. Each part is split again
// in turn, and a block with no clear split keeps its order.
function blockOrder(adjacency, places) {
  if (places.length < SMALLEST_SPLIT) return places;
  const neighbours = places.map((row) => range(places.length).filter((at) => adjacency[row][places[at]]));
  // The second eigenvector separates two clusters, and the last the sides of a bipartite block.
  const [second, last] = [1, -1].map((sign) => eigenvector(neighbours, sign));
  const { magnitude, vector } = last.magnitude > second.magnitude ? last : second;
  const withFirst = (at) => vector[at] > 1e-9 === vector[0] > 1e-9;
  const parts = [true, false].map((side) => places.filter((_, at) => withFirst(at) === side));
  if (magnitude < CLEAR_SPLIT || !parts[1].length) return places;
  return parts.flatMap((part) => blockOrder(adjacency, part));
}

// Power iteration on I + sign * N, where N is the normalised adjacency without its top eigenvector.
function eigenvector(neighbours, sign) {
  const dot = (one, other) => one.reduce((total, value, at) => total + value * other[at], 0);
  const top = neighbours.map((each) => Math.sqrt(each.length));
  const roll = dice();
  let vector = top.map((root) => root && roll() - 0.5);
  let length = 0;
  for (let round = 0; round < POWER_ROUNDS; round++) {
    const along = dot(vector, top) / (dot(top, top) || 1);
    const rest = vector.map((value, at) => value - along * top[at]);
    const next = neighbours.map((each, at) =>
      rest[at] + sign * each.reduce((total, other) => total + rest[other] / (top[at] * top[other]), 0));
    length = Math.sqrt(dot(next, next));
    vector = next.map((value) => value / (length || 1));
  }
  return { magnitude: length - 1, vector };
}

function matrixPicture(shades, names) {
  const count = names.length;
  const cell = Math.min(MATRIX_SIDE / count, 28);
  const labels = count <= MOST_NAMED ? names.map((name) => withoutMiddle(name, LONGEST_NAME - 1)) : [];
  const font = Math.min(cell * 0.85, 12);
  const margin = Math.round(0.62 * font * Math.max(0, ...labels.map((label) => label.length))) + 6;
  const side = Math.round(margin + count * cell) + 1;
  const grid = range(count).slice(1).map((at) => `M0 ${at}H${count}M${at} 0V${count}`).join("");
  const cells = svgTag(
    "g", { transform: `scale(${cell})` },
    svgTag("rect", { width: count, height: count, class: "ground" }),
    range(SHADES).map((at) => svgTag("path", { d: runsOf(shades, at + 1), class: `shade-${at + 1}` })),
    labels.length > 0 && svgTag("path", { d: grid, class: "grid" }),
  );
  const texts = labels.flatMap((label, at) => [
    svgTag("text", { x: -5, y: (at + 0.5) * cell, "text-anchor": "end" }, label),
    svgTag("text", { x: 5, y: (at + 0.5) * cell, transform: "rotate(-90)" }, label),
  ]);
  const frame = { viewBox: `${-margin} ${-margin} ${side} ${side}`, width: side, "font-size": font, class: "matrix" };
  return svgTag("svg", { ...frame, role: "img", "aria-label": "The group's adjacency matrix" }, cells, texts);
}

// A path with one rectangle for each run of cells of this shade in a row.
function runsOf(shades, shade) {
  return shades.flatMap((row, y) => [...row.join("").matchAll(new RegExp(`${shade}+`, "g"))]
    .map((run) => `M${run.index} ${y}h${run[0].length}v1H${run.index}z`)).join("");
}
