//! Step polynomials: polynomials in symbols and in fractional parts. Each fractional part is one more variable of a
//! [`Polynomial`], and a table says what it stands for.

use itertools::Itertools;
use num_traits::{One, ToPrimitive, Zero};
use todd_arith::integer::residue;
use todd_arith::random::random_words;
use todd_arith::rational::{Exact, lcm};
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::functions::{FLOOR, FRAC};
use todd_poly::{Expression, Polynomial, Quotient};

use super::waves::{as_fractional_parts, waves};

/// The names of a fractional part, and of the floor of the same quotient, begin so. No name in the notation does.
const FRACTION: &str = "~f";
const FLOOR_NAME: &str = "~w";

/// A formula is taken apart by residue classes only if there are at most this many.
const MOST_CLASSES: f64 = 2000.0;

/// numerator/modulus, for a numerator with integer coefficients in variables that are integers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ratio {
    pub(crate) numerator: Polynomial,
    pub(crate) modulus: BigInt,
}

impl Ratio {
    pub(crate) fn value(&self) -> Polynomial {
        &self.numerator * Polynomial::from(Exact::new(1, self.modulus.clone()))
    }

    /// With each coefficient from 0 to below the modulus.
    fn reduced(numerator: &Polynomial, modulus: &BigInt) -> Vec<BigInt> {
        let varying = numerator
            .terms()
            .filter(|(monomial, _)| monomial.degree() > 0)
            .map(|(_, c)| c);
        varying
            .chain([numerator.constant_term()])
            .map(|c| residue(c.numer(), modulus))
            .collect()
    }

    /// With the least coefficients that give the same fractional part.
    fn new(numerator: &Polynomial, modulus: BigInt) -> Self {
        let least = |c: &BigInt, is_constant: bool| match residue(c, &modulus) {
            r if !is_constant && &r * 2 > modulus => r - &modulus,
            r => r,
        };
        let term = |(monomial, c): (todd_poly::Monomial, BigRational)| {
            monomial.to_polynomial() * Polynomial::from(least(c.numer(), monomial.degree() == 0))
        };
        Self {
            numerator: numerator.terms().map(term).sum(),
            modulus,
        }
    }
}

/// The quotients whose floors and fractional parts have been named.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Fractions {
    ratios: Vec<Ratio>,
}

impl Fractions {
    /// {e}, for a polynomial with rational coefficients in integer variables. Parts that differ by a constant or by their
    /// sign are one variable, since {−(n + 1)/m} = (m − 1)/m − {n/m} for an integer n.
    pub(crate) fn frac(&mut self, e: &Polynomial) -> Polynomial {
        let constant = Exact::from(e.constant_term());
        let varying = e - Polynomial::from(constant.clone());
        let modulus = varying
            .terms()
            .fold(BigInt::one(), |common, (_, c)| lcm(&common, c.denom()));
        if modulus.is_one() {
            return constant.frac().into();
        }
        let over_modulus = |top: Exact| Polynomial::from(top / Exact::from(&modulus));
        let scaled = constant * Exact::from(&modulus);
        let numerator =
            varying * Polynomial::from(modulus.clone()) + Polynomial::from(scaled.floor());
        let mirrored = -&numerator - Polynomial::one();
        let part = if Ratio::reduced(&numerator, &modulus) <= Ratio::reduced(&mirrored, &modulus) {
            self.named(Ratio::new(&numerator, modulus.clone()))
        } else {
            over_modulus((&modulus - 1u8).into())
                - self.named(Ratio::new(&mirrored, modulus.clone()))
        };
        part + over_modulus(scaled.frac())
    }

    fn named(&mut self, ratio: Ratio) -> Polynomial {
        let number = self
            .ratios
            .iter()
            .position(|known| *known == ratio)
            .unwrap_or_else(|| {
                self.ratios.push(ratio);
                self.ratios.len() - 1
            });
        Polynomial::symbol(&format!("{FRACTION}{number}"))
    }

    /// ⌈e⌉ = e + {−e}.
    pub(crate) fn ceil(&mut self, e: &Polynomial) -> Polynomial {
        e + self.frac(&-e)
    }

    /// ⌊e⌋, in a variable for a floor.
    pub(crate) fn floor(&mut self, e: &Polynomial) -> Result<Polynomial> {
        let part = self.frac(e);
        Ok(e - self.in_floors(&part)?)
    }

    /// A linear polynomial that is 0 just where e is an integer. Its floor is the same whatever the constant term of e.
    pub(crate) fn defect(&mut self, e: &Polynomial) -> Result<Polynomial> {
        let constant = Exact::from(e.constant_term());
        let part = self.frac(&(e - Polynomial::from(constant.clone())));
        Ok(self.in_floors(&part)? - Polynomial::from((-constant).frac()))
    }

    fn ratio(&self, name: &str, prefix: &str) -> Option<&Ratio> {
        self.ratios
            .get(name.strip_prefix(prefix)?.parse::<usize>().ok()?)
    }

    /// What a variable is the fractional part of, if it is one.
    pub(crate) fn fraction_of(&self, name: &str) -> Option<&Ratio> {
        self.ratio(name, FRACTION)
    }

    /// What a variable is the floor of, if it is one.
    pub(crate) fn floor_of(&self, name: &str) -> Option<&Ratio> {
        self.ratio(name, FLOOR_NAME)
    }

    /// Puts quotient − other in place of each variable with one prefix that passes the test.
    fn exchanged(
        &self,
        f: &Polynomial,
        [from, to]: [&str; 2],
        test: impl Fn(&Ratio) -> bool,
    ) -> Result<Polynomial> {
        let value = |name| {
            let ratio = self.ratio(name, from).filter(|ratio| test(ratio))?;
            Some((
                name,
                ratio.value() - Polynomial::symbol(&name.replace(from, to)),
            ))
        };
        f.substitute(&f.variables().filter_map(value).collect_vec())
    }

    /// The same function with floors in place of fractional parts.
    pub(crate) fn in_floors(&self, f: &Polynomial) -> Result<Polynomial> {
        self.exchanged(f, [FRACTION, FLOOR_NAME], |_| true)
    }

    /// The same function with fractional parts in place of the floors that pass the test.
    pub(crate) fn in_fractions(
        &self,
        f: &Polynomial,
        test: impl Fn(&Ratio) -> bool,
    ) -> Result<Polynomial> {
        self.exchanged(f, [FLOOR_NAME, FRACTION], test)
    }

    /// The variables of some polynomials, and those on which their floors and fractional parts depend.
    pub(crate) fn dependencies<'a>(
        &self,
        polynomials: impl IntoIterator<Item = &'a Polynomial>,
    ) -> Vec<String> {
        let mut names = polynomials
            .into_iter()
            .flat_map(Polynomial::variables)
            .unique()
            .map(String::from)
            .collect_vec();
        let mut next = 0;
        while let Some(name) = names.get(next).cloned() {
            for inner in self
                .floor_of(&name)
                .or(self.fraction_of(&name))
                .iter()
                .flat_map(|ratio| ratio.numerator.variables())
            {
                if names.iter().all(|known| known != inner) {
                    names.push(inner.into());
                }
            }
            next += 1;
        }
        names
    }

    /// The floors in some polynomials that depend on these variables.
    pub(crate) fn depending_on<'a>(
        &self,
        variables: &[String],
        polynomials: impl IntoIterator<Item = &'a Polynomial>,
    ) -> Vec<String> {
        let depends = |name: &String| {
            self.dependencies([&Polynomial::symbol(name)])[1..]
                .iter()
                .any(|inner| variables.contains(inner))
        };
        self.dependencies(polynomials)
            .into_iter()
            .filter(depends)
            .collect()
    }

    /// Whether a variable is a floor or a fractional part.
    pub(crate) fn is_derived(name: &str) -> bool {
        name.starts_with(FRACTION) || name.starts_with(FLOOR_NAME)
    }

    /// Puts polynomials in place of plain variables, inside the floors and fractional parts too.
    pub(crate) fn substitute(
        &mut self,
        f: &Polynomial,
        values: &[(&str, Polynomial)],
    ) -> Result<Polynomial> {
        let mut all = values.to_vec();
        for name in f.variables() {
            if let Some(ratio) = self.floor_of(name).or(self.fraction_of(name)).cloned() {
                let inside = self.substitute(&ratio.value(), values)?;
                all.push((
                    name,
                    if name.starts_with(FRACTION) {
                        self.frac(&inside)
                    } else {
                        self.floor(&inside)?
                    },
                ));
            }
        }
        f.substitute(&all)
    }

    /// Without powers of {e/m} from m on, since that takes only m values.
    pub(crate) fn reduced(&self, f: &Polynomial) -> Result<Polynomial> {
        let mut reduced = f.clone();
        for name in f.variables() {
            let modulus = self
                .fraction_of(name)
                .and_then(|ratio| ratio.modulus.to_u32());
            let Some(modulus) = modulus.filter(|&modulus| modulus <= reduced.degree_in(name))
            else {
                continue;
            };
            let part = Polynomial::symbol(name);
            let vanishing = (0..modulus).fold(Polynomial::one(), |product, r| {
                product * (&part - Polynomial::from(Exact::new(r, modulus)))
            });
            while let Some(excess) = reduced.degree_in(name).checked_sub(modulus) {
                reduced = &reduced
                    - reduced.coefficient_of(name, excess + modulus)
                        * part.pow(excess)?
                        * &vanishing;
            }
        }
        Ok(reduced)
    }

    /// The polynomial that a formula is in each residue class, if those are few and no fractional part holds a floor.
    pub(crate) fn constituents(&self, f: &Polynomial) -> Result<Option<Constituents>> {
        let parts = f
            .variables()
            .filter_map(|name| Some((name, self.fraction_of(name)?)))
            .collect_vec();
        let variables = parts
            .iter()
            .flat_map(|(_, ratio)| ratio.numerator.variables())
            .sorted()
            .dedup()
            .map(String::from)
            .collect_vec();
        let period = parts
            .iter()
            .fold(BigInt::one(), |common, (_, ratio)| {
                lcm(&common, &ratio.modulus)
            })
            .to_u32();
        let is_few = |period: &u32| {
            f64::from(*period).powi(variables.len() as i32) * (1.0 + f.term_count() as f64 / 200.0)
                <= MOST_CLASSES
        };
        let is_plain = !variables.iter().any(|name| Self::is_derived(name));
        let Some(period) = period.filter(is_few).filter(|_| is_plain) else {
            return Ok(None);
        };
        let in_class = |residues: Vec<u32>| {
            let point = variables
                .iter()
                .zip(residues)
                .map(|(name, r)| (name.as_str(), BigInt::from(r).into()))
                .collect_vec();
            self.in_class(f, &point)
        };
        let polynomials = variables
            .iter()
            .map(|_| 0..period)
            .multi_cartesian_product()
            .map(in_class)
            .try_collect()?;
        Ok(Some(Constituents {
            variables,
            period,
            polynomials,
        }))
    }

    /// With the value of each fractional part at a point, and all else as it is.
    pub(crate) fn in_class(
        &self,
        f: &Polynomial,
        point: &[(&str, BigRational)],
    ) -> Result<Polynomial> {
        let parts = f
            .variables()
            .filter_map(|name| Some((name, self.fraction_of(name)?)));
        let value = |(name, ratio): (_, &Ratio)| {
            Ok((
                name,
                Exact::from(ratio.value().evaluate(point)?).frac().into(),
            ))
        };
        f.substitute(&parts.map(value).collect::<Result<Vec<_>>>()?)
    }

    /// The variable and the period of the fractional parts in some polynomials, if they have just one variable.
    pub(crate) fn single_period<'a>(
        &self,
        polynomials: impl Iterator<Item = &'a Polynomial>,
    ) -> Option<(String, u32)> {
        let ratios = polynomials
            .flat_map(Polynomial::variables)
            .unique()
            .filter_map(|name| self.fraction_of(name))
            .collect_vec();
        let variable = ratios
            .iter()
            .flat_map(|ratio| ratio.numerator.variables())
            .all_equal_value()
            .ok()?;
        Some((
            variable.into(),
            ratios
                .iter()
                .fold(BigInt::one(), |common, ratio| lcm(&common, &ratio.modulus))
                .to_u32()?,
        ))
    }

    /// The formula that is these polynomials where a variable is 0, 1, … modulo their number, as a sum of waves.
    pub(crate) fn of_constituents(
        &mut self,
        variable: &str,
        polynomials: &[Polynomial],
    ) -> Polynomial {
        let mut terms = Vec::new();
        for (period, wave) in waves(polynomials, scaled) {
            for (offset, coefficient) in as_fractional_parts(&wave, scaled) {
                let argument = |offset: usize| {
                    scaled(
                        &(Polynomial::symbol(variable) + Polynomial::from(BigInt::from(offset))),
                        Exact::new(1, period),
                    )
                };
                terms.push(
                    offset.map_or(Polynomial::one(), |offset| self.frac(&argument(offset)))
                        * coefficient,
                );
            }
        }
        terms.into_iter().sum()
    }

    /// The value of a formula at a point that depends on the names of its variables alone. Equal functions have the same.
    pub(crate) fn fingerprint(&self, f: &Polynomial) -> Result<Exact> {
        let value = |name: &str| {
            let exact = match (self.fraction_of(name), self.floor_of(name)) {
                (Some(ratio), _) => self.fingerprint(&ratio.value())?.frac(),
                (_, Some(ratio)) => self.fingerprint(&ratio.value())?.floor().into(),
                _ => random_words(
                    name.bytes()
                        .fold(0, |seed: u64, byte| seed.rotate_left(7) ^ u64::from(byte)),
                )
                .next()
                .map_or(0, |word| word >> 44)
                .into(),
            };
            Ok(exact.into())
        };
        let point = f
            .variables()
            .map(|name| value(name).map(|value| (name, value)))
            .collect::<Result<Vec<_>>>()?;
        f.evaluate(&point).map(Exact::from)
    }

    /// Whether a formula is shown to be 0 at all integers.
    pub(crate) fn is_zero(&self, f: &Polynomial) -> Result<bool> {
        Ok(f.is_zero()
            || self
                .constituents(f)?
                .is_some_and(|found| found.polynomials.iter().all(Polynomial::is_zero)))
    }

    /// The shortest of some forms of the same function.
    pub(crate) fn shortest(&mut self, f: &Polynomial) -> Result<Polynomial> {
        let reduced = self.reduced(f)?;
        let Some(Constituents {
            variables,
            polynomials,
            ..
        }) = self.constituents(&reduced)?
        else {
            return Ok(reduced);
        };
        if let Ok(only) = polynomials.iter().all_equal_value() {
            return Ok(only.clone());
        }
        let [variable] = &variables[..] else {
            return Ok(reduced);
        };
        let by_waves = self.of_constituents(variable, &polynomials);
        Ok(if by_waves.term_count() < reduced.term_count() {
            by_waves
        } else {
            reduced
        })
    }

    /// What a variable stands for, in the notation.
    pub(crate) fn meaning(&self, name: &str) -> Expression {
        let call = |function, ratio: &Ratio| {
            let numerator = self.written_out(&ratio.numerator);
            Expression::Call(
                function,
                vec![numerator.join(
                    todd_poly::Operator::Over,
                    Expression::integer(ratio.modulus.clone()),
                )],
            )
        };
        match (self.fraction_of(name), self.floor_of(name)) {
            (Some(ratio), _) => call(&FRAC, ratio),
            (_, Some(ratio)) => call(&FLOOR, ratio),
            _ => Expression::Variable(name.into()),
        }
    }

    /// A formula in the notation, term by term.
    pub(crate) fn written_out(&self, f: &Polynomial) -> Expression {
        f.to_expression_with(&|name| self.meaning(name))
    }

    /// A formula in the notation, factored where that is shorter.
    pub(crate) fn written(&self, f: &Quotient) -> Result<Expression> {
        const MOST_FACTORED_TERMS: usize = 200;
        let Some(polynomial) = f.as_polynomial() else {
            return f.factored_with(&|name| self.meaning(name));
        };
        let expanded = self.written_out(polynomial);
        if polynomial.term_count() > MOST_FACTORED_TERMS {
            return Ok(expanded);
        }
        let factored = f.factored_with(&|name| self.meaning(name))?;
        Ok(
            if factored.to_string().len() <= expanded.to_string().len() {
                factored
            } else {
                expanded
            },
        )
    }
}

fn scaled(f: &Polynomial, factor: Exact) -> Polynomial {
    f * Polynomial::from(factor)
}

/// A step polynomial by residue classes.
pub(crate) struct Constituents {
    /// Those that occur in fractional parts.
    pub(crate) variables: Vec<String>,
    pub(crate) period: u32,
    /// For each list of their residues, in lexicographic order.
    pub(crate) polynomials: Vec<Polynomial>,
}
