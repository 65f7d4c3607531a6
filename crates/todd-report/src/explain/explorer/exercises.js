// The exercises. Each compares what is typed with the embedded answer.
const plain = (text) => text.replace(/[−–]/g, "-").trim();
const integers = (text) => (/^[-+\d\s,;()[\]]*$/.test(plain(text)) ? (plain(text).match(/-?\d+/g) ?? []).map(Number) : []);
const same = (a, b) => String(a) === String(b);

function fraction(text) {
  const [, top, bottom = 1] = plain(text).replaceAll(" ", "").match(/^([-+]?\d+)(?:\/(-?0*[1-9]\d*))?$/) ?? [];
  return top && [BigInt(top), BigInt(bottom)];
}

// How many of the regular rays the student has, and which questions are done.
let found = 2;
const solved = new Set();

// Each gives its question and its answer, and a hint for any text that is not right.
const exercises = {
  ray({ regular, form }) {
    const known = regular.slice(0, found);
    const [before, last] = known.slice(-2).map(pair);
    if (found === regular.length) return { ask: `The regular rays are ${known.map(pair).join(", ")}. None is left to predict.` };
    const quotient = form.quotients[found - 2];
    return {
      ask: `Euclid's quotients are ${form.quotients.join(", ")}, and the regular rays begin ${known.map(pair).join(", ")}. Which is next?`,
      answer: pair(regular[found]),
      hint(text, tries) {
        const ray = integers(text);
        if (same(ray, regular[found])) return null;
        if (ray.length !== 2) return "A ray is two integers, as in 2, 5.";
        if (same(ray.reverse(), regular[found])) return "x comes first.";
        if (tries < 2) return "Multiply the last ray by the next quotient, and add the ray before it.";
        return `Work out ${quotient}·${last} + ${before}.`;
      },
    };
  },
  signs: ({ form }) => ({
    ask: "Is each regular cone added or subtracted? Give the signs in order.",
    answer: [...form.signs].join(" "),
    hint(text) {
      const signs = plain(text).replace(/[\s,1()[\]]/g, "");
      if (signs === plain(form.signs)) return null;
      if (!/^[-+]+$/.test(signs)) return "Type + for an added cone and - for a subtracted one.";
      if (signs.length !== form.signs.length) return "There is one cone more than Euclid's algorithm has quotients.";
      return "The first cone is added. It overshoots v, so the next must take something away.";
    },
  }),
  chain({ tip: [, q], form }) {
    if (!form.chain.length) return { ask: "This cone is nonsingular, so its chain is empty." };
    return {
      ask: `Write ${q}/${q - form.p} as b₁ − 1/(b₂ − 1/(…)), with each b at least 2. What are the b?`,
      answer: form.chain.join(", "),
      hint(text) {
        const chain = integers(text);
        if (same(chain, form.chain)) return null;
        if (!chain.length) return "Type integers, as in 3, 2.";
        if (same([...chain].reverse(), form.chain)) return "That is the chain from its other end.";
        const right = [...form.chain, null].findIndex((b, k) => !same(b, chain[k]));
        const start = right ? `The first ${right === 1 ? "entry is" : `${right} entries are`} right. ` : "";
        return `${start}Round up, turn over what is missing, and stop at an integer.`;
      },
    };
  },
  value: ({ tip, form }) => ({
    ask: `The coefficient of xy in the series is ${form.t.replace("-", "−")}. What is s${pair(tip)}?`,
    answer: form.s.replace("-", "−"),
    hint(text, tries) {
      const [given, [top, bottom]] = [fraction(text), fraction(form.s)];
      if (!given) return "Type an exact fraction, as in -5/18.";
      if (given[0] * bottom === top * given[1]) return null;
      if (given[0] * bottom === -top * given[1]) return "The size is right. Look at the sign again.";
      return tries < 2 ? "That coefficient is q·(s + 1/4)." : `Divide ${form.t} by ${tip[1]}, and subtract 1/4.`;
    },
  }),
};

function ask(cone) {
  for (const form of all(".question")) {
    const { ask, answer } = exercises[form.id](cone);
    form.querySelector(".ask").textContent = ask;
    for (const control of form.elements) control.disabled = !answer;
  }
}

function reply(form, text, isDone) {
  form.querySelector(".reply").textContent = text;
  form.querySelector(".reveal").hidden = isDone;
  form.dataset.state = isDone ? "right" : "wrong";
  form.dataset.tries = isDone ? 0 : Number(form.dataset.tries) + 1;
}

// Checks one answer, or with `givesUp` shows it.
function check(form, cone, givesUp) {
  const { answer, hint } = exercises[form.id](cone);
  const advice = givesUp ? null : hint(form.elements[0].value, Number(form.dataset.tries) + 1);
  if (advice) return reply(form, `Not yet. Hint: ${advice}`, false);
  reply(form, givesUp ? `It is ${answer}.` : `Right: ${answer}.`, true);
  solved.add(form.id);
  if (form.id === "ray") {
    found += 1;
    form.reset();
  }
}

function forget() {
  found = 2;
  solved.clear();
  for (const form of all(".question")) {
    form.reset();
    reply(form, "", true);
  }
}
