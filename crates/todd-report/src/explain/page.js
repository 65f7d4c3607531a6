// What all pages share.
const all = (selector) => [...document.querySelectorAll(selector)];
const chosen = (name) => document.querySelector(`[name=${name}]:checked`)?.value;

function keepInAddress(state) {
  try {
    history.replaceState(null, "", `#${state}`);
  } catch {
    // A sandboxed frame, as in a notebook, has no address of its own.
  }
}

// Ties each cone to its term.
function light(target) {
  const tag = target?.closest?.("[data-cone]")?.dataset.cone;
  for (const element of all("[data-cone]")) element.classList.toggle("lit", element.dataset.cone === tag);
}
for (const type of ["pointerover", "focusin"]) addEventListener(type, (event) => light(event.target));
