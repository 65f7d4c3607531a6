// A window on the lattice, which zooms, pans and changes its basis. Floating point here only places ink.
const byId = (id) => document.getElementById(id);
const SIDE = 400;
const IDENTITY = [[1, 0], [0, 1]];
const MOST_DOTS = 6000;
const MAX_SPAN = 1e13;
const ANIMATION_MS = 900;
const ARROWS = { ArrowLeft: [-1n, 0n], ArrowRight: [1n, 0n], ArrowUp: [0n, 1n], ArrowDown: [0n, -1n] };

// Matrices are lists of their columns.
const apply = ([a, b], [x, y]) => [a[0] * x + b[0] * y, a[1] * x + b[1] * y];
const inverse = ([a, b]) => [[b[1], -a[1]], [-b[0], a[0]]].map((column) => column.map((n) => n / det(a, b)));
const between = (from, to, t) => (Array.isArray(from) ? from.map((n, k) => between(n, to[k], t)) : from + (to - from) * t);

const view = {
  svg: byId("lattice"),
  centre: [0, 0],
  span: 10,
  // The lattice basis that is drawn as the unit square, and on the way to it a further linear map.
  basis: [[1n, 0n], [0n, 1n]],
  map: IDENTITY,
  // The page sets these: one draws it, and the other takes a lattice point that was tapped.
  paint() {},
  tap() {},

  // The coordinates of a point of integers or of fractions, in the plane that is drawn.
  plane(point) {
    const exact = point[0] instanceof Fraction ? point.map((n) => n.toFloat()) : apply(inverse(this.basis), point);
    // A far point keeps its direction.
    const excess = Math.max(0, ...exact.map((n) => String(n).length - 30));
    return apply(this.map, exact.map((n) => Number(excess ? n / 10n ** BigInt(excess) : n)));
  },
  pixel([x, y]) {
    const scale = SIDE / this.span;
    return [SIDE / 2 + (x - this.centre[0]) * scale, SIDE / 2 - (y - this.centre[1]) * scale];
  },
  at(point) {
    return this.pixel(this.plane(point));
  },
  // The coordinates in the drawn basis under a pixel.
  under([x, y]) {
    const scale = this.span / SIDE;
    return apply(inverse(this.map), [this.centre[0] + (x - SIDE / 2) * scale, this.centre[1] - (y - SIDE / 2) * scale]);
  },
  // The nearest lattice point to the pointer, or that of the lattice over a denominator, times the denominator.
  pointed({ clientX, clientY }, denominator = 1) {
    const box = this.svg.getBoundingClientRect();
    const pixel = [(clientX - box.left) / box.width, (clientY - box.top) / box.height].map((n) => SIDE * Math.min(1, Math.max(0, n)));
    return apply(this.basis, this.under(pixel).map((n) => BigInt(Math.round(n * denominator))));
  },
  // The lattice points in the window; none if they are too many.
  points() {
    const corners = [[0, 0], [SIDE, 0], [0, SIDE], [SIDE, SIDE]].map((corner) => this.under(corner));
    const [[left, right], [low, high]] = [0, 1].map((k) => [Math.min, Math.max].map((end) => Math.round(end(...corners.map((c) => c[k])))));
    const count = (right - left + 1) * (high - low + 1);
    const nth = (_, k) => apply(this.basis, [left + (k % (right - left + 1)), low + Math.floor(k / (right - left + 1))].map(BigInt));
    return count <= MOST_DOTS ? Array.from({ length: count }, nth) : [];
  },

  frameOf(points) {
    const planes = points.map((point) => this.plane(point));
    const ends = [0, 1].map((k) => [Math.min, Math.max].map((end) => end(...planes.map((at) => at[k]))));
    const span = 1.15 * Math.max(4, ...ends.map(([low, high]) => high - low)) + 2;
    return span > MAX_SPAN ? { centre: [0, 0], span: 24 } : { centre: ends.map(([low, high]) => (low + high) / 2), span };
  },
  // Goes to a basis, and to a window that holds these points. A small change of the basis is animated.
  goTo(basis, points) {
    cancelAnimationFrame(this.animation);
    const from = { centre: this.centre, span: this.span, map: basis.map((vector) => this.plane(vector)) };
    const isSmall = !same(basis, this.basis) && from.map.flat().every((n) => Math.abs(n) < 200) && det(...between(from.map, IDENTITY, 0.5)) > 0.05;
    [this.basis, this.map] = [basis, IDENTITY];
    const to = { ...this.frameOf(points), map: IDENTITY };
    const start = performance.now();
    const frame = () => {
      const t = isSmall && !matchMedia("(prefers-reduced-motion: reduce)").matches ? Math.min(1, (performance.now() - start) / ANIMATION_MS) : 1;
      for (const name in to) this[name] = t < 1 ? between(from[name], to[name], t * t * (3 - 2 * t)) : to[name];
      this.svg.dataset.moving = t < 1;
      this.paint();
      if (t < 1) this.animation = requestAnimationFrame(frame);
    };
    frame();
  },
  zoom(factor) {
    this.span = Math.min(MAX_SPAN, Math.max(3, this.span / factor));
    this.paint();
  },
  pan(shares) {
    this.centre = this.centre.map((n, k) => n + shares[k] * this.span);
    this.paint();
  },
};

// Pieces of SVG.
const path = (pixels, style, more = "") => `<path class="${style}" ${more} d="M${pixels.map((at) => at.map((n) => n.toFixed(1))).join("L")}"/>`;
const isShown = (pixel) => pixel.every((n) => n >= 0 && n <= SIDE);
const label = ([x, y], text, style = "") =>
  isShown([x, y]) ? `<text class="${style}" x="${Math.min(x + 9, SIDE - 9 * text.length)}" y="${Math.max(y - 9, 16)}">${text}</text>` : "";

function dots(points, style, size = 1) {
  const width = size * Math.min(4.5, Math.max(1.2, 90 / view.span));
  return `<path class="${style}" stroke-width="${width}" d="${points.map((point) => `M${view.at(point).map((n) => n.toFixed(1))}h0`).join("")}"/>`;
}

// The pixel of a point beyond the window, from `apex` in a direction of the drawn plane.
function far(apex, [x, y]) {
  const reach = (2 * SIDE + 2 * Math.hypot(...apex)) / Math.hypot(x, y);
  return [apex[0] + x * reach, apex[1] - y * reach];
}

function wedge(apex, directions, style, more) {
  const [a, b] = directions.map((direction) => far(apex, direction));
  const middle = far(apex, [a[0] + b[0] - 2 * apex[0], 2 * apex[1] - a[1] - b[1]]);
  return path([apex, a, middle, b], style, more);
}

// The axes of the original coordinates, with a number at a round place on each.
function axes() {
  const origin = view.at([0n, 0n]);
  const round = BigInt([5, 2, 1].map((n) => n * 10 ** Math.floor(Math.log10(view.span / 3))).find((n) => n <= view.span / 3));
  const axis = (unit) => {
    const [x, y] = view.at(unit.map((n) => n * round));
    const tick = isShown([x, y]) ? `<text class="tick" x="${x - (unit[0] ? 0 : 6)}" y="${y + (unit[0] ? 15 : 4)}" text-anchor="${unit[0] ? "middle" : "end"}">${round}</text>` : "";
    return path([1n, -1n].map((way) => far(origin, view.plane(unit.map((n) => n * way)))), "axis") + tick;
  };
  return axis([1n, 0n]) + axis([0n, 1n]);
}

// A ring that is dragged, or moved by the arrow keys. Only a ring holds on to a finger; elsewhere the page scrolls.
function addRing(name, { drag, step, drop }) {
  const ring = Object.assign(document.createElement("button"), { type: "button", className: "ring" });
  ring.setAttribute("aria-label", `${name}. The arrow keys move it.`);
  ring.addEventListener("pointerdown", (event) => ring.setPointerCapture(event.pointerId));
  ring.addEventListener("pointermove", (event) => ring.hasPointerCapture(event.pointerId) && drag(event));
  ring.addEventListener("lostpointercapture", drop);
  ring.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(ARROWS, event.key)) return;
    event.preventDefault();
    step(ARROWS[event.key]);
    drop();
  });
  return view.svg.parentElement.appendChild(ring);
}

function placeRing(ring, point) {
  const pixel = view.at(point);
  // A ring that is held or has the focus stays at the edge, so that it is not lost.
  ring.hidden = !isShown(pixel) && ring !== document.activeElement;
  [ring.style.left, ring.style.top] = pixel.map((n) => `${(100 * Math.min(SIDE, Math.max(0, n))) / SIDE}%`);
}

// A press on the lattice is a tap if the pointer stays, and else pans.
let press = null;
view.svg.addEventListener("pointerdown", (event) => {
  press = { last: event, hasMoved: false };
  view.svg.setPointerCapture(event.pointerId);
});
view.svg.addEventListener("pointermove", (event) => {
  if (!press) return;
  const way = [press.last.clientX - event.clientX, event.clientY - press.last.clientY];
  // A finger that goes up or down first scrolls the page.
  if (!press.hasMoved && Math.hypot(way[0], event.pointerType === "touch" ? 0 : way[1]) < 8) return;
  press = { last: event, hasMoved: true };
  view.pan(way.map((n) => n / view.svg.clientWidth));
});
view.svg.addEventListener("pointerup", (event) => press && !press.hasMoved && view.tap(view.pointed(event)));
view.svg.addEventListener("lostpointercapture", () => (press = null));
view.svg.addEventListener("wheel", (event) => {
  if (!event.ctrlKey) return;
  event.preventDefault();
  view.zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2);
});
view.svg.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.shiftKey && Object.hasOwn(ARROWS, event.key)) view.pan(ARROWS[event.key].map((n) => Number(n) / 8));
  else if ("+=-".includes(event.key)) view.zoom(event.key === "-" ? 1 / 1.5 : 1.5);
  else return;
  event.preventDefault();
});
byId("zoom-in").addEventListener("click", () => view.zoom(1.5));
byId("zoom-out").addEventListener("click", () => view.zoom(1 / 1.5));
