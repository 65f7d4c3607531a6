//! The documents of `todd count`.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};
use todd_arith::Result;
use todd_arith::runtime::invalid;
use todd_polytope::Shard;

use super::{CountReport, ShardReport};
use crate::wire::{Fraction, read_json, write_json};

const SCHEMA: &str = "todd.count/1";
const SHARD_SCHEMA: &str = "todd.count-shard/2";
/// Its shards have no checksum.
const FIRST_SHARD_SCHEMA: &str = "todd.count-shard/1";

/// The number of lattice points of a polytope, or the sum of a polynomial over them.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
struct Document<'a> {
    schema: &'static str,
    /// The number of variables.
    dimension: usize,
    value: Fraction,
    /// What the result was checked against.
    #[serde(skip_serializing_if = "Option::is_none")]
    check: Option<&'a str>,
}

/// One part of such a sum.
#[derive(Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(super) struct SavedShard {
    schema: String,
    /// The number of variables.
    pub(super) dimension: usize,
    /// Its `number` of `count`; a hash of the `problem`; and its `residues` modulo some `primes`. Those of all shards
    /// add up to the residues of an integer of at most this many `bits`, which is the sum times the `denominator`.
    /// `decomposition` is the version of the way in which cones are cut, and `checksum` a hash of all other fields.
    #[cfg_attr(
        test,
        schemars(with = "std::collections::BTreeMap<String, serde_json::Value>")
    )]
    pub(super) shard: Shard,
}

impl SavedShard {
    pub(super) fn read(text: &str) -> Result<Self> {
        let saved: Self = read_json(text, &[FIRST_SHARD_SCHEMA, SHARD_SCHEMA], "shard")?;
        if saved.schema == SHARD_SCHEMA && !saved.shard.has_checksum() {
            return Err(invalid("the shard is damaged: it has no checksum"));
        }
        Ok(saved)
    }
}

impl CountReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(
            out,
            &Document {
                schema: SCHEMA,
                dimension: self.dimension,
                value: (&self.value).into(),
                check: self.check.as_deref(),
            },
        )
    }
}

impl ShardReport {
    pub(super) fn write_json(&self, out: &mut dyn Write) -> io::Result<()> {
        write_json(
            out,
            &SavedShard {
                schema: SHARD_SCHEMA.into(),
                dimension: self.dimension,
                shard: self.shard.clone(),
            },
        )
    }
}

#[test]
fn the_schema_is_current() {
    crate::wire::assert_schema::<Document>(SCHEMA);
    crate::wire::assert_schema::<SavedShard>(SHARD_SCHEMA);
}
