//! What `todd count` is asked.

use todd_arith::runtime::invalid;
use todd_arith::{BigRational, Result};
use todd_poly::Polynomial;
use todd_polytope::{Counter, Method, Shard};

use super::json::SavedShard;
use super::{CountReport, ShardReport};
use crate::format::Format;
use crate::polytope_input::PolytopeInput;
use crate::request::{Answer, Request};
use crate::wire::documents;

/// The number of lattice points of a polytope, or the sum of a polynomial over them.
#[derive(Clone, Debug, Default)]
pub struct CountRequest {
    /// The polytope.
    pub polytope: PolytopeInput,
    /// The polynomial, if it is not 1.
    pub sum: Option<Polynomial>,
    /// The factor of the polytope, if it is not 1.
    pub dilate: Option<BigRational>,
    /// Whether to take the relative interior alone.
    pub interior: bool,
    /// How the sum is computed.
    pub method: Method,
    /// Whether a picture will be asked for, which only a polygon has.
    pub is_drawn: bool,
    /// K and N, for shard K of N alone.
    pub shard: Option<(u64, u64)>,
    /// Whether to compute it in a second way too.
    pub check: bool,
}

impl Request for CountRequest {
    fn readings(&self) -> Vec<String> {
        self.polytope.readings()
    }

    /// A shard is only of use as JSON, so that is its text too.
    fn formats(&self) -> &'static [Format] {
        if self.shard.is_some() {
            &[Format::Text, Format::Json]
        } else {
            Format::ALL
        }
    }

    fn run(self) -> Result<Box<dyn Answer>> {
        let (polytope, notes) = self.polytope.read()?;
        let dilation = self.dilate.unwrap_or(BigRational::from_integer(1.into()));
        let counter = Counter::new()
            .with_weight(self.sum.unwrap_or(1.into()))
            .with_dilation(dilation.clone());
        let counter = counter
            .with_interior(self.interior)
            .with_method(self.method);
        let dimension = polytope.variables().len();
        if self.is_drawn && (dimension != 2 || dilation == BigRational::default()) {
            return Err(invalid(
                "a picture needs a polytope in two variables, and a dilation other than 0",
            ));
        }
        if let Some((number, count)) = self.shard {
            if self.check {
                return Err(invalid(
                    "a shard has no second way; merging the shards checks them against each other",
                ));
            }
            return Ok(Box::new(ShardReport {
                shard: counter.shard(&polytope, number, count)?,
                dimension,
                notes,
            }));
        }
        let (value, check) = match self.check {
            true => counter
                .count_and_check(&polytope)
                .map(|(value, witness)| (value, Some(witness)))?,
            false => (counter.count(&polytope)?, None),
        };
        let polygon = self
            .is_drawn
            .then(|| polytope.dilated(&dilation).ok())
            .flatten()
            .map(|polygon| (polygon, self.interior));
        Ok(Box::new(CountReport {
            value,
            dimension,
            polygon,
            check,
            notes,
        }))
    }
}

/// The whole sum from its shards.
#[derive(Clone, Debug)]
pub struct MergeRequest {
    /// The name and the JSON of each.
    pub shards: Vec<(String, String)>,
}

impl Request for MergeRequest {
    fn run(self) -> Result<Box<dyn Answer>> {
        let mut dimension = 0;
        let mut shards = Vec::new();
        for (name, text) in &self.shards {
            for document in documents(text) {
                let saved = SavedShard::read(document).map_err(|error| error.within(name))?;
                dimension = saved.dimension;
                shards.push(saved.shard);
            }
        }
        let value = Shard::merge(&shards)?;
        let doubt = "these shards are of the first format, which has no checksum, so a renumbered one may go unnoticed";
        let notes = Vec::from_iter(
            shards
                .iter()
                .any(|shard| !shard.has_checksum())
                .then(|| doubt.into()),
        );
        Ok(Box::new(CountReport {
            value,
            dimension,
            polygon: None,
            check: None,
            notes,
        }))
    }
}
