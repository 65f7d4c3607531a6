//! The document of `todd zeta`.

use std::io::{self, Write};

use serde::Serialize;
use todd_arith::BigRational;
use todd_zeta::{Form, NarrowClass};

use super::ZetaReport;
use crate::wire::{Fraction, Integer, Lazy, Ordered, Repeated, write_json};

const SCHEMA: &str = "todd.zeta/1";

/// Partial zeta values of narrow classes.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    discriminant: Integer,
    /// Null if D is too large for that to be decided.
    fundamental: Option<bool>,
    /// For ray classes, the ideal N*[A, (B + sqrt(D))/2] as N, A, B.
    #[serde(skip_serializing_if = "Option::is_none")]
    modulus: Option<[Integer; 3]>,
    /// The narrow class number, or ray class number, if all classes are listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    class_number: Option<Integer>,
    /// The norm of the fundamental unit.
    unit_norm: i32,
    /// The fundamental unit (t + u*sqrt(D))/2, if it was asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    unit: Option<UnitEntry>,
    /// For a matrix as input, which power of the primitive matrix it is.
    #[serde(skip_serializing_if = "Option::is_none")]
    matrix_power: Option<Integer>,
    /// For a matrix as input, its invariants. In this orientation the value at 0 is -psi/(12*matrix_power).
    #[serde(skip_serializing_if = "Option::is_none")]
    matrix: Option<Invariants>,
    #[cfg_attr(test, schemars(with = "Vec<Class>"))]
    classes: Lazy<'a, Class>,
    /// The sum over the classes for each s, if all are listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(
        test,
        schemars(with = "Option<std::collections::BTreeMap<String, Fraction>>")
    )]
    total: Option<Ordered<Fraction>>,
    /// For each positive s, the r with zeta_K(s) = r*pi^(2*s)/sqrt(D).
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(
        test,
        schemars(with = "Option<std::collections::BTreeMap<String, Fraction>>")
    )]
    pi_multiples: Option<Ordered<Fraction>>,
    /// The totals, and zeta_K at positive s, correctly rounded, if digits were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(
        test,
        schemars(with = "Option<std::collections::BTreeMap<String, String>>")
    )]
    decimals: Option<Ordered<String>>,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'a str>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Invariants {
    /// Rademacher's Phi and Psi.
    phi: Integer,
    psi: Integer,
    /// The e mod 24 of the multiplier exp(pi*i*e/12) of Dedekind's eta.
    eta_exponent: u32,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct UnitEntry {
    t: Integer,
    u: Integer,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Class {
    /// The least form of the class with a > 0, c > 0 and b > a + c.
    form: [Integer; 3],
    /// For a ray class, the least shift x, y that this form has in its cycle.
    #[serde(skip_serializing_if = "Option::is_none")]
    shift: Option<[Fraction; 2]>,
    /// For a ray class, an integral ideal of small norm in it, as N, A, B.
    #[serde(skip_serializing_if = "Option::is_none")]
    ideal: Option<[Integer; 3]>,
    /// The value for each s.
    #[cfg_attr(test, schemars(with = "std::collections::BTreeMap<String, Fraction>"))]
    values: Ordered<Fraction>,
    /// The reduced forms of the class, if they were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    cycle: Option<Vec<Step>>,
    /// With them, the cusp cycle of the naming form.
    #[serde(skip_serializing_if = "Option::is_none")]
    cusp: Option<Vec<Repeated>>,
    /// The values, correctly rounded, if digits were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(
        test,
        schemars(with = "Option<std::collections::BTreeMap<String, String>>")
    )]
    decimals: Option<Ordered<String>>,
}

#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Step {
    form: [Integer; 3],
    /// The next form is (a*m^2 - b*m + c, 2*a*m - b, a).
    m: Integer,
}

fn by_s(at: &[i32], values: &[BigRational]) -> Ordered<Fraction> {
    Ordered(
        at.iter()
            .zip(values)
            .map(|(s, value)| (s.to_string(), value.into()))
            .collect(),
    )
}

fn decimals(
    at: &[i32],
    values: &[BigRational],
    digits: crate::numbers::Digits,
) -> Vec<(String, String)> {
    at.iter()
        .zip(values)
        .filter_map(|(s, value)| Some((s.to_string(), digits.decimal(value)?)))
        .collect()
}

impl super::rays::RayReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let table = &self.table;
        let ideal =
            |ideal: &todd_zeta::Ideal| Some(ideal.coefficients().each_ref().map(Integer::from));
        let class = |(class, values): (&todd_zeta::RayClass, &[BigRational])| Class {
            form: coefficients(class.form()),
            shift: Some(class.shift().each_ref().map(Fraction::from)),
            ideal: ideal(class.ideal()),
            values: by_s(table.at(), values),
            cycle: None,
            cusp: None,
            decimals: Ordered::if_any(decimals(table.at(), values, self.digits)),
        };
        let discriminant = table.modulus().discriminant();
        let classes = || Box::new(table.rows().map(class)) as _;
        let document = Document {
            schema: SCHEMA,
            discriminant: discriminant.value().into(),
            fundamental: discriminant.is_fundamental(),
            modulus: ideal(table.modulus()),
            class_number: table.total().map(|_| (table.rows().len() as u64).into()),
            unit_norm: table.unit_norm(),
            unit: None,
            matrix_power: None,
            matrix: None,
            classes: Lazy(&classes),
            total: table.total().map(|total| by_s(table.at(), total)),
            pi_multiples: None,
            decimals: Ordered::if_any(decimals(
                table.at(),
                table.total().unwrap_or_default(),
                self.digits,
            )),
            check: self.check.as_deref(),
        };
        write_json(out, &document)
    }
}

impl ZetaReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        let table = &self.table;
        let by_s = |values: &_| by_s(table.at(), values);
        let decimals = |values: &_| decimals(table.at(), values, self.digits);
        let positive = self
            .pi_multiples
            .iter()
            .filter_map(|value| Some((value.s.to_string(), value.decimal.clone()?)));
        let step = |(form, m)| Step {
            form: coefficients(&form),
            m: Integer::from(&m),
        };
        let class = |(class, values): (&NarrowClass, &[BigRational])| Class {
            form: coefficients(class.form()),
            shift: None,
            ideal: None,
            values: by_s(values),
            cusp: self.cycles.then(|| {
                class
                    .cusp()
                    .iter()
                    .map(|(b, count)| Repeated::new(b, count))
                    .collect()
            }),
            decimals: Ordered::if_any(decimals(values)),
            cycle: self
                .cycles
                .then(|| class.reduced_forms().map(step).collect()),
        };
        let classes = || Box::new(table.rows().map(class)) as _;
        let document = Document {
            schema: SCHEMA,
            discriminant: table.discriminant().value().into(),
            fundamental: table.discriminant().is_fundamental(),
            modulus: None,
            class_number: table.total().map(|_| (table.classes().len() as u64).into()),
            unit_norm: table.classes()[0].unit_norm(),
            unit: self.unit.as_ref().map(|unit| UnitEntry {
                t: unit.t().into(),
                u: unit.u().into(),
            }),
            matrix_power: self.matrix_power.map(Integer::from),
            classes: Lazy(&classes),
            total: table.total().map(by_s),
            matrix: self.matrix.as_ref().map(|matrix| Invariants {
                phi: (&matrix.phi()).into(),
                psi: (&matrix.psi()).into(),
                eta_exponent: matrix.eta_exponent(),
            }),
            pi_multiples: Ordered::if_any(
                self.pi_multiples
                    .iter()
                    .map(|value| (value.s.to_string(), (&value.rho).into()))
                    .collect(),
            ),
            decimals: Ordered::if_any(
                decimals(table.total().unwrap_or_default())
                    .into_iter()
                    .chain(positive)
                    .collect(),
            ),
            check: self.witness(),
        };
        write_json(out, &document)
    }
}

fn coefficients(form: &Form) -> [Integer; 3] {
    form.coefficients().each_ref().map(Integer::from)
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
}
