// The three pictures. Each view draws itself once, and returns a function that shows a word.
const INK = "#1c2430";

function add(parent, tag, attributes = {}, tip = null) {
  const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (tip !== null) add(element, "title").textContent = tip;
  return element;
}

const pathOf = (lines, end = "") => lines.map((line) => `M${line.join(" ")}${end}`).join("");

// A click counts for the nearest target, so that small ones can be hit with a finger.
function onNearest(svg, targets, act) {
  svg.addEventListener("click", (event) => {
    const matrix = svg.getScreenCTM();
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix.inverse());
    let [best, least] = [null, 32 / matrix.a];
    for (const [target, [x, y]] of targets()) {
      const distance = Math.hypot(x - at.x, y - at.y);
      if (distance < least) [best, least] = [target, distance];
    }
    if (best !== null) act(best);
  });
}

// A tiling, or a matching, whose "tiles" are thick lines.
function tilingView(svg, tiling, lattice, names, flip) {
  svg.setAttribute("viewBox", `-0.3 -0.3 ${tiling.size[0] + 0.6} ${tiling.size[1] + 0.6}`);
  const picture = add(svg, "g", { stroke: INK, "stroke-linejoin": "round", "stroke-linecap": "round" });
  const draw = ([lines, width, stroke]) => add(picture, "path", { d: pathOf(lines), "stroke-width": width, stroke });
  tiling.under.forEach(draw);
  const layers = tiling.styles.map((style) => add(picture, "path", { class: "tiles", ...style }));
  tiling.over.forEach(draw);
  const arrows = add(svg, "g", { class: "arrows" });
  const scale = Math.min(1.7, 0.7 + Math.max(...tiling.size) / 25);
  let targets = [];
  onNearest(svg, () => targets, ([v, step]) => flip(v, step));

  return (word, chosen) => {
    const laid = layers.map(() => []);
    tiling.pairs.forEach(([tail, head, minimal], i) => {
      if (minimal + (word[tail] ?? 0) - (word[head] ?? 0)) laid[tiling.kind[i]].push(tiling.corners[i]);
    });
    layers.forEach((layer, kind) => layer.setAttribute("d", pathOf(laid[kind], "Z")));
    arrows.replaceChildren();
    targets = [];
    tiling.points.forEach(([x, y], v) => {
      const step = lattice.canRise(word, v) ? 1 : lattice.canFall(word, v) ? -1 : 0;
      if (!step) return;
      const way = step > 0 ? "up" : "down";
      const attributes = {
        points: "0,-0.27 0.25,0.17 -0.25,0.17",
        transform: `translate(${x} ${y}) scale(${step * scale})`,
        class: `flip ${way}${v === chosen ? " chosen" : ""}`,
        "data-site": v,
      };
      add(arrows, "polygon", attributes, `Flip ${way} at ${names[v]}`);
      targets.push([[v, step], [x, y]]);
    });
  };
}

function diagramView(svg, { size, points, edges, radius }, tips, classOf, pick) {
  const [width, height] = size.map((side) => Math.max(side + 2 * radius, 240));
  svg.setAttribute("viewBox", `${(size[0] - width) / 2} ${(size[1] - height) / 2} ${width} ${height}`);
  const lines = edges.map(([lower, upper, bends]) => [points[lower], ...bends, points[upper]]);
  add(svg, "path", { class: "edges", d: pathOf(lines), "stroke-width": radius ** 2 / 50 });
  const group = add(svg, "g", { "stroke-width": radius / 5 });
  const nodes = points.map(([cx, cy], i) => add(group, "circle", { cx, cy, r: radius }, tips[i]));
  onNearest(svg, () => points.entries(), pick);
  return (word, chosen) =>
    nodes.forEach((node, i) => {
      const name = classOf(i, word, chosen);
      if (node.getAttribute("class") !== name) node.setAttribute("class", name);
    });
}
