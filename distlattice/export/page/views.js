// The three pictures. Each view draws itself and its legend once, and returns a function that shows a word.
// Colours are attributes, so that a saved picture keeps them.
const data = JSON.parse(document.querySelector("#data").textContent);
const { ink: INK, grey: GREY, flip: FLIP, in: IN, under: UNDER } = data.colours;
const ROUND = { "stroke-linejoin": "round", "stroke-linecap": "round" };
const TEXT = { "text-anchor": "middle", "font-family": "DejaVu Sans, Verdana, sans-serif", fill: INK };

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function add(parent, tag, attributes = {}, tip = null) {
  const element = set(parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag)), attributes);
  if (tip !== null) add(element, "title").textContent = tip;
  return element;
}

const pathOf = (lines, end = "") => lines.map((line) => `M${line.join(" ")}${end}`).join("");

// One entry of a panel's legend. It returns a small picture to draw in, from -1 to 1.
function legend(svg, meaning) {
  const entry = svg.closest("section").querySelector(".legend").appendChild(document.createElement("li"));
  const sample = add(entry, "svg", { viewBox: "-1.1 -1.1 2.2 2.2", "aria-hidden": true, ...ROUND });
  entry.append(meaning);
  return sample;
}

// A click counts for the nearest target, so that small ones can be hit with a finger.
const nearest = (targets, act) => (at, pixel) => {
  let [best, least] = [null, 32 * pixel];
  for (const [target, [x, y], [width, height] = [0, 0]] of targets()) {
    const distance = Math.hypot(Math.max(0, Math.abs(x - at.x) - width / 2), Math.max(0, Math.abs(y - at.y) - height / 2));
    if (distance < least) [best, least] = [target, distance];
  }
  if (best !== null) act(best);
};

function arrow(parent, step, chosen, transform, tip = null) {
  const colours = { fill: chosen ? FLIP : step > 0 ? "white" : INK, stroke: step > 0 && !chosen ? INK : "white" };
  const shape = { points: data.arrow.map(([x, y]) => [x, y * step]).join(" "), "stroke-width": 0.05, transform };
  return add(parent, "polygon", { ...shape, ...colours, class: `flip ${step > 0 ? "up" : "down"}` }, tip);
}

function tilingLegend(svg, tiling) {
  for (const [kind, meaning, corners] of tiling.legend) {
    const centre = [0, 1].map((axis) => corners.reduce((sum, point) => sum + point[axis], 0) / corners.length);
    const reach = Math.max(...corners.flatMap(([x, y]) => [x - centre[0], y - centre[1]]));
    const d = pathOf([corners.map(([x, y]) => [(x - centre[0]) / reach, (y - centre[1]) / reach])], "Z");
    add(legend(svg, meaning), "path", { d, stroke: INK, ...tiling.styles[kind], "stroke-width": corners.length > 2 ? 0.08 : 0.4 });
  }
  arrow(legend(svg, "flip up"), 1, false, "scale(3)");
  arrow(legend(svg, "flip down"), -1, false, "scale(3)");
  arrow(legend(svg, "selected with ← or →"), 1, true, "scale(3)");
  if (Object.keys(tiling.holes).length) {
    const sample = legend(svg, "flip of the whole loop around a hole");
    add(sample, "path", { d: "M-1,0H1", stroke: FLIP, "stroke-width": 0.25 });
    arrow(sample, 1, false, "scale(2.4)");
  }
}

// The heights at the vertices or, where there are none, the letters at the sites.
function numbersView(group, { heights, points }) {
  let texts = null;
  return (word, wanted) => {
    group.setAttribute("display", wanted ? "inline" : "none");
    if (!wanted) return;
    texts ??= (heights?.points ?? points).map(([x, y]) => {
      add(group, "circle", { cx: x, cy: y, r: 0.24, fill: "white", stroke: GREY, "stroke-width": 0.03 });
      return add(group, "text", { transform: `translate(${x} ${y + 0.09}) scale(0.025)`, "font-size": 10 });
    });
    texts.forEach((text, i) => {
      text.textContent = heights ? heights.lowest[i] + heights.step * (word[heights.site[i]] ?? 0) : word[i];
    });
  };
}

// Names, and numbers that are sums of letters. A constraint's constants can pass the range of exact floats.
function entriesView(group, entries) {
  const texts = entries.map(([[x, y]]) => add(group, "text", { transform: `translate(${x} ${y + 0.18}) scale(0.05)`, "font-size": 10 }));
  return (word) =>
    entries.forEach(([, label, base, added, taken], i) => {
      const sum = (sites) => BigInt(sites.reduce((total, v) => total + (word[v] ?? 0), 0));
      const number = base === null ? "" : String(BigInt(base) + sum(added) - sum(taken)).replace("-", "−");
      set(texts[i], { fill: label + number === "0" ? GREY : INK }).textContent = label + number;
    });
}

// One element: a tiling, a matching, whose "tiles" are thick lines, or some entries.
function tilingView(svg, tiling, lattice, flip) {
  const picture = add(svg, "g", { stroke: INK, ...ROUND });
  const draw = ([lines, width, stroke]) => add(picture, "path", { d: pathOf(lines), "stroke-width": width, stroke, fill: "none" });
  tiling.under.forEach(draw);
  const layers = tiling.styles.map((style) => add(picture, "path", { class: "tiles", ...style }));
  tiling.over.forEach(draw);
  const showEntries = entriesView(add(svg, "g", { class: "entries", ...TEXT }), tiling.entries);
  const showNumbers = numbersView(add(svg, "g", { class: "numbers", ...TEXT }), tiling);
  const arrows = add(svg, "g", { class: "arrows", ...ROUND });
  let targets = [];
  zoomable(svg, [-0.4, -0.4, tiling.size[0] + 0.8, tiling.size[1] + 0.8], nearest(() => targets, ([v, step]) => flip(v, step)));
  tilingLegend(svg, tiling);

  return (word, chosen, numbers) => {
    const laid = layers.map(() => []);
    tiling.pairs.forEach(([tail, head, minimal], i) => {
      if (minimal + (word[tail] ?? 0) - (word[head] ?? 0)) laid[tiling.kind[i]].push(tiling.corners[i]);
    });
    layers.forEach((layer, kind) => layer.setAttribute("d", pathOf(laid[kind], "Z")));
    showEntries(word);
    showNumbers(word, numbers);
    arrows.replaceChildren();
    targets = [];
    const scale = numbers || tiling.entries.length ? 0.65 : Math.min(1.5, 0.7 + Math.max(...tiling.size) / 25);
    const flips = tiling.points.flatMap((_, v) => [lattice.canRise(word, v) && [v, 1], lattice.canFall(word, v) && [v, -1]]);
    flips.filter(Boolean).forEach(([v, step]) => {
      const [x, y] = [tiling.points[v][0], tiling.points[v][1] - step * tiling.apart];
      const [place, loop] = tiling.holes[v] ?? [numbers ? [x + 0.34, y - 0.3] : [x, y], null];
      for (const [stroke, width] of loop ? [["white", 0.16], [FLIP, 0.1]] : []) {
        add(arrows, "path", { class: "loop", d: pathOf(loop), stroke, "stroke-width": width });
      }
      const tip = `Flip ${step > 0 ? "up" : "down"} at ${data.sites[v]}`;
      arrow(arrows, step, v === chosen, `translate(${place}) scale(${scale})`, tip).dataset.site = v;
      targets.push([[v, step], place]);
    });
  };
}

// The fill or the ring that each state gives to a node.
const STATES = {
  filled: { fill: IN, "fill-opacity": 0.55 },
  under: { fill: UNDER },
  current: { fill: FLIP, "fill-opacity": 0.55, stroke: FLIP, weight: 2 },
  open: { stroke: FLIP, weight: 2 },
  chosen: { weight: 3.5 },
};

function paint(node, states, line) {
  const plain = { fill: "white", "fill-opacity": 1, stroke: INK, weight: 1 };
  const { weight, ...look } = Object.assign(plain, ...states.split(" ").map((state) => STATES[state]));
  set(node, { ...look, "stroke-width": weight * line, class: `node ${states}` });
}

function diagramView(svg, { size, points, edges, radius, boxes }, tips, meanings, statesOf, pick) {
  const [width, height] = size.map((side) => Math.max(side + 2 * radius, 240));
  const lines = edges.map(([lower, upper, bends]) => [points[lower], ...bends, points[upper]]);
  add(svg, "path", { d: pathOf(lines), fill: "none", stroke: GREY, "stroke-width": radius ** 2 / 50 });
  const [ground, group] = [add(svg, "g", { fill: "white" }), add(svg, "g")];
  const captions = add(svg, "g", { ...TEXT, "font-size": 11, "pointer-events": "none" });
  const nodes = points.map(([x, y], i) => {
    const [text, [w, h]] = boxes?.[i] ?? ["", [0, 0]];
    const [tag, shape] = boxes ? ["rect", { x: x - w / 2, y: y - h / 2, width: w, height: h, rx: 5 }] : ["circle", { cx: x, cy: y, r: radius }];
    (boxes ? text.split("\n") : []).forEach((line, k, all) => {
      add(captions, "text", { x, y: y + 4 + 13.75 * (k - (all.length - 1) / 2) }).textContent = line;
    });
    add(ground, tag, shape);
    return add(group, tag, shape, tips[i]);
  });
  const targets = () => points.map((point, i) => [i, point, boxes?.[i][1] ?? [radius, radius]]);
  zoomable(svg, [(size[0] - width) / 2, (size[1] - height) / 2, width, height], nearest(targets, pick));
  for (const [states, meaning] of Object.entries(meanings)) paint(add(legend(svg, meaning), "circle", { r: 0.75 }), states, 0.14);
  return (word, chosen) =>
    nodes.forEach((node, i) => {
      const states = statesOf(i, word, chosen);
      if (node.getAttribute("class") !== `node ${states}`) paint(node, states, radius / 6);
    });
}

// The whole picture of a panel as a file, whatever the zoom.
function save(panel, name, description) {
  const svg = panel.querySelector(".picture").cloneNode(true);
  const [, , width, height] = svg.dataset.whole.split(" ");
  const unit = Math.min(svg.querySelector(".entries") ? 44 : 1.5, 2000 / Math.max(width, height));
  svg.querySelector(".arrows")?.remove();
  set(svg, { viewBox: svg.dataset.whole, width: width * unit, height: height * unit, "aria-label": description });
  const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `${name}.svg` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}
