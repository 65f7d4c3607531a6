// The page on a cone. The rays, the mode and the decomposition are kept in the address.
const [inputs, kinds] = [all(".rays input"), all("[name=kind]").map((input) => input.value)];
const FOLLOWED_DEGREE = Number(byId("terms").dataset.followed);
const STANDARD_BASIS = view.basis;
const MOST_DIGITS = 1000;

let cone = new Cone(...[0, 2].map((k) => inputs.slice(k, k + 2).map((input) => BigInt(input.defaultValue))));
// How many pieces are drawn; 0 shows the cone with its parallelogram.
let step = 0;
// The lattice point whose signed count is shown, and the question that a tap answers.
let probe = null;
let tappedQuestion = "ray";

const isQuiz = () => chosen("mode") === "quiz";
const isRegular = () => chosen("kind") === kinds[0];
const rays = () => (isRegular() ? cone.regular : cone.hull);
const pieces = () => cone.pieces(rays());
const drawnPieces = () => (isQuiz() ? [] : pieces().slice(0, step));
const pieceName = (piece, k) => `${piece.sign > 0n ? "+" : "−"}σ<sub>${k + 1}</sub>`;

view.paint = () => {
  const origin = view.at([0n, 0n]);
  const cut = (edges, style, more) => wedge(origin, edges.map((edge) => view.plane(edge)), style, more);
  const ray = (tip, style) => path([origin, far(origin, view.plane(tip))], style);
  const [points, drawn] = [view.points(), drawnPieces()];
  const { u, v } = cone;

  const shaded = drawn.map((piece, k) =>
    cut([piece.from, piece.to], `${piece.sign > 0n ? "added" : "subtracted"} ${k + 1 < step ? "earlier" : ""}`, `data-cone="${chosen("kind")}-${k + 1}"`),
  );
  const box = [[0n, 0n], u, combine(1n, u, 1n, v), v].map((corner) => view.at(corner));
  const shares = (point) => [det(point, v), det(u, point)].map((share) => share * cone.turn);
  const counted = drawn.length
    ? points.filter((point) => signedCount(drawn, point) === 1n)
    : points.filter((point) => shares(point).every((share) => share > 0n && share < cone.q));
  const inner = isQuiz()
    ? [...cone.regular.slice(1, 2 + workOn("ray", cone).solved), ...subdivision(cone)]
    : rays().slice(Math.max(0, step - 1), step ? step + 1 : 0);
  const own = inner.filter((tip) => !same(tip, u) && !same(tip, v));

  view.svg.innerHTML = [
    cut([u, v], "cone"),
    drawn.length || box.flat().some((n) => Math.abs(n) > 1e7) ? shaded.join("") : path(box, "box"),
    axes(),
    dots(points, "grey"),
    ...own.map((tip) => ray(tip, "inner")),
    ray(u, "edge") + ray(v, "edge"),
    dots(counted, drawn.length ? "blue" : "orange", 1.7),
    dots(own, "ink", 2.2),
    ...own.map((tip) => label(view.at(tip), pair(tip))),
    label(view.at(u).map((n, k) => n + [6, 38][k]), "u", "name") + label(view.at(v).map((n, k) => n + [8, 16][k]), "v", "name"),
    probe ? `<circle class="probe" r="7" transform="translate(${view.at(probe)})"/>` : "",
    points.length ? "" : label([0, SIDE], "Zoom in to see the lattice points.", "tick"),
  ].join("");
  [u, v].forEach((tip, k) => placeRing(rings[k], tip));
};

function signedCount(drawn, point) {
  return drawn.reduce((sum, piece) => sum + (cone.holds(piece, point) ? piece.sign : 0n), 0n);
}

// Frames what is shown. With the box ticked, the rays of the present piece become the basis.
function frame() {
  const piece = drawnPieces().at(-1);
  if (!piece || !byId("open").checked) {
    return view.goTo(STANDARD_BASIS, [[0n, 0n], cone.u, cone.v, combine(1n, cone.u, 1n, cone.v), ...(piece ? [piece.from, piece.to] : [])]);
  }
  const next = pieces()[step]?.to;
  const isNear = next && abs(det(piece.from, next)) < 12n;
  const basis = det(piece.from, piece.to) > 0n ? [piece.from, piece.to] : [piece.to, piece.from];
  view.goTo(basis, [[0n, 0n], combine(3n, piece.from, 3n, piece.to), ...(isNear ? [next] : [])]);
}

function showStep() {
  const [count, piece] = [pieces().length, drawnPieces().at(-1)];
  byId("back").disabled = step === 0;
  byId("next").disabled = step === count;
  const end = piece && same(piece.to, cone.v) ? " Now the pieces add up to the cone." : "";
  byId("story").textContent = piece
    ? `Piece ${step} of ${count}: ${piece.sign > 0n ? "add" : "subtract"} the cone from ${pair(piece.from)} to ${pair(piece.to)}. Blue dots are counted once so far.${end}`
    : `The parallelogram on u and v has the area ${digits(cone.q)}, and ${digits(cone.q - 1n)} lattice points inside. Step on to cut the cone.`;

  const counting = step ? drawnPieces() : cone.pieces(isRegular() || cone.isHullWhole ? rays() : cone.regular);
  if (!probe) return (byId("probe").textContent = "Tap a lattice point to see which pieces hold it.");
  const holders = counting.map((each, k) => (cone.holds(each, probe) ? pieceName(each, k) : "")).filter(Boolean);
  const isOnRay = counting.some((each) => det(each.from, probe) === 0n || det(each.to, probe) === 0n);
  const rule = isOnRay ? " Of its two rays, a piece holds the one nearer to u, without the origin." : "";
  byId("probe").innerHTML = `${pair(probe)} lies in ${holders.join(", ") || "no piece"}, so its signed count${step && step < count ? " so far" : ""}
    is <b>${signedCount(counting, probe)}</b>.${rule}`;
}

function showResults() {
  const { p, q } = cone;
  const [quotients, chain] = [cone.quotients, cone.chain].map((list) => list.map(digits).join(", "));
  const fractions = `The continued fraction is ${digits(q)}/${digits(p)} = [${quotients}], and the
    Hirzebruch–Jung chain is ${digits(q)}/${digits(q - p)} = [[${chain}${cone.isHullWhole ? "" : ", …"}]].`;
  byId("fractions").textContent = `The normal form is ${pair([p, q])}. ${q === 1n ? "The cone is nonsingular: there is nothing to cut." : fractions}`;
  const s = cone.dedekindSum();
  byId("sum").innerHTML = `s${pair([p, q])} = ${mathNumber(s)}`;
  byId("sum").dataset.value = s;
  const part = (f, degree) => `<tr data-coefficients="${f}"><td>degree&nbsp;${degree}<td>${mathSum(termsOf(f))}`;
  byId("series").innerHTML = TODD.map((_, degree) => part(cone.part(degree), degree)).join("");

  const pole = ({ residue, form }) => [residue, `<mfrac><mrow>${mathPower("y", FOLLOWED_DEGREE + 1)}</mrow><mrow>${mathTerms(termsOf(form)).join("")}</mrow></mfrac>`];
  let running = Array(FOLLOWED_DEGREE + 1).fill(ZERO);
  const row = (piece, k) => {
    const { polynomial, poles } = cone.term(piece, FOLLOWED_DEGREE);
    running = added(running, polynomial);
    const cells = [[...termsOf(polynomial), ...poles.map(pole)], [...termsOf(running), pole(poles[1])]];
    return `<tr data-cone="${chosen("kind")}-${k + 1}"><td>${pieceName(piece, k)}<td>${cells.map(mathSum).join("<td>")}`;
  };
  const listed = pieces().slice(0, MOST_PIECES);
  const more = same(listed.at(-1).to, cone.v) ? "" : `<tr><td colspan=3>Only the first ${MOST_PIECES} pieces are listed.`;
  byId("terms").innerHTML = `<tr><th>cone<th>its term<th>the sum so far${listed.map(row).join("")}${more}`;
}

function show() {
  step = Math.min(step, pieces().length);
  if (isQuiz()) showExercises(cone);
  else showResults();
  showStep();
  view.paint();
}

function remember() {
  keepInAddress(new URLSearchParams({ u: cone.u, v: cone.v, kind: chosen("kind"), mode: chosen("mode") }).toString().replaceAll("%2C", ","));
}

// Goes to the cone on two vectors, or says why there is none. Typed numbers stay as they are.
function go(vectors, isTyped) {
  const notice = byId("notice");
  const reduced = vectors?.map(primitive);
  if (!vectors) notice.textContent = `Give integers of at most ${MOST_DIGITS} digits. The last cone is still shown.`;
  else if (det(...vectors) === 0n) notice.textContent = "These vectors lie on one line, so they span no cone. The last cone is still shown.";
  else {
    const k = [0, 1].find((k) => !same(reduced[k], vectors[k]));
    notice.textContent = isTyped && k >= 0 ? `${pair(vectors[k])} has a common factor: its ray begins at ${pair(reduced[k])}.` : "";
    cone = new Cone(...reduced);
  }
  if (!isTyped) inputs.forEach((input, k) => (input.value = [...cone.u, ...cone.v][k]));
  show();
}

function vectorsOf(texts) {
  const entries = texts.map((text) => text.trim().replace("−", "-"));
  const isValid = entries.length === 4 && entries.every((text) => /^[-+]?\d+$/.test(text) && text.length <= MOST_DIGITS + 1);
  return isValid ? [0, 2].map((k) => entries.slice(k, k + 2).map(BigInt)) : null;
}

function goAndFrame(vectors, isTyped) {
  go(vectors, isTyped);
  frame();
  remember();
}

// A link may give the rays as u and v, or the second as p and q.
function followAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  for (const input of all("fieldset input")) if (state.get(input.name) === input.value) input.checked = true;
  const texts = state.has("p") ? `1,0,${state.get("p")},${state.get("q")}` : `${state.get("u") ?? cone.u},${state.get("v") ?? cone.v}`;
  goAndFrame(vectorsOf(texts.split(",")));
}

const rings = ["u", "v"].map((name, k) => {
  const withTip = (tip) => (k ? [cone.u, tip] : [tip, cone.v]);
  const isFit = (tip) => gcd(...tip) === 1n && det(...withTip(tip)) !== 0n;
  return addRing(`The tip of the ray ${name}`, {
    drag: (event) => isFit(view.pointed(event)) && !same(view.pointed(event), cone[name]) && go(withTip(view.pointed(event))),
    step(arrow) {
      const tip = Array.from({ length: 30 }, (_, n) => combine(1n, cone[name], BigInt(n + 1), arrow)).find(isFit);
      if (tip) go(withTip(tip));
      if (!isShown(view.at(cone[name]))) frame();
    },
    drop: remember,
  });
});

function moveProbe(point) {
  probe = point;
  showStep();
  view.paint();
}

// A tap never changes the cone.
view.tap = (point) => {
  if (isQuiz() && !byId(tappedQuestion).elements[0].disabled) {
    workOn(tappedQuestion, cone).text = `(${point.join(", ")})`;
    check(tappedQuestion, cone, false);
    showExercises(cone);
  }
  moveProbe(point);
};
view.svg.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (Object.hasOwn(ARROWS, event.key)) moveProbe(combine(1n, probe ?? [0n, 0n], 1n, apply(view.basis, ARROWS[event.key])));
  else if (event.key === "Enter" && probe) view.tap(probe);
  else return;
  event.preventDefault();
});

for (const [id, change] of [["back", -1], ["next", 1]]) {
  byId(id).addEventListener("click", () => {
    step += change;
    showStep();
    frame();
  });
}
byId("open").addEventListener("change", frame);
byId("fit").addEventListener("click", frame);
for (const input of inputs) input.addEventListener("input", () => goAndFrame(vectorsOf(inputs.map((each) => each.value)), true));
for (const input of all("fieldset input")) input.addEventListener("change", () => goAndFrame([cone.u, cone.v]));
for (const form of all(".question")) {
  const [input, ...buttons] = form.elements;
  input.addEventListener("input", () => {
    workOn(form.id, cone).text = input.value;
    storeWork();
  });
  if (["ray", "subdivide"].includes(form.id)) input.addEventListener("focus", () => (tappedQuestion = form.id));
  // A click, which Enter makes too, works in a sandboxed frame where a form may not be submitted.
  buttons.forEach((button, k) =>
    button.addEventListener("click", (event) => {
      event.preventDefault();
      check(form.id, cone, k === 1);
      show();
    }),
  );
}
byId("another").addEventListener("click", () => {
  const random = (below) => BigInt(Math.floor(Math.random() * below));
  let tip = cone.v;
  while (same(tip, cone.v) || gcd(...tip) !== 1n || tip[0] >= tip[1]) tip = [2n + random(17), 5n + random(16)];
  goAndFrame([[1n, 0n], tip]);
});
addEventListener("hashchange", followAddress);
followAddress();
