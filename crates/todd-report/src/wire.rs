//! What all JSON documents share. Their schemas are derived from the wire types, and kept in `docs/schemas`.

use std::io::{self, Write};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::RawValue;
use todd_arith::integer::to_decimal;
use todd_arith::rational::parse_fraction;
use todd_arith::runtime::invalid;
use todd_arith::{BigInt, BigRational, Result};
use todd_poly::{Polynomial, Quotient};
use todd_series::Ray;
use todd_series::engine::Coset;

use crate::layout::plain;

/// An integer of any size, in decimal.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct Integer(
    #[cfg_attr(test, schemars(pattern("^(0|-?[1-9][0-9]*)$")))] pub(crate) String,
);

/// An exact number in lowest terms, such as "7" or "-1/14".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct Fraction(
    #[cfg_attr(test, schemars(pattern("^(0|-?[1-9][0-9]*(/[1-9][0-9]*)?)$")))] pub(crate) String,
);

/// A formula in the notation, such as "-1/14", "n % 2 == 1" or "2*cos(Pi/4)".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct Formula(pub(crate) String);

/// Equal entries b of a continued fraction, counted together.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct Repeated {
    b: Integer,
    count: Integer,
}

impl Repeated {
    pub(crate) fn new(b: &BigInt, count: &BigInt) -> Self {
        Self {
            b: b.into(),
            count: count.into(),
        }
    }
}

impl From<&BigInt> for Integer {
    fn from(n: &BigInt) -> Self {
        Self(to_decimal(n))
    }
}

impl From<u64> for Integer {
    fn from(n: u64) -> Self {
        Self(n.to_string())
    }
}

impl From<&BigRational> for Fraction {
    fn from(value: &BigRational) -> Self {
        Self(plain(value))
    }
}

impl Integer {
    pub(crate) fn read(&self) -> Result<BigInt> {
        todd_arith::limits::check_size(3 * self.0.len() as u64)?;
        if self.0.contains('/') {
            return Err(invalid(format!("{:.40} is not an integer", self.0)));
        }
        Ok(parse_fraction(&self.0)?.into_raw().0)
    }
}

pub(crate) fn vectors(vectors: &[Vec<BigInt>]) -> Vec<Vec<Integer>> {
    vectors
        .iter()
        .map(|vector| vector.iter().map(Integer::from).collect())
        .collect()
}

impl Formula {
    pub(crate) fn of(polynomial: &Polynomial) -> Self {
        Self(polynomial.to_string())
    }

    /// A number is read without the parser, which would be slow on millions of digits.
    pub(crate) fn read(&self) -> Result<Quotient> {
        match parse_fraction(&self.0) {
            Ok(number) => Ok(number.into()),
            Err(_) => self.0.parse(),
        }
    }

    pub(crate) fn polynomial(&self) -> Result<Polynomial> {
        self.read()?
            .as_polynomial()
            .cloned()
            .ok_or_else(|| invalid(format!("{:.40} is not a polynomial", self.0)))
    }
}

pub(crate) fn symbolic_vectors(vectors: &[Vec<Polynomial>]) -> Vec<Vec<Formula>> {
    vectors
        .iter()
        .map(|vector| vector.iter().map(Formula::of).collect())
        .collect()
}

/// The entries of θ, unless the coset is the lattice itself.
pub(crate) fn coset(coset: &Coset) -> Option<Vec<Fraction>> {
    (!coset.is_lattice()).then(|| {
        coset
            .entries()
            .iter()
            .map(|entry| entry.as_ratio().into())
            .collect()
    })
}

/// x and y, unless nothing is shifted.
pub(crate) fn shift(shift: &todd_series::Shift) -> Option<[Fraction; 2]> {
    (!shift.is_integral()).then(|| [shift.x(), shift.y()].map(Fraction::from))
}

pub(crate) fn ray(ray: &Ray) -> [Integer; 2] {
    [ray.x().into(), ray.y().into()]
}

/// A list that is serialized as it is made.
pub(crate) struct Lazy<'a, T>(pub(crate) &'a dyn Fn() -> Box<dyn Iterator<Item = T> + 'a>);

impl<T: Serialize> Serialize for Lazy<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0())
    }
}

/// A JSON object whose keys keep their order.
#[derive(Clone, Debug)]
pub(crate) struct Ordered<T>(pub(crate) Vec<(String, T)>);

impl<T> Ordered<T> {
    pub(crate) fn if_any(members: Vec<(String, T)>) -> Option<Self> {
        (!members.is_empty()).then_some(Self(members))
    }
}

impl<T: Serialize> Serialize for Ordered<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(key, value)| (key, value)))
    }
}

pub(crate) fn write_json(out: &mut dyn Write, document: &impl Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *out, document)?;
    writeln!(out)
}

/// The documents in a text: one, or several in a row or in arrays, each on one line or indented. Text that is no such
/// sequence is given back from its first fault on, so that reading it names that fault.
pub(crate) fn documents(text: &str) -> Vec<&str> {
    let text = text.trim_start_matches('\u{feff}');
    let mut stream = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let mut found = Vec::new();
    loop {
        let start = stream.byte_offset();
        match stream.next() {
            Some(Ok(value)) => {
                let items =
                    serde_json::from_str::<Vec<&RawValue>>(value.get()).unwrap_or(vec![value]);
                found.extend(items.into_iter().map(RawValue::get));
            }
            None if !found.is_empty() => return found,
            _ => return [found, vec![&text[start..]]].concat(),
        }
    }
}

/// Reads a document of one of these schemas; `what` names it in errors.
pub(crate) fn read_json<T: DeserializeOwned>(
    text: &str,
    schemas: &[&str],
    what: &str,
) -> Result<T> {
    #[derive(Deserialize)]
    struct Tagged {
        schema: String,
    }
    let explain = |error: serde_json::Error| match error.classify() {
        serde_json::error::Category::Eof => invalid(format!("the {what} is truncated: {error}")),
        _ => invalid(format!(
            "this is not a saved {what}: {:.300}",
            error.to_string()
        )),
    };
    let text = text.trim_start_matches('\u{feff}');
    let Tagged { schema: found } = serde_json::from_str(text).map_err(explain)?;
    if !schemas.contains(&found.as_str()) {
        let schema = schemas.join(" or ");
        let newer = found.split('/').next() == schema.split('/').next();
        let hint = if newer {
            "; it was written by a later release of todd"
        } else {
            ""
        };
        return Err(invalid(format!(
            "a saved {what} has the schema {schema}, but this has {found:.40}{hint}"
        )));
    }
    serde_json::from_str(text).map_err(explain)
}

/// Fails if the schema in `docs/schemas` is not that of `T`. With `UPDATE_DOCS` set, it is rewritten.
#[cfg(test)]
pub(crate) fn assert_schema<T: schemars::JsonSchema>(tag: &str) {
    let generator = schemars::generate::SchemaSettings::draft2020_12()
        .for_serialize()
        .into_generator();
    let mut schema = generator.into_root_schema_for::<T>().to_value();
    schema["title"] = tag.into();
    schema["properties"]["schema"] = serde_json::json!({ "const": tag });
    let text = format!("{schema:#}\n");
    let name = tag
        .trim_start_matches("todd.")
        .trim_end_matches("/1")
        .replace('/', "-");
    let path = format!(
        "{}/../../docs/schemas/{name}.json",
        env!("CARGO_MANIFEST_DIR")
    );
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(&path, &text).unwrap();
    }
    assert!(
        std::fs::read_to_string(&path).unwrap() == text,
        "{path} is out of date; run `just docs`"
    );
}
