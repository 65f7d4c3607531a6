// The state is the tip, the mode and the decomposition. It is shown, and kept in the address.
const byId = (id) => document.getElementById(id);
const [inputs, kinds] = [[byId("p"), byId("q")], all("[name=kind]").map((input) => input.value)];
const unpack = (packed) => packed.replace(/\D/g, (code) => data.tags[code.charCodeAt(0) - 256]);
let tip = inputs.map((input) => Number(input.defaultValue));
let isDragging = false;

function current() {
  const [number, [regular, hull]] = data.cones[tip];
  return { tip, regular, hull, form: data.forms[number] };
}

function showResults({ regular, hull, form }, kind) {
  const [p, q] = [form.p, tip[1]];
  const normal = p === tip[0] ? "" : `Its normal form is ${pair([p, q])}. `;
  const fractions = `The continued fraction is ${q}/${p} = [${form.quotients.join(", ")}], and the
    Hirzebruch–Jung chain is ${q}/${q - p} = [[${form.chain.join(", ")}]].`;
  byId("fractions").textContent = normal + (q === 1 ? "It is nonsingular: there is nothing to cut." : fractions);
  byId("sum").innerHTML = `s${pair(tip)} = ${unpack(form.sum)}`;
  byId("sum").dataset.value = form.s;
  [regular, hull].forEach((rays, k) => {
    const [picture, caption] = byId(kinds[k]).children;
    picture.innerHTML = data.fans[form.fans[k]];
    caption.textContent = `${["Regular", "Hirzebruch–Jung"][k]}: ${rays.map((ray) => pair(ray).replace(" ", "\u00a0")).join(" ")}`;
  });
  const part = (packed, degree) => `<tr><td>degree&nbsp;${degree}<td>${unpack(packed)}`;
  byId("series").innerHTML = form.series.map(part).join("");
  const step = (formulas, k) =>
    `<tr data-cone="${kinds[kind]}-${k + 1}"><td>${kind ? "+" : form.signs[k]}σ<sub>${k + 1}</sub><td>${formulas.map(unpack).join("<td>")}`;
  byId("terms").innerHTML = `<tr><th>cone<th>its term<th>the sum so far${form.steps[kind].map(step).join("")}`;
}

function show() {
  const [cone, kind] = [current(), kinds.indexOf(chosen("kind"))];
  if (!isDragging) {
    frame(tip);
    keepInAddress(new URLSearchParams({ p: tip[0], q: tip[1], kind: chosen("kind"), mode: chosen("mode") }));
  }
  if (chosen("mode") === "quiz") {
    draw(tip, cone.regular.slice(0, found), solved.has("chain") ? cone.hull : [], kind);
    ask(cone);
  } else {
    draw(tip, cone.regular, cone.hull, kind);
    showResults(cone, kind);
  }
}

// Goes to a tip, or says why the page has no such cone.
function go([p, q], isTyped) {
  const first = tips.find(([x, y]) => q > 0 && x * q === y * p);
  const notice = byId("notice");
  notice.textContent = "";
  if (!Number.isInteger(p) || !(Number.isInteger(q) && q > 0)) notice.textContent = "Give integers p and q, with q at least 1.";
  else if (!first) notice.textContent = `This page holds q up to ${data.high}, and p from −${-data.low} to ${data.high}.`;
  else if (!same(first, [p, q])) notice.textContent = `${pair([p, q])} has a common factor: its ray begins at ${pair(first)}.`;
  else if (!same(first, tip)) {
    tip = first;
    forget();
  }
  if (notice.textContent) notice.textContent += ` Still shown: ${pair(tip)}.`;
  if (!isTyped) inputs.forEach((input, k) => (input.value = tip[k]));
  show();
}

function followAddress() {
  const state = new URLSearchParams(location.hash.slice(1));
  for (const input of all("fieldset input")) if (state.get(input.name) === input.value) input.checked = true;
  go(state.has("p") ? ["p", "q"].map((name) => Number(state.get(name))) : tip);
}

function drag(event) {
  if (event.type === "pointerdown") lattice.setPointerCapture(event.pointerId);
  isDragging = lattice.hasPointerCapture(event.pointerId);
  if (isDragging && !same(pointed(event), inputs.map((input) => input.value))) go(pointed(event));
}

const arrows = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
lattice.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(arrows, event.key)) return;
  event.preventDefault();
  go(beside(tip, arrows[event.key]));
});
for (const type of ["pointerdown", "pointermove"]) lattice.addEventListener(type, drag);
lattice.addEventListener("lostpointercapture", () => {
  isDragging = false;
  show();
});
for (const input of inputs) input.addEventListener("input", () => go(inputs.map((each) => each.valueAsNumber), true));
for (const input of all("fieldset input")) input.addEventListener("change", show);
for (const form of all(".question")) {
  const answer = (givesUp) => (event) => {
    event.preventDefault();
    check(form, current(), givesUp);
    show();
  };
  // A click, which Enter makes too, works in a sandboxed frame where a form may not be submitted.
  form.elements[1].addEventListener("click", answer(false));
  form.elements[2].addEventListener("click", answer(true));
}
byId("another").addEventListener("click", () => {
  const others = tips.filter(([p, q]) => 1 < p && p < q && q <= 20 && !same([p, q], tip));
  go(others[Math.floor(Math.random() * others.length)]);
});
addEventListener("hashchange", followAddress);
forget();
followAddress();
