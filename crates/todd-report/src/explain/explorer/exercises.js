// The exercises. A student's work is kept for each cone, and in the browser's storage where there is one.
const STORAGE_KEY = "todd.exercises/1";

// What stands after the last = sign, so that "s = 1/17" is an answer.
const plain = (text) => text.replace(/[−–]/g, "-").split("=").at(-1).trim();
const integers = (text) => (/^[-+\d\s,;()[\]]*$/.test(plain(text)) ? (plain(text).match(/-?\d+/g) ?? []).map(BigInt) : []);
const signsOf = (cone) => cone.pieces().map((piece) => (piece.sign > 0n ? "+" : "−"));

// The chains that are asked for, in turn.
const WANTED_CHAINS = [[3n, 2n], [2n, 3n, 2n], [4n, 2n, 2n], [2n, 2n, 5n, 3n]];

function storedWork() {
  try {
    return JSON.parse(localStorage.getItem(STORAGE_KEY)) ?? {};
  } catch {
    return {};
  }
}
const work = storedWork();

function storeWork() {
  try {
    localStorage.setItem(STORAGE_KEY, JSON.stringify(work));
  } catch {
    // Without storage the work lasts as long as the page.
  }
}

// The work on one question. That on finding a cone belongs to no cone.
const workOn = (id, cone) => (work[id === "find" ? id : `${id} ${cone.u} ${cone.v}`] ??= { text: "", reply: "", tries: 0, solved: 0, rays: [] });

// The rays of a student's subdivision from u to v.
function subdivision(cone) {
  const inner = workOn("subdivide", cone).rays.map((ray) => ray.map(BigInt));
  return [cone.u, ...inner.sort((a, b) => Number(sign(det(b, a) * cone.turn))), cone.v];
}

function fractionHint(text, value, advice) {
  const given = Fraction.parse(plain(text));
  if (!given) return "Type an exact fraction, as in -5/18.";
  if (same(given, value)) return null;
  return same(given.times(-1n), value) ? "The size is right. Look at the sign again." : advice;
}

// Each gives its question, its answer unless it is finished, and a hint for any text that is not right.
const exercises = {
  ray(cone, own) {
    const known = cone.regular.slice(0, 2 + own.solved);
    const [before, last] = known.slice(-2).map(pair);
    const next = cone.regular[known.length];
    if (!next) return { ask: `The regular rays are ${known.map(pair).join(", ")}. None is left to predict.` };
    return {
      ask: `Euclid's quotients are ${cone.quotients.join(", ")}, and the regular rays begin ${known.map(pair).join(", ")}. Which is next? Type it, or tap it.`,
      answer: pair(next),
      goesOn: true,
      hint(text) {
        const ray = integers(text);
        if (same(ray, next)) return null;
        if (ray.length !== 2) return "A ray is two integers, as in (2, 5).";
        if (same(ray.reverse(), next)) return "x comes first.";
        if (own.tries < 1) return "Multiply the last ray by the next quotient, and add the ray before it.";
        return `Work out ${cone.quotients[own.solved]}·${last} + ${before}.`;
      },
    };
  },
  subdivide(cone, own) {
    const rays = subdivision(cone);
    const sizes = rays.slice(1).map((ray, k) => abs(det(rays[k], ray)));
    const state = `Your pieces have the determinants ${sizes.map(digits).join(", ")}.`;
    const open = sizes.findIndex((size) => size > 1n);
    if (open < 0) {
      const fewest = cone.hull.length === rays.length ? "No subdivision has fewer." : `It can be done with ${cone.hull.length - 1} pieces.`;
      return { ask: `${state} Every piece is nonsingular. ${fewest}` };
    }
    const best = new Cone(rays[open], rays[open + 1]).hull[1];
    return {
      ask: `Add rays inside the cone until every piece is nonsingular. ${state} Type a ray, or select this box and tap it.`,
      answer: pair(best),
      goesOn: true,
      hint(text) {
        const ray = integers(text);
        if (ray.length !== 2) return "A ray is two integers, as in (2, 5).";
        if (det(cone.u, ray) * cone.turn <= 0n || det(ray, cone.v) * cone.turn <= 0n) return "That point is not inside the cone.";
        return rays.some((known) => same(known, primitive(ray))) ? "You have that ray already." : null;
      },
      accept: (text) => own.rays.push(primitive(integers(text)).map(String)),
    };
  },
  signs: (cone) => ({
    ask: "Is each regular cone added or subtracted? Give the signs in order.",
    answer: signsOf(cone).join(" "),
    hint(text) {
      const signs = plain(text).replace(/[\s,1()[\]]/g, "");
      if (signs === plain(signsOf(cone).join(""))) return null;
      if (!/^[-+]+$/.test(signs)) return "Type + for an added cone and - for a subtracted one.";
      if (signs.length !== cone.regular.length - 1) return "There is one cone more than Euclid's algorithm has quotients.";
      return "The first cone is added. If it overshoots v, the next must take something away.";
    },
  }),
  chain(cone) {
    if (!cone.chain.length) return { ask: "This cone is nonsingular, so its chain is empty." };
    if (!cone.isHullWhole) return { ask: "The chain of this cone is too long to ask for." };
    return {
      ask: `Write ${cone.q}/${cone.q - cone.p} as b₁ − 1/(b₂ − 1/(…)), with each b at least 2. What are the b?`,
      answer: cone.chain.join(", "),
      hint(text) {
        const chain = integers(text);
        if (same(chain, cone.chain)) return null;
        if (!chain.length) return "Type integers, as in 3, 2.";
        if (same([...chain].reverse(), cone.chain)) return "That is the chain from its other end.";
        const right = [...cone.chain, null].findIndex((b, k) => !same(b, chain[k]));
        const start = right ? `The first ${right === 1 ? "entry is" : `${right} entries are`} right. ` : "";
        return `${start}Round up, turn over what is missing, and stop at an integer.`;
      },
    };
  },
  value(cone, own) {
    const [t, s] = [cone.part(2)[1], cone.dedekindSum()];
    const advice = own.tries < 1 ? "That coefficient is q·(s + 1/4)." : `Divide ${t} by ${cone.q}, and subtract 1/4.`;
    return {
      ask: `The coefficient of xy in the series is ${digits(t)}. What is s${pair([cone.p, cone.q])}?`,
      answer: String(s),
      hint: (text) => fractionHint(text, s, advice),
    };
  },
  predict({ p, q }, own) {
    const changes = [
      [[p + q, q], "A shear takes (p, q) to (p + q, q) and keeps (1, 0). It keeps the lattice too."],
      [[q - p, q], "The sawtooth is an odd function."],
      [[q, p], "Use Dedekind's reciprocity law."],
    ];
    const [changed, advice] = changes.slice(0, p ? 3 : 2)[own.solved] ?? [];
    if (!changed) return { ask: "You have predicted every change for this cone." };
    const s = new Cone([1n, 0n], changed).dedekindSum();
    return {
      ask: `If you know s${pair([p, q])}, you need no new decomposition for s${pair(changed)}. What is it?`,
      answer: String(s),
      goesOn: true,
      hint: (text) => fractionHint(text, s, advice),
    };
  },
  find(cone, own) {
    const wanted = WANTED_CHAINS[own.solved];
    if (!wanted) return { ask: "You have found a cone for every chain." };
    const [q, rest] = wanted.reduceRight(([top, bottom], b) => [b * top - bottom, top], [1n, 0n]);
    return {
      ask: `Find a cone with the chain [[${wanted.join(", ")}]]. Type its (p, q), or leave the box empty and move the rays there.`,
      answer: pair([q - rest, q]),
      goesOn: true,
      hint(text) {
        const tip = integers(text);
        if (text.trim() && (tip.length !== 2 || !tip[1])) return "Type two integers, as in (2, 5).";
        const { chain } = text.trim() ? new Cone([1n, 0n], primitive(tip)) : cone;
        return same(chain, wanted) ? null : `That cone has the chain [[${chain.join(", ")}]]. Work out the fraction first: it is q/(q − p).`;
      },
    };
  },
};

function showExercises(cone) {
  for (const form of all(".question")) {
    const own = workOn(form.id, cone);
    const { ask, answer } = exercises[form.id](cone, own);
    const [input, check, reveal] = form.elements;
    form.querySelector(".ask").textContent = ask;
    form.querySelector(".reply").textContent = own.reply;
    form.dataset.state = own.tries ? "wrong" : "right";
    if (input.value !== own.text) input.value = own.text;
    input.disabled = check.disabled = !answer;
    reveal.hidden = !own.tries;
  }
}

// Checks one answer, or with `givesUp` shows it.
function check(id, cone, givesUp) {
  const own = workOn(id, cone);
  const { answer, hint, accept, goesOn } = exercises[id](cone, own);
  if (!answer) return;
  const advice = givesUp ? null : hint(own.text);
  own.tries = advice ? own.tries + 1 : 0;
  own.reply = advice ? `Not yet. Hint: ${advice}` : accept ? `Added ${givesUp ? answer : plain(own.text)}.` : `${givesUp ? "It is" : "Right:"} ${answer}.`;
  if (!advice) {
    accept?.(givesUp ? answer : own.text);
    own.solved += 1;
    if (goesOn) own.text = "";
  }
  storeWork();
}
