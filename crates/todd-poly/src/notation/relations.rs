//! Reads comparisons, congruences, divisibility, and properties such as `q odd`.

use todd_arith::Result;
use todd_arith::grammar::Grammar;

use super::expression::{Expression, Operator};
use super::hints;
use super::parser::{AND, Parser};
use crate::functions::{GCD, IS_PRIME};

/// The spellings of the comparisons, none after one of its prefixes. None stands for `≡`.
const COMPARISONS: [(&[&str], Option<Operator>); 7] = [
    (&["≡", r"\equiv", "==="], None),
    (&["==", "="], Some(Operator::Equal)),
    (&["!=", "≠", "<>", r"\neq", r"\ne", r"\not="], Some(Operator::Unequal)),
    (&["<=", "≤", "⩽", r"\leqslant", r"\leq", r"\le"], Some(Operator::AtMost)),
    (&[">=", "≥", "⩾", r"\geqslant", r"\geq", r"\ge"], Some(Operator::AtLeast)),
    (&["<", r"\lt"], Some(Operator::Less)),
    (&[">", r"\gt"], Some(Operator::Greater)),
];
const MOD: &[&str] = &["mod", "modulo", r"\bmod", r"\mod"];

/// `x odd` and the like.
fn has_property(x: Expression, word: &str) -> Expression {
    match word {
        "prime" => Expression::Call(&IS_PRIME, vec![x]),
        _ => x
            .join(Operator::Modulo, Expression::integer(2))
            .join(Operator::Equal, Expression::integer(u8::from(word == "odd"))),
    }
}

impl Parser<'_> {
    /// `p, q odd` or `p and q coprime`, in which the word is said of all, if that is what comes up to a comma.
    pub(super) fn described_variables(&mut self) -> Option<Expression> {
        let mut ahead = self.scanner;
        let mut names = Vec::new();
        while names.is_empty() || ahead.eat(",") | ahead.eat("and") {
            let name = ahead.take_while(|c| c.is_ascii_alphanumeric() || c == '_');
            names.push(
                name.starts_with(|c: char| c.is_ascii_alphabetic())
                    .then(|| Expression::Variable(name.into()))?,
            );
        }
        ahead.eat("are");
        ahead.eat_any(&["both", "pairwise"]);
        let word = ["odd", "even", "prime", "coprime"]
            .into_iter()
            .find(|word| names.len() > 1 && ahead.eat(word))?;
        let mut conditions: Vec<_> = if word == "coprime" {
            let pairs = itertools::Itertools::array_combinations(names.iter().cloned());
            pairs
                .map(|[a, b]| {
                    Expression::Call(&GCD, vec![a, b]).join(Operator::Equal, Expression::integer(1))
                })
                .collect()
        } else {
            names.into_iter().map(|name| has_property(name, word)).collect()
        };
        self.scanner = ahead;
        if self.scanner.eat_any(AND) {
            conditions.push(self.conjunction().inspect_err(|_| self.scanner = ahead).ok()?);
        }
        Some(Expression::all(conditions))
    }

    /// Whether `(mod` comes next.
    pub(super) fn sees_modulus(&self) -> bool {
        let mut ahead = self.scanner;
        ahead.eat("(")
            && (ahead.eat_any(MOD) || ahead.eat_any(&[r"\mathrm{mod}", r"\text{mod}", r"\operatorname{mod}"]))
            && !ahead.sees(")")
    }

    /// `(mod m)`, `mod m` or `\pmod{m}`, if that comes next.
    fn modulus(&mut self) -> Result<Option<Expression>> {
        if self.scanner.eat(r"\pmod") {
            return self.latex_argument().map(Some);
        }
        if self.sees_modulus() {
            self.scanner.eat("(");
            self.scanner.eat_any(&[MOD, &[r"\mathrm{mod}", r"\text{mod}", r"\operatorname{mod}"]].concat());
            let modulus = self.sum()?;
            return self.expect(")").map(|()| Some(modulus));
        }
        self.scanner
            .eat_any(MOD)
            .then(|| {
                if self.dialect.by_hand && self.scanner.sees("{") {
                    self.latex_argument()
                } else {
                    self.sum()
                }
            })
            .transpose()
    }

    pub(super) fn comparison(&mut self) -> Result<Expression> {
        let mut first = self.sum()?;
        if self.scanner.eat_any(MOD) {
            first = first.join(Operator::Modulo, self.sum()?);
        }
        let mut ahead = self.scanner;
        ahead.eat("is");
        if let Some(word) = ["odd", "even", "prime"].into_iter().find(|word| ahead.eat(word)) {
            self.scanner = ahead;
            return Ok(has_property(first, word));
        }
        if !self.in_bars && !self.scanner.sees("||") && self.scanner.eat_any(&["|", "∣", r"\mid", "divides"])
        {
            return Ok(self
                .sum()?
                .join(Operator::Modulo, first)
                .join(Operator::Equal, Expression::integer(0)));
        }
        let mut relations = Vec::new();
        while !hints::is_implication(self.scanner)
            && let Some((_, relation)) =
                COMPARISONS.into_iter().find(|(spellings, _)| self.scanner.eat_any(spellings))
        {
            relations.push((relation, self.sum()?));
        }
        let modulus = if relations.is_empty() { None } else { self.modulus()? };
        self.relate(first, relations, modulus)
    }

    /// A chain of comparisons. With a modulus its `≡` are congruences, or if it has none, its `=`.
    fn relate(
        &self,
        first: Expression,
        relations: Vec<(Option<Operator>, Expression)>,
        modulus: Option<Expression>,
    ) -> Result<Expression> {
        let has_congruence = relations.iter().any(|(relation, _)| relation.is_none());
        let Some(modulus) = modulus else {
            if has_congruence {
                return Err(self.unexpected("an operator or `(mod M)`, which ≡ needs"));
            }
            return Ok(Expression::chain(
                first,
                relations.into_iter().filter_map(|(relation, side)| Some((relation?, side))).collect(),
            ));
        };
        let mut left = first;
        let mut links = Vec::new();
        for (relation, right) in relations {
            let congruence = || Expression::Congruence([left.clone(), right.clone(), modulus.clone()].into());
            links.push(match relation {
                Some(operator) if has_congruence => left.clone().join(operator, right.clone()),
                None | Some(Operator::Equal) => congruence(),
                Some(Operator::Unequal) => Expression::Not(congruence().into()),
                Some(_) => {
                    return Err(self
                        .scanner
                        .error("an inequality has no modulus; write x % m for a remainder, before the end"));
                }
            });
            left = right;
        }
        Ok(Expression::all(links))
    }
}
