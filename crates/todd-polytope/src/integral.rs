//! The integral of a polynomial over a polytope, simplex by simplex: in barycentric coordinates, ∫ λᵃ = d!·vol·a!/(|a| + d)!
//! (Baldoni, Berline, De Loera, Köppe and Vergne 2011).

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::integer::from_compact;
use todd_arith::linear::{Int, abs, dual_basis};
use todd_arith::rational::{Exact, binomial_row, factorial, lcm};
use todd_arith::runtime::{mismatch, progress};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::Polynomial;
use todd_series::lattice::triangulate;

use crate::geometry::Geometry;
use crate::symbolic::sum::numbered;
use crate::weight::Weight;
use crate::{Counter, Polytope, cost};

impl Polytope {
    /// The integral of a polynomial over it, in the measure in which [`Ehrhart::volume`](crate::Ehrhart::volume) is its volume.
    ///
    /// # Errors
    /// If it is unbounded, if the polynomial has another variable, or over the limits.
    pub fn integral(&self, integrand: &Polynomial) -> Result<BigRational> {
        let weight = Weight::new(integrand, &self.variables)?;
        let Some(geometry) = Geometry::new(self)? else {
            return Ok(BigRational::zero());
        };
        let (d, own) = (geometry.dimension(), geometry.own_vertices()?);
        let simplices = triangulate(&own.iter().map(Vec::as_slice).collect_vec())?;
        cost::integral(d, simplices.len(), integrand).admit("the integral")?;
        let barycentric = numbered('l', d + 1);
        let mut total = Exact::zero();
        for (simplex, done) in simplices.iter().zip(0..) {
            progress(done, simplices.len() as u64)?;
            let vertices = simplex.iter().map(|&k| &geometry.vertices[k]).collect_vec();
            let share = |k: usize, (vertex, name): (&&Vec<Int>, &String)| {
                Polynomial::symbol(name)
                    * Polynomial::from(Exact::new(
                        from_compact(&vertex[k]),
                        from_compact(&vertex[0]),
                    ))
            };
            let point = (1..=self.variables.len())
                .map(|k| {
                    vertices
                        .iter()
                        .zip(&barycentric)
                        .map(|pair| share(k, pair))
                        .sum()
                })
                .collect_vec();
            let moment = |monomial: todd_poly::Monomial| {
                Exact::new(
                    monomial
                        .powers()
                        .map(|(_, a)| factorial(a))
                        .product::<BigInt>(),
                    factorial(monomial.degree() + d as u32),
                )
            };
            let mean: Exact = weight
                .at_polynomials(&point)?
                .terms()
                .map(|(monomial, c)| moment(monomial) * Exact::from(c))
                .sum();
            let (det, _) = dual_basis(&simplex.iter().map(|&k| own[k].clone()).collect_vec())?
                .ok_or_else(|| mismatch("a simplex is flat"))?;
            let denominators: Int = vertices.iter().map(|vertex| &vertex[0]).product();
            total = total
                + mean
                    * Exact::new(
                        from_compact(&(abs(&det) * geometry.step())),
                        from_compact(&denominators),
                    );
        }
        Ok(total.into())
    }

    /// Compares an integral with the leading coefficients of the sums over the lattice points of its multiples.
    ///
    /// # Errors
    /// With [`Mismatch`](todd_arith::ErrorKind::Mismatch) if they differ, or over the limits.
    pub fn check_integral(&self, integrand: &Polynomial, value: &BigRational) -> Result<()> {
        let mut expected = Exact::zero();
        if let Some(geometry) = Geometry::new(self)? {
            let period = geometry
                .vertices
                .iter()
                .fold(BigInt::one(), |common, vertex| {
                    lcm(&common, &from_compact(&vertex[0]))
                });
            for (degree, part) in integrand.parts(&integrand.variables().collect_vec()) {
                // At the multiples of the period the sum is a polynomial, whose top difference gives its leading coefficient.
                let top = degree + geometry.dimension() as u32;
                let mut difference = Exact::zero();
                for (binomial, k) in binomial_row(top).into_iter().zip(1u32..) {
                    let sum = Counter::new()
                        .with_weight(part.clone())
                        .with_dilation((&period * k).into())
                        .count(&self.closure())?;
                    difference = Exact::from(sum) * Exact::from(binomial) - difference;
                }
                expected = expected
                    + difference
                        / (Exact::from(factorial(top)) * Exact::from(&period).pow(top as i32));
            }
        }
        match expected == value.clone().into() {
            true => Ok(()),
            false => Err(mismatch(format!(
                "the integral is {value}, but the sums over lattice points give {expected}"
            ))),
        }
    }
}
