// Exact arithmetic in BigInt: fractions, vectors, and homogeneous polynomials in x and y.
const abs = (n) => (n < 0n ? -n : n);
const sign = (n) => (n < 0n ? -1n : n > 0n ? 1n : 0n);
const floorDivide = (a, b) => a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);
const same = (a, b) => String(a) === String(b);

function gcd(a, b) {
  while (b) [a, b] = [b, a % b];
  return abs(a);
}

class Fraction {
  constructor(top, bottom = 1n) {
    const common = gcd(top, bottom) * sign(bottom);
    [this.top, this.bottom] = [top / common, bottom / common];
  }
  // An integer, a/b or a decimal; null for any other text.
  static parse(text) {
    const [, whole, decimals = "", bottom = "1"] = text.replace(/[−–]/g, "-").replace(/\s/g, "").match(/^([-+]?\d+)(?:\.(\d+))?(?:\/(-?0*[1-9]\d*))?$/) ?? [];
    return whole ? new Fraction(BigInt(whole + decimals), BigInt(bottom) * 10n ** BigInt(decimals.length)) : null;
  }
  static of = (n) => (n instanceof Fraction ? n : new Fraction(BigInt(n)));
  plus(other) {
    const { top, bottom } = Fraction.of(other);
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }
  minus(other) {
    return this.plus(Fraction.of(other).times(-1n));
  }
  times(other) {
    const { top, bottom } = Fraction.of(other);
    return new Fraction(this.top * top, this.bottom * bottom);
  }
  over(other) {
    const { top, bottom } = Fraction.of(other);
    return new Fraction(this.top * bottom, this.bottom * top);
  }
  ceiling() {
    return -floorDivide(-this.top, this.bottom);
  }
  // For drawing alone.
  toFloat() {
    return Number((this.top << 20n) / this.bottom) / 2 ** 20;
  }
  toString() {
    return this.bottom === 1n ? `${this.top}` : `${this.top}/${this.bottom}`;
  }
}
const ZERO = Fraction.of(0);
const total = (fractions) => fractions.reduce((sum, next) => sum.plus(next), ZERO);

const det = (a, b) => a[0] * b[1] - a[1] * b[0];
const combine = (s, a, t, b) => [s * a[0] + t * b[0], s * a[1] + t * b[1]];
const primitive = (a) => a.map((n) => n / (gcd(...a) || 1n));

// A homogeneous polynomial is the list of its coefficients, by the exponent of y.
const scaled = (f, factor) => f.map((c) => c.times(factor));
const added = (f, g) => f.map((c, j) => c.plus(g[j]));
const product = (f, g) =>
  Array.from({ length: f.length + g.length - 1 }, (_, j) => total(f.map((c, i) => c.times(g[j - i] ?? ZERO))));
const raised = (f, exponent) => (exponent ? product(f, raised(f, exponent - 1)) : [Fraction.of(1)]);

// The quotient by a linear form that divides f.
function divided(f, [a, b]) {
  if (a.top === 0n) return f.slice(1).map((c) => c.over(b));
  let last = ZERO;
  return f.slice(0, -1).map((c) => (last = c.minus(last.times(b)).over(a)));
}

// Text and MathML. A long integer is shortened to its ends.
const digits = (n) => String(n).replace(/\d{25,}/g, (long) => `${long.slice(0, 6)}…${long.slice(-6)}`).replace("-", "−");
const pair = (point) => `(${point.map(digits).join(",\u00a0")})`;
const mathSize = ({ top, bottom }) =>
  bottom === 1n ? `<mn>${digits(abs(top))}</mn>` : `<mfrac><mn>${digits(abs(top))}</mn><mn>${digits(bottom)}</mn></mfrac>`;
const mathPower = (name, exponent) =>
  exponent > 1 ? `<msup><mi>${name}</mi><mn>${exponent}</mn></msup>` : exponent ? `<mi>${name}</mi>` : "";
const termsOf = (f) => f.map((c, j) => [c, mathPower("x", f.length - 1 - j) + mathPower("y", j)]);

// Each term is a coefficient with the MathML of what it multiplies.
function mathTerms(terms) {
  const term = ([c, factor], k) =>
    (c.top < 0n ? "<mo>−</mo>" : k ? "<mo form=infix>+</mo>" : "") + (factor && abs(c.top) === c.bottom ? "" : mathSize(c)) + factor;
  const shown = terms.filter(([c]) => c.top !== 0n).map(term);
  return shown.length ? shown : ["<mn>0</mn>"];
}
// Browsers do not break a line inside `math`, so each term has its own.
const mathSum = (terms) => mathTerms(terms).map((term) => `<math>${term}</math>`).join("<wbr>");
const mathNumber = (c) => mathSum([[c, ""]]);
