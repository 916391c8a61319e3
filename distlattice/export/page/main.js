// One current word. The pictures, the buttons, the keys and the address all change it through `go`.
const $ = (selector) => document.querySelector(selector);
const data = JSON.parse($("#data").textContent);
const lattice = new Lattice(data);
const past = [];
const views = [];
let word = data.low;
let chosen = -1; // the site that the arrow keys work on

function show(problem = null) {
  for (const view of views) view(word, chosen);
  const [rank, height] = [lattice.rank(word), data.irreducibles.length];
  $("#word").value = lattice.spell(word);
  $("#status").textContent = problem ?? `rank ${rank} of ${height}`;
  $("#status").className = problem ? "error" : "";
  $("#bottom").disabled = rank === 0;
  $("#top").disabled = $("#successor").disabled = rank === height;
  $("#undo").disabled = past.length === 0;
}

function go(next, remember = true) {
  if (!next) return;
  if (remember && String(next) !== String(word)) past.push(word);
  word = next;
  show();
  try {
    history.replaceState(null, "", `#${lattice.spell(word)}`);
  } catch {
    // A sandboxed frame, as in a notebook, has no address to keep the word in.
  }
}

function goToText(text, remember = true) {
  const next = lattice.parse(text.replace(/%2C/gi, ",").replace(/\s/g, ""));
  if (next) go(next, remember);
  else show("That is not a word of this lattice.");
}

const flip = (v, step) => go(word.with(v, word[v] + step));
const canFlip = (v, step) => v >= 0 && (step > 0 ? lattice.canRise(word, v) : lattice.canFall(word, v));

function toggle(i) {
  const [v, k] = data.irreducibles[i];
  go(word[v] < k ? lattice.dragged(word, [[v, k]], 1) : lattice.dragged(word, [[v, k - 1]], -1));
}

function choose(way) {
  const open = [...word.keys()].filter((v) => canFlip(v, 1) || canFlip(v, -1));
  chosen = (way > 0 ? (open.find((v) => v > chosen) ?? open[0]) : (open.findLast((v) => v < chosen) ?? open.at(-1))) ?? -1;
  show();
}

function flipChosen(step) {
  if (!canFlip(chosen, step)) chosen = word.findIndex((_, v) => canFlip(v, step));
  if (chosen >= 0) flip(chosen, step);
  else show();
}

function save() {
  const svg = $("#tiling svg").cloneNode(true);
  svg.querySelector(".arrows").remove();
  svg.setAttribute("aria-label", `The ${data.noun} ${lattice.spell(word)}`);
  const [width, height] = data.tiling.size.map((side) => side + 0.6);
  const unit = Math.min(44, 800 / Math.max(width, height));
  svg.setAttribute("width", width * unit);
  svg.setAttribute("height", height * unit);
  const file = new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `${data.noun}.svg` });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 10000);
}

function irreducibleClass(i, word, chosen) {
  const [v, k] = data.irreducibles[i];
  const open = (word[v] === k && canFlip(v, -1)) || (word[v] === k - 1 && canFlip(v, 1));
  return `${word[v] >= k ? "filled" : ""}${open ? " open" : ""}${open && v === chosen ? " chosen" : ""}`;
}

function elementClass(i, word) {
  const other = data.hasse.words[i];
  return other.some((letter, v) => letter > word[v]) ? "" : String(other) === String(word) ? "current" : "under";
}

const tips = data.irreducibles.map(([v, k]) => (data.tiling ? `flip ${k} at ${data.sites[v]}` : data.sites[v]));
views.push(diagramView($("#order svg"), data.order, tips, irreducibleClass, toggle));
if (data.tiling) views.push(tilingView($("#tiling svg"), data.tiling, lattice, data.sites, flip));
if (data.hasse) {
  const { words } = data.hasse;
  views.push(diagramView($("#hasse svg"), data.hasse, words.map((w) => lattice.spell(w)), elementClass, (i) => go(words[i])));
}
$("#tiling").hidden = $("#save").hidden = !data.tiling;
$("#hasse").hidden = !data.hasse;

const keys = {
  arrowleft: () => choose(-1),
  arrowright: () => choose(1),
  arrowup: () => flipChosen(1),
  arrowdown: () => flipChosen(-1),
  b: ($("#bottom").onclick = () => go(data.low)),
  t: ($("#top").onclick = () => go(data.high)),
  n: ($("#successor").onclick = () => go(lattice.successor(word))),
  u: ($("#undo").onclick = () => go(past.pop(), false)),
  s: ($("#save").onclick = () => data.tiling && save()),
};
addEventListener("keydown", (event) => {
  const action = keys[event.key?.toLowerCase()];
  if (!action || event.target === $("#word") || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
addEventListener("hashchange", () => goToText(location.hash.slice(1) || lattice.spell(data.low)));
$("#word").onchange = () => goToText($("#word").value);
if (location.hash.length > 1) goToText(location.hash.slice(1), false);
else show();
