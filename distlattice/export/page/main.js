// One current word. The pictures, the buttons, the keys and the address all change it through `go`.
const $ = (selector) => document.querySelector(selector);
const lattice = new Lattice(data);
const past = [];
const views = [];
let word = data.low;
let chosen = -1; // the site that the arrow keys work on
let sampling = null; // the search for a random word, while it runs
let unfinished = null; // a search that has not ended. To drop the slow ones would bias the rest.

function show(problem = null) {
  for (const view of views) view(word, chosen, $("#heights").ariaPressed === "true");
  const [rank, height] = [lattice.rank(word), data.irreducibles.length];
  $("#word").value = lattice.spell(word);
  $("#status").textContent = problem ?? (sampling ? "Drawing at random…" : `rank ${rank} of ${height}`);
  $("#status").className = problem ? "error" : "";
  $("#bottom").disabled = rank === 0;
  $("#top").disabled = $("#successor").disabled = rank === height;
  $("#random").textContent = sampling ? "Stop" : "Random";
  $("#undo").disabled = past.length === 0;
}

function go(next, remember = true) {
  if (!next) return;
  if (remember && String(next) !== String(word)) past.push(word);
  [word, sampling] = [next, null];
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

// It works in slices, so that the page stays alive. Around a large hole it may never end, so it can be stopped.
function random() {
  unfinished ??= lattice.sampling();
  const mine = (sampling = sampling ? null : unfinished);
  const work = () => {
    if (!mine || sampling !== mine) return;
    for (const until = performance.now() + 40; performance.now() < until; ) {
      const { done, value } = mine.next();
      if (done) {
        unfinished = null;
        return go(value);
      }
    }
    setTimeout(work);
  };
  show();
  work();
}

function toggleHeights() {
  $("#heights").ariaPressed = $("#heights").ariaPressed !== "true";
  show();
}

function irreducibleStates(i, word, chosen) {
  const [v, k] = data.irreducibles[i];
  const open = (word[v] === k && canFlip(v, -1)) || (word[v] === k - 1 && canFlip(v, 1));
  return `${word[v] >= k ? "filled" : ""}${open ? " open" : ""}${open && v === chosen ? " chosen" : ""}`;
}

function elementStates(i, word) {
  const other = data.hasse.words[i];
  return other.some((letter, v) => letter > word[v]) ? "" : String(other) === String(word) ? "current" : "under";
}

// A narrow screen shows one panel at a time.
function openPanel(name) {
  for (const tab of document.querySelectorAll("#tabs button")) {
    tab.ariaPressed = $(`#${tab.value}`).classList.toggle("shown", tab.value === name);
  }
}

const flipsOnce = !data.tiling && data.high.every((letter) => letter <= 1);
const tips = data.irreducibles.map(([v, k]) => (flipsOnce ? data.sites[v] : `flip ${k} at ${data.sites[v]}`));
const ofOrder = { filled: "in the ideal", "": "not in it", open: "can be added or removed", "open chosen": "selected with ← or →" };
views.push(diagramView($("#order .picture"), data.order, tips, ofOrder, irreducibleStates, toggle));
if (data.tiling) views.push(tilingView($("#tiling .picture"), data.tiling, lattice, flip));
if (data.hasse) {
  const { words } = data.hasse;
  const meanings = { current: `the current ${data.noun}`, under: "under it", "": "not under it" };
  views.push(diagramView($("#hasse .picture"), data.hasse, words.map((w) => lattice.spell(w)), meanings, elementStates, (i) => go(words[i])));
}
$("#tiling").hidden = $("#tabs [value=tiling]").hidden = !data.tiling;
$("#hasse").classList.toggle("left-out", !data.hasse);
$("#unnamed").hidden = !!(data.tiling || data.order.boxes || !tips.length);
$("#letters").hidden = !!data.tiling?.heights;
if (!data.tiling?.heights) $("#heights").textContent = "Letters";
for (const tab of document.querySelectorAll("#tabs button")) tab.onclick = () => openPanel(tab.value);
openPanel(data.tiling ? "tiling" : "order");
for (const [id, name] of Object.entries({ tiling: data.noun, order: "order", hasse: "lattice" })) {
  $(`#${id} .save`).onclick = () => save($(`#${id}`), name, `The ${name} at the word ${lattice.spell(word)}`);
}

const keys = {
  arrowleft: () => choose(-1),
  arrowright: () => choose(1),
  arrowup: () => flipChosen(1),
  arrowdown: () => flipChosen(-1),
  b: ($("#bottom").onclick = () => go(data.low)),
  t: ($("#top").onclick = () => go(data.high)),
  n: ($("#successor").onclick = () => go(lattice.successor(word))),
  u: ($("#undo").onclick = () => go(past.pop(), false)),
  r: ($("#random").onclick = random),
  h: ($("#heights").onclick = toggleHeights),
  s: () => $(data.tiling ? "#tiling .save" : "#order .save").click(),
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
