//! Relations between sums at which Euclid has stopped. One is kept if fewer pairs remain after it.

use itertools::Itertools;
use num_traits::{One, Zero};
use todd_arith::Result;
use todd_poly::Polynomial;

use super::attempt::Attempt;
use crate::proof::certificate::{Rule, Text};
use crate::proof::checker::{MAX_HECKE, Pair};

/// A relation to try on a pair.
enum Move {
    Hecke(u32),
    Swap,
    /// With this coprime base, on the pair or on its inverse.
    ThreeTerm {
        base: Box<Pair>,
        is_inverted: bool,
        modulus: Modulus,
    },
    /// The three-term law with a base and a third pair whose sums are the pair's own, applied to one of three parts.
    WithItself {
        base: Box<Pair>,
    },
}

/// How the third modulus ±(ad − bc) is chosen. Adding a multiple of b to a changes it by a multiple of bd.
#[derive(Clone)]
enum Modulus {
    Given(Polynomial),
    AsItStands,
    /// The least that is congruent to it modulo bd.
    Least,
}

impl Pair {
    fn negated(&self) -> Self {
        Self {
            p: -&self.p,
            q: self.q.clone(),
            cofactors: self.cofactors.clone().map(|[u, v]| [-u, v]),
        }
    }

    fn inverted(&self) -> Option<Self> {
        let [u, v] = self.cofactors.clone()?;
        Some(Self {
            p: u,
            q: self.q.clone(),
            cofactors: Some([self.p.clone(), v]),
        })
    }
}

impl Attempt<'_> {
    pub(super) fn relate(&mut self, swaps: bool) -> Result<()> {
        'progress: while !self.case.pairs.is_empty() {
            for (pair, n) in self.hecke_moves() {
                if self.keeps(&pair, &Move::Hecke(n), swaps)? {
                    continue 'progress;
                }
            }
            self.identify()?;
            for (pair, next) in self.coprime_moves() {
                if self.keeps(&pair, &next, swaps)? {
                    continue 'progress;
                }
            }
            break;
        }
        Ok(())
    }

    fn hecke_moves(&self) -> Vec<(Pair, u32)> {
        let divides = |pair: &Pair, n: u32| (pair.q.primitive().0.numer() % n).is_zero();
        let moves = (2..=MAX_HECKE.min(4 * self.case.pairs.len() as u32))
            .rev()
            .cartesian_product(self.pairs());
        moves
            .filter(|(n, pair)| divides(pair, *n))
            .map(|(n, pair)| (pair, n))
            .collect()
    }

    fn coprime_moves(&self) -> Vec<(Pair, Move)> {
        let pairs = self
            .pairs()
            .into_iter()
            .filter(|pair| pair.cofactors.is_some())
            .collect_vec();
        let assumed = self
            .case
            .coprime
            .iter()
            .flat_map(|[p, q, u, v]| [[p, q, u, v], [q, p, v, u]]);
        let assumed = assumed.map(|[p, q, u, v]| Pair {
            p: p.clone(),
            q: q.clone(),
            cofactors: Some([u.clone(), v.clone()]),
        });
        let moduli = self
            .case
            .pairs
            .values()
            .map(|pair| pair.q.clone())
            .chain([Polynomial::one()])
            .unique();
        let moduli = moduli
            .map(Modulus::Given)
            .chain([Modulus::Least])
            .collect_vec();
        let mut moves = pairs
            .iter()
            .map(|pair| (pair.clone(), Move::Swap))
            .collect_vec();
        let with = |pair: &Pair, base: Pair, is_inverted, modulus| {
            (
                pair.clone(),
                Move::ThreeTerm {
                    base: base.into(),
                    is_inverted,
                    modulus,
                },
            )
        };
        let others = pairs
            .iter()
            .cartesian_product(&pairs)
            .filter(|(a, b)| (&a.p, &a.q) != (&b.p, &b.q));
        for ((pair, other), is_inverted) in others.clone().cartesian_product([false, true]) {
            for (base, modulus) in [other.clone()]
                .into_iter()
                .chain(other.inverted())
                .cartesian_product(&moduli)
            {
                moves.extend(
                    [base.negated(), base]
                        .map(|base| with(pair, base, is_inverted, modulus.clone())),
                );
            }
        }
        for (pair, base) in others
            .map(|(a, b)| (a, b.clone()))
            .chain(pairs.iter().cartesian_product(assumed))
        {
            moves.extend(
                [base.negated(), base].map(|base| with(pair, base, false, Modulus::AsItStands)),
            );
        }
        for pair in pairs.iter().filter(|_| !self.case.equations.is_empty()) {
            let bases = [pair.clone()]
                .into_iter()
                .chain(pair.inverted())
                .flat_map(|base| [base.negated(), base]);
            moves.extend(bases.map(|base| (pair.clone(), Move::WithItself { base: base.into() })));
        }
        moves
    }

    /// Tries a move on a copy, and keeps it if fewer pairs are left.
    fn keeps(&mut self, pair: &Pair, next: &Move, swaps: bool) -> Result<bool> {
        let inverse = pair.inverted().filter(|_| {
            matches!(
                next,
                Move::ThreeTerm {
                    is_inverted: true,
                    ..
                }
            )
        });
        let subject = inverse.as_ref().unwrap_or(pair);
        let law = match next {
            Move::Hecke(n) => Some(Rule::Hecke { n: *n }),
            Move::Swap => None,
            Move::ThreeTerm { base, modulus, .. } => {
                match self.three_term(subject, base, modulus)? {
                    None => return Ok(false),
                    law => law,
                }
            }
            Move::WithItself { base } => {
                match self.three_term(pair, base, &Modulus::Given(pair.q.clone()))? {
                    Some(law) => Some(Rule::Partly {
                        parts: 3,
                        law: law.into(),
                    }),
                    None => return Ok(false),
                }
            }
        };
        let mut trial = Attempt {
            case: self.case.clone(),
            steps: Vec::new(),
            tools: self.tools,
        };
        if inverse.is_some() {
            trial.apply([&pair.p, &pair.q], Rule::Inverse)?;
        }
        match law {
            Some(law) => trial.apply([&subject.p, &subject.q], law)?,
            None if trial.swap(pair)? => {}
            None => return Ok(false),
        }
        trial.euclid(false)?;
        if !matches!(next, Move::Hecke(_)) {
            trial.identify()?;
        }
        if swaps && trial.case.pairs.len() >= self.case.pairs.len() {
            trial.euclid(true)?;
        }
        let is_better = trial.case.pairs.len() < self.case.pairs.len();
        if is_better {
            self.case = trial.case;
            self.steps.extend(trial.steps);
        }
        Ok(is_better)
    }

    /// The three-term law for (c, d) and (a + kb, b). The k is such that ad − bc is ± the modulus.
    fn three_term(
        &self,
        Pair { p: c, q: d, .. }: &Pair,
        base: &Pair,
        asked: &Modulus,
    ) -> Result<Option<Rule>> {
        let (Pair { p: a, q: b, .. }, Some([u, v])) = (base, &base.cofactors) else {
            return Ok(None);
        };
        let determinant = self.tools.budget.product(a, d)? - self.tools.budget.product(b, c)?;
        for negative in [false, true] {
            let signed = |f: &Polynomial| if negative { -f } else { f.clone() };
            let modulus = match asked {
                Modulus::Given(modulus) => modulus.clone(),
                Modulus::AsItStands => signed(
                    &self
                        .ideal(&[])?
                        .normal_form(&determinant, &self.tools.budget)?,
                ),
                Modulus::Least => signed(
                    &self
                        .ideal(&[&(b * d)])?
                        .normal_form(&determinant, &self.tools.budget)?,
                ),
            };
            let shift = match asked {
                Modulus::AsItStands => Some(Polynomial::zero()),
                _ if self.at_least(&modulus, 1)?.is_none() => None,
                _ => self
                    .multiple(&(signed(&modulus) - &determinant), &(b * d))?
                    .map(|(k, _)| k),
            };
            let Some(k) = shift else { continue };
            let (a, v) = (a + &k * b, v - &k * u);
            let reasons = [
                self.zero(&(u * &a + &v * b - Polynomial::one()))?,
                self.at_least(b, 1)?,
                self.zero(&(&a * d - b * c - signed(&modulus)))?,
                self.at_least(&modulus, 1)?,
            ];
            if let [Some(first), Some(second), Some(third), Some(fourth)] = reasons {
                let reasons = [first, second, third, fourth].into();
                let (base, cofactors) = ([Text(a), b.into()], [u.into(), Text(v)]);
                return Ok(Some(Rule::ThreeTerm {
                    base,
                    cofactors,
                    modulus: Text(modulus),
                    negative,
                    reasons,
                }));
            }
        }
        Ok(None)
    }

    /// Joins the pairs that are equal up to period, sign and inverse, and uses p ≡ −p and p² ≡ ±1.
    pub(super) fn identify(&mut self) -> Result<()> {
        for pair in self.pairs().iter().filter(|pair| pair.cofactors.is_none()) {
            self.find_cofactors(pair)?;
        }
        let pairs = self.pairs();
        for (k, pair) in pairs.iter().enumerate().rev() {
            let zero = Pair {
                p: Polynomial::zero(),
                q: pair.q.clone(),
                cofactors: None,
            };
            for other in pairs[..k]
                .iter()
                .chain([&zero])
                .filter(|other| other.q == pair.q)
            {
                if self.joins(pair, &other.p)? {
                    break;
                }
            }
        }
        for pair in self.pairs() {
            self.turn_indices(&pair)?;
        }
        Ok(())
    }

    fn joins(&mut self, pair: &Pair, target: &Polynomial) -> Result<bool> {
        let q = &pair.q;
        for (way, is_inverted) in [(Some(pair.clone()), false), (pair.inverted(), true)] {
            for (p, is_negated) in way
                .into_iter()
                .flat_map(|way| [(way.p.clone(), false), (-way.p, true)])
            {
                let Some((quotient, equal)) = self.multiple(&(&p - target), q)? else {
                    continue;
                };
                if is_inverted {
                    self.apply([&pair.p, q], Rule::Inverse)?;
                }
                if is_negated {
                    self.apply([&-&p, q], Rule::Negate)?;
                }
                if p != *target {
                    self.apply(
                        [&p, q],
                        Rule::Period {
                            quotient: Text(quotient),
                            to: target.into(),
                            equal,
                        },
                    )?;
                }
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn turn_indices(&mut self, Pair { p, q, .. }: &Pair) -> Result<()> {
        let number = self.case.find_pair(p, q);
        if self
            .case
            .sums()
            .iter()
            .any(|&(pair, (_, j))| Some(pair) == number && j % 2 == 1)
            && let Some((quotient, equal)) = self.multiple(&(p + p), q)?
        {
            self.apply(
                [p, q],
                Rule::SelfNegative {
                    quotient: Text(quotient),
                    equal,
                },
            )?;
        }
        for (unit, negative) in [(-1, true), (1, false)] {
            let turns = |&(pair, (i, j)): &(usize, (u32, u32))| {
                Some(pair) == number && (i > j || i == j && negative && i % 2 == 1)
            };
            if self.case.sums().iter().any(turns)
                && let Some((quotient, equal)) =
                    self.multiple(&(p * p - Polynomial::from(unit)), q)?
            {
                return self.apply(
                    [p, q],
                    Rule::SelfInverse {
                        negative,
                        quotient: Text(quotient),
                        equal,
                    },
                );
            }
        }
        Ok(())
    }
}
