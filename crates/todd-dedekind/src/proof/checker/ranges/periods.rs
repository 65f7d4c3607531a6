//! Sums of polynomials in k and {pk/q + x}, over a period of k or half of one.
//!
//! With t = k/q and B̂ₙ(x) = Bₙ({x}), both t and the fractional part are expanded in Bernoulli polynomials. That leaves the
//! sums Σ B̂ᵢ(k/q)·B̂ⱼ(pk/q + x), which differ from Dedekind sums only where an argument is an integer.

use num_traits::{One, Zero};
use todd_arith::rational::Exact;
use todd_poly::Polynomial;
use todd_poly::poles::WithPoles;

use super::super::functions::bernoulli;
use super::super::shifts::Shifted;
use super::super::statement::{Read, Reader, number, outside};
use super::super::sums::{Index, power};
use super::super::unfolding::{is_zero, small_integer, whole};
use super::summand::{RUNNING, fraction_name, indicator_name};
use super::{MAX_DEGREE, Range, frequency, offset};

/// A range may have so many terms more or fewer than a period, at each end.
const MAX_EXTRA_TERMS: i64 = 10;

/// The symbol of t = k/q.
const T: &str = "#t";

/// The function pk/q + x, for q ≥ 1.
#[derive(Clone)]
struct Line {
    p: Polynomial,
    q: Polynomial,
    x: WithPoles,
}

/// A multiple of B̂ₙ(t), or of B̂ₙ(t + ½).
struct Wave {
    degree: u32,
    is_shifted: bool,
    coefficient: Polynomial,
}

/// The waves that add up to f on [0, 1); or with `is_half`, to f on [0, ½) and to 0 on the rest.
///
/// A piecewise polynomial is its mean, less J·B̂ᵣ₊₁(t − c)/(r + 1)! for each jump J of its r-th derivative at a point c.
fn waves(f: &Polynomial, variable: &str, is_half: bool) -> Read<Vec<Wave>> {
    if f.degree_in(variable) > MAX_DEGREE {
        return outside("a summand of this degree");
    }
    let end = Exact::new(1, 1 + i32::from(is_half));
    let integral = |(exponent, c): (u32, Polynomial)| {
        c * Polynomial::from(end.clone().pow(exponent as i32 + 1) / Exact::from(exponent + 1))
    };
    let mean = f.coefficients_in(variable).into_iter().map(integral).sum();
    let mut waves = vec![Wave {
        degree: 0,
        is_shifted: false,
        coefficient: mean,
    }];
    let mut derivative = f.clone();
    for degree in 1..=f.degree_in(variable) + 1 {
        derivative = derivative * Polynomial::from(Exact::new(1, degree));
        let at_end = derivative.substitute(&[(variable, end.clone().into())])?;
        let at_start = -derivative.coefficient_of(variable, 0);
        if is_half {
            waves.push(Wave {
                degree,
                is_shifted: true,
                coefficient: at_end,
            });
            waves.push(Wave {
                degree,
                is_shifted: false,
                coefficient: at_start,
            });
        } else {
            waves.push(Wave {
                degree,
                is_shifted: false,
                coefficient: at_end + at_start,
            });
        }
        derivative = derivative.derivative(variable);
    }
    waves.retain(|wave| !wave.coefficient.is_zero());
    Ok(waves)
}

/// f where the argument is not an integer, and what is added to that where it is one.
fn split_at_integers(f: &Polynomial, argument: usize) -> Read<[Polynomial; 2]> {
    let (fraction, indicator) = (fraction_name(argument), indicator_name(argument));
    let smooth = f.coefficient_of(&indicator, 0);
    let jump = (f.substitute(&[(&indicator, whole(1))])? - &smooth).coefficient_of(&fraction, 0);
    Ok([smooth, jump])
}

impl Reader<'_> {
    /// The sum of f over a range that is, but for a few terms, a multiple of the period or half of it.
    pub(super) fn over_periods(
        &mut self,
        f: &Polynomial,
        arguments: &[(usize, WithPoles)],
        period: &Polynomial,
        range: &Range,
    ) -> Read<WithPoles> {
        let multiple = range.end.numerator.over_leading_term(period);
        let is_half = multiple == Exact::new(1, 2).into();
        let q = if multiple.is_integral() && !multiple.is_zero() {
            period * multiple
        } else {
            period.clone()
        };
        let (count, excess) = self.past_period(range, &q, is_half)?;
        let first = range
            .first
            .constant()
            .and_then(|first| small_integer(&first.into(), MAX_EXTRA_TERMS));
        let (Some(first), Some(excess)) = (first, small_integer(&excess, MAX_EXTRA_TERMS)) else {
            return outside("a sum over anything but a period, or half of one");
        };
        let mut total = self.over_one_period(f, arguments, &q, is_half)?;
        for (start, length, sign) in [(count, excess, 1), (whole(0), first, -1)] {
            for step in length.min(0)..length.max(0) {
                let term = self.term_at(f, arguments, &(&start + whole(step)).into())?;
                total = total.plus(&term.times(&number(sign * length.signum()))?)?;
            }
        }
        Ok(total)
    }

    fn term_at(
        &mut self,
        f: &Polynomial,
        arguments: &[(usize, WithPoles)],
        k: &WithPoles,
    ) -> Read<WithPoles> {
        Ok(self
            .with_parts_at(f, arguments, k)?
            .substitute(&[(RUNNING.into(), k.clone())])?)
    }

    /// The sum of f over 0 ≤ k < q, or 0 ≤ k < q/2.
    fn over_one_period(
        &mut self,
        f: &Polynomial,
        arguments: &[(usize, WithPoles)],
        q: &Polynomial,
        is_half: bool,
    ) -> Read<WithPoles> {
        let mut lines = Vec::new();
        for (place, argument) in arguments {
            let x = self.modulo_one(&offset(argument)?)?;
            lines.push((
                *place,
                Line {
                    p: frequency(argument, q)?,
                    q: q.clone(),
                    x,
                },
            ));
        }
        lines.sort_by_key(|(_, line)| {
            (
                !is_zero(&line.x),
                !line.p.is_one(),
                self.evident_cofactors(&line.p, q).is_none(),
            )
        });
        let in_t = f.substitute(&[(RUNNING, Polynomial::symbol(T) * q)])?;
        match &lines[..] {
            [(place, line)] => self.along_line(&in_t, *place, line, is_half),
            // The first fractional part becomes t, if k is multiplied by the inverse of its p.
            [(first, base), (place, line)]
                if is_zero(&base.x)
                    && (base.p.is_one() || !is_half && f.degree_in(RUNNING) == 0) =>
            {
                let [inverse, _] = self.require_coprime(&base.p, q)?;
                let [smooth, jump] = split_at_integers(&in_t, *first)?;
                let smooth =
                    smooth.substitute(&[(&fraction_name(*first), Polynomial::symbol(T))])?;
                let at_zero = self.term_at(&jump.coefficient_of(T, 0), arguments, &number(0))?;
                let line = Line {
                    p: &line.p * inverse,
                    ..line.clone()
                };
                Ok(self
                    .along_line(&smooth, *place, &line, is_half)?
                    .plus(&at_zero)?)
            }
            _ => outside("this product of fractional parts"),
        }
    }

    /// The sum of a polynomial in t, and in the fractional part and the indicator of one line.
    fn along_line(
        &mut self,
        f: &Polynomial,
        place: usize,
        line: &Line,
        is_half: bool,
    ) -> Read<WithPoles> {
        let [smooth, jump] = split_at_integers(f, place)?;
        let mut total = number(0);
        if is_half {
            if !is_zero(&line.x) {
                return outside("a sum over half a period with an offset");
            }
            // Then only k = 0 makes the line an integer.
            self.require_coprime(&line.p, &line.q)?;
            total = jump.coefficient_of(T, 0).into();
        } else {
            for wave in waves(&jump, T, false)? {
                total = total.plus(
                    &self
                        .at_integers(wave.degree, line)?
                        .times(&wave.coefficient.into())?,
                )?;
            }
        }
        for outer in waves(&smooth, &fraction_name(place), false)? {
            for inner in waves(&outer.coefficient, T, is_half)? {
                let index = (inner.degree, outer.degree);
                let sum = if inner.is_shifted {
                    self.shifted_wave_sum(index, line)?
                } else {
                    self.wave_sum(index, line)?
                };
                total = total.plus(&sum.times(&inner.coefficient.into())?)?;
            }
        }
        Ok(total)
    }

    /// gcd(p, q). With an offset it is a variable, since it enters a fractional part.
    fn gcd_of_line(&mut self, Line { p, q, x }: &Line) -> Read<WithPoles> {
        if is_zero(x) || self.evident_cofactors(p, q).is_some() {
            self.common_factor(p, q)
        } else {
            Ok(self.gcd(p, q)?.into())
        }
    }

    /// B̂ₙ(x).
    fn wave_at(&mut self, n: u32, x: &WithPoles) -> Read<WithPoles> {
        let [_, fraction] = self.floor_and_fraction(x)?;
        bernoulli(n, &fraction)
    }

    /// Σ B̂ᵢ(k/q) over those k of a period at which the line is an integer.
    fn at_integers(&mut self, i: u32, line @ Line { p, q, x }: &Line) -> Read<WithPoles> {
        let inverse = if i > 0 && !is_zero(x) {
            self.require_coprime(p, q)?[0].clone()
        } else {
            whole(0)
        };
        let g = self.gcd_of_line(line)?;
        if !self.is_integer(&x.times(&q.clone().into())?.divided_by(&g)?)? {
            return Ok(number(0));
        }
        let first = self.wave_at(i, &x.times(&(-inverse).into())?.cancelled()?)?;
        Ok(first.times(&power(&g.numerator, 1 - i64::from(i))?)?)
    }

    /// Σ B̂ᵢ(k/q)·B̂ⱼ(pk/q + x) over a period.
    fn wave_sum(&mut self, (i, j): Index, line @ Line { p, q, x }: &Line) -> Read<WithPoles> {
        if j == 0 {
            return Ok(bernoulli(i, &number(0))?.times(&power(q, 1 - i64::from(i))?)?);
        }
        if i == 0 {
            let g = self.gcd_of_line(line)?;
            let value = self.wave_at(j, &x.times(&q.clone().into())?.divided_by(&g)?)?;
            return Ok(value
                .times(&g.pow(j)?)?
                .times(&power(q, 1 - i64::from(j))?)?);
        }
        let mut sum = match is_zero(x) {
            true => self.sum((i, j), &p.clone().into(), &q.clone().into(), false)?,
            false => self.shifted_sum(
                Shifted {
                    index: (i, j),
                    p: p.clone(),
                    q: q.clone(),
                    x: x.clone(),
                    y: number(0),
                },
                false,
            )?,
        };
        // At an integer, B̂₁ is ½ below the sawtooth.
        let less_half = number(Exact::new(-1, 2));
        if i == 1 {
            sum = sum.plus(&self.periodic_bernoulli(j, x)?.times(&less_half)?)?;
        }
        if j == 1 {
            sum = sum.plus(&self.at_integers(i, line)?.times(&less_half)?)?;
        }
        Ok(sum)
    }

    /// Σ B̂ᵢ(k/q + ½)·B̂ⱼ(pk/q) for coprime p and q, by B̂ᵢ(t + ½) = 2¹⁻ⁱ·B̂ᵢ(2t) − B̂ᵢ(t).
    fn shifted_wave_sum(&mut self, (i, j): Index, line: &Line) -> Read<WithPoles> {
        let [inverse, _] = self.require_coprime(&line.p, &line.q)?;
        let doubled = self.wave_sum(
            (j, i),
            &Line {
                p: whole(2) * inverse,
                ..line.clone()
            },
        )?;
        Ok(doubled
            .times(&power(&whole(2), 1 - i64::from(i))?)?
            .plus(&self.wave_sum((i, j), line)?.negated())?)
    }
}
