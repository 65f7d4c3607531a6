// The lattice, with the tip that is dragged over it. Its units are lattice steps, with y downwards.
const data = JSON.parse(document.getElementById("window").textContent);
const lattice = document.getElementById("lattice");
const tips = Object.keys(data.cones).map((key) => key.split(",").map(Number));
const pair = ([x, y]) => `(${x}, ${y})`.replaceAll("-", "−");
const spot = ([x, y]) => `${x} ${-y}`;
let view = { left: 0, side: 0 };

// The view leaves room around the tip, and is kept while the tip is well inside it.
function frame([p, q]) {
  const needed = Math.max(q + 1, Math.max(p, 1) - Math.min(p, 0) + 2);
  const fits = p > view.left + 1 && p < view.left + view.side - 1 && q < view.side - 2;
  if (fits && 3 * needed > view.side - 6) return;
  const side = Math.min(Math.max(12, Math.ceil(1.3 * needed) + 2), data.high - data.low + 3);
  view = { side, left: Math.floor((p - side) / 2) };
}

// `regular` and `hull` are the rays that are shown. `kind` is the one with names.
function draw(tip, regular, hull, kind) {
  const { left, side } = view;
  const unit = side / 100;
  const dots = (points, size, look) =>
    `<path class="dots ${look}" stroke-width="${size * unit}" d="${points.map((point) => `M${spot(point)}h0`).join("")}"/>`;
  const line = (points, width, look) =>
    `<path class="${look}" stroke-width="${width * unit}" d="M${points.map(spot).join("L")}"/>`;
  const far = ([x, y]) => [x, y].map((n) => (n * 3 * side) / Math.hypot(x, y));
  const grid = [];
  for (let x = left; x <= left + side; x++) for (let y = 0; y < side; y++) grid.push([x, y]);

  const name = ([x, y], text, lean, look) =>
    `<text class="${look}" x="${x + lean * 3.6 * unit}" y="${1.3 * unit - y}" font-size="${4.2 * unit}"
      text-anchor="${lean > 0 ? "start" : "end"}">${text}</text>`;
  const names = [name(tip, "v", tip[0] < 0 ? -1 : 1, "ink")];
  const named = [[1, 0], tip];
  (kind === 0 ? regular : hull).forEach((ray, k) => {
    if (named.some((other) => Math.hypot(other[0] - ray[0], other[1] - ray[1]) < 6 * unit)) return;
    const isOutside = kind === 0 && k % 2 === 1;
    const index = `<tspan dy="${unit}" font-size="70%">${k}</tspan>`;
    names.push(name(ray, "wh"[kind] + index, isOutside ? -1 : 1, ["blue", "orange"][Number(isOutside)]));
    named.push(ray);
  });

  lattice.setAttribute("viewBox", `${left} ${7 * unit - side} ${side} ${side}`);
  lattice.innerHTML = [
    `<path class="wedge" d="M0 0L${[[1, 0], [1, 0].map((n, k) => n + far(tip)[k] / (3 * side)), tip].map(far).map(spot).join("L")}z"/>`,
    dots(grid, 0.9, "grey"),
    ...[[1, 0], tip].map((ray) => line([[0, 0], far(ray)], 0.5, "ink")),
    ...regular.slice(1).map((ray, k) => line([[0, 0], ray], 0.35, k % 2 ? "blue" : "orange")),
    hull.length ? line(hull, kind ? 1 : 0.5, "hull") + dots(hull, 2, "blue") : "",
    ...regular.map((ray, k) => dots([ray], 2, k % 2 ? "orange" : "blue")),
    dots([[0, 0], [1, 0], tip], 2.2, "ink"),
    `<text class="ink" x="1" y="${5.4 * unit}" font-size="${4.2 * unit}" text-anchor="middle">u</text>`,
    ...names,
    `<circle id="tip" cx="${tip[0]}" cy="${-tip[1]}" r="${2.8 * unit}" stroke-width="${0.6 * unit}"/>`,
  ].join("");
}

const nearest = (among, [x, y]) =>
  among.reduce((best, tip) => (Math.hypot(tip[0] - x, tip[1] - y) < Math.hypot(best[0] - x, best[1] - y) ? tip : best));

// The tip of the window that is nearest to the pointer.
function pointed(event) {
  const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(lattice.getScreenCTM().inverse());
  return nearest(tips, [x, -y]);
}

// The next tip in a direction, or the same one at the edge of the window.
function beside([p, q], [right, up]) {
  const ahead = tips.filter(([x, y]) => (right ? y === q && (x - p) * right > 0 : x === p && (y - q) * up > 0));
  return ahead.length ? nearest(ahead, [p, q]) : [p, q];
}
