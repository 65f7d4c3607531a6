//! The sum of the terms of all pieces of some corners, on threads, modulo primes.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;
use todd_arith::Result;
use todd_arith::integer::{Field, Primes};
use todd_arith::linear::{Lll, Vector};
use todd_arith::random::random_words;
use todd_arith::runtime::{Cost, checkpoint, limit, parallel, progress, thread_count};

use super::estimate::Model;
use super::terms::{Tables, Terms};
use super::vertex_cone::{Side, Summand, VertexCone};
use crate::decomposition::barvinok::{Piece, leaves};

/// The work is divided into about this many tasks for each share.
const TASKS: f64 = 400.0;

/// Less work than this many steps is not worth threads, and more than the second is estimated by samples.
const THREADED_STEPS: f64 = 3e6;
const SAMPLED_STEPS: f64 = 2e9;

/// Progress is counted in parts of this.
const WHOLE: u64 = 1 << 50;

/// Integers from their residues in so many fields, at points from a seed. If a prime divides a denominator, other primes
/// and points are taken.
pub fn chinese_remaindering(
    primes: f64,
    is_second: bool,
    residues: impl Fn(&[Field], u64) -> Result<Option<Vec<Vec<u64>>>>,
) -> Result<Vector> {
    for seed in random_words(is_second.into()).take(20) {
        let primes = Primes::new(primes as usize, seed);
        if let Some(lists) = residues(primes.fields(), seed)? {
            return Ok(primes.lift(&lists));
        }
    }
    Err(limit(
        "the cones are singular modulo each of 20 sets of primes",
    ))
}

/// One of some equal parts of the work, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    /// Which part.
    pub number: u64,
    /// Of how many.
    pub count: u64,
}

impl Share {
    /// All of the work.
    pub const WHOLE: Self = Self {
        number: 0,
        count: 1,
    };
}

/// The coefficients of some powers of z in Σ_corners Σ_m e^(z·(c₀ + ⟨m,c⟩)).
#[derive(Clone)]
pub struct Expansion<'a> {
    /// The dimension, from 1.
    pub dimension: usize,
    /// The number of corners.
    pub count: usize,
    /// Makes a corner by its number, so that they are never all held.
    pub corner: &'a (dyn Fn(usize) -> Result<VertexCone> + Sync),
    /// The powers of z, from −n.
    pub orders: RangeInclusive<i32>,
    /// The side that is cut; None to choose for each corner.
    pub side: Option<Side>,
    /// Whether the first cut takes the second best vector, which gives other pieces.
    pub is_second: bool,
    /// The part of the pieces that is added.
    pub share: Share,
}

/// One expansion under way.
struct Run<'a> {
    plan: &'a Expansion<'a>,
    tables: Tables,
    is_threaded: bool,
    /// Pieces above this depth are cut before the work is divided.
    depth: u32,
    done: AtomicU64,
}

/// Where a piece lies: its depth, a number drawn from its path, and its part of the whole.
#[derive(Clone, Copy)]
struct Place {
    depth: u32,
    ticket: u64,
    weight: u64,
}

impl Expansion<'_> {
    fn model(&self, lanes: f64) -> Model {
        let (low, high) = (
            f64::from(*self.orders.start()),
            f64::from(*self.orders.end()),
        );
        Model::new(
            self.dimension,
            lanes,
            high + self.dimension as f64,
            high - low + 1.0,
        )
    }

    /// What it is expected to cost in so many lanes, and the number of pieces.
    pub fn estimate(&self, lanes: f64) -> Result<(Cost, f64)> {
        let model = self.model(lanes);
        let sample = (0..self.count)
            .step_by(self.count.div_ceil(8).max(1))
            .map(self.corner)
            .collect::<Result<Vec<_>>>()?;
        let sides: Vec<_> = sample
            .iter()
            .map(|corner| {
                (
                    corner,
                    self.side.unwrap_or_else(|| model.better_side(corner)),
                )
            })
            .collect();
        let total = |each: Vec<[f64; 2]>| {
            [0, 1].map(|k| {
                each.iter().map(|one| one[k]).sum::<f64>() * self.count as f64
                    / each.len().max(1) as f64
            })
        };
        let mut found = total(
            sides
                .iter()
                .map(|&(corner, side)| model.typical(corner, side))
                .collect(),
        );
        if found[0] > SAMPLED_STEPS {
            // Cones with structure have far fewer pieces than typical ones.
            let mut random = random_words(0);
            let paths = sides
                .iter()
                .cycle()
                .take(if found[0] > 1e18 { 4 } else { 24 })
                .map(|&(corner, side)| model.sampled(corner, side, &mut random));
            found = paths.collect::<Option<Vec<_>>>().map_or(found, total);
        }
        let n = self.dimension as f64;
        let steps = (found[0] + self.count as f64 * (1e3 + 40.0 * n * n * n + 20.0 * n * lanes))
            / self.share.count as f64;
        Ok((
            Cost {
                steps,
                bytes: lanes
                    * 8.0
                    * (30.0 * n * (n + 2.0) + 4.0 * self.orders.clone().count() as f64),
            },
            found[1],
        ))
    }

    /// For each field, direction (c₀, c) and power of z in turn, the coefficient. None if a prime divides a denominator,
    /// which for random directions and primes has a chance of about 2⁻⁵⁹ for each piece. `steps` is the estimate.
    pub fn run(
        &self,
        fields: &[Field],
        directions: &[Vector],
        steps: f64,
    ) -> Result<Option<Vec<u64>>> {
        let model = self.model((fields.len() * directions.len()) as f64);
        let tasks = if steps < THREADED_STEPS && self.share.count == 1 {
            1.0
        } else {
            TASKS * self.share.count as f64
        };
        let run = Run {
            plan: self,
            tables: Tables::new(self.dimension, &self.orders, fields, directions.len())?,
            is_threaded: steps > THREADED_STEPS && thread_count()? > 1,
            depth: (0..20)
                .find(|&depth| {
                    (0..depth).fold(self.count as f64, |pieces, _| {
                        pieces * self.dimension as f64
                    }) >= tasks
                })
                .unwrap_or(0) as u32,
            done: AtomicU64::new(0),
        };
        let add_corner = |number: usize, terms: &mut _| {
            let corner = (self.corner)(number)?;
            let place = Place {
                depth: 0,
                ticket: number as u64,
                weight: WHOLE / self.count as u64,
            };
            match self.side.unwrap_or_else(|| model.better_side(&corner)) {
                Side::Dual => run.add(corner.dual(fields, directions), 1, place, terms),
                Side::Primal => run.add(
                    corner.primal(fields, directions),
                    model.most(Side::Primal),
                    place,
                    terms,
                ),
            }
        };
        let work = || {
            let mut terms = Terms::new(&run.tables);
            run.each((0..self.count).collect(), &mut terms, add_corner)
                .map(|()| terms.finish())
        };
        if run.is_threaded {
            parallel(work)
        } else {
            work()
        }
    }
}

impl Run<'_> {
    /// Adds what each task gives. Sums in a field do not depend on their order, so threads cannot change a result.
    fn each<'t, T: Send>(
        &'t self,
        tasks: Vec<T>,
        terms: &mut Terms<'t>,
        add: impl Fn(T, &mut Terms<'t>) -> Result<()> + Sync,
    ) -> Result<()> {
        if !self.is_threaded {
            return tasks.into_iter().try_for_each(|task| add(task, terms));
        }
        let zero = || Terms::new(&self.tables);
        let sums = tasks.into_par_iter().try_fold(zero, |mut terms, task| {
            add(task, &mut terms).map(|()| terms)
        });
        *terms = sums.try_reduce(zero, |a, b| Ok(a.plus(&b)))?.plus(terms);
        Ok(())
    }

    fn add<'t, L: Summand>(
        &'t self,
        piece: Piece<L>,
        most: i64,
        place: Place,
        terms: &mut Terms<'t>,
    ) -> Result<()> {
        let (n, share) = (self.plan.dimension, self.plan.share);
        let is_second = self.plan.is_second && place.depth == 0;
        if (place.depth < self.depth && !piece.is_leaf(most)) || (is_second && !piece.is_leaf(1)) {
            let mut pieces = Vec::new();
            piece.cut(n, &mut Lll::default(), is_second, |piece| {
                pieces.push(piece)
            });
            let weight = place.weight / pieces.len() as u64;
            let tasks = pieces.into_iter().zip(random_words(place.ticket)).collect();
            return self.each(tasks, terms, |(piece, ticket), terms| {
                self.add(
                    piece,
                    most,
                    Place {
                        depth: place.depth + 1,
                        ticket,
                        weight,
                    },
                    terms,
                )
            });
        }
        if place.ticket % share.count == share.number {
            for (leaf, count) in leaves(piece, n, most).zip(1u64..) {
                L::add_to(&leaf, terms);
                if count % 64 == 1 {
                    checkpoint()?;
                }
            }
        }
        progress(
            self.done.fetch_add(place.weight, Ordering::Relaxed) + place.weight,
            WHOLE,
        )
    }
}
