//! Narrow ray classes: listing them, naming that of an ideal, and finding an ideal in each.

use num_integer::Integer;
use num_traits::ToPrimitive;
use todd_arith::euclid::gcd_words;
use todd_arith::integer::{brief, from_compact};
use todd_arith::linear::{Int, hermite};
use todd_arith::rational::Exact;
use todd_arith::runtime::{checkpoint, invalid, limit};
use todd_arith::{BigInt, BigRational, Result};

use super::cycle::{Member, Point, ShiftedCycle};
use super::ideal::Ideal;
use crate::{Form, NarrowClass};

/// The largest least positive integer of a modulus.
const MAX_KAPPA: u32 = 1_000_000;

/// A narrow ray class: a cycle of forms with shifts, named by its least member.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RayClass {
    pub(super) form: Form,
    pub(super) point: Point,
    pub(super) kappa: u32,
    pub(super) ideal: Ideal,
}

impl RayClass {
    /// The form of its name, which is that of a [`NarrowClass`].
    pub fn form(&self) -> &Form {
        &self.form
    }

    /// The shift (x, y) of its name, from 0 to below 1.
    pub fn shift(&self) -> [BigRational; 2] {
        self.point.map(|top| Exact::new(top, self.kappa).into())
    }

    /// An integral ideal in it. Its norm is the least, unless the cycle has very long runs of twos.
    pub fn ideal(&self) -> &Ideal {
        &self.ideal
    }
}

/// A modulus n·[a, (b + √D)/2] in words, whose least positive integer is κ = na.
pub(super) struct Modulus<'a> {
    pub(super) ideal: &'a Ideal,
    pub(super) kappa: u32,
    n: i64,
    a: i64,
    b: i64,
}

impl<'a> Modulus<'a> {
    pub(super) fn new(ideal: &'a Ideal) -> Result<Self> {
        let [n, a, b] = ideal.coefficients();
        let kappa = (&n * &a).to_u32().filter(|&kappa| kappa <= MAX_KAPPA);
        let Some((kappa, [Some(n), Some(a), Some(b)])) =
            kappa.zip(Some([&n, &a, &b].map(BigInt::to_i64)))
        else {
            return Err(limit(format!(
                "the least positive integer {} of the modulus exceeds the limit of {MAX_KAPPA}",
                brief(&(n * a))
            )));
        };
        if a > 1 && ideal.discriminant().is_fundamental() != Some(true) {
            return Err(invalid(
                "unless D is fundamental, the modulus must be an integer",
            ));
        }
        Ok(Self {
            ideal,
            kappa,
            n,
            a,
            b,
        })
    }

    pub(super) fn norm(&self) -> f64 {
        (self.n * self.n * self.a) as f64
    }

    /// The least point of each ray class above a narrow class, in order.
    ///
    /// A point stands for a number of the class's lattice. Let W be the multiplication by (b + √D)/2 there, with the
    /// b of the modulus. The point counts if a divides its image, and it generates the whole ideal along with κ.
    pub(super) fn names(&self, class: &NarrowClass, cycle: &ShiftedCycle) -> Result<Vec<Point>> {
        let kappa = i64::from(self.kappa);
        let [a, b, c] = class.form().coefficients();
        let w = [(b + self.b) / 2, c.clone(), -a, (self.b - b) / 2]
            .map(|entry: BigInt| entry.mod_floor(&kappa.into()).to_i64().unwrap_or(0));
        // The points whose image a divides: the columns of the adjugate of W, and the multiples of a.
        let mut rows = [[w[3], -w[2]], [-w[1], w[0]], [self.a, 0], [0, self.a]]
            .map(|row| row.map(Int::from).to_vec());
        hermite(&mut rows, 2);
        let [across, slant, up] =
            [&rows[0][0], &rows[0][1], &rows[1][1]].map(|entry| u32::try_from(entry).unwrap_or(1));
        let place =
            |[u, v]: Point| (u / across) as usize * (self.kappa / up) as usize + (v / up) as usize;
        let mut is_seen = vec![false; self.norm() as usize];
        let mut names = Vec::new();
        for (u, row) in (0..self.kappa).step_by(across as usize).zip(0u64..) {
            checkpoint()?;
            for v in
                ((row * u64::from(slant) % u64::from(up)) as u32..self.kappa).step_by(up as usize)
            {
                if !is_seen[place([u, v])] && self.generates(w, [u, v].map(i64::from)) {
                    cycle
                        .orbit([u, v])
                        .for_each(|point| is_seen[place(point)] = true);
                    names.push([u, v]);
                }
            }
        }
        Ok(names)
    }

    /// Whether the point, its image and κ span a lattice of index a.
    fn generates(&self, w: [i64; 4], [u, v]: [i64; 2]) -> bool {
        let kappa = i64::from(self.kappa);
        let [x, y] = [(w[0] * u + w[1] * v) % kappa, (w[2] * u + w[3] * v) % kappa];
        let minors = [
            kappa * kappa,
            kappa * u,
            kappa * v,
            kappa * x,
            kappa * y,
            u * y - v * x,
        ];
        minors
            .iter()
            .fold(0, |common, minor| gcd_words(common, minor.unsigned_abs()))
            == self.a as u64
    }

    /// The narrow class and the least point that name the ray class of an ideal.
    pub(super) fn name_of(&self, ideal: &Ideal) -> Result<(NarrowClass, ShiftedCycle, Point)> {
        if ideal.discriminant != self.ideal.discriminant || !ideal.is_coprime_to(self.ideal) {
            return Err(invalid(format!(
                "the ideal {:.100} is not prime to the modulus {}",
                ideal.to_string(),
                self.ideal
            )));
        }
        // With I times the conjugate of f as g·[a, (b + √D)/2], the class starts from that form and (g/N(f), 0).
        let [g, a, b] = ideal.times(&self.ideal.conjugate()).coefficients();
        let mut vector = [g / self.n, BigInt::ZERO];
        let start = Form::from_ideal(a, b, &ideal.discriminant())?;
        let is_done = |form: &Form| form.is_reduced() && form.0[0] > BigInt::ZERO;
        let form = start.reduced_until(is_done, |m| {
            vector = [-&vector[1], &vector[0] + m * &vector[1]]
        })?;
        // The steps fix the vector up to sign only. It stands for a number of positive trace.
        let trace = &form.0[0] * 2 * &vector[0] + &form.0[1] * &vector[1];
        let sign = if trace > BigInt::ZERO { 1 } else { -1 };
        let point = vector.map(|entry| {
            BigInt::mod_floor(&(entry * sign), &self.kappa.into())
                .to_u32()
                .unwrap_or(0)
        });
        let class = form.class()?;
        let cycle = ShiftedCycle::new(&class, self.kappa)?;
        let named = cycle.carried_to_name(
            form.0.each_ref().map(|entry| entry.to_i64().unwrap_or(0)),
            point,
        );
        let least = named
            .and_then(|point| cycle.orbit(point).min())
            .ok_or_else(|| invalid("the form is not in its own cycle"))?;
        Ok((class, cycle, least))
    }

    /// The ideals of a class belong to the points u > 0, v ≥ 0 of its forms with b > a + c, and their norms are in
    /// proportion to au² + buv + cv². This is the least from these forms. Floating point only chooses among them.
    pub(super) fn small_ideal(&self, cycle: &ShiftedCycle, forms: &[Member], name: Point) -> Ideal {
        let mut best = (f64::INFINITY, forms[0].form, name);
        for point in cycle.orbit(name) {
            for Member { form, map, .. } in forms {
                let u = Some(map.coordinate(0, point, self.kappa))
                    .filter(|&u| u > 0)
                    .unwrap_or(self.kappa);
                let first = form[0] as f64 * f64::from(u) * f64::from(u);
                if first < best.0 {
                    let v = map.coordinate(1, point, self.kappa);
                    let norm = first
                        + (form[1] as f64 * f64::from(u) + form[2] as f64 * f64::from(v))
                            * f64::from(v);
                    if norm < best.0 {
                        best = (norm, *form, [u, v]);
                    }
                }
            }
        }
        let (_, [a, b, _], [u, v]) = (best.0, best.1.map(Int::from), best.2.map(Int::from));
        let number = vec![-&v, &a * &u * 2 + &b * &v];
        let lattice = Ideal {
            n: Int::ONE,
            a: a.clone(),
            b,
            discriminant: self.ideal.discriminant.clone(),
        };
        let multiple = lattice.times_numbers(&[number]).times(self.ideal);
        Ideal {
            n: &multiple.n / (a * self.kappa),
            ..multiple
        }
    }

    /// The norms of the primes that divide it, for a fundamental D.
    pub(super) fn prime_norms(&self) -> Result<Vec<u64>> {
        let discriminant = from_compact(&self.ideal.discriminant);
        let mut norms = Vec::new();
        for (p, _) in todd_arith::integer::prime_powers(&self.kappa.into())? {
            match todd_arith::integer::kronecker(&discriminant, &p.into())? {
                -1 => norms.push(p * p),
                1 if self.n % p as i64 == 0 => norms.extend([p, p]),
                _ => norms.push(p),
            }
        }
        Ok(norms)
    }
}
