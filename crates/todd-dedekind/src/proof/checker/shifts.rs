//! Shifted sums, and the d-invariants of lens spaces.
//!
//! Shifts by halves are written by sums without shifts. On any other sum, Euclid's algorithm runs while the leading term falls.
//! The sum at which it stops is an unknown rational number, which a proof can only cancel.

use num_traits::{One, Signed, Zero};
use todd_arith::rational::Exact;
use todd_poly::poles::WithPoles;
use todd_poly::{Expression, Function, Operator, Polynomial};

use super::division::{divide, is_below, leading};
use super::find_or_append;
use super::functions::fixed_index;
use super::laws::signed;
use super::statement::{Read, Reader, constant, number};
use super::sums::{Index, power, unknown_name};
use super::unfolding::{is_zero, whole};
use crate::identity::S;

/// sᵢⱼ(p, q; x, y) with q ≥ 1.
#[derive(Clone)]
pub(super) struct Shifted {
    pub(super) index: Index,
    pub(super) p: Polynomial,
    pub(super) q: Polynomial,
    pub(super) x: WithPoles,
    pub(super) y: WithPoles,
}

fn remainder(p: &Polynomial, q: &Polynomial) -> Read<Polynomial> {
    let [_, rest] = divide(p, q, Polynomial::checked_mul)?;
    Ok(rest)
}

impl Shifted {
    /// py + qx.
    fn other_shift(&self) -> Read<WithPoles> {
        Ok(self
            .y
            .times(&self.p.clone().into())?
            .plus(&self.x.times(&self.q.clone().into())?)?
            .cancelled()?)
    }

    /// The sum at (−p, q; −x, y), which is (−1)ʲ times this one.
    fn mirrored(self) -> Self {
        Self {
            p: -self.p,
            x: self.x.negated(),
            ..self
        }
    }
}

impl Reader<'_> {
    pub(super) fn shifted_call(
        &mut self,
        [i, j]: [&WithPoles; 2],
        [p, q]: [&WithPoles; 2],
        [x, y]: [&WithPoles; 2],
    ) -> Read<WithPoles> {
        let (index, p, q) = (
            (fixed_index(i)?, fixed_index(j)?),
            self.integer(p)?,
            self.integer(q)?,
        );
        self.require_positive(&q)?;
        self.shifted_sum(
            Shifted {
                index,
                p,
                q,
                x: x.clone(),
                y: y.clone(),
            },
            false,
        )
    }

    /// f with each remainder written as its dividend less a multiple of its divisor.
    fn without_remainders(&self, f: &Polynomial) -> Read<Polynomial> {
        let mut f = f.clone();
        for (_, [top, bottom], unknowns) in self
            .named
            .iter()
            .rev()
            .filter(|(name, ..)| *name == "floor")
        {
            for remainder in unknowns[1].variables() {
                f = f.substitute(&[(remainder, top - &unknowns[0] * bottom)])?;
            }
        }
        Ok(f)
    }

    /// x less an integer polynomial.
    pub(super) fn modulo_one(&mut self, x: &WithPoles) -> Read<WithPoles> {
        let [top, bottom] = self.over_integers(&x.clone().cancelled()?)?;
        Ok(WithPoles::from(remainder(&top, &bottom)?).over(&bottom)?)
    }

    /// `is_coprime` says that p and q have been shown to be coprime.
    pub(super) fn shifted_sum(&mut self, sum: Shifted, is_coprime: bool) -> Read<WithPoles> {
        let is_coprime = is_coprime || self.evident_cofactors(&sum.p, &sum.q).is_some();
        let [quotient, p] = divide(
            &self.without_remainders(&sum.p)?,
            &sum.q,
            Polynomial::checked_mul,
        )?;
        let x = self.modulo_one(&sum.x.plus(&sum.y.times(&quotient.into())?)?)?;
        let sum = Shifted {
            p,
            x,
            y: self.modulo_one(&sum.y)?,
            ..sum
        };
        let (i, j) = sum.index;
        let halves = |shift: &WithPoles| {
            constant(shift)
                .filter(|c| (c * Exact::from(2)).is_integer())
                .map(|c| !c.is_integer())
        };
        if let (Some(x), Some(y)) = (halves(&sum.x), halves(&sum.y)) {
            return self.shifted_by_halves(&sum, [x, y]);
        }
        if j == 0 || sum.p.is_zero() {
            return self.product_of_trivial_sums(&sum);
        }
        if i == 0 {
            if !is_coprime {
                self.require_coprime(&sum.p, &sum.q)?;
            }
            return Ok(self
                .periodic_bernoulli(j, &sum.other_shift()?)?
                .times(&power(&sum.q, 1 - i64::from(j))?)?);
        }
        if sum.index != (1, 1) || !is_below(&sum.p, &sum.q) {
            return self.unknown_shifted_sum(sum);
        }
        if !is_coprime {
            self.require_coprime(&sum.p, &sum.q)?;
        }
        match self.sign(&sum.p.clone().into())? {
            0 => self.product_of_trivial_sums(&sum),
            1 => self.by_shifted_reciprocity(sum),
            _ => Ok(self.by_shifted_reciprocity(sum.mirrored())?.negated()),
        }
    }

    /// For j = 0 or p = 0, the sum is q¹⁻ⁱ·B̄ᵢ(y)·B̄ⱼ(x).
    fn product_of_trivial_sums(
        &mut self,
        Shifted {
            index: (i, j),
            q,
            x,
            y,
            ..
        }: &Shifted,
    ) -> Read<WithPoles> {
        let product = self
            .periodic_bernoulli(*i, y)?
            .times(&self.periodic_bernoulli(*j, x)?)?;
        Ok(product.times(&power(q, 1 - i64::from(*i))?)?)
    }

    /// sᵢⱼ(p, q; ½, 0) = 2¹⁻ʲ·sᵢⱼ(2p, q) − sᵢⱼ(p, q), and sᵢⱼ(p, q; 0, ½) = sᵢⱼ(p, 2q) − sᵢⱼ(p, q).
    fn shifted_by_halves(
        &mut self,
        Shifted { index, p, q, .. }: &Shifted,
        [x_is_half, y_is_half]: [bool; 2],
    ) -> Read<WithPoles> {
        let mut plain =
            |p: Polynomial, q: Polynomial| self.sum(*index, &p.into(), &q.into(), false);
        let unshifted = plain(p.clone(), q.clone())?;
        let doubled = match (x_is_half, y_is_half) {
            (false, false) => return Ok(unshifted),
            (true, false) => {
                plain(whole(2) * p, q.clone())?.times(&power(&whole(2), 1 - i64::from(index.1))?)?
            }
            (false, true) => plain(p.clone(), whole(2) * q)?,
            (true, true) => plain(p + q, whole(2) * q)?,
        };
        Ok(doubled.plus(&unshifted.negated())?)
    }

    /// Rademacher's law for coprime p, q ≥ 1:
    ///
    /// ```text
    /// s(p,q;x,y) + s(q,p;y,x) = B̄₁(x)·B̄₁(y) − [x, y ∈ Z]/4 + (p²·B̄₂(y) + B̄₂(py + qx) + q²·B̄₂(x))/(2pq)
    /// ```
    fn by_shifted_reciprocity(&mut self, sum: Shifted) -> Read<WithPoles> {
        let mut quadratic = self.periodic_bernoulli(2, &sum.other_shift()?)?;
        let Shifted { index, p, q, x, y } = sum;
        for (factor, shift) in [(&p, &y), (&q, &x)] {
            quadratic = quadratic.plus(
                &self
                    .periodic_bernoulli(2, shift)?
                    .times(&(factor * factor).into())?,
            )?;
        }
        let both_integers = self.is_integer(&x)? && self.is_integer(&y)?;
        let right = self
            .periodic_bernoulli(1, &x)?
            .times(&self.periodic_bernoulli(1, &y)?)?;
        let right = right
            .plus(&number(Exact::new(-i32::from(both_integers), 4)))?
            .plus(&quadratic.over(&(whole(2) * &p))?.over(&q)?)?;
        Ok(right.plus(
            &self
                .shifted_sum(
                    Shifted {
                        index,
                        p: q,
                        q: p,
                        x: y,
                        y: x,
                    },
                    true,
                )?
                .negated(),
        )?)
    }

    /// The same unknown serves (±p, q; ±x, y), and the negative shift.
    fn unknown_shifted_sum(&mut self, sum: Shifted) -> Read<WithPoles> {
        let (i, j) = sum.index;
        let (sum, turns) = if leading(&sum.p).1.is_negative() {
            (sum.mirrored(), j)
        } else {
            (sum, 0)
        };
        let mut call = |x: WithPoles, y: WithPoles| -> Read<Expression> {
            let arguments = [
                number(i),
                number(j),
                sum.p.clone().into(),
                sum.q.clone().into(),
                self.modulo_one(&x)?,
                self.modulo_one(&y)?,
            ];
            Ok(Expression::Call(
                &S,
                arguments.iter().map(WithPoles::to_expression).collect(),
            ))
        };
        let opposite = call(sum.x.clone().negated(), sum.y.clone().negated())?;
        let own = call(sum.x.clone(), sum.y.clone())?;
        Ok(
            match self.case.unknowns.contains(&opposite) && opposite != own {
                true => signed(self.unknown(opposite), true, turns + i + j),
                false => signed(self.unknown(own), true, turns),
            },
        )
    }

    /// The indeterminate for a formula in the variables of the case.
    fn unknown(&mut self, formula: Expression) -> WithPoles {
        let place = find_or_append(&mut self.case.unknowns, formula);
        Polynomial::symbol(&unknown_name(place)).into()
    }

    /// lens(p, q, i) is defined for p ≥ 1 and a coprime q.
    pub(super) fn lens_call(
        &mut self,
        function: &'static Function,
        p: &Polynomial,
        q: &Polynomial,
        i: &Polynomial,
    ) -> Read<WithPoles> {
        self.require_positive(p)?;
        if self.evident_cofactors(q, p).is_none() {
            self.cofactors(q, p)?;
        }
        self.lens(function, p, q, i)
    }

    /// With d = lens(p, ·, ·), which has the period p in both, d(q, i) = d(q, q − 1 − i) = −d(−q, −1 − i). For q ≥ 1 and
    /// 0 ≤ i < p + q, the recursion of Ozsváth and Szabó is
    ///
    /// ```text
    /// lens(p,q,i) + lens(q,p,i) = ((2i + 1 − p − q)² − pq)/(4pq).
    /// ```
    fn lens(
        &mut self,
        function: &'static Function,
        p: &Polynomial,
        q: &Polynomial,
        i: &Polynomial,
    ) -> Read<WithPoles> {
        if p.is_one() {
            return Ok(number(0));
        }
        let (mut q, mut i) = (
            remainder(&self.without_remainders(q)?, p)?,
            self.without_remainders(i)?,
        );
        let is_mirrored = leading(&q).1.is_negative();
        if is_mirrored {
            (q, i) = (-q, -i - whole(1));
        }
        let conjugates = [remainder(&i, p)?, remainder(&(&q - whole(1) - &i), p)?];
        let i = std::cmp::min_by_key(&conjugates[0], &conjugates[1], |i| {
            (i.has_negative_coefficient(), i.term_count(), *i)
        });
        let value = if is_below(&q, p) && self.decide(&q, Operator::Greater)? {
            let is_in_range = self.decide(i, Operator::AtLeast)?
                && self.decide(&(p + &q - i), Operator::Greater)?;
            let i = if is_in_range {
                i.clone()
            } else {
                self.modulo(&i.clone().into(), &p.clone().into())?
                    .without_poles()?
            };
            let top = (whole(2) * &i + whole(1) - p - &q).pow(2)? - p * &q;
            WithPoles::from(top)
                .over(&(whole(4) * p))?
                .over(&q)?
                .plus(&self.lens(function, &q, p, &i)?.negated())?
        } else {
            self.unknown(Expression::Call(
                function,
                [p, &q, i].map(Polynomial::to_expression).into(),
            ))
        };
        Ok(signed(value, is_mirrored, 1))
    }

    /// Whether x is an integer.
    pub(super) fn is_integer(&mut self, x: &WithPoles) -> Read<bool> {
        let [_, fraction] = self.floor_and_fraction(x)?;
        Ok(is_zero(&fraction) || self.compares(&fraction, Operator::Equal)?)
    }
}
