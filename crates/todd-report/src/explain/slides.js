// Shows one section at a time.
const [back, next, position] = ["back", "next", "position"].map((id) => document.getElementById(id));
let current = null;

function slides() {
  const kind = chosen("kind");
  return all("section").filter((section) => (section.dataset.kind ?? kind) === kind);
}

function show(wanted) {
  const list = slides();
  const index = Math.max(0, Math.min(list.length - 1, wanted));
  current?.classList.remove("current");
  current = list[index];
  current.classList.add("current");
  back.disabled = index === 0;
  next.disabled = index === list.length - 1;
  position.textContent = `${index + 1} / ${list.length}`;
  keepInAddress(index + 1);
  scrollTo(0, 0);
}

const step = (by) => show(slides().indexOf(current) + by);
const showAddress = () => show((Number.parseInt(location.hash.slice(1), 10) || 1) - 1);

// A step of the other decomposition has no twin, so switching goes to its first step.
function followKind() {
  const list = slides();
  show(list.includes(current) ? list.indexOf(current) : list.findIndex((section) => section.dataset.kind));
}

const keys = {
  ArrowRight: () => step(1),
  PageDown: () => step(1),
  ArrowLeft: () => step(-1),
  PageUp: () => step(-1),
  Home: () => show(0),
  End: () => show(Infinity),
  k: () => document.querySelector("[name=kind]:not(:checked)")?.click(),
};
keys.K = keys.k;
for (const input of all("[name=degree]")) keys[input.value] = () => input.click();

addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || !Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
});
addEventListener("hashchange", showAddress);
for (const input of all("[name=kind]")) input.addEventListener("change", followKind);
back.addEventListener("click", () => step(-1));
next.addEventListener("click", () => step(1));
document.body.classList.add("stepping");
document.querySelector("nav").hidden = false;
showAddress();
