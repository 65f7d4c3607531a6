// A plane cone: its decompositions by Euclid's algorithm, and its Todd series as the sum over the pieces.

// The coefficients of td(z), from the engine.
const TODD = JSON.parse(document.getElementById("todd").textContent).map(Fraction.parse);

// The Hirzebruch–Jung decomposition may have q cones. Only so many are listed.
const MOST_PIECES = 60;

// A vector e with det(u, e) = 1, for a primitive u.
function complement(u) {
  let [a, b] = [{ rest: u[0], by: [0n, 1n] }, { rest: u[1], by: [-1n, 0n] }];
  while (b.rest) {
    const quotient = a.rest / b.rest;
    [a, b] = [b, { rest: a.rest - quotient * b.rest, by: combine(1n, a.by, -quotient, b.by) }];
  }
  return a.by.map((n) => n * a.rest);
}

class Cone {
  // u and v are primitive and independent.
  constructor(u, v) {
    [this.u, this.v, this.q, this.turn] = [u, v, abs(det(u, v)), sign(det(u, v))];
    const e = complement(u).map((n) => n * this.turn);
    const along = det(v, e) * this.turn;
    const w = combine(floorDivide(along, this.q), u, 1n, e);
    this.p = det(v, w) * this.turn;

    this.quotients = [];
    this.regular = [u, w];
    for (let [a, b] = [this.q, this.p]; b; [a, b] = [b, a % b]) {
      this.quotients.push(a / b);
      this.regular.push(combine(a / b, this.regular.at(-1), 1n, this.regular.at(-2)));
    }

    this.chain = [];
    this.hull = [u, this.p ? combine(1n, u, 1n, w) : w];
    for (let [a, b] = [this.q, this.q - this.p]; a > 1n && this.hull.length <= MOST_PIECES; ) {
      const entry = -floorDivide(-a, b);
      this.chain.push(entry);
      this.hull.push(combine(entry, this.hull.at(-1), -1n, this.hull.at(-2)));
      [a, b] = [b, entry * b - a];
    }
    this.isHullWhole = same(this.hull.at(-1), v);
  }

  // The pieces between neighbouring rays, each with the sign 1n or -1n.
  pieces(rays = this.regular) {
    return rays.slice(1).map((to, k) => ({ from: rays[k], to, sign: det(rays[k], to) * this.turn }));
  }

  // Whether a piece holds a point. Of its two rays it holds the one nearer to u, so that the signs add up to 0 or 1.
  holds({ from, to, sign }, point) {
    const [near, far] = sign > 0n ? [from, to] : [to, from];
    return det(near, point) * this.turn >= 0n && det(point, far) * this.turn > 0n;
  }

  // The part of one degree of ±q·xy·td(M)·td(M′)/(M·M′): a polynomial, and c·y^(degree + 1)/M for each of M and M′.
  term({ from, to, sign }, degree) {
    const form = (ray, unit) => [this.u, this.v].map((edge) => Fraction.of(det(ray, edge) * unit));
    const forms = [form(from, det(from, to)), form(to, -det(from, to))];
    const products = TODD.slice(0, degree + 1).map((c, i) =>
      scaled(product(raised(forms[0], i), raised(forms[1], degree - i)), c.times(TODD[degree - i])),
    );
    let top = product([ZERO, Fraction.of(sign * this.q), ZERO], products.reduce(added));
    const poles = forms.map(([a, b], k) => {
      const atRoot = (f) => f.reduce((value, c) => value.times(b.over(a)).times(-1n).plus(c), ZERO);
      const residue = a.top === 0n ? ZERO : atRoot(top).over(atRoot(forms[1 - k]));
      top = added(top, [...Array(degree + 1).fill(ZERO), ...scaled(forms[1 - k], residue.times(-1n))]);
      const turn = a.top < 0n ? -1n : 1n;
      return { residue: residue.times(turn), form: scaled([a, b], turn) };
    });
    return { polynomial: forms.reduce(divided, top), poles };
  }

  // A homogeneous part of the Todd series. The poles of the pieces cancel.
  part(degree) {
    return this.pieces().map((piece) => this.term(piece, degree).polynomial).reduce(added);
  }

  dedekindSum() {
    return this.part(2)[1].over(this.q).minus(new Fraction(1n, 4n));
  }
}
