// Zoom and pan of a panel's picture, by its buttons, by Ctrl and the wheel, by a drag and by a pinch.
const pointIn = (svg, x, y) => new DOMPoint(x, y).matrixTransform(svg.getScreenCTM().inverse());

// `clicked` gets the point of each click that was no drag, and the picture's units for a pixel.
function zoomable(svg, whole, clicked) {
  const pointers = new Map();
  const most = Math.max(8, svg.querySelectorAll("*").length, ...whole.slice(2));
  let [x, y, scale, travelled] = [whole[0], whole[1], 1, 0];

  function apply() {
    const [width, height] = [whole[2] / scale, whole[3] / scale];
    x = Math.min(Math.max(x, whole[0]), whole[0] + whole[2] - width);
    y = Math.min(Math.max(y, whole[1]), whole[1] + whole[3] - height);
    svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    svg.classList.toggle("zoomed", scale > 1);
    fit.disabled = smaller.disabled = scale === 1;
  }

  function zoom(factor, about = { x: x + whole[2] / scale / 2, y: y + whole[3] / scale / 2 }) {
    const next = Math.min(Math.max(scale * factor, 1), most);
    [x, y] = [about.x + ((x - about.x) * scale) / next, about.y + ((y - about.y) * scale) / next];
    scale = next < 1.001 ? 1 : next;
    apply();
  }

  const [larger, smaller, fit] = svg.closest("section").querySelectorAll(".zoom");
  larger.onclick = () => zoom(1.6);
  smaller.onclick = () => zoom(1 / 1.6);
  fit.onclick = () => zoom(0);
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey && scale === 1) return; // the page scrolls
    event.preventDefault();
    zoom(2 ** (-Math.max(-60, Math.min(60, event.deltaY)) / 150), pointIn(svg, event.clientX, event.clientY));
  });
  svg.addEventListener("pointerdown", (event) => {
    if (event.isPrimary) pointers.clear();
    travelled = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
  });
  addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const [before, now] = [pointers.get(event.pointerId), [event.clientX, event.clientY]];
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const apart = (one, another) => Math.hypot(one[0] - another[0], one[1] - another[1]);
    pointers.set(event.pointerId, now);
    travelled += apart(before, now);
    if (other) return zoom(apart(now, other) / apart(before, other) || 1, pointIn(svg, ...other));
    const [from, to] = [pointIn(svg, ...before), pointIn(svg, ...now)];
    [x, y] = [x + from.x - to.x, y + from.y - to.y];
    apply();
  });
  for (const end of ["pointerup", "pointercancel"]) addEventListener(end, (event) => pointers.delete(event.pointerId));
  svg.addEventListener("click", (event) => {
    if (travelled < 8) clicked(pointIn(svg, event.clientX, event.clientY), 1 / svg.getScreenCTM().a);
  });
  svg.dataset.whole = whole.join(" ");
  apply();
}
